"""The compliance matrix in a terminal: the outcome, what fails, the key figures and what is awaited."""

from collections.abc import Iterable, Sequence

from rich.console import Console
from rich.text import Text

from ..specs.result import Finding, Result, StandardResult
from ..specs.verdicts import Outcome
from ..specs.wording import listed, sentences, show
from . import phrases, views
from .screen import Piece, Screen
from .views import Status, Topic

_OUTCOME_STYLES = {
    Outcome.FAILS: "bold red",
    Outcome.INCOMPLETE: "bold yellow",
    Outcome.CONFORMS: "bold green",
}
_STYLES = {
    Status.FAIL: "bold red",
    Status.ADVICE: "yellow",
    Status.ERROR: "bold magenta",
    Status.REVIEW: "yellow",
    Status.WAIVED: "cyan",
    Status.PASS: "green",
}
_SHORT_WORDS = {Status.FAIL: "FAIL", Status.ERROR: "ERROR", Status.NOT_APPLICABLE: "n/a"}
_ROOM_FOR_PLACES = 70
_MOST_WANTS = 6
_TOPIC_WIDTH = 20


def print_result(result: Result, console: Console, show_all: bool = False) -> None:
    screen = Screen(console)
    _outcomes(screen, result)
    for standard in result.standards:
        _standard_heading(screen, standard)
        if show_all:
            _every_rule(screen, standard)
        else:
            _exceptions(screen, standard)
            _passed_formats(screen, standard, result)
    if len(result.standards) > 1:
        _side_by_side(screen, result)
    if not show_all:
        _passes(screen, result)
    _awaited(screen, result)
    if result.notes:
        screen.heading("Notes")
        for note in result.notes:
            screen.paragraph(note, lead="  - ")
    if not show_all:
        console.print()
        screen.paragraph(("Add --all to list every rule.", "dim"))


def print_table(
    console: Console, title: str, headers: Sequence[str], rows: Iterable[Sequence[object]]
) -> None:
    screen = Screen(console)
    if title:
        screen.paragraph((title, "bold"))
    screen.table(headers, (["" if cell is None else str(cell) for cell in row] for row in rows))


def _word(status: Status, width: int = 0) -> tuple[str, str]:
    return _SHORT_WORDS.get(status, status.lower()).ljust(width), _STYLES.get(status, "dim")


def _outcome(standard: StandardResult) -> Piece:
    return standard.outcome.upper(), _OUTCOME_STYLES[standard.outcome]


def _outcomes(screen: Screen, result: Result) -> None:
    screen.paragraph((result.name, "bold"))
    screen.paragraph(phrases.scope(result))
    screen.console.print()
    label_width = max((len(standard.label) for standard in result.standards), default=0)
    outcome_width = max((len(standard.outcome) for standard in result.standards), default=0)
    for standard in result.standards:
        tally = views.tally(standard)
        counts = ", ".join(f"{tally[s]} {_SHORT_WORDS.get(s, s).lower()}" for s in Status if tally[s])
        lead = standard.outcome.upper().ljust(outcome_width + 2), _OUTCOME_STYLES[standard.outcome]
        screen.paragraph((standard.label.ljust(label_width + 2), "bold"), counts, lead=lead)


def _standard_heading(screen: Screen, standard: StandardResult) -> None:
    screen.heading(f"{standard.label} ", _outcome(standard))
    if terms := phrases.contract_terms(standard):
        screen.paragraph(f"Contract terms: {'; '.join(terms)}.", lead="  ")


def _finding(screen: Screen, finding: Finding, *details: str, margin: int = 7) -> None:
    word, style = _word(views.status(finding), margin)
    screen.paragraph(
        (f"{phrases.name(finding)}. ", "bold"),
        sentences(*details),
        lead=(f"  {word}", style),
    )


def _in_full(finding: Finding, room_for_places: int) -> list[str]:
    fix = phrases.remedy(finding)
    return [
        phrases.statement(finding),
        phrases.contract(finding),
        phrases.where(finding, room_for_places),
        fix and f"Remedy: {fix}",
    ]


def _exceptions(screen: Screen, standard: StandardResult) -> None:
    """Whatever is not a plain pass and not merely awaited."""
    statuses = (Status.FAIL, Status.ERROR, Status.ADVICE)
    pressing = [finding for status in statuses for finding in views.having(standard, status)]
    pressing += views.in_doubt(standard) + views.having(standard, Status.WAIVED)
    for finding in pressing:
        _finding(screen, finding, *_in_full(finding, _ROOM_FOR_PLACES))
    for finding in standard.findings:
        if finding.rounding_decided and finding not in pressing:
            _finding(screen, finding, phrases.statement(finding))
    if not any(views.status(finding) is Status.FAIL for finding in pressing):
        screen.paragraph("No mandatory rule fails.", lead="  ")
    if changes := [_change(f) for f in views.changed_by_contract(standard) if f not in pressing]:
        screen.paragraph(("Also changed by the contract: ", "bold"), f"{'; '.join(changes)}.", lead="  ")


