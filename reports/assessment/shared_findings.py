"""Says once what several standards say alike."""

from collections.abc import Callable, Iterable

from ...specs.result import Finding, Result, StandardResult
from .. import phrases, queries
from .blocks import Cell, verdict_cell

Judged = tuple[StandardResult, Finding]


def by_subject(found: Iterable[Judged]) -> list[list[Judged]]:
    """The rules of different standards on one subject, where they have the same verdict."""
    groups: dict[object, list[Judged]] = {}
    for standard, finding in found:
        key = subject_key(finding), finding.screen, verdict_cell(finding)
        groups.setdefault(key, []).append((standard, finding))
    return list(groups.values())


def subject_key(finding: Finding) -> object:
    """Two rule sets may give one id to different rules, so an id alone joins nothing."""
    return finding.topic or (finding.rule, finding.metric or finding.title)


def said_once(said: Iterable[tuple[str, str]], between: str = "\n") -> str:
    """Takes who says what. Names the speakers only where they differ."""
    speakers: dict[str, list[str]] = {}
    for label, words in said:
        speakers.setdefault(words, []).append(label)
    if len(speakers) == 1:
        return next(iter(speakers))
    return between.join(f"{', '.join(labels)}: {words}" for words, labels in speakers.items() if words)


def of_each(result: Result, group: list[Judged], words: Callable[[Finding], str]) -> str:
    return said_once((queries.short_label(result, standard), words(finding)) for standard, finding in group)


def rules_cell(result: Result, group: list[Judged]) -> Cell:
    """The first rule's title, over the clause of each."""
    standard, first = group[0]
    clauses = "; ".join(f"{queries.short_label(result, s)}, {phrases.main_clause(f)}" for s, f in group)
    return Cell(phrases.title(first), clauses, rule=(standard.label, first.rule))
