"""A sheet for each kind of evidence table, such as the residuals at checkpoints."""

from collections.abc import Mapping, Sequence
from itertools import groupby

from ...specs.base import Scalar
from ...specs.evidence import Column, EvidenceTable, Total
from ...specs.evidence_ids import EvidenceId
from ...specs.result import Result
from ...specs.wording import counted, decimals, sentences
from .. import evidence, queries
from .cells import Entry, Link, entry, number
from .sheets import HEADER, Book, Sheet, fitted

_FIRST = (
    EvidenceId.ACCURACY_REPORT,
    EvidenceId.CHECKPOINTS,
    EvidenceId.HORIZONTAL_CHECKPOINTS,
    EvidenceId.ACCURACY_BY_LAND_COVER,
    EvidenceId.SWATH_PAIRS,
    EvidenceId.VOIDS,
)
_ON_CHECKPOINTS = ("accuracy.", "checkpoints.", "horizontal.")
"""The families of metrics that need checkpoints."""
_MAX_NOTES_ON_TOP = 4
"""What stands above the header is frozen with it, and must leave room for the rows."""


def write_evidence(book: Book, result: Result) -> dict[str, Link]:
    """Add a sheet for each kind of table. Returns the first row of each table, by its key."""
    groups = evidence.tables_by_id(result)
    if result.mode == "check" and not evidence.tables(result, EvidenceId.CHECKPOINTS):
        _no_checkpoints(book.add("Checkpoints"), result)
    links: dict[str, Link] = {}
    for id in sorted(groups, key=lambda id: _FIRST.index(id) if id in _FIRST else len(_FIRST)):
        tables, title = groups[id], evidence.title_of(groups[id])
        if any(table.totals for table in tables.values()):
            links |= {key: _write_form(book.add(title), result, key, t) for key, t in tables.items()}
        elif any(table.rows or table.left_out for table in tables.values()):
            links |= _write_tables(book.add(title), result, title, tables)
    return links


def _no_checkpoints(sheet: Sheet, result: Result) -> None:
    sheet.columns([])
    sheet.title("Checkpoints")
    sheet.prose("This check used no checkpoints, so it did not measure absolute accuracy.")
    for want in queries.missing_inputs(result):
        metrics = [finding.metric or "" for findings in want.findings for finding in findings]
        if any(metric.startswith(_ON_CHECKPOINTS) for metric in metrics):
            sheet.prose(want.supply)


def _write_tables(
    sheet: Sheet, result: Result, title: str, tables: Mapping[str, EvidenceTable]
) -> dict[str, Link]:
    """Write tables of one kind as one, with a column for the method if there are several."""
    several = len(tables) > 1
    values: list[list[Scalar | None]] = []
    methods, notes, starts = [], [], {}
    for method, (key, table) in enumerate(tables.items(), 1):
        if table.rows:
            starts[key] = len(values)
        values += table.rows
        methods += [entry(method)] * len(table.rows)
        notes.append(_note(result, key, table, f"Method {method}" if several else "Method"))
    columns = next(iter(tables.values())).columns
    headers = [evidence.heading(column) for column in columns]
    cells = _columns(values, columns)
    if several:
        headers.insert(0, "Method")
        cells.insert(0, methods)
    rows = list(zip(*cells, strict=True))

    sheet.columns(fitted(headers, rows))
    sheet.title(title)
    if len(notes) <= _MAX_NOTES_ON_TOP:
        for note in notes:
            sheet.prose(note)
        first = sheet.table(headers, rows)
    else:
        left_out = _left_out(sum(table.left_out for table in tables.values()))
        sheet.prose(sentences("The methods are described below the table.", left_out))
        first = sheet.table(headers, rows)
        sheet.section("Methods", [], [[note] for note in notes], [len(headers)])
    return {key: Link(sheet.name, first + start) for key, start in starts.items()}


def _write_form(sheet: Sheet, result: Result, key: str, table: EvidenceTable) -> Link:
    """Write a table in a prescribed form, with grouped columns and totals, on a sheet of its own."""
    headers = [evidence.heading(column) for column in table.columns]
    rows = list(zip(*_columns(table.rows, table.columns), strict=True))
    sheet.columns([max(15, width) for width in fitted(headers, rows)])
    clauses = dict.fromkeys(f"{s.label}, {finding.clause}" for s, finding in evidence.uses(result, key))
    sheet.title(f"{table.title}: {'; '.join(clauses)}" if clauses else table.title)
    sheet.prose(sentences(f"{table.method.rstrip('.')}.", _left_out(table.left_out)))
    groups, spans = [], []
    for name, members in groupby(column.group for column in table.columns):
        groups.append(Entry(name, HEADER._replace(align="center")))
        spans.append(len(list(members)))
    sheet.row(groups, spans)
    first = sheet.table(headers, rows, band=1)
    sheet.row([])  # so that sorting the table leaves the totals alone
    for total in table.totals:
        _write_total(sheet, total, len(headers))
    return Link(sheet.name, first)


def _write_total(sheet: Sheet, total: Total, width: int) -> None:
    """Write the values under the last columns, and the name across the rest."""
    cells = [Entry(total.name)]
    for value in total.values:
        if value is None:
            cells.append(Entry(None))
        else:
            cells.append(number(value, 0 if isinstance(value, int) else 4))
    count = len(total.values)
    sheet.row([cell.styled(bold=True, fill="EEF2F6") for cell in cells], [width - count, *[1] * count])


def _columns(rows: list[list[Scalar | None]], columns: list[Column]) -> list[list[Entry]]:
    cells = []
    for index, column in enumerate(columns):
        cells.append(_column([row[index] for row in rows], column))
    return cells


def _note(result: Result, key: str, table: EvidenceTable, name: str) -> str:
    users = ", ".join(standard.label for standard in evidence.citing(result, key))
    lead = f"{name} ({users})" if users else name
    return sentences(
        f"{lead}: {table.method.rstrip('.')}.", "" if table.rows else "No rows.", _left_out(table.left_out)
    )


def _left_out(count: int) -> str:
    return f"{counted(count, 'more row')} left out here, but counted in the values." if count else ""


def _column(values: Sequence[Scalar | None], column: Column) -> list[Entry]:
    """One format for all, so that the decimal points line up. Lengths show at least millimetres."""
    numbers = [value for value in values if queries.is_number(value)]
    places = 0
    if any(value != round(value) for value in numbers):
        places = max(decimals(max(map(abs, numbers))), 3 if column.unit == "m" else 1)
    # Identifiers and coordinates read wrongly with thousands separators.
    grouped = column.unit not in (None, "m")
    return [number(value, places, grouped) if queries.is_number(value) else entry(value) for value in values]
