"""Where a delivery stands, in words: by category, by quality level, and against an earlier run."""

from ..specs.base import Scalar
from ..specs.result import Change, Finding, Level, Result, StandardResult
from ..specs.ruleset import Category
from ..specs.verdicts import UNRESOLVED, Obligation, Outcome, Verdict
from ..specs.wording import counted, listed, sentences, show
from . import phrases, queries
from .queries import Status

CATEGORY_NAMES: dict[Category, str] = {
    "quality": "Data quality",
    "format": "Format",
    "acquisition": "Acquisition",
    "paperwork": "Paperwork",
}
PROVISIONAL_MEANS = "No rule on data quality fails at this level, but some are unresolved and may yet fail."
_MAX_BLOCKERS = 3


def category_words(standard: StandardResult, category: Category, most: int = 6) -> str:
    """Name what fails in a category, or else count its mandatory rules by status."""
    if failing := queries.failing_in(standard, category):
        return listed(map(queries.subject, failing), most)
    own = [f for f in standard.findings if f.category == category and f.obligation is Obligation.SHALL]
    statuses = list(map(queries.status, own))
    counts = {s.lower(): statuses.count(s) for s in (Status.PASS, Status.REPORTED, Status.WAIVED)}
    counts["unresolved"] = sum(finding.verdict in UNRESOLVED for finding in own)
    return ", ".join(f"{count} {word}" for word, count in counts.items() if count) or "nothing mandatory"


def has_levels(standard: StandardResult) -> bool:
    """Whether the standard was judged by quality level."""
    return bool(standard.best_level or standard.next_level)


def level_name(standard: StandardResult) -> str:
    """Name the best quality level. It is provisional while a rule on quality is unresolved."""
    if standard.prospect:
        blockers = standard.next_level.blockers if standard.next_level else []
        faults = dict.fromkeys(
            queries.subject(f).lower() for f in blockers if f.rule in standard.prospect.mend
        )
        return f"none; {standard.prospect.best_level.profile.upper()} after fixing {listed(faults, 2)}"
    return _reached(standard.best_level) if standard.best_level else "none"


def level_words(standard: StandardResult) -> str:
    """Say which level is reached, and what blocks the next."""
    best, above, prospect = standard.best_level, standard.next_level, standard.prospect
    if not (prospect and above):
        return sentences(f"Reaches {_qualified(best)}." if best else "None.", _kept_from(above))
    common = [finding for finding in above.blockers if finding.rule in prospect.mend]
    return sentences(
        f"No level allows: {briefly(common)}.",
        f"With that fixed, it reaches {_qualified(prospect.best_level)}.",
        _kept_from(prospect.next_level),
    )


def _reached(level: Level) -> str:
    return level.profile.upper() + ("" if level.outcome is Outcome.CONFORMS else ", provisional")


def _qualified(level: Level) -> str:
    still_open = f" ({counted(level.unsettled, 'rule')} unresolved)" if level.unsettled else ""
    return _reached(level) + still_open


def _kept_from(level: Level | None) -> str:
    return f"{level.profile.upper()} is blocked by: {briefly(level.blockers)}." if level else ""


def briefly(findings: list[Finding], most: int = _MAX_BLOCKERS) -> str:
    """Sum up findings in one line, the key values first."""
    shown = sorted(findings, key=lambda finding: finding.topic not in queries.KEY_TOPICS)[:most]
    more = [f"and {len(findings) - most} more"] if len(findings) > most else []
    return "; ".join([*map(_brief, shown), *more])


def _brief(finding: Finding) -> str:
    """Such as '7.3.2 Interswath 0.11 m (needs ≤0.08 m)'."""
    name = phrases.cited(finding, queries.subject(finding) + " screen" * finding.screen)
    if not queries.is_number(finding.measured):
        return name
    limit = phrases.short_limit(finding, finding.unit)
    aside = "; ".join(filter(None, ["declared" * phrases.is_declared(finding), limit and f"needs {limit}"]))
    return f"{name} {phrases.value_text(finding, finding.measured)}" + (f" ({aside})" if aside else "")


def change_name(kind: str) -> str:
    """Name a kind of change for a reader. Results store 'mended' for 'Fixed'."""
    return "Fixed" if kind == "mended" else kind.capitalize()


def since(result: Result) -> str:
    """Count the changes since the earlier result, as a sentence."""
    assert result.comparison
    counts = ", ".join(
        f"{len(changes)} {change_name(kind).lower()}" for kind, changes in queries.changes(result).items()
    )
    when = f"{result.comparison.earlier:%Y-%m-%d %H:%M %Z}".strip()
    return f"Since {when}: {counts or 'no rule failed then, and none fails now'}."


def change_words(change: Change) -> str:
    """Describe one change, such as 'Was 0.11 m, now 0.02 m.'"""
    values = [value for value in (change.measured_before, change.measured) if queries.is_number(value)]

    def state(value: Scalar | None, verdict: Verdict | None, evident: bool) -> str:
        word = verdict.replace("-", " ") if verdict else "no rule"
        return word if value is None else show(value, change.unit, values) + ("" if evident else f" ({word})")

    before = state(change.measured_before, change.verdict_before, change.kind != "newly failing")
    now = state(change.measured, change.verdict, change.kind != "no longer judged")
    advice = "It is advice only." if change.obligation is Obligation.SHOULD else ""
    return sentences(
        f"Unchanged: {now}." if before == now else f"Was {before}, now {now}.", change.note, advice
    )
