"""The compliance matrix: each standard clause by clause, and the standards side by side."""

from ...specs.result import Finding, Result, StandardResult
from ...specs.wording import sentences, unit_text
from .. import phrases, queries
from .cells import CellStyle, Content, Entry, Link, lines, linked
from .findings import limit_cell, value_cell, verdict_cell
from .places import DetailLinks
from .sheets import Sheet, fitted, link_width

_ROOM_FOR_PLACES = 400
_NO_RULE = Entry("No rule", CellStyle(colour="5F666D"))


def write_standard(sheet: Sheet, standard: StandardResult, details: DetailLinks) -> dict[str, Link]:
    """Write one standard clause by clause. Returns the row of each rule."""
    findings = standard.findings
    links = [details.of(standard, finding) for finding in findings]
    abreast = max([1, *map(len, links)])
    widest = link_width(link.text for cited in links for link in cited)
    value, limit = figure_widths(findings)
    printed = {"Clause": 13, "Rule": 30, "Obligation": 13, "Verdict": 16, "Value": value, "Limit": limit}
    printed |= {"Finding": 52, "Detail": link_width(cited[0].text for cited in links if cited)}
    printed |= {"Method and interpretation": 48}
    unprinted = {f"Detail {n + 1}": widest for n in range(1, abreast)}
    unprinted |= {"Basis": 11, "Unit": 11, "Category": 12, "Topic": 22, "Rule ID": 32}
    sheet.columns(list(printed.values()), list(unprinted.values()))
    sheet.title(f"{standard.label}: {standard.outcome.upper()}")
    publisher = f" ({standard.publisher})" if standard.publisher else ""
    sheet.prose(sentences(f"{standard.title}{publisher}.", standard.note))
    rows = (
        _row(f, [*cited, *[None] * (abreast - len(cited))]) for f, cited in zip(findings, links, strict=True)
    )
    first = sheet.table([*printed, *unprinted], rows)
    return {finding.rule: Link(sheet.name, first + index) for index, finding in enumerate(findings)}


def figure_widths(findings: list[Finding]) -> list[float]:
    """Return widths for the value and limit columns. In too narrow a column a number shows as ###."""
    rows = [[value_cell(finding), limit_cell(finding)] for finding in findings]
    numbers = [[Entry(None, shown=item.shown) for item in row] for row in rows]
    return [max(17, width) for width in fitted(["Value", "Limit"], numbers)]


def _row(finding: Finding, links: list[Entry | None]) -> list[Content]:
    fix = phrases.remedy(finding)
    where = phrases.where(finding, _ROOM_FOR_PLACES)
    return [
        finding.clause,
        phrases.title(finding) if finding.screen else finding.title,
        finding.obligation.value,
        verdict_cell(finding),
        value_cell(finding),
        limit_cell(finding),
        lines(finding.reason, phrases.contract(finding), where, fix and f"Remedy: {fix}"),
        links[0],
        lines(*phrases.method(finding)),
        *links[1:],
        finding.basis.value,
        unit_text(finding.unit),
        finding.category,
        finding.topic,
        finding.rule,
    ]


def write_topics(sheet: Sheet, result: Result, rule_rows: list[dict[str, Link]]) -> None:
    """Write the standards side by side, with a row for each topic."""
    widths: list[float] = [28, 12]
    for standard in result.standards:
        shown = [finding for finding in standard.findings if finding.topic]
        widths += [16, *figure_widths(shown), link_width(map(phrases.main_clause, shown))]
    sheet.columns(widths)
    sheet.title("The standards side by side")
    sheet.prose(f"{phrases.METHODS_DIFFER} A clause links to its finding and method.")
    labels = [f"{standard.label}: {standard.outcome.upper()}" for standard in result.standards]
    sheet.header(["", *labels], [2, *[4] * len(labels)])
    rows = []
    for topic in queries.topics(result):
        row: list[Content] = [
            Entry(topic.name + " (screen)" * all(f.screen for f in topic.present), CellStyle(bold=True)),
            topic.category,
        ]
        for finding, links in zip(topic.findings, rule_rows, strict=True):
            row += _side(finding, links[finding.rule]) if finding else [_NO_RULE, None, None, None]
        rows.append(row)
    sheet.table(["Topic", "Category", *["Verdict", "Value", "Limit", "Clause"] * len(labels)], rows, band=1)


def _side(finding: Finding, link: Link) -> list[Content]:
    return [
        verdict_cell(finding),
        value_cell(finding),
        limit_cell(finding),
        linked(phrases.main_clause(finding), link),
    ]
