"""Lines up the requirements of several standards by topic, and finds the strictest of each."""

from collections.abc import Iterator, Mapping, Sequence

from ...specs.catalogue import catalogue
from ...specs.planning import Requirement, Specification, TopicRow
from ...specs.relations import relations
from ...specs.verdicts import Obligation
from ...specs.wording import sentences, unit_text
from ..engine.strictness import implies, listed_under
from .requirements import argument_text

Named = tuple[str, Requirement]
"""A standard's name and its rule."""


def topic_rows(standards: Sequence[Specification], families: Sequence[str]) -> list[TopicRow]:
    """Return a row for each topic, with each standard's rule on it.

    A rule without a topic lines up only within its family: the rule sets that share an ancestor.
    """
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
    alike: dict[str, dict[int, Requirement]] = {}
    for index, cell in enumerate(cells):
        if cell:
            alike.setdefault(_signature(cell), {})[index] = cell
    comparable = len(alike) == 1
    demands = {(_asked(r), r.obligation, r.left_to_review, r.applies) for r in rules}
    return TopicRow(
        topic=topic,
        title=rules[0].title,
        category=rules[0].category,
        cells=cells,
        same=comparable and len(demands) == 1,
        strictest=sorted(index for group in alike.values() for index in _strictest(group)),
        comparable=comparable,
        methods=sentences(*_differences(present, comparable), *(() if comparable else _remarks(present))),
    )


def _asked(rule: Requirement) -> str:
    """The order of a list makes no difference."""
    if not rule.limits:
        return rule.demand or str(rule.to_confirm)
    tests = {test: sorted(listed_under(test, rule.limits), key=str) for test in rule.limits}
    return repr((tests, rule.unit))


def _signature(rule: Requirement) -> str:
    """The same for rules whose figures compare."""
    arguments = rule.arguments.items()
    telling = [(name, v) for name, v in arguments if not relations().is_incidental(str(rule.metric), name)]
    return repr((_way(rule), telling))


def _strictest(group: Mapping[int, Requirement]) -> list[int]:
    best = [i for i, rule in group.items() if all(_asks_as_much(rule, other) for other in group.values())]
    if len(best) == len(group):  # the limits are equal, so 'shall' asks more than 'should'
        best = [index for index in best if group[index].obligation is Obligation.SHALL]
    return best if len(best) < len(group) else []


def _asks_as_much(first: Requirement, second: Requirement) -> bool:
    return first.limits is not None and second.limits is not None and implies(first.limits, second.limits)


def _differences(present: Sequence[Named], incidental: bool) -> Iterator[str]:
    """Yield the differences of method that keep values from comparing, or else the `incidental` ones."""
    ways = [(name, _way(rule)) for name, rule in present]
    if _differ(ways):
        in_words = [(name, _in_words(rule)) for name, rule in present]
        yield f"Method: {_by_standard(in_words if _differ(in_words) else ways)}."
    for metric in dict.fromkeys(rule.metric for _, rule in present if rule.metric):
        yield from _argument_differences(metric, present, incidental)


def _argument_differences(metric: str, present: Sequence[Named], incidental: bool) -> Iterator[str]:
    sharing = [(name, rule.arguments) for name, rule in present if rule.metric == metric]
    for argument in catalogue()[metric].arguments:
        values = [(name, argument_text(metric, argument, given.get(argument))) for name, given in sharing]
        if _differ(values) and relations().is_incidental(metric, argument) == incidental:
            shown = "each has its own" if argument in relations().expressions else _by_standard(values)
            yield f"{argument.replace('_', ' ').capitalize()}: {shown}."


def _differ(texts: list[tuple[str, str]]) -> bool:
    return len({text for _, text in texts}) > 1


def _way(rule: Requirement) -> str:
    unit = f" ({unit_text(rule.unit)})" if unit_text(rule.unit) else ""
    return rule.metric or (f"declared {rule.declared}{unit}" if rule.declared else str(rule.basis))


def _in_words(rule: Requirement) -> str:
    if not rule.metric:
        return _way(rule)
    return f"'{catalogue()[rule.metric].about.partition('. ')[0].rstrip('.')}'"


def _remarks(present: Sequence[Named]) -> list[str]:
    return [
        f"In {name}, {remark[0].lower()}{remark[1:]}"
        for name, rule in present
        for remark in relations().remarks_on(rule.metric or "", rule.arguments)
    ]


def _by_standard(values: Sequence[tuple[str, str]]) -> str:
    holders: dict[str, list[str]] = {}
    for name, value in values:
        holders.setdefault(value, []).append(name)
    return "; ".join(f"{value} in {' and '.join(names)}" for value, names in holders.items())
