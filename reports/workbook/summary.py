"""The first sheet: what a contract manager needs in order to accept, reject or ask for more."""

from collections.abc import Callable
from functools import partial

from ...specs.result import Finding, Result, StandardResult
from ...specs.ruleset import Category
from ...specs.wording import listed
from .. import outcome_basis, outcome_words, phrases, queries
from ..queries import Status
from .cells import Content, Entry, Link, entry, lines, linked
from .findings import CLOSE_PASS, outcome_cell, status_cell, verdict_cell
from .places import DetailLinks
from .sheets import HEADER, Sheet, link_width

_WIDTHS = [19, 40, 10, 10, 10, 11, 14, 11, 10, 12, 22]
_ALL = 1 + len(_WIDTHS)
_ROOM_FOR_PLACES = 120
_SECTIONS: dict[str, Callable[[StandardResult], list[Finding]]] = {
    "Failures": lambda standard: [
        f for name in queries.CATEGORIES for f in queries.failing_in(standard, name)
    ],
    "Checks that broke": partial(queries.having, wanted=Status.ERROR),
    "Values for a person to judge": queries.in_doubt,
    "Passes close to their limit": queries.close_passes,
    "Advice": partial(queries.having, wanted=Status.ADVICE),
    "Misses attested away": queries.attested_away,
    "Waivers": partial(queries.having, wanted=Status.WAIVED),
}


def write_summary(
    sheet: Sheet, result: Result, names: list[str], rule_rows: list[dict[str, Link]], details: DetailLinks
) -> None:
    """Write the Summary sheet. `names` has each standard's sheet, and `rule_rows` each rule's row on it."""
    sheet.columns([max(18, link_width(standard.label for standard in result.standards)), *_WIDTHS])
    sheet.title(f"LiDAR compliance report: {result.name}")
    sheet.prose(f"{phrases.date(result)}. {phrases.scope(result)}")
    _outcomes(sheet, result, names)
    _outcome_basis(sheet, result)
    _categories_and_levels(sheet, result)
    if result.comparison:
        sheet.row([])
        sheet.prose(f"{outcome_words.since(result)} The Changes sheet lists each rule.")
    standards = list(zip(result.standards, rule_rows, strict=True))
    for title, select in _SECTIONS.items():
        _findings(sheet, title, [(s, f, links[f.rule]) for s, links in standards for f in select(s)], details)
    _changes(sheet, [(s, f, links[f.rule]) for s, links in standards for f in queries.changed_by_contract(s)])
    _missing_inputs(sheet, result)
    notes = [*result.notes, *(f"{s.label}: {s.note}" for s in result.standards if s.note)]
    sheet.section("Notes", [], [[note] for note in notes], [_ALL])
    _meanings(sheet)


def _outcomes(sheet: Sheet, result: Result, names: list[str]) -> None:
    sheet.heading("Outcome")
    counts = [Entry(status.value, HEADER._replace(align="right")) for status in Status]
    sheet.row([*(Entry(name, HEADER) for name in ("Standard", "Outcome", "Title")), *counts])
    for standard, name in zip(result.standards, names, strict=True):
        tally = queries.tally(standard)
        label = linked(standard.label, Link(name))
        sheet.row([label, outcome_cell(standard.outcome), standard.title, *(tally[s] for s in Status)])
    for standard in result.standards:
        if terms := phrases.contract_terms(standard):
            sheet.prose(f"{standard.label} is judged under contract terms: {'; '.join(terms)}.")


def _outcome_basis(sheet: Sheet, result: Result) -> None:
    rows: list[list[Content]] = [
        [standard.label, heading, words]
        for standard in result.standards
        for heading, words in outcome_basis.lines(standard).items()
    ]
    sheet.section("What each outcome rests on", [], rows, [1, 1, _ALL - 2])


