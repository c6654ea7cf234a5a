"""Sets a table across as many pages as it needs, with its header on each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import NamedTuple

from ..assessment import rows_left_out
from ..assessment.blocks import TONES, Cell, Table
from ..figures.colours import INK, LAND, MUTED, RULE
from ..figures.drawing import WIDTH
from . import typesetting
from .pages import BOTTOM, LEADING, LEFT, Pages

_SIZE, _DATA_SIZE, _MIN_SIZE = 8.0, 7.0, 6.5
_TEXT_COLUMN, _MAX_SPARE = 52, 36
_PAD = 3.5
_KEPT_WHOLE = 130
"""A table lower than this is not split between pages."""
_MAX_LINES = 26
"""Of a cell's text and of its detail, so that any row fits on a page."""


class CellLine(NamedTuple):
    """A line of a cell, placed from the cell's top left."""

    x: float
    y: float
    text: str
    size: float
    bold: bool = False
    colour: str = INK
    ground: str = ""


@dataclass(frozen=True)
class SetRow:
    """A table row, laid out."""

    cells: list[list[CellLine]]
    height: float
    gap: float


def set_table(pages: Pages, table: Table) -> None:
    """Add a table to the pages, in several parts if it is too wide."""
    for part in _fitted(table):
        _set(pages, part, _size(table))


def _size(table: Table) -> float:
    """Return the type size. Tables that the HTML report folds away are set smaller."""
    return _DATA_SIZE if table.dense or table.folded or not table.widths else _SIZE


def _gap(size: float) -> float:
    """Above and below the text of a row."""
    return 2.6 if size == _SIZE else 1.2


def height_kept(table: Table) -> float:
    """Return the height that must be free on the page where a table starts."""
    start = replace(table, rows=table.rows[: int(_KEPT_WHOLE / _DATA_SIZE)])
    return _laid_out(next(_fitted(start)), _size(table))[2]


def _laid_out(table: Table, size: float) -> tuple[SetRow | None, list[SetRow], float]:
    heads = [Cell(text, bold=True) for text in table.headers]
    header = _row(heads, table.widths, size, table.numeric) if heads else None
    rows = [_row(row, table.widths, size, table.numeric) for row in table.rows]
    lead = 24 + 11 * len(typesetting.wrap(table.note, WIDTH, 8)) + (header.height if header else 0)
    whole = lead + sum(row.height for row in rows)
    return header, rows, whole if whole < _KEPT_WHOLE else lead + sum(row.height for row in rows[:2])


def _set(pages: Pages, table: Table, size: float) -> None:
    widths = table.widths
    header, rows, kept = _laid_out(table, size)
    pages.skip(5 if table.title else 2)
    pages.need(kept)
    pages.prose(table.title, 10, bold=True)
    pages.prose(table.note, 8, colour=MUTED)
    for index, row in enumerate(rows):
        if not index or pages.y + row.height > BOTTOM:
            pages.need(row.height + (header.height if header else 0))
            pages.box(LEFT, pages.y, sum(widths), header.height if header else 0.4, LAND if header else RULE)
            if header:
                _place(pages, header, widths)
        _place(pages, row, widths)
    pages.y += 5
    pages.prose(rows_left_out(table.more), 8, colour=MUTED)


def _fitted(table: Table) -> Iterator[Table]:
    """Give a table its widths in points. Numbers never break, so a table that is too wide is split."""
    if table.widths:
        yield replace(table, widths=[WIDTH * width / sum(table.widths) for width in table.widths])
        return
    needs = [_needs(table, index) for index in range(len(table.headers))]
    groups = [[0]]  # each part repeats the first column
    for index in range(1, len(needs)):
        if sum(needs[column][0] for column in (*groups[-1], index)) > WIDTH:
            groups.append([0])
        groups[-1].append(index)
    for group in groups:
        part = replace(_with_columns(table, group), widths=_shared_out([needs[column] for column in group]))
        if group is not groups[0]:
            part = replace(part, title=f"{table.title}, further columns", note="")
        yield part


def _with_columns(table: Table, columns: list[int]) -> Table:
    rows = []
    for row in table.rows:
        rows.append([row[column] for column in columns])
    headers = [table.headers[column] for column in columns]
    numeric = [index for index, column in enumerate(columns) if column in table.numeric]
    return replace(table, headers=headers, rows=rows, numeric=numeric)


