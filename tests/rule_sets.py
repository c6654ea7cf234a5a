"""Small rule sets written for one test."""

from pathlib import Path

import yaml

from lidarcheck.checker.engine.contract import select
from lidarcheck.checker.engine.standard import plan
from lidarcheck.checker.engine.verdicts_and_waivers import Sources
from lidarcheck.specs.measurement import Measurement
from lidarcheck.specs.project import Project

EXAMPLES = Path(__file__).parents[1] / "examples"


def rule(name, metric, arguments=None, **keys):
    base = {"id": name, "topic": name, "clause": "1", "title": name, "obligation": "shall"}
    return base | {"measure": {"metric": metric, **(arguments or {})}} | keys


def unmeasured(name, **keys):
    """A declared or an attested rule."""
    return {"id": name, "clause": "1", "title": name, "obligation": "shall"} | keys


def judged(standard, measured, **project):
    """The standard's result, given a measurement or a bare value for each metric."""
    (selected,), _ = select(Project(standards=[standard], **project))
    known = {name: m if isinstance(m, Measurement) else Measurement(value=m) for name, m in measured.items()}
    return selected.judge(Sources({r: known[r.metric] for r in plan([selected]) if r.metric in known}))


def write_rule_set(folder, name, *rules, **keys):
    path = folder / f"{name}.yaml"
    content = {"id": name, "version": "1", "title": name, "rules": list(rules)} | keys
    path.write_text(yaml.safe_dump(content, sort_keys=False), encoding="utf-8")
    return str(path)
