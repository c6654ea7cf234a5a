"""What stands behind the verdicts: evidence tables, the point files, provenance, and what the words mean."""

from collections.abc import Sequence

from ...specs.base import Scalar
from ...specs.evidence import Column, EvidenceTable
from ...specs.result import PointFile, Result
from ...specs.wording import decimals, listed, show
from .. import evidence, phrases, queries
from ..figures.drawing import Figure
from .blocks import Cell, Figures, Section, Table, lines, outcome_cell, section, tone

_MAX_FAULTS = 3


def evidence_table(result: Result, key: str, most_rows: int) -> Table:
    """Format the evidence table `key`, without its empty columns."""
    table = result.evidence[key]
    assert isinstance(table, EvidenceTable)
    rows = table.rows[:most_rows]
    headers: list[str] = []
    columns, numeric = [], []
    for index, column in enumerate(table.columns):
        values = [row[index] for row in rows]
        if all(value in (None, "") for value in values):
            continue
        if any(map(queries.is_number, values)):
            numeric.append(len(headers))
        headers.append(evidence.heading(column))
        columns.append(_texts(column, values))
    users = ", ".join(queries.short_label(result, standard) for standard in evidence.citing(result, key))
    return Table(
        headers,
        list(zip(*columns, strict=True)),
        title=f"{table.title} ({users})" if users else table.title,
        note=f"{table.method.rstrip('.')}.",
        numeric=numeric,
        more=len(table.rows) - len(rows) + table.left_out,
        folded=True,
        evidence=key,
    )


def _texts(column: Column, values: Sequence[Scalar | None]) -> list[str]:
    """One format for a column, so that its decimal points line up."""
    places = _decimal_places(list(filter(queries.is_number, values)), column.unit)
    # Identifiers and coordinates read wrongly with thousands separators.
    separator = "" if column.unit in (None, "m") else ","
    return [
        f"{value:z{separator}.{places}f}" if queries.is_number(value) else show(value) for value in values
    ]


def _decimal_places(numbers: list[float], unit: str | None) -> int:
    if not any(number % 1 for number in numbers):
        return 0
    largest = max(map(abs, numbers))
    if unit == "m":
        return 2 if largest >= 10_000 else 3
    return min(3, max(2, decimals(largest)))


def files(result: Result, figures: Sequence[Figure], most_rows: int) -> Section:
    """Build the section on the point files, the worst first."""

    def trouble(file: PointFile) -> tuple[bool, int, int]:
        return file.unreadable is None, -len(file.failed_rules), -len(file.faults)

    shown = sorted(result.files, key=trouble)[:most_rows]
    table = Table(
        ["File", "LAS, format", "Points", "Faults and failed rules"],
        list(map(_file_row, shown)),
        [37, 11, 11, 41],
        "Files",
        "Those in most trouble come first.",
        numeric=[2],
        more=len(result.files) - len(shown),
        folded=True,
    )
    return section("files", "Point files", Figures([f for f in figures if not f.evidence]), table)


def _file_row(file: PointFile) -> list[Cell | str]:
    faults = listed([fault.rstrip(".") for fault in file.faults], _MAX_FAULTS)
    failed = listed(dict.fromkeys(rule.partition(".")[2] or rule for rule in file.failed_rules), 10)
    word, tone = ("Not read", "review") if file.blameless else ("Unreadable", "fail")
    state = Cell(faults, failed) if file.unreadable is None else Cell(word, file.unreadable, tone)
    kind = f"{file.version}, {file.point_format}" if file.version else ""
    return [file.name, kind, "" if file.points is None else f"{file.points:,}", state]


def provenance(result: Result, most_rows: int) -> Section:
    """Build the section on the rule sets, inputs and software of the run."""
    rule_sets = [
        [
            Cell(standard.label, f"revision {standard.revision}, rounding: {standard.rounding}"),
            Cell(standard.title, lines(standard.publisher, standard.note, f"SHA-256 {standard.digest}")),
        ]
        for standard in result.standards
    ]
    inputs = [
        [Cell(item.role), Cell(item.path, (item.sha256 and f"SHA-256 {item.sha256}") or "")]
        for item in result.inputs[:most_rows]
    ]
    software = [["Software", ", ".join(f"{name} {version}" for name, version in result.software.items())]]
    software += [["Coordinates", f"{result.crs_name}, in metres"]] if result.crs_name else []
    meanings = [[outcome_cell(outcome), Cell(words)] for outcome, words in phrases.OUTCOME_MEANINGS.items()]
    meanings += [[Cell(s.value, tone=tone(s)), Cell(words)] for s, words in phrases.STATUS_MEANINGS.items()]
    meanings += [[Cell(basis.capitalize()), Cell(words)] for basis, words in phrases.BASIS_MEANINGS.items()]
    meanings.append([Cell("Screen"), Cell(phrases.SCREEN_MEANS)])
    more = len(result.inputs) - len(inputs)
    return section(
        "provenance",
        "Provenance and terms",
        Table(["Rule set", "Standard"], rule_sets, [24, 76], "Rule sets", folded=True),
        Table(["Role", "File"], inputs, [24, 76], "Inputs", more=more, folded=True),
        Table([], software, [24, 76], "The run", folded=True),
        Table([], meanings, [24, 76], "What the words mean", folded=True),
    )
