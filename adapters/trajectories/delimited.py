"""Trajectories as text: any title lines, a header, and a record on each line."""

import csv
import re
from collections.abc import Iterator
from pathlib import Path
from typing import TextIO

from ...specs.errors import InputError
from ..tables import Heading
from ..text import parse_number
from .field_names import find_roles
from .model import CHUNK_RECORDS, ROLES, Floats, NotATrajectoryError, Records

_LINES_SEARCHED = 200
_LONGEST_LINE = 10_000
_SPACES = r"\s+"
_UNIT = re.compile(r"\s*([(\[][^)\]]*[)\]])")


def open_text(stream: TextIO, path: Path) -> Records:
    """Find the header and separator of a text trajectory, and return its records as a stream."""
    above: list[str] = []
    for _ in range(_LINES_SEARCHED):
        start, line = stream.tell(), stream.readline(_LONGEST_LINE)
        if separator := _record_separator(line):
            stream.seek(start)
            return _records(stream, above, line, separator, path)
        above.append(line)
    if any(find_roles(names) for line in above for names in _splittings(line)):
        raise InputError(f"{path.name} has no rows of numbers below its header. Export it in decimals.")
    raise NotATrajectoryError(f"{path.name} holds no rows of times and positions.")


def _cells(line: str, separator: str) -> list[str]:
    return [cell.strip(" \"'") for cell in re.split(separator, line.strip(" \n"))]


def _record_separator(line: str) -> str | None:
    for separator in ("\t", ";", ",", _SPACES):
        cells = [cell for cell in _cells(line, separator) if cell]
        numbers = sum(" " not in cell and parse_number(cell.replace(",", ".")) is not None for cell in cells)
        if numbers >= 3 and 2 * numbers > len(cells):
            return separator
    return None


def _splittings(header: str) -> Iterator[list[str]]:
    """A header need not share the records' separator: POSPac puts commas over aligned columns."""
    header = header.lstrip("#%/ ")
    for separator in ("\t", ";", ",", r"\s{2,}"):
        yield _cells(header, separator)
    yield _cells(_UNIT.sub(lambda unit: unit[1].replace(" ", "_"), header), _SPACES)


def _records(stream: TextIO, above: list[str], first: str, separator: str, path: Path) -> Records:
    width = len(_cells(first.rstrip(";,\t \n"), separator))
    for line in reversed(above):
        for names in _splittings(line.rstrip(";,\t \n")):
            if len(names) == width and (headings := find_roles(names)):
                decimal = "," if separator != "," and "," in first else "."
                return Records(tuple(names), headings, _chunks(stream, headings, separator, decimal, path))
    raise InputError(
        f"{path.name} has no header that names each column. Add one, with Time, Latitude, Longitude, "
        "Altitude and Roll among the names."
    )


def _chunks(
    stream: TextIO, headings: dict[str, Heading], separator: str, decimal: str, path: Path
) -> Iterator[Floats]:
    import pandas as pd

    columns = [headings[role].column if role in headings else -1 for role in ROLES]
    try:
        for chunk in pd.read_csv(
            stream,
            sep=separator,
            decimal=decimal,
            header=None,
            usecols=sorted(set(columns) - {-1}),
            quoting=csv.QUOTE_NONE,  # a stray quote would swallow the rest of the file
            chunksize=CHUNK_RECORDS,
            low_memory=False,
        ):
            for name in chunk.select_dtypes(exclude="number"):
                text = chunk[name].astype(str).str.strip(" \"'").str.replace(",", ".")
                chunk[name] = pd.to_numeric(text, errors="coerce")
            yield chunk.reindex(columns=columns).to_numpy(float)
    except ValueError as error:
        raise InputError(f"{path.name} has rows that do not fit its header. Export it again.") from error
