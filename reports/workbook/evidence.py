"""A sheet for each kind of evidence table, such as the residuals at checkpoints."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, groupby

from ...specs.base import Scalar
from ...specs.evidence import Column, EvidenceTable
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
    columns = next(iter(tables.values())).columns
    headers = [evidence.heading(column) for column in columns]
    values = [row for table in tables.values() for row in table.rows]
    cells = [_column([row[index] for row in values], column) for index, column in enumerate(columns)]
    several = len(tables) > 1
    if several:
        headers.insert(0, "Method")
        cells.insert(0, [entry(n) for n, table in enumerate(tables.values(), 1) for _ in table.rows])
    rows = list(zip(*cells, strict=True))
    notes = [
        _note(result, key, table, f"Method {n}" if several else "Method")
        for n, (key, table) in enumerate(tables.items(), 1)
    ]
    on_top = len(notes) <= _MAX_NOTES_ON_TOP
    sheet.columns(fitted(headers, rows))
    sheet.title(title)
    left_out = _left_out(sum(table.left_out for table in tables.values()))
    for note in notes if on_top else [sentences("The methods are described below the table.", left_out)]:
        sheet.prose(note)
    first = sheet.table(headers, rows)
    if not on_top:
        sheet.section("Methods", [], [[note] for note in notes], [len(headers)])
    starts = accumulate((len(table.rows) for table in tables.values()), initial=first)
    return {key: Link(sheet.name, row) for key, row in zip(tables, starts, strict=False) if tables[key].rows}


def _write_form(sheet: Sheet, result: Result, key: str, table: EvidenceTable) -> Link:
    """A table in a prescribed form, with grouped columns and totals, has a sheet to itself."""
    headers = [evidence.heading(column) for column in table.columns]
    cells = [
        _column([row[index] for row in table.rows], column) for index, column in enumerate(table.columns)
    ]
    rows = list(zip(*cells, strict=True))
    sheet.columns([max(15, width) for width in fitted(headers, rows)])
    clauses = dict.fromkeys(f"{s.label}, {finding.clause}" for s, finding in evidence.uses(result, key))
    sheet.title(f"{table.title}: {'; '.join(clauses)}" if clauses else table.title)
    sheet.prose(sentences(f"{table.method.rstrip('.')}.", _left_out(table.left_out)))
    groups = [(name, len(list(own))) for name, own in groupby(column.group for column in table.columns)]
    sheet.row(
        [Entry(name, HEADER._replace(align="center")) for name, _ in groups], [span for _, span in groups]
    )
    first = sheet.table(headers, rows, band=1)
    sheet.row([])  # so that sorting the table leaves the totals alone
    for total in table.totals:
        figures = [
            Entry(None) if v is None else number(v, 0 if isinstance(v, int) else 4) for v in total.values
        ]
        line = [item.styled(bold=True, fill="EEF2F6") for item in (Entry(total.name), *figures)]
        sheet.row(line, [len(headers) - len(figures), *[1] * len(figures)])
    return Link(sheet.name, first)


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
