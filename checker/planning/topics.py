"""Lines up the requirements of several standards by topic, and finds the strictest of each."""

from collections.abc import Sequence

from ...specs.planning import Requirement, Specification, TopicRow
from ...specs.relations import relations
from ...specs.verdicts import Obligation
from ...specs.wording import sentences, unit_text
from ..engine.strictness import implies
from .requirements import argument_text

Named = tuple[str, Requirement]
"""A standard's name and its rule."""


def topic_rows(standards: Sequence[Specification], families: Sequence[str]) -> list[TopicRow]:
    """A rule without a topic lines up only within its family: the rule sets that share an ancestor."""
    lined_up: dict[tuple[str, str], list[Requirement | None]] = {}
    for index, (standard, family) in enumerate(zip(standards, families, strict=True)):
        for requirement in standard.requirements:
            if requirement.applies is not False:
                key = (requirement.topic, "") if requirement.topic else (requirement.rule, family)
                lined_up.setdefault(key, [None] * len(standards))[index] = requirement
    names = [standard.name for standard in standards]
    return [_row(topic, cells, names) for (topic, _), cells in lined_up.items()]


def _row(topic: str, cells: list[Requirement | None], names: Sequence[str]) -> TopicRow:
    present = [(name, cell) for name, cell in zip(names, cells, strict=True) if cell]
    rules = [cell for _, cell in present]
    telling, incidental = _differences(present)
    demands = {(r.demand or r.method, r.obligation, r.left_to_review, r.applies) for r in rules}
    return TopicRow(
        topic=topic,
        title=rules[0].title,
        category=rules[0].category,
        cells=cells,
        same=len(demands) == 1 and not telling,
        strictest=[] if telling else _strictest(cells),
        comparable=not telling,
        methods=sentences(*telling, *_remarks(present)) if telling else sentences(*incidental),
    )


def _strictest(cells: Sequence[Requirement | None]) -> list[int]:
    present = {index: cell for index, cell in enumerate(cells) if cell}
    best = [i for i, cell in present.items() if all(_asks_as_much(cell, other) for other in present.values())]
    if len(best) == len(present):  # the limits are equal, so 'shall' asks more than 'should'
        best = [index for index in best if present[index].obligation is Obligation.SHALL]
    return best if len(best) < len(present) else []


def _asks_as_much(first: Requirement, second: Requirement) -> bool:
    return first.limits is not None and second.limits is not None and implies(first.limits, second.limits)


def _differences(present: Sequence[Named]) -> tuple[list[str], list[str]]:
    """Those that keep the figures from comparing, and those that do not."""
    ways = [(name, _way(rule)) for name, rule in present]
    if len({way for _, way in ways}) > 1:
        return [f"Method: {_by_standard(ways)}."], []
    metric = present[0][1].metric
    known = [(name, rule.arguments) for name, rule in present if rule.arguments is not None]
    telling: list[str] = []
    incidental: list[str] = []
    for argument in known[0][1] if metric and known else ():
        values = [(name, argument_text(str(metric), argument, given[argument])) for name, given in known]
        if len({value for _, value in values}) > 1:
            into = incidental if relations().is_incidental(str(metric), argument) else telling
            shown = "each has its own" if argument in relations().expressions else _by_standard(values)
            into.append(f"{argument.replace('_', ' ').capitalize()}: {shown}.")
    return telling, incidental


def _way(rule: Requirement) -> str:
    unit = f" ({unit_text(rule.unit)})" if unit_text(rule.unit) else ""
    return rule.metric or (f"declared {rule.declared}{unit}" if rule.declared else str(rule.basis))


def _remarks(present: Sequence[Named]) -> list[str]:
    return [
        f"{name}: {remark}"
        for name, rule in present
        for remark in relations().remarks_on(rule.metric or "", rule.arguments or {})
    ]


def _by_standard(values: Sequence[tuple[str, str]]) -> str:
    holders: dict[str, list[str]] = {}
    for name, value in values:
        holders.setdefault(value, []).append(name)
    return "; ".join(f"{value} in {' and '.join(names)}" for value, names in holders.items())
