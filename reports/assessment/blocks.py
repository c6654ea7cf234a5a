"""The parts that the HTML and PDF reports are made of. All text is plain: each format escapes it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...specs.result import Finding, StandardResult
from ...specs.verdicts import Basis, Outcome, Verdict
from ...specs.wording import sentences
from .. import phrases, queries
from ..figures.drawing import Figure
from ..queries import Status

TONES = {
    "fail": ("#ffffff", "#b8281c"),
    "advice": ("#6b3600", "#ffdfba"),
    "error": ("#ffffff", "#6a2c91"),
    "review": ("#5c4500", "#fff0b3"),
    "not-checked": ("#3d4854", "#e3e7ec"),
    "waived": ("#0b3d7a", "#d9e9f8"),
    "pass": ("#0d4d36", "#d4f0e2"),
    "reported": ("#1d2733", "#e9f1ed"),
    "not-applicable": ("#586574", "#f5f6f8"),
}
"""Ink and ground of a verdict. The word is always there too."""
MAX_ABREAST = 4
"""Of standards in one table."""
_OUTCOME_TONES = {Outcome.FAILS: "fail", Outcome.INCOMPLETE: "review", Outcome.CONFORMS: "pass"}


@dataclass(frozen=True)
class Cell:
    """The content of a table cell."""

    text: str
    detail: str = ""
    """In smaller type, below."""
    tone: str = ""
    bold: bool = False
    beside: bool = False
    """The detail follows the text on its line."""
    rule: tuple[str, str] | None = None
    """The standard's label and the rule that it leads to."""


@dataclass(frozen=True)
class Table:
    """A table with its title, and hints for setting it."""

    headers: Sequence[str]
    rows: Sequence[Sequence[Cell | str]]
    widths: Sequence[float] = ()
    """In proportion. With none they follow the content."""
    title: str = ""
    note: str = ""
    numeric: Sequence[int] = ()
    """The columns that are set flush right."""
    more: int = 0
    """Rows that exist beyond these."""
    folded: bool = False
    """A screen shows it on request."""
    evidence: str = ""
    dense: bool = False
    """Paper sets it closer."""


@dataclass(frozen=True)
class Prose:
    """A paragraph."""

    text: str
    minor: bool = False


@dataclass(frozen=True)
class Figures:
    """A run of maps and charts."""

    figures: Sequence[Figure]


Block = Table | Prose | Figures


@dataclass(frozen=True)
class Section:
    """A titled run of blocks."""

    key: str
    title: str
    blocks: Sequence[Block]


def section(key: str, title: str, *blocks: Block | None) -> Section:
    """Make a section, leaving out the blocks that are empty."""
    return Section(key, title, [block for block in blocks if block and _filled(block)])


def _filled(block: Block) -> bool:
    if isinstance(block, Table):
        return bool(block.rows)
    return bool(block.text if isinstance(block, Prose) else block.figures)


def texts(block: Block) -> Iterator[str]:
    """All that a block says, but for what is drawn inside a figure."""
    if isinstance(block, Prose):
        yield block.text
    elif isinstance(block, Figures):
        for figure in block.figures:
            yield from (figure.title, figure.caption)
    else:
        yield from (block.title, block.note, *block.headers)
        for row in block.rows:
            for cell in row:
                yield from (cell,) if isinstance(cell, str) else (cell.text, cell.detail)


def tone(status: Status) -> str:
    """Return the name of a status's colour, which is also its CSS class."""
    return status.name.lower().replace("_", "-")


def verdict_cell(finding: Finding, detail: str = "") -> Cell:
    """Make the cell of a finding's verdict."""
    status = queries.status(finding)
    if status is Status.PASS and finding.basis is Basis.ATTESTED:
        return Cell("Attested", detail, tone(Status.WAIVED if finding.missed else status))
    return Cell(status.value + (", close" if finding.close else ""), detail, tone(status))


def outcome_cell(outcome: Outcome, detail: str = "") -> Cell:
    """Make the cell of a standard's outcome."""
    return Cell(outcome.capitalize(), detail, _OUTCOME_TONES[outcome])


def rule_cell(standard: StandardResult, finding: Finding) -> Cell:
    """Make the cell of a rule's title and clause, linked to the matrix."""
    return Cell(phrases.title(finding), finding.clause, beside=True, rule=(standard.label, finding.rule))


def found_cell(finding: Finding) -> Cell:
    """Make the cell of a finding's value."""
    return Cell(
        phrases.measured(finding), "attested" if finding.attestation and finding.measured is None else ""
    )


def required_cell(finding: Finding) -> Cell:
    """Make the cell of a finding's requirement."""
    return Cell(finding.requirement, "" if finding.standard_limit is None else "set by the contract")


def value_cell(standard: StandardResult, finding: Finding | None) -> Cell:
    """The verdict, the value and the limit, for a table with the standards side by side."""
    if finding is None:
        return Cell("", "no rule")
    numeric = queries.is_number(finding.measured)
    limit = phrases.short_limit(finding, None if numeric else finding.unit)
    limit = "" if limit == finding.measured else limit
    limit = f"needs {limit}" if limit and finding.verdict is not Verdict.PASS else limit
    limit += ", by contract" if finding.standard_limit is not None else ""
    limit += ", screen" if finding.screen else ""
    verdict = verdict_cell(finding)
    words = sentences(phrases.measured(finding), f"({limit.removeprefix(', ')})" if limit else "")
    return Cell(verdict.text, words, verdict.tone, rule=(standard.label, finding.rule), beside=True)


def lines(*parts: str | None) -> str:
    """Join the parts that are not empty, one to a line."""
    return "\n".join(part for part in parts if part)
