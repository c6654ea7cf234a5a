"""What a contract manager reads first: the outcome, what fails, the key values and what is unresolved."""

from collections.abc import Callable
from functools import partial

from ...specs.result import Finding, Result, StandardResult
from ...specs.ruleset import Category
from ...specs.verdicts import Outcome
from ...specs.wording import counted, sentences
from .. import outcome_basis, outcome_words, phrases, queries
from ..queries import Status
from .blocks import (
    MAX_ABREAST,
    Cell,
    Prose,
    Section,
    Table,
    lines,
    outcome_cell,
    section,
    tone,
    value_cell,
    verdict_cell,
)
from .shared_findings import Judged, by_subject, of_each, rules_cell

_ROOM_FOR_PLACES = 130
_CHANGE_TONES = {"newly failing": "fail", "still failing": "advice", "mended": "pass"}
Pick = Callable[[StandardResult], list[Finding]]


def outcome(result: Result) -> Section:
    """Build the section with each standard's outcome and quality level."""
    groups = [result.standards[n : n + MAX_ABREAST] for n in range(0, len(result.standards), MAX_ABREAST)]
    levels = [s.prospect.best_level if s.prospect else s.best_level for s in result.standards]
    provisional = any(level and level.outcome is not Outcome.CONFORMS for level in levels)
    return section(
        "outcome",
        "Outcome",
        *map(_outcomes, groups),
        Prose(f"Provisional: {outcome_words.PROVISIONAL_MEANS}" if provisional else "", minor=True),
        Prose(outcome_words.since(result) if result.comparison else ""),
        *(Prose(f"Note: {note}", minor=True) for note in result.notes),
    )


def _outcomes(standards: list[StandardResult]) -> Table:
    def row(name: str, cell: Callable[[StandardResult], Cell]) -> list[Cell]:
        return [Cell(name, bold=True), *map(cell, standards)]

    def of_category(category: Category, standard: StandardResult) -> Cell:
        found = standard.categories.get(category)
        return (
            outcome_cell(found, outcome_words.category_words(standard, category, 4)) if found else Cell("–")
        )

    rows = [
        row("Standard", lambda s: Cell("", s.title)),
        row("Outcome", lambda s: outcome_cell(s.outcome, phrases.tally(s))),
    ]
    rested_on = [outcome_basis.lines(standard) for standard in standards]
    for heading in dict.fromkeys(heading for own in rested_on for heading in own):
        rows.append([Cell(heading, bold=True), *(Cell("", own.get(heading, "none")) for own in rested_on)])
    for category, name in outcome_words.CATEGORY_NAMES.items():
        if any(category in standard.categories for standard in standards):
            rows.append(row(name, partial(of_category, category)))
        if category == "quality" and any(map(outcome_words.has_levels, standards)):
            rows.append(row("Best quality level", _level))
    if any(map(phrases.contract_terms, standards)):
        rows.append(row("Contract terms", lambda s: Cell("", "; ".join(phrases.contract_terms(s)) or "none")))
    return Table(["", *(s.label for s in standards)], rows, [13, *[87 / len(standards)] * len(standards)])


def _level(standard: StandardResult) -> Cell:
    if not outcome_words.has_levels(standard):
        return Cell("–")
    words = outcome_words.level_words(standard).removeprefix("None. ").replace(". ", ".\n")
    return Cell(outcome_words.level_name(standard), words, bold=True)


def failures(result: Result) -> Section:
    """Build the section on the mandatory rules that fail."""

    def failing(on_quality: bool, standard: StandardResult) -> list[Finding]:
        return [f for f in queries.having(standard, Status.FAIL) if (f.category == "quality") == on_quality]

    fails = any(queries.having(standard, Status.FAIL) for standard in result.standards)
    return section(
        "failures",
        "Failures",
        Prose("" if fails else "No mandatory rule fails."),
        _findings(result, "Data quality", partial(failing, True)),
        _findings(result, "Format, acquisition and paperwork", partial(failing, False)),
        _findings(result, "Checks that broke", partial(queries.having, wanted=Status.ERROR)),
        _changes(result),
    )


