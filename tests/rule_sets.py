"""Small rule sets written for one test."""

from pathlib import Path

import yaml

EXAMPLES = Path(__file__).parents[1] / "examples"


def rule(name, metric, arguments=None, **keys):
    base = {"id": name, "topic": name, "clause": "1", "title": name, "obligation": "shall"}
    return base | {"measure": {"metric": metric, **(arguments or {})}} | keys


def write_rule_set(folder, name, *rules, **keys):
    path = folder / f"{name}.yaml"
    content = {"id": name, "version": "1", "title": name, "rules": list(rules)} | keys
    path.write_text(yaml.safe_dump(content, sort_keys=False), encoding="utf-8")
    return str(path)
