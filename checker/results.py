"""Puts a result together, with what is needed to trace it."""

import datetime
import platform
from collections.abc import Iterable, Iterator, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

from ..adapters.digests import sha256_of
from ..specs.measurement import MEASURING_LIBRARIES
from ..specs.result import InputFile, PointFile, Result, StandardResult
from ..specs.verdicts import Obligation, Verdict
from .engine.levels import find_best_level
from .engine.rule_structure import rule_formulas, uses
from .engine.standard import Standard
from .engine.verdicts_and_waivers import Sources
from .quick import at_best_incomplete


def judged(
    standards: Sequence[Standard],
    sources: Sources,
    files: Sequence[PointFile] = (),
    quick: bool = False,
    **fields: Any,
) -> Result:
    """Judge every standard, find its best quality level, and build the result."""
    libraries = ("lidarcheck", *(MEASURING_LIBRARIES if sources.has_delivery else ()))
    results = []
    for standard in standards:
        if quick:  # a level rests on the points
            results.append(at_best_incomplete(standard.judge(sources)))
            continue
        found = find_best_level(standard, sources)
        levels = {"best_level": found.best, "next_level": found.next, "prospect": found.prospect}
        results.append(standard.judge(sources).model_copy(update=levels))
    return Result(
        mode="check" if sources.has_delivery else "evaluate",
        quick=quick,
        created=datetime.datetime.now(datetime.UTC).replace(microsecond=0),
        software={name: version(name) for name in libraries} | {"python": platform.python_version()},
        standards=results,
        files=_blamed(files, standards, results, sources) if files else [],
        evidence=sources.evidence,
        **fields,
    )


def unjudged(standard: Standard, result: StandardResult, given: Iterable[str]) -> Iterator[str]:
    """A note for each figure that was given only for rules that do not apply."""
    rule_set = standard.terms.rule_set
    idle = {f.rule: f.reason for f in result.findings if f.verdict is Verdict.NOT_APPLICABLE}
    users = {rule.topic or rule.id: [rule] for rule in rule_set.rules if rule.id in standard.figures}
    for name in (key.strip().lower().removeprefix(f"{rule_set.id}.") for key in given):
        if name in standard.terms.facts:
            users[name] = [r for r in rule_set.rules if name in uses(rule_formulas(r, rule_set), rule_set)]
    for name, rules in users.items():
        # A fact that is in a rule's condition has been used to switch it off.
        decides = name in uses((rule.when for rule in rules if rule.when), rule_set)
        if rules and not decides and all(rule.id in idle for rule in rules):
            yield f"{result.label}: '{name}' was not judged. {idle[rules[0].id]}"


def input_file(role: str, path: str | Path) -> InputFile:
    """Record an input with its digest."""
    return InputFile(role=role, path=str(path), sha256=sha256_of(Path(path)))


def _blamed(
    files: Sequence[PointFile],
    standards: Sequence[Standard],
    results: Sequence[StandardResult],
    sources: Sources,
) -> list[PointFile]:
    import shapely  # here, so that `evaluate` starts quickly

    tree = shapely.STRtree(
        [shapely.box(*file.bounds) if file.bounds else shapely.Polygon() for file in files]
    )
    numbers = {file.name: number for number, file in enumerate(files)}
    failed: list[dict[str, None]] = [{} for _ in files]
    for standard, result in zip(standards, results, strict=True):
        for finding in result.findings:
            if finding.verdict is Verdict.FAIL and finding.obligation is Obligation.SHALL:
                places = sources.offenders.get((result.id, standard.terms.profiles, finding.rule), [])
                spots = [shapely.Point(p.x, p.y) for p in places if p.x is not None and p.y is not None]
                named = [numbers[place.name] for place in places if place.name in numbers]
                for number in [*named, *(tree.query(spots, "dwithin", distance=1)[1] if spots else ())]:
                    failed[number][f"{result.id}.{finding.rule}"] = None
    return [
        file.model_copy(update={"failed_rules": list(rules)})
        for file, rules in zip(files, failed, strict=True)
    ]