def _findings(result: Result, title: str, pick: Pick, note: str = "", folded: bool = False) -> Table:
    """One row for a subject, however many standards have a rule on it."""
    found = [(standard, finding) for standard in result.standards for finding in pick(standard)]
    rows = [
        [verdict_cell(group[0][1]), rules_cell(result, group), _finding(result, group)]
        for group in by_subject(found)
    ]
    return Table(["Verdict", "Rule", "Finding"], rows, [11, 28, 61], title, note, folded=folded)


def _finding(result: Result, group: list[Judged]) -> Cell:
    def value(finding: Finding) -> str:
        return phrases.statement(finding).removesuffix(finding.reason).strip()

    def advice(finding: Finding) -> str:
        """The remedies of mandatory rules stand under 'What to do'."""
        return phrases.remedy(finding) if finding.obligation == "should" else ""

    values, reasons = of_each(result, group, value), of_each(result, group, lambda finding: finding.reason)
    widest = max((finding for _, finding in group), key=lambda f: len(f.places) + f.more_places)
    where = phrases.where(widest, _ROOM_FOR_PLACES)
    return Cell(
        lines(values, reasons) if "\n" in values else sentences(values, reasons),
        lines(of_each(result, group, phrases.contract), where, advice(group[0][1])),
    )


def _changes(result: Result) -> Table:
    rows = [
        [
            Cell("Fixed" if kind == "mended" else kind.capitalize(), tone=_CHANGE_TONES.get(kind, "review")),
            Cell(change.title, f"{change.standard}, {change.clause}"),
            Cell(outcome_words.change_words(change)),
        ]
        for kind, changes in queries.changes(result).items()
        for change in changes
    ]
    return Table(["Change", "Rule", "Values"], rows, [17, 43, 40], "Changes since the earlier result")


def key_values(result: Result) -> Section:
    """Build the section that sets the key values of the standards side by side."""
    topics = [topic for topic in queries.topics(result) if topic.key in queries.KEY_TOPICS]
    tables = []
    for title, on_quality in (("Data quality", True), ("Format and acquisition", False)):
        own = [topic for topic in topics if (topic.category == "quality") == on_quality]
        for first in range(0, len(result.standards), MAX_ABREAST):
            part = slice(first, first + MAX_ABREAST)
            standards = result.standards[part]
            rows = [[Cell(topic.name), *map(value_cell, standards, topic.findings[part])] for topic in own]
            widths = [17, *[83 / len(standards)] * len(standards)]
            tables.append(Table(["Topic", *(s.label for s in standards)], rows, widths, title))
    several = len(result.standards) > 1 and result.mode == "check"
    note = sentences("The limit is in brackets.", phrases.METHODS_DIFFER if several else "")
    return section("figures", "Key values", Prose(note if topics else "", minor=True), *tables)


def unresolved(result: Result) -> Section:
    """Build the section on missing inputs, reviews, waivers, advice and close passes."""
    return section(
        "open",
        "Unresolved rules and remarks",
        _missing_inputs(result),
        _findings(result, "Values for a person to judge", queries.in_doubt, folded=True),
        _findings(result, "Misses attested away", queries.attested_away),
        _findings(result, "Waivers", partial(queries.having, wanted=Status.WAIVED)),
        _findings(result, "Rules that the contract changed", queries.changed_by_contract),
        _findings(result, "Advice", partial(queries.having, wanted=Status.ADVICE), folded=True),
        _findings(result, "Close passes", queries.close_passes, phrases.CLOSE_MEANS, folded=True),
    )


def _missing_inputs(result: Result) -> Table:
    groups = [(Status.NOT_CHECKED, want) for want in queries.missing_inputs(result)]
    groups.append(
        (Status.REVIEW, queries.MissingInput(phrases.ATTEST, list(map(queries.to_attest, result.standards))))
    )
    rows = [
        [
            Cell(status.value, tone=tone(status)),
            Cell(f"{counted(want.count, 'rule')} ({want.mandatory:,} mandatory)"),
            Cell(want.supply),
        ]
        for status, want in groups
        if want.count
    ]
    headers, decisive = ["Verdict", "Rules", "What would resolve them"], result.outcome is Outcome.INCOMPLETE
    return Table(headers, rows, [12, 21, 67], "Missing inputs", folded=not decisive)
