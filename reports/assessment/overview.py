"""What a contract manager reads first: the outcome, what fails, the key figures and what is still open."""

from collections.abc import Callable
from functools import partial

from ...specs.result import Finding, Result, StandardResult
from ...specs.ruleset import Category
from ...specs.verdicts import Outcome, Verdict
from ...specs.wording import counted, sentences
from .. import grounds, phrases, standing, views
from ..views import Status
from .blocks import Cell, Prose, Section, Table, lines, outcome_cell, rule_cell, section, tone, verdict_cell

_ROOM_FOR_PLACES = 130
_MOST_ABREAST = 4
_CHANGE_TONES = {"newly failing": "fail", "still failing": "advice", "mended": "pass"}
Pick = Callable[[StandardResult], list[Finding]]


def outcome(result: Result) -> Section:
    groups = [result.standards[n : n + _MOST_ABREAST] for n in range(0, len(result.standards), _MOST_ABREAST)]
    at_best = any("at best" in standing.level_name(s) + standing.level_words(s) for s in result.standards)
    return section(
        "outcome",
        "Outcome",
        *map(_outcomes, groups),
        Prose(f"At best: {standing.AT_BEST_MEANS}" if at_best else "", minor=True),
        Prose(standing.since(result) if result.comparison else ""),
        *(Prose(f"Note: {note}", minor=True) for note in result.notes),
    )


def _outcomes(standards: list[StandardResult]) -> Table:
    def row(name: str, cell: Callable[[StandardResult], Cell]) -> list[Cell]:
        return [Cell(name, bold=True), *map(cell, standards)]

    def of_category(category: Category, standard: StandardResult) -> Cell:
        found = standard.categories.get(category)
        return outcome_cell(found, standing.category_words(standard, category, 4)) if found else Cell("–")

    rows = [
        row("Standard", lambda s: Cell("", s.title)),
        row("Outcome", lambda s: outcome_cell(s.outcome, phrases.tally(s))),
    ]
    rested_on = [grounds.lines(standard) for standard in standards]
    for heading in dict.fromkeys(heading for own in rested_on for heading in own):
        rows.append([Cell(heading, bold=True), *(Cell("", own.get(heading, "none")) for own in rested_on)])
    for category, name in standing.CATEGORY_NAMES.items():
        if any(category in standard.categories for standard in standards):
            rows.append(row(name, partial(of_category, category)))
        if category == "quality" and any(map(standing.has_levels, standards)):
            rows.append(row("Best quality level", _level))
    if any(map(phrases.contract_terms, standards)):
        rows.append(row("Contract terms", lambda s: Cell("", "; ".join(phrases.contract_terms(s)) or "none")))
    return Table(["", *(s.label for s in standards)], rows, [13, *[87 / len(standards)] * len(standards)])


def _level(standard: StandardResult) -> Cell:
    if not standing.has_levels(standard):
        return Cell("–")
    words = standing.level_words(standard).removeprefix("None. ").replace(". ", ".\n")
    return Cell(standing.level_name(standard), words, bold=True)


def failures(result: Result) -> Section:
    def failing(on_quality: bool, standard: StandardResult) -> list[Finding]:
        return [f for f in views.having(standard, Status.FAIL) if (f.category == "quality") == on_quality]

    fails = any(views.having(standard, Status.FAIL) for standard in result.standards)
    return section(
        "failures",
        "Failures",
        Prose("" if fails else "No mandatory rule fails."),
        _findings(result, "Data quality", partial(failing, True)),
        _findings(result, "Format, acquisition and paperwork", partial(failing, False)),
        _findings(result, "Checks that broke", partial(views.having, wanted=Status.ERROR)),
        _changes(result),
    )


