"""What the vendor must do and the buyer must decide. Failures with one cause are one entry."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import takewhile

from ..specs.catalogue import with_noun
from ..specs.causes import Cause, cause_of, causes
from ..specs.defects import Action, Defect
from ..specs.result import Finding, Result, StandardResult
from ..specs.wording import counted, listed, sentences
from . import phrases, queries
from .queries import Status

ACTION_NAMES: dict[Action, str] = {
    "refly": "Fly again",
    "adjust": "Adjust",
    "reclassify": "Reclassify",
    "export": "Export again",
    "rename": "Rename",
    "supply": "Supply",
}
_MAX_SUBJECTS = 4
_LONG_NAME = 30


@dataclass(frozen=True)
class Task:
    """One thing for the vendor to do: a cause, with the failed rules, defects and files that it covers."""

    cause: Cause
    findings: list[tuple[StandardResult, Finding]]
    """The mandatory rules that fail for it."""
    defects: list[Defect]
    files: list[str]
    """Empty where it concerns the delivery as a whole, or every file."""

    @property
    def action(self) -> str:
        return ACTION_NAMES[self.cause.action]

    @property
    def by_subject(self) -> dict[str, Finding]:
        """The first finding on each subject, since standards mostly say the same of it."""
        found: dict[str, Finding] = {}
        for _, finding in self.findings:
            found.setdefault(queries.subject(finding), finding)
        return found

    @property
    def what(self) -> str:
        values = [_with_value(subject, finding) for subject, finding in self.by_subject.items()]
        counts = [f for _, f in self.findings if f.unit == "count" and queries.is_number(f.measured)]
        if self.defects and counts:
            most = max(counts, key=lambda finding: float(finding.measured or 0))
            return f"{with_noun(most.metric, most.measured) or counted(len(self.defects), 'place')}."
        more = [f"and {len(values) - _MAX_SUBJECTS} more"] * (len(values) > _MAX_SUBJECTS)
        return "; ".join([*values[:_MAX_SUBJECTS], *more]) + "."

    @property
    def remedy(self) -> str:
        return sentences(*dict.fromkeys(finding.remedy or "" for finding in self.by_subject.values()))

    @property
    def standards(self) -> str:
        return ", ".join(dict.fromkeys(standard.id for standard, _ in self.findings))

    def tiles(self, most: int) -> str:
        return listed(self.files, most) if self.files else "whole delivery"


def short_names(result: Result) -> dict[str, str]:
    """Shorten long file names, with a star for the words that all of them begin or end with."""
    names = [file.name for file in result.files]
    if len(names) < 2 or max(map(len, names)) <= _LONG_NAME:
        return {name: name for name in names}
    first = _shared_words(names)
    last = _shared_words([name[first:][::-1] for name in names])
    return {name: "*" * bool(first) + name[first : len(name) - last] + "*" * bool(last) for name in names}


def _shared_words(names: list[str]) -> int:
    """The length of their common start, less any word that it cuts."""
    shared = takewhile(lambda pair: pair[0] == pair[1], zip(min(names), max(names), strict=False))
    return len(re.sub(r"[^\W_]+$", "", "".join(letter for letter, _ in shared)))


def _with_value(subject: str, finding: Finding) -> str:
    if finding.measured is None or finding.unit == "count" or isinstance(finding.measured, bool):
        return subject
    limit = phrases.short_limit(finding, finding.unit)
    return f"{subject} {phrases.measured(finding)}" + (
        f" (needs {limit})" if limit and len(limit) < 25 else ""
    )


def tasks(result: Result) -> list[Task]:
    """Group the failed mandatory rules by cause, in the order of the work: fly, adjust, classify, export."""
    by_cause: dict[str, list[tuple[StandardResult, Finding]]] = {}
    for standard in result.standards:
        for finding in queries.having(standard, Status.FAIL):
            by_cause.setdefault(cause_of(finding.metric, finding.category).title, []).append(
                (standard, finding)
            )
    found = [_task(result, cause, by_cause[cause.title]) for cause in causes() if cause.title in by_cause]
    return sorted(found, key=lambda task: list(ACTION_NAMES).index(task.cause.action))


def _task(result: Result, cause: Cause, findings: list[tuple[StandardResult, Finding]]) -> Task:
    rules = {f"{standard.id}.{finding.rule}" for standard, finding in findings}
    defects = [each for each in result.defects if each.kind == cause.defect and _must_be_fixed(each)]
    named = {name for defect in defects for name in defect.files}
    files = [
        f.name for f in result.files if (f.name in named if defects else rules.intersection(f.failed_rules))
    ]
    return Task(cause, findings, defects, files if len(files) < len(result.files) or defects else [])


def _must_be_fixed(defect: Defect) -> bool:
    decision = defect.decision.decision if defect.decision else None
    return decision == "reject" or (defect.verdict == "fail" and decision != "waive")


def kind_name(kind: str) -> str:
    """Return the title of a kind of defect."""
    return next((cause.title for cause in causes() if cause.defect == kind), kind)


def known_by_name(kind: str) -> bool:
    """Whether the name of such a defect tells it from the next, as a swath's does. Others are numbered."""
    return any(cause.defect == kind and cause.same != "outline" for cause in causes())


def undecided(result: Result) -> list[Defect]:
    """List the defects under review on which the buyer has not decided."""
    return [defect for defect in result.defects if defect.verdict == "review" and not defect.decision]


def to_decide(result: Result) -> str:
    """Count the undecided defects by kind, as a sentence. It is empty if there are none."""
    counts = Counter(kind_name(defect.kind) for defect in undecided(result))
    kinds = ", ".join(f"{name[0].lower()}{name[1:]} {count:,}" for name, count in counts.items())
    return f"{counted(counts.total(), 'place')} ({kinds})." if counts else ""


def defect_changes(result: Result) -> str:
    """Say which defects are gone, new or changed since the earlier result, if there is one."""
    if not (result.comparison and (changes := result.comparison.defects)):
        return ""
    kinds = {"gone": changes.gone, "new": changes.new, "still there on changed ground": changes.changed}
    parts = [f"{len(ids):,} {kind} ({listed(ids, 2)})" for kind, ids in kinds.items() if ids]
    return f"Defects: {'; '.join(parts) or 'none gone, and none new'}."
