"""Text tables. `csv.Sniffer` is misled by title rows and decimal commas, so separators are scored here."""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path

from ...specs.errors import InputError
from .table import MAX_CELLS, MAX_ROWS, Row, Table, gather_rows, too_large

_SEPARATORS = "\t;|, "
_WORD = re.compile(r'"([^"]*)"|(\S+(?: [(\[][^()\[\]]{0,20}[)\]])?)')
_GAP = re.compile(r"\s{2,}|\t")


def parse_delimited(text: str, path: Path) -> Table:
    """Parse text into a table, with the separator that fits it best."""
    if text.count("\n") > 11 * MAX_ROWS:
        raise too_large(path)
    lines = text.split("\n")
    stated = re.fullmatch(r'"?sep=([^"])"?[,;\s]*', lines[0], re.IGNORECASE)
    if stated:
        lines[0] = ""
    filled = [line for line in lines if line.strip(_SEPARATORS)]
    if len(filled) > MAX_ROWS:
        raise too_large(path)
    if not filled:
        return Table(path, (), "delimited")
    sample = [line[:1000] for line in filled[:100]]
    separator = stated[1] if stated else max(_SEPARATORS, key=lambda mark: _score(sample, mark))
    if separator == " ":
        return Table(path, gather_rows(path, enumerate(_split_at_spaces(lines, path), 1)), "spaced")
    if text.count(separator) > MAX_CELLS:
        raise too_large(path)
    return Table(path, gather_rows(path, _records("\n".join(lines), separator, path)), "delimited")


def _score(lines: list[str], separator: str) -> float:
    """Score a separator: 1 for each line that it splits, and up to 1 more as the parts are numbers."""
    score = 0.0
    for line in lines:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        if len(cells) < 2 or (separator == "," and _commas_are_in_numbers(line)):
            continue
        row = Row(0, tuple(cell for cell in cells[:12] if cell))
        share = sum(map(row.is_number, row.filled)) / (len(row.cells) or 1)
        # Spaces split any prose, so they count only between numbers.
        if separator != " " or share >= 0.3:
            score += 1 + share
    return score


def _commas_are_in_numbers(line: str) -> bool:
    words = re.split(r"[\s;|]+", line.strip())
    with_commas = Row(0, tuple(word for word in words if "," in word))
    return len(words) > 1 and ", " not in line and all(map(with_commas.is_number, with_commas.filled))


def _records(text: str, separator: str, path: Path) -> Iterator[tuple[int, list[str]]]:
    # Strict, since an unclosed quote would swallow the rows below it. That forbids padding after a quote.
    text = re.sub(rf'" +(?={re.escape(separator)}|$)', '"', text, flags=re.MULTILINE)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    start = 1
    try:
        for cells in reader:
            if any(_holds_rows(cell, separator) for cell in cells):
                raise csv.Error
            yield start, cells
            start = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"{path}, row {start}: a quotation mark is out of place, or a cell is too long. Correct the row."
        ) from error


def _holds_rows(cell: str, separator: str) -> bool:
    """Two stray quotes, such as ditto marks, make one cell of all that lies between them."""
    below = cell.partition("\n")[2]
    return len(re.findall(rf"{re.escape(separator)} ?-?\d", below)) >= 3


def _split_at_spaces(lines: list[str], path: Path) -> list[list[str]]:
    if sum(len(line.split(maxsplit=MAX_CELLS)) for line in lines) > MAX_CELLS:
        raise too_large(path)
    # In aligned columns a single space lies within a cell, as in 'Point ID' or 'bare earth'.
    aligned = [_GAP.split(line.strip()) for line in lines]
    wide = [cells for cells in aligned if len(cells) > 1]
    filled = len(aligned) - aligned.count([""])
    if 2 * len(wide) > filled and not any(map(_run_together, wide)):
        return aligned
    return list(map(_words_of, lines))


def _run_together(cells: list[str]) -> bool:
    """Whether a cell holds two values, or quotes, which shows that the columns are not aligned."""
    return any(re.search(r'\d[.,]\d+ | -?\d+[.,]\d|\d -?\d|"', cell) for cell in cells)


def _words_of(line: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(re.sub(r"^#\s+", "#", line))]
