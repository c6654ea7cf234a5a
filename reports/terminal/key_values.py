"""Tables of the key values: the standards side by side, or what passes under one."""

from rich.text import Text

from ...specs.result import Finding, Result
from ...specs.wording import sentences, show
from .. import phrases, queries
from ..console import Piece, Printer
from ..queries import Status, Topic
from . import verdicts

_HEADINGS = {Status.PASS: "Values that pass", Status.REPORTED: "Values that have no limit under"}


def _key_topics(result: Result) -> list[Topic]:
    """Choose the topics to show: all for declared values, and those on data quality for a check."""
    found = [topic for topic in queries.topics(result) if any(f.measured is not None for f in topic.present)]
    if result.mode == "evaluate":
        return found
    quality = [topic for topic in found if topic.category == "quality"]
    return [topic for topic in quality if topic.key in queries.KEY_TOPICS] or quality


def passes(printer: Printer, result: Result) -> None:
    """Print the passing values that the side-by-side table does not hold."""
    key = {topic.key for topic in _key_topics(result)}
    for standard in result.standards:
        excused = queries.attested_away(standard)  # these stand among the findings
        for status, heading in _HEADINGS.items():
            shown = [
                finding
                for finding in queries.having(standard, status)
                if finding.measured is not None and finding not in excused
                if (len(result.standards) == 1 if finding.topic in key else result.mode == "evaluate")
            ]
            if shown:
                printer.heading(f"{heading} {standard.label}")
                printer.table(
                    ["Topic", "Value", "Required", "Clause"], (_pass_row(printer, f) for f in shown)
                )
                _legend(printer, shown)


def _pass_row(printer: Printer, finding: Finding) -> list[Piece | Text]:
    name = queries.topic_name(finding.topic) if finding.topic else finding.title.rstrip(".")
    name += " (screen)" if finding.screen else ""
    value = printer.text(phrases.measured(finding), *((" ", verdicts.CLOSE) if finding.close else ()))
    return [name, value, finding.requirement + _star(finding), phrases.main_clause(finding)]


def _star(finding: Finding) -> str:
    return "" if finding.standard_limit is None else "*"


def _legend(printer: Printer, findings: list[Finding], *parts: str) -> None:
    close = f"close: {phrases.CLOSE_MEANS.lower()}" if any(finding.close for finding in findings) else ""
    if legend := sentences(
        *parts, close, "* Limit set by the contract." if any(map(_star, findings)) else ""
    ):
        printer.paragraph((legend, "dim"))


def side_by_side(printer: Printer, result: Result) -> None:
    """Print the key values with a column for each standard."""
    if not (topics := _key_topics(result)):
        return
    printer.heading("Side by side: verdict, value (limit)")
    labels = [queries.short_label(result, standard) for standard in result.standards]
    printer.abreast(["Topic", *labels], [_topic_row(printer, topic) for topic in topics])
    findings = [finding for topic in topics for finding in topic.present]
    declared = "d: declared, not measured." if any(map(phrases.is_declared, findings)) else ""
    _legend(printer, findings, phrases.METHODS_DIFFER if result.mode == "check" else "", declared)


def _topic_row(printer: Printer, topic: Topic) -> list[Piece | Text]:
    units = {phrases.short_unit(finding.unit) for finding in topic.present}
    shared = units.pop() if len(units) == 1 else None
    cells = [_topic_cell(printer, f, shared is None) if f else "-" for f in topic.findings]
    name = topic.name + " (screen)" * all(finding.screen for finding in topic.present)
    return [f"{name}, {shared}" if shared else name, *cells]


def _topic_cell(printer: Printer, finding: Finding, with_unit: bool) -> Text:
    value = show(finding.measured, finding.unit if with_unit else None, finding.bounds)
    value += "d" if phrases.is_declared(finding) and queries.is_number(finding.measured) else ""
    limit = phrases.short_limit(finding)
    words = sentences(value, f"({limit}{_star(finding)})" if limit else "")
    return printer.text(verdicts.of_finding(finding), f" {words}")