def _findings(result: Result, title: str, pick: Pick, note: str = "", folded: bool = False) -> Table:
    found = [(standard, finding) for standard in result.standards for finding in pick(standard)]
    remedies = any(phrases.remedy(finding) for _, finding in found)
    rows = [
        [
            verdict_cell(finding),
            rule_cell(standard, finding, views.short_label(result, standard)),
            Cell(
                phrases.statement(finding),
                lines(phrases.contract(finding), phrases.where(finding, _ROOM_FOR_PLACES)),
            ),
            *([Cell(phrases.remedy(finding))] if remedies else []),
        ]
        for standard, finding in found
    ]
    headers = ["Verdict", "Rule", "Finding", *(["Remedy"] if remedies else [])]
    return Table(headers, rows, [8, 24, 44, 24] if remedies else [12, 30, 58], title, note, folded=folded)


def _changes(result: Result) -> Table:
    rows = [
        [
            Cell(kind.capitalize(), tone=_CHANGE_TONES.get(kind, "review")),
            Cell(change.title, f"{change.standard}, {change.clause}"),
            Cell(standing.change_words(change)),
        ]
        for kind, changes in views.changes(result).items()
        for change in changes
    ]
    return Table(["Change", "Rule", "Figures"], rows, [17, 43, 40], "Changes since the earlier result")


def key_figures(result: Result) -> Section:
    topics = [topic for topic in views.topics(result) if topic.key in views.KEY_TOPICS]
    tables = []
    for title, on_quality in (("Data quality", True), ("Format and acquisition", False)):
        own = [topic for topic in topics if (topic.category == "quality") == on_quality]
        for first in range(0, len(result.standards), _MOST_ABREAST):
            part = slice(first, first + _MOST_ABREAST)
            standards = result.standards[part]
            rows = [[Cell(topic.name), *map(_figure, standards, topic.findings[part])] for topic in own]
            widths = [17, *[83 / len(standards)] * len(standards)]
            tables.append(Table(["Topic", *(s.label for s in standards)], rows, widths, title))
    several = len(result.standards) > 1 and result.mode == "check"
    note = sentences("The limit is in brackets.", phrases.METHODS_DIFFER if several else "")
    return section("figures", "Key figures", Prose(note if topics else "", minor=True), *tables)


def _figure(standard: StandardResult, finding: Finding | None) -> Cell:
    if finding is None:
        return Cell("", "no rule")
    numeric = views.is_number(finding.measured)
    limit = phrases.short_limit(finding, None if numeric else finding.unit)
    limit = "" if limit == finding.measured else limit
    limit = f"needs {limit}" if limit and finding.verdict is not Verdict.PASS else limit
    limit += ", by contract" if finding.standard_limit is not None else ""
    limit += ", screen" if finding.screen else ""
    verdict = verdict_cell(finding)
    words = sentences(phrases.measured(finding), f"({limit})" if limit else "")
    return Cell(verdict.text, words, verdict.tone, rule=(standard.label, finding.rule), beside=True)


def open_points(result: Result) -> Section:
    return section(
        "open",
        "Open points and remarks",
        _awaited(result),
        _findings(result, "Figures for a person to judge", views.in_doubt, folded=True),
        _findings(result, "Misses attested away", views.attested_away),
        _findings(result, "Waivers", partial(views.having, wanted=Status.WAIVED)),
        _findings(result, "Rules that the contract changed", views.changed_by_contract),
        _findings(result, "Advice", partial(views.having, wanted=Status.ADVICE), folded=True),
        _findings(result, "Close passes", views.close_passes, phrases.CLOSE_MEANS, folded=True),
    )


def _awaited(result: Result) -> Table:
    groups = [(Status.NOT_CHECKED, want) for want in views.wants(result)]
    groups.append((Status.REVIEW, views.Want(phrases.ATTEST, list(map(views.to_attest, result.standards)))))
    rows = [
        [
            Cell(status.value, tone=tone(status)),
            Cell(f"{counted(want.count, 'rule')} ({want.mandatory:,} mandatory)"),
            Cell(want.supply),
        ]
        for status, want in groups
        if want.count
    ]
    headers, decisive = ["Verdict", "Rules", "What would settle them"], result.outcome is Outcome.INCOMPLETE
    return Table(headers, rows, [12, 21, 67], "Awaited", folded=not decisive)
