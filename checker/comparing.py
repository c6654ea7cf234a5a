"""What has changed since an earlier result: mended, still failing, newly failing."""

from collections.abc import Iterator
from typing import Literal

from ..specs.result import Change, Comparison, Finding, Result, StandardResult
from ..specs.verdicts import Verdict


def compared(result: Result, earlier: Result) -> Result:
    """Only the same standard and profile is compared, since a looser limit mends nothing."""
    before = {standard.label: standard for standard in earlier.standards}
    changes: list[Change] = []
    notes = []
    for standard in result.standards:
        if not (old := before.get(standard.label)):
            notes.append(f"The earlier result does not hold {standard.label}, so it was not compared.")
            continue
        changes += _changes(old, standard)
        if old.digest != standard.digest:
            notes.append(f"The rule set of {standard.label} has changed since the earlier result.")
    comparison = Comparison(earlier=earlier.created, changes=changes)
    shared = any(standard.label in before for standard in result.standards)
    return result.model_copy(
        update={"comparison": comparison if shared else None, "notes": result.notes + notes}
    )


def _changes(old: StandardResult, new: StandardResult) -> Iterator[Change]:
    before, after = ({finding.rule: finding for finding in standard.findings} for standard in (old, new))
    for rule, finding in (after | {rule: f for rule, f in before.items() if rule not in after}).items():
        was, now = before.get(rule), after.get(rule)
        if kind := _kind(was, now):
            yield Change(
                **finding.model_dump(include={"rule", "clause", "title", "unit"}),
                standard=new.label,
                kind=kind,
                verdict_before=was.verdict if was else None,
                verdict=now.verdict if now else None,
                measured_before=was.measured if was else None,
                measured=now.measured if now else None,
            )


def _kind(
    was: Finding | None, now: Finding | None
) -> Literal["mended", "still failing", "newly failing", "no longer judged"] | None:
    failed = was is not None and was.verdict is Verdict.FAIL
    if now and now.verdict is Verdict.FAIL:
        return "still failing" if failed else "newly failing"
    if not failed:
        return None
    return "mended" if now and now.verdict is Verdict.PASS else "no longer judged"