def _categories_and_levels(sheet: Sheet, result: Result) -> None:
    categories: list[list[Content]] = [
        [standard.label, *(_category(standard, category) for category in outcome_words.CATEGORY_NAMES)]
        for standard in result.standards
        if standard.categories
    ]
    headers = ["Standard", *outcome_words.CATEGORY_NAMES.values()]
    sheet.section("Data quality, apart from format and paperwork", headers, categories, [1, 2, 4, 3, 2])
    levels: list[list[Content]] = [
        [
            standard.label,
            entry(outcome_words.level_name(standard)).styled(bold=True),
            outcome_words.level_words(standard),
        ]
        for standard in filter(outcome_words.has_levels, result.standards)
    ]
    headers = ["Standard", "Best level", "What keeps the data from the next"]
    sheet.section("Best quality level, whatever the format and paperwork", headers, levels, [1, 1, _ALL - 2])


def _category(standard: StandardResult, category: Category) -> Content:
    if not (outcome := standard.categories.get(category)):
        return None
    words = f"{outcome.capitalize()}: {outcome_words.category_words(standard, category)}"
    return Entry(words, outcome_cell(outcome).look._replace(bold=False))


def _findings(
    sheet: Sheet, title: str, found: list[tuple[StandardResult, Finding, Link]], details: DetailLinks
) -> None:
    with_remedies = any(phrases.remedy(finding) for _, finding, _ in found)
    rows: list[list[Content]] = [
        [
            linked(standard.label, link),
            verdict_cell(finding),
            phrases.name(finding),
            lines(
                phrases.statement(finding),
                phrases.contract(finding),
                phrases.where(finding, _ROOM_FOR_PLACES),
            ),
            *([phrases.remedy(finding)] if with_remedies else []),
            next(iter(details.of(standard, finding)), None),
        ]
        for standard, finding, link in found
    ]
    headers = ["Standard", "Verdict", "Rule", "Finding", *(["Remedy"] if with_remedies else []), "Detail"]
    sheet.section(title, headers, rows, [1, 1, 1, 5, 3, 1] if with_remedies else [1, 1, 1, 8, 1])


def _changes(sheet: Sheet, found: list[tuple[StandardResult, Finding, Link]]) -> None:
    rows: list[list[Content]] = [
        [
            linked(standard.label, link),
            verdict_cell(finding),
            phrases.name(finding),
            finding.requirement or "does not apply",
            entry(finding.standard_limit, finding.unit).styled(align="left"),
            listed(finding.overrides),
        ]
        for standard, finding, link in found
    ]
    headers = ["Standard", "Verdict", "Rule", "Under the contract", "Standard's limit", "Contract terms"]
    sheet.section("Rules that the contract changed", headers, rows, [1, 1, 1, 3, 3, 3])


def _missing_inputs(sheet: Sheet, result: Result) -> None:
    groups = [(Status.NOT_CHECKED, want) for want in queries.missing_inputs(result)]
    groups.append(
        (Status.REVIEW, queries.MissingInput(phrases.ATTEST, list(map(queries.to_attest, result.standards))))
    )
    rows: list[list[Content]] = [
        [_how_many(want), status_cell(status), _shares(result, want), want.supply]
        for status, want in groups
        if want.count
    ]
    sheet.section(
        "Missing inputs", ["Rules", "Verdict", "Standards", "What would settle them"], rows, [1, 1, 1, 9]
    )


def _how_many(want: queries.MissingInput) -> str:
    return f"{want.count:,} ({want.mandatory:,} mandatory)"


def _shares(result: Result, want: queries.MissingInput) -> str:
    shares = zip(result.standards, want.findings, strict=True)
    return ", ".join(f"{queries.short_label(result, s)} ({len(found)})" for s, found in shares if found)


def _meanings(sheet: Sheet) -> None:
    rows: list[list[Content]] = [[outcome_cell(o), words] for o, words in phrases.OUTCOME_MEANINGS.items()]
    rows += [[status_cell(status), words] for status, words in phrases.STATUS_MEANINGS.items()]
    rows += [
        [CLOSE_PASS, phrases.CLOSE_MEANS],
        ["Provisional", outcome_words.PROVISIONAL_MEANS],
        ["Screen", phrases.SCREEN_MEANS],
    ]
    rows += [[basis.capitalize(), words] for basis, words in phrases.BASIS_MEANINGS.items()]
    sheet.section("What the words mean", [], rows, [1, _ALL - 1])
