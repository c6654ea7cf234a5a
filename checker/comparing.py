"""What has changed since an earlier result: fixed, still failing, newly failing."""

from collections.abc import Iterator
from typing import Literal

from ..specs.defects import DefectChanges
from ..specs.result import Change, Comparison, Finding, Result, StandardResult
from ..specs.verdicts import Basis, Verdict
from ..specs.wording import counted, listed

_NOTE = "Comparison: "


def compared(result: Result, earlier: Result) -> Result:
    """Return the result with its changes since an earlier one.

    Only the same standard and profile is compared, since a looser limit fixes nothing.
    """
    before = {standard.label: standard for standard in earlier.standards}
    pairs = [(before[standard.label], standard) for standard in result.standards if standard.label in before]
    changes = [change for old, new in pairs for change in _changes(old, new)]
    notes = [note for note in result.notes if not note.startswith(_NOTE)]
    notes += [_NOTE + caveat for caveat in _caveats(result, earlier, before)]
    comparison = (
        Comparison(earlier=earlier.created, changes=changes, defects=_defects(result, earlier))
        if pairs
        else None
    )
    return result.model_copy(update={"comparison": comparison, "notes": notes})


def _defects(result: Result, earlier: Result) -> DefectChanges | None:
    """None where either result has no list of defects."""
    if earlier.format < 2 or "evaluate" in (result.mode, earlier.mode) or result.quick or earlier.quick:
        return None
    from .defects import at_a_defect  # slow to import

    before, now = ({defect.id: defect for defect in each.defects} for each in (earlier, result))
    fresh = [defect for name, defect in now.items() if name not in before]
    successors = at_a_defect((name for name in before if name not in now), fresh)
    changed = set(successors.values())
    return DefectChanges(
        gone=[name for name in before if name not in now and name not in successors],
        new=[defect.id for defect in fresh if defect.id not in changed],
        changed=[defect.id for defect in fresh if defect.id in changed],
    )


def _caveats(result: Result, earlier: Result, before: dict[str, StandardResult]) -> Iterator[str]:
    for standard in result.standards:
        if standard.label not in before:
            yield f"the earlier result does not hold {standard.label}, so it was not compared."
        elif before[standard.label].digest != standard.digest:
            yield f"the rule set of {standard.label} has changed since the earlier result."
    if earlier.quick and not result.quick:
        yield "the earlier check was a quick one, so a rule that is newly failing may have failed unseen."
    if earlier.created > result.created:
        yield "the result given as the earlier one was made later. Were the two swapped?"
    names = {file.name for file in result.files}
    if names and (gone := [file.name for file in earlier.files if file.name not in names]):
        yield (
            f"the earlier result has {counted(len(gone), 'point file')} that this one lacks "
            f"({listed(gone, 3)}). Unless renamed, they may have taken a failure with them."
        )


def _changes(old: StandardResult, new: StandardResult) -> Iterator[Change]:
    before, after = ({finding.rule: finding for finding in standard.findings} for standard in (old, new))
    for rule, finding in (after | {rule: f for rule, f in before.items() if rule not in after}).items():
        was, now = before.get(rule), after.get(rule)
        unlike = _unlike(was, now) if was and now else ""
        if kind := _kind(was, now, alike=not unlike):
            yield Change(
                **finding.model_dump(include={"rule", "clause", "title", "unit", "obligation"}),
                standard=new.label,
                kind=kind,
                verdict_before=was.verdict if was else None,
                verdict=now.verdict if now else None,
                measured_before=was.measured if was else None,
                measured=now.measured if now else None,
                note=unlike,
            )


def _unlike(was: Finding, now: Finding) -> str:
    """Why a change of verdict need not be a change in the delivery."""
    if (was.requirement, was.arguments) != (now.requirement, now.arguments):
        if set(was.overrides) != set(now.overrides):
            return f"The contract's terms changed (now {listed(now.overrides) or 'none'})."
        # A limit that follows the data, as checkpoints follow its area, moves with no change of terms.
        if was.measured == now.measured and was.verdict is not now.verdict:
            return "The value is the same, and the requirement changed."
    if was.basis is Basis.MEASURED and now.basis is not Basis.MEASURED:
        return f"It was measured before, and is now {now.basis}."
    return ""


def _kind(
    was: Finding | None, now: Finding | None, alike: bool
) -> Literal["mended", "still failing", "newly failing", "no longer judged"] | None:
    failed = was is not None and was.verdict is Verdict.FAIL
    if now and now.verdict is Verdict.FAIL:
        return "still failing" if failed else "newly failing"
    if not failed:
        return None
    return "mended" if now and now.verdict is Verdict.PASS and alike else "no longer judged"
