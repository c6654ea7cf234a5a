"""Every rule of every standard, in clause order."""

from ...specs.result import Finding, Result, StandardResult
from ...specs.verdicts import Verdict
from .. import phrases, queries
from ..assessment.blocks import (
    Block,
    Cell,
    Prose,
    Section,
    Table,
    found_cell,
    lines,
    required_cell,
    section,
    verdict_cell,
)
from ..queries import Status


def matrix(result: Result) -> Section:
    """Build the annex that lists every rule."""
    blocks = [block for standard in result.standards for block in _of_standard(standard)]
    lead = "The interpretation of a clause is given where its rule fails. The workbook has them all."
    return section("matrix", "Matrix of all rules", Prose(lead, minor=True), *blocks)


def _of_standard(standard: StandardResult) -> list[Block]:
    rows = [
        [
            Cell(f.clause),
            Cell(phrases.title(f), _remarks(f), beside=True),
            found_cell(f),
            required_cell(f),
            verdict_cell(f),
        ]
        for f in standard.findings
        if f.verdict is not Verdict.NOT_APPLICABLE
    ]
    headers = ["Clause", f"Rule of {standard.label}", "Found", "Required", "Verdict"]
    moot = [phrases.cited(f, queries.subject(f)) for f in queries.having(standard, Status.NOT_APPLICABLE)]
    return [
        Table(headers, rows, [15, 45, 13, 16.5, 10.5], standard.label, standard.title, dense=True),
        Prose(f"Not applicable under {standard.label}: {'; '.join(moot)}." if moot else "", minor=True),
    ]


def _remarks(finding: Finding) -> str:
    """Whose word or which interpretation a verdict rests on."""
    explained = finding.attestation or finding.waiver or finding.rounding_decided
    read = finding.reading and finding.verdict is Verdict.FAIL
    return lines(
        "Recommended." if finding.obligation == "should" else "",
        finding.reason if explained else "",
        f"Interpretation: {finding.reading}" if read else "",
    ).replace("\n", " ")
