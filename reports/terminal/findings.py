"""One standard's findings: those that need attention, or all."""

from ...specs.result import Finding, StandardResult
from ...specs.wording import listed, sentences
from .. import outcome_words, phrases, queries
from ..console import Printer
from ..queries import Status
from . import verdicts

_ROOM_FOR_PLACES = 70
_PRESSING = (Status.FAIL, Status.ERROR, Status.ADVICE, Status.WAIVED)
_MAX_FOLDED = 6
_INDENT = "    "


def of_standard(printer: Printer, standard: StandardResult, show_all: bool) -> None:
    """Print one standard's findings: those that need attention, or all."""
    printer.heading(
        f"{standard.label} ", (standard.outcome.upper(), verdicts.OUTCOME_STYLES[standard.outcome])
    )
    if terms := phrases.contract_terms(standard):
        printer.paragraph(f"Contract terms: {'; '.join(terms)}.", lead="  ")
    if show_all:
        printer.paragraph(sentences(f"{standard.title.rstrip('.')}.", standard.note), lead="  ")
        for finding in standard.findings:
            _finding(printer, finding, in_full=True)
    else:
        _exceptions(printer, standard)
        _folded(printer, standard)


def _finding(printer: Printer, finding: Finding, in_full: bool = False) -> None:
    name = f" [{finding.rule}, {finding.obligation}]" if in_full else ""
    lead = verdicts.lead(verdicts.of_finding(finding))
    printer.paragraph((f"{phrases.name(finding)}.", "bold"), (name, "dim"), lead=lead)
    statement = phrases.statement(finding)
    unstated = in_full and finding.requirement and finding.requirement not in statement
    required = f"Required: {finding.requirement}." if unstated else ""
    # The heading gives the contract's terms, so they are repeated only where they moved this limit.
    contract = phrases.contract(finding) if in_full or finding.standard_limit is not None else ""
    where = phrases.where(finding, _ROOM_FOR_PLACES * (6 if in_full else 1))
    details = {
        "": sentences(required, statement, contract),
        "Where:  ": where.removeprefix("Where: "),
        "Remedy: ": phrases.remedy(finding),
    }
    for label, words in details.items():
        if words:
            printer.paragraph(words, lead=_INDENT + label)


def _exceptions(printer: Printer, standard: StandardResult) -> None:
    pressing = [finding for status in _PRESSING for finding in queries.having(standard, status)]
    pressing.sort(key=lambda f: (_PRESSING.index(queries.status(f)), queries.CATEGORIES.index(f.category)))
    pressing += queries.attested_away(standard)
    pressing += [f for f in standard.findings if f.rounding_decided and f not in pressing]
    if not queries.having(standard, Status.FAIL):
        printer.paragraph("No mandatory rule fails.", lead="  ")
    for finding in pressing:
        _finding(printer, finding)
    if changes := [_change(f) for f in queries.changed_by_contract(standard) if f not in pressing]:
        printer.paragraph(("Also changed by the contract: ", "bold"), f"{'; '.join(changes)}.", lead="  ")


def _folded(printer: Printer, standard: StandardResult) -> None:
    """A line each for the values in doubt and the close passes."""
    lines = {
        verdicts.of_status(Status.REVIEW): outcome_words.briefly(queries.in_doubt(standard), _MAX_FOLDED),
        verdicts.CLOSE: outcome_words.briefly(queries.close_passes(standard), _MAX_FOLDED),
    }
    for mark, words in lines.items():
        if words:
            opening = "Passing narrowly: " if mark == verdicts.CLOSE else ""
            printer.paragraph(f"{opening}{words}.", lead=verdicts.lead(mark))


def _change(finding: Finding) -> str:
    if finding.standard_limit is None:
        return f"{queries.subject(finding)} does not apply ({listed(finding.overrides)})"
    own = phrases.value_text(finding, finding.standard_limit)
    return f"{queries.subject(finding)} {finding.requirement} (standard: {own})"