def _shared_out(needs: list[tuple[float, float]]) -> list[float]:
    """Share the page's width among columns, given the least and the wanted width of each."""
    least, wanted = map(sum, zip(*needs, strict=True))
    share = min(1, (WIDTH - least) / ((wanted - least) or 1))
    spare = min(_MAX_SPARE, max(0, WIDTH - wanted) / len(needs))
    return [low + share * (high - low) + spare for low, high in needs]


def _needs(table: Table, index: int) -> tuple[float, float]:
    """The least width of a column, and that at which nothing in it wraps."""
    texts = set()
    for row in table.rows:
        cell = row[index]
        texts.add(cell if isinstance(cell, str) else cell.text)
    widest = max(typesetting.width(typesetting.settable(text), _DATA_SIZE) for text in texts)
    content = min(WIDTH / 2.5, widest)
    words = typesetting.settable(table.headers[index]).split()
    word = min(_TEXT_COLUMN, max((typesetting.width(word, _DATA_SIZE, True) for word in words), default=0))
    least = max(word, content if index in table.numeric else min(content, _TEXT_COLUMN))
    edges = 2 * _PAD + 1 + _indent(index, table.numeric)
    return least + edges, max(least, content) + edges


def _indent(index: int, numeric: Sequence[int]) -> float:
    """Text that follows flush-right figures must not run into them."""
    return 6 if index - 1 in numeric and index not in numeric else 0


def _row(cells: Sequence[Cell | str], widths: Sequence[float], size: float, numeric: Sequence[int]) -> SetRow:
    laid = []
    for index, (cell, width) in enumerate(zip(cells, widths, strict=True)):
        indent = _indent(index, numeric)
        room = width - 2 * _PAD - indent
        pieces = _cell(Cell(cell) if isinstance(cell, str) else cell, room, size, index in numeric)
        laid.append([piece._replace(x=piece.x + indent) for piece in pieces] if indent else pieces)
    depth = max((pieces[-1].y for pieces in laid if pieces), default=size)
    return SetRow(laid, depth + 0.3 * size + 2 * _gap(size), _gap(size))


def _cell(cell: Cell, room: float, size: float, flush_right: bool) -> list[CellLine]:
    ink, ground = TONES.get(cell.tone, (INK, ""))
    bold, pieces, y = cell.bold or bool(ground), [], size * (0.95 - LEADING)
    for line in _lines(cell.text, room, size, bold):
        y += size * LEADING
        x = room - typesetting.width(line, size, bold) if flush_right else 2.5 if ground else 0
        pieces.append(CellLine(x, y, line, size - 0.5 if ground else size, bold, ink, ground))
    small = size if cell.beside and ground else max(size - 0.8, _MIN_SIZE)
    colour = INK if ground else MUTED
    if cell.beside and pieces and cell.detail:
        start = typesetting.width(pieces[-1].text, pieces[-1].size, bold) + (9 if ground else 4)
        lines = _lines(cell.detail, max(room - start, 1), small, False)
        if len(lines) == 1 or start < room / 3:
            beside = [
                CellLine(start, y + n * small * LEADING, t, small, colour=colour) for n, t in enumerate(lines)
            ]
            return pieces + beside
    y += 2 if ground else 0
    for line in _lines(cell.detail, room, small, False):
        y += small * LEADING
        pieces.append(CellLine(0, y, line, small, colour=colour))
    return pieces


def _lines(text: str, room: float, size: float, bold: bool) -> list[str]:
    lines = typesetting.wrap(text, room, size, bold)
    return lines if len(lines) <= _MAX_LINES else [*lines[: _MAX_LINES - 1], "…"]


def _place(pages: Pages, row: SetRow, widths: Sequence[float]) -> None:
    for left, pieces in zip(accumulate(widths, initial=LEFT + _PAD), row.cells, strict=False):
        for piece in pieces:
            x, y = left + piece.x, pages.y + row.gap + piece.y
            if piece.ground:
                width = typesetting.width(piece.text, piece.size, piece.bold) + 6
                pages.box(x - 3, y - 0.98 * piece.size, width, 1.3 * piece.size, piece.ground, radius=2)
            pages.put(x, y, piece.text, piece.size, piece.bold, piece.colour)
    pages.y += row.height
    pages.box(LEFT, pages.y - 0.2, sum(widths), 0.4, RULE)
