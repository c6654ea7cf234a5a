"""Says once what several standards say alike."""

from collections.abc import Callable, Iterable

from ...specs.result import Finding, Result, StandardResult
from .. import phrases, queries
from .blocks import Cell, verdict_cell

Judged = tuple[StandardResult, Finding]


def by_subject(found: Iterable[Judged]) -> list[list[Judged]]:
    """Group the findings of different standards that have the same subject and verdict."""
    groups: dict[object, list[Judged]] = {}
    for standard, finding in found:
        key = subject_key(finding), finding.screen, verdict_cell(finding)
        groups.setdefault(key, []).append((standard, finding))
    return list(groups.values())


def subject_key(finding: Finding) -> object:
    """Return a finding's topic. Without one, the id is not enough: two rule sets may use it differently."""
    return finding.topic or (finding.rule, finding.metric or finding.title)


def said_once(said: Iterable[tuple[str, str]], between: str = "\n") -> str:
    """Join pairs of standard and text. The standards are named only where their texts differ."""
    speakers: dict[str, list[str]] = {}
    for label, words in said:
        speakers.setdefault(words, []).append(label)
    if len(speakers) == 1:
        return next(iter(speakers))
    return between.join(f"{', '.join(labels)}: {words}" for words, labels in speakers.items() if words)


def of_each(result: Result, group: list[Judged], words: Callable[[Finding], str]) -> str:
    """Apply `words` to each finding of a group, and say equal results once."""
    return said_once((queries.short_label(result, standard), words(finding)) for standard, finding in group)


def rules_cell(result: Result, group: list[Judged]) -> Cell:
    """The first rule's title, over the clause of each."""
    standard, first = group[0]
    clauses = "; ".join(f"{queries.short_label(result, s)}, {phrases.main_clause(f)}" for s, f in group)
    return Cell(phrases.title(first), clauses, rule=(standard.label, first.rule))
