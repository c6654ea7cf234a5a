"""Which columns of a table hold the measured position, and which the surveyed one."""

import re
from dataclasses import dataclass, replace

from ...specs.errors import InputError
from ..tables import Heading, Row, Table, TableHeader, find_header, name_key
from .column_names import NAMES
from .rows import coordinate_count

CURE = "Name the columns 'Measured easting', 'Measured northing', 'Surveyed easting' and 'Surveyed northing'."
_ROWS_SEARCHED = 100
# 'Measured' is weak: beside 'LiDAR' it means measured in the field.
_SIDES = {
    "lidar|laser|las|pointcloud|cloud|nuage|dataset|data|map|image|intensity|extracted|tested|found": 2,
    "measured|meas|mesuree?|observed|obs": 1,
    "surveyed|survey|surv|known|gps|gnss|rtk|reference|ref|true|field|ground|control|ctrl|checkpoint|check|"
    "gcp|cp|levee?|terrain|arpentee?|independent": -2,
}
_SIDE_WORDS = re.compile("|".join(_SIDES) + r"|\d")
_RESIDUALS = re.compile("residu|error|erreur|ecart|diff|delta")
_AXES = [
    {name_key(name) for role in roles for name in NAMES[role]}
    for roles in (("x", "longitude"), ("y", "latitude"))
]


@dataclass(frozen=True)
class PairColumns:
    """The columns of the measured and the surveyed position."""

    header: TableHeader | None
    id: Heading | None
    measured: tuple[Heading, Heading]
    surveyed: tuple[Heading, Heading]
    sides_stated: bool


def named_columns(table: Table) -> PairColumns | None:
    """Find the columns by their header, or return None.

    A row above the header may span columns, such as 'Measured' over easting and northing.
    """
    for index in range(min(len(table.rows), _ROWS_SEARCHED)):
        header = find_header(replace(table, rows=table.rows[index:]), {"id": NAMES["id"]}, at_least=0)
        above = table.rows[index - 1] if index else Row(0, ())
        if header and header.row == table.rows[index] and (found := _in_header(header, above)):
            return replace(found, header=replace(header, table=table, titles=table.rows[:index]))
    return None


def _in_header(header: TableHeader, above: Row) -> PairColumns | None:
    def words(heading: Heading) -> str:
        spans = [column for column in above.filled if column <= heading.column and len(above.filled) > 1]
        return name_key(f"{above.text(spans[-1]) if spans else ''} {heading.text}")

    def leaning(heading: Heading) -> int:
        return max(
            (side for form, side in _SIDES.items() if re.search(form, words(heading))), key=abs, default=0
        )

    positions = [heading for heading in header.headings if not _RESIDUALS.search(words(heading))]
    x, y = ([each for each in positions if _SIDE_WORDS.sub("", each.key) in axis] for axis in _AXES)
    if min(len(x), len(y)) < 2:
        return None
    x, y = sorted(x, key=leaning), sorted(y, key=leaning)
    if len(x) > 2 or len(y) > 2 or list(map(leaning, x)) != list(map(leaning, y)):
        raise InputError(f"{header.table.place(header.row)}: the columns do not make two positions. {CURE}")
    spanning = (Heading(column, above.text(column), None) for column in above.filled)
    names = [*header.matches["id"], *(each for each in spanning if any(map(each.is_named, NAMES["id"])))]
    stated = leaning(x[0]) != leaning(x[1])
    return PairColumns(header, next(iter(names), None), (x[1], y[1]), (x[0], y[0]), stated)


def usual_columns(table: Table) -> PairColumns:
    """Assume the usual columns of a table without a header: an optional name, then two positions."""
    rows = [row for row in table.rows if coordinate_count(row, row.filled) >= 4]
    width = max((len(row.filled) for row in rows), default=0)
    if width not in (4, 5):
        raise InputError(f"{table.path} has no header that names two eastings and two northings. {CURE}")
    first = min(row.filled[0] for row in rows)
    *name, x, y, other_x, other_y = (Heading(first + step, "", None) for step in range(width))
    return PairColumns(None, next(iter(name), None), (other_x, other_y), (x, y), sides_stated=False)
