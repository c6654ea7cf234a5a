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
    columns = [(column, [row[index] for row in rows]) for index, column in enumerate(table.columns)]
    columns = [(column, values) for column, values in columns if any(v not in (None, "") for v in values)]
    users = ", ".join(queries.short_label(result, standard) for standard in evidence.citing(result, key))
    return Table(
        [evidence.heading(column) for column, _ in columns],
        list(zip(*(_texts(column, values) for column, values in columns), strict=True)),
        title=f"{table.title} ({users})" if users else table.title,
        note=f"{table.method.rstrip('.')}.",
        numeric=[index for index, (_, values) in enumerate(columns) if any(map(queries.is_number, values))],
        more=len(table.rows) - len(rows) + table.left_out,
        folded=True,
        evidence=key,
    )


def _texts(column: Column, values: Sequence[Scalar | None]) -> list[str]:
    """One format for a column, so that its decimal points line up."""
    numbers = [value for value in values if queries.is_number(value)]
    places = 0
    if any(value % 1 for value in numbers):
        largest = max(map(abs, numbers))
        places = (2 if largest >= 10_000 else 3) if column.unit == "m" else min(3, max(2, decimals(largest)))
    # Identifiers and coordinates read wrongly with thousands separators.
    style = f"z{'' if column.unit in (None, 'm') else ','}.{places}f"
    return [format(value, style) if queries.is_number(value) else show(value) for value in values]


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