def _passed_formats(screen: Screen, standard: StandardResult, result: Result) -> None:
    """Versions and datums, which the tables of a check leave out."""
    passed = [
        finding
        for finding in views.having(standard, Status.PASS)
        if finding.topic in views.KEY_TOPICS and finding.category == "format" and finding.measured is not None
    ]
    if passed and result.mode == "check":
        found = "; ".join(f"{_subject(finding)} {phrases.measured(finding)}" for finding in passed)
        screen.paragraph(f"{found}.", lead=(f"  {'pass':<7}", _STYLES[Status.PASS]))


def _subject(finding: Finding) -> str:
    return views.topic_name(finding.topic) if finding.topic else finding.title.rstrip(".")


def _change(finding: Finding) -> str:
    if finding.standard_limit is None:
        return f"{_subject(finding)} does not apply ({listed(finding.overrides)})"
    own = phrases.value_text(finding, finding.standard_limit)
    return f"{_subject(finding)} {finding.requirement} (standard: {own})"


def _every_rule(screen: Screen, standard: StandardResult) -> None:
    screen.paragraph(sentences(f"{standard.title.rstrip('.')}.", standard.note), lead="  ")
    for finding in standard.findings:
        unstated = finding.requirement and finding.requirement not in phrases.statement(finding)
        required = f"Required: {finding.requirement}." if unstated else ""
        name = f"[{finding.rule}, {finding.obligation}]"
        _finding(screen, finding, required, *_in_full(finding, 6 * _ROOM_FOR_PLACES), name, margin=12)


def _key_topics(result: Result) -> list[Topic]:
    """Whoever hands in figures wants each one back; a check has too many, and shows data quality."""
    found = [topic for topic in views.topics(result) if any(f.measured is not None for f in topic.present)]
    if result.mode == "evaluate":
        return found
    quality = [topic for topic in found if topic.category == "quality"]
    return [topic for topic in quality if topic.key in views.KEY_TOPICS] or quality


def _passes(screen: Screen, result: Result) -> None:
    """Passing figures that the side-by-side table does not hold."""
    key = {topic.key for topic in _key_topics(result)}
    for standard in result.standards:
        passed = [f for f in views.having(standard, Status.PASS) if f.measured is not None]
        shown = [
            finding
            for finding in passed
            if (len(result.standards) == 1 if finding.topic in key else result.mode == "evaluate")
        ]
        if shown:
            screen.heading(f"Figures that pass {standard.label}")
            rows = [[_subject(f), phrases.measured(f), f.requirement + _mark(f), f.clause] for f in shown]
            screen.table(["Topic", "Value", "Required", "Clause"], rows)
            _legend(screen, shown)


def _mark(finding: Finding) -> str:
    return "" if finding.standard_limit is None else "*"


def _legend(screen: Screen, findings: list[Finding], *parts: str) -> None:
    if legend := sentences(*parts, "* Limit set by the contract." if any(map(_mark, findings)) else ""):
        screen.paragraph((legend, "dim"))


def _side_by_side(screen: Screen, result: Result) -> None:
    if not (topics := _key_topics(result)):
        return
    screen.heading("Side by side: verdict, value (limit)")
    abreast = max(1, screen.console.width // _TOPIC_WIDTH - 1)
    for first in range(0, len(result.standards), abreast):
        part = slice(first, first + abreast)
        headers = ["Topic", *(standard.label for standard in result.standards[part])]
        screen.table(headers, (_topic_row(screen, topic, part) for topic in topics))
    findings = [finding for topic in topics for finding in topic.present]
    declared = "d: declared, not measured." if any(map(phrases.is_declared, findings)) else ""
    _legend(screen, findings, phrases.METHODS_DIFFER if result.mode == "check" else "", declared)


def _topic_row(screen: Screen, topic: Topic, part: slice) -> list[Piece | Text]:
    units = {phrases.short_unit(finding.unit) for finding in topic.present}
    shared = units.pop() if len(units) == 1 else None
    cells = [_topic_cell(screen, f, shared is None) if f else "-" for f in topic.findings[part]]
    return [f"{topic.name}, {shared}" if shared else topic.name, *cells]


def _topic_cell(screen: Screen, finding: Finding, with_unit: bool) -> Text:
    value = show(finding.measured, finding.unit if with_unit else None, finding.bounds)
    value += "d" if phrases.is_declared(finding) and views.is_number(finding.measured) else ""
    limit = finding.requirement if finding.test else ""
    if finding.test in phrases.RELATIONS:
        apart = [finding.measured] if views.is_number(finding.measured) else []
        limit = phrases.relation(finding) + show(finding.limit, None, apart)
    words = sentences(value, f"({limit}{_mark(finding)})" if limit else "")
    return screen.text(_word(views.status(finding)), f" {words}")


def _awaited(screen: Screen, result: Result) -> None:
    wants = views.wants(result)
    reviews = sum(len(views.to_attest(standard)) for standard in result.standards)
    if not wants and not reviews:
        return
    screen.heading("Awaited")
    lines = [(want.count, want.supply) for want in wants]
    if len(lines) > _MOST_WANTS:
        rest = sum(count for count, _ in lines[_MOST_WANTS - 1 :])
        lines[_MOST_WANTS - 1 :] = [(rest, "Other inputs and declarations.")]
    if reviews:
        lines.append((reviews, phrases.ATTEST))
    for count, words in lines:
        screen.paragraph(words, lead=f"{count:>5} {'rule' if count == 1 else 'rules':<7}")
