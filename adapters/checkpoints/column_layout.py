"""Finds which column of a checkpoint table holds the ID, each coordinate and the land cover."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from ...specs.errors import InputError
from ...specs.project import CheckpointSource
from ...specs.wording import listed
from ..tables import Heading, Row, Table, TableHeader, find_header, name_key
from .column_names import NAMES, holds_role, is_from_the_data, may_be_height
from .datums import fitting_heights
from .model import setting
from .rows import coordinate_count, sort_rows
from .sources import GEOMETRY

_ROLES = {"x": "easting", "y": "northing", "z": "height"}
_WHOLE = re.compile(r"\d+([.,]0)?")
_ON_THE_CRS = re.compile(
    r"(coordinate|reference|ref|horizontal|vertical|height|geodetic)*(crs|epsg(code)?|system|frame|datum|epoch)"
)
_POSITIONS = setting("columns: {id: 1, x: 2, y: 3, z: 4}")


@dataclass(frozen=True)
class ColumnLayout:
    """A checkpoint table, with the role of each column."""

    table: Table
    rows: list[Row]
    """The rows that must each be a checkpoint."""
    id: Heading | None
    x: Heading
    y: Heading
    z: Heading | None
    covers: list[Heading]
    spare: list[Heading]
    """Columns that hold the cover only if their labels say so."""
    site: Heading | None
    order_stated: bool
    notes: list[str]
    header: TableHeader | None = None

    @property
    def statements(self) -> list[str]:
        """The title rows, and each column on the reference system that holds one value, as `name: value`."""
        first = (self.header.row if self.header else self.rows[0]).number
        found = [" ".join(map(row.text, row.filled)) for row in self.table.rows if row.number < first]
        for heading in self.header.headings if self.header else ():
            values = {row.text(heading.column) for row in self.rows}
            if heading in (self.x, self.y) or (len(values) == 1 and _ON_THE_CRS.fullmatch(heading.key)):
                found.append(f"{heading.text}: {values.pop() if heading not in (self.x, self.y) else ''}")
        return found

    def place(self, row: Row, heading: Heading) -> str:
        return self.table.place(row, heading.column, heading.text)


def find_layout(
    table: Table, source: CheckpointSource, wants_degrees: bool, datum: str | None
) -> ColumnLayout:
    """Work out the role of each column, from the header or else from the usual order.

    `datum` is the vertical datum of the points. It chooses among several columns of heights.
    """
    named: dict[str, list[str]] = {
        role: [Heading(0, name, None).key] for role, name in source.columns.items() if isinstance(name, str)
    }
    names = NAMES | named
    if table.form == "layer":
        header = find_header(replace(table, rows=table.rows[:1]), names, at_least=0)
        header = header and replace(header, table=table, below=table.rows[1:])
    else:
        header = find_header(table, names, at_least=1 if named else 2, loosely=holds_role)
    # A point named 'P' with the code 'terrain' is no header.
    if header is None or (
        not named and coordinate_count(header.row, header.row.filled) >= 2 and _is_bare(header)
    ):
        return _without_header(table, source)
    return _with_header(header, source, wants_degrees, datum)


def _is_bare(header: TableHeader) -> bool:
    return header.table.form != "layer" and not header.matches["x"] and not header.matches["longitude"]


def _chosen(table: Table, headings: tuple[Heading, ...], source: CheckpointSource) -> dict[str, Heading]:
    """The columns that the project file names."""
    chosen: dict[str, Heading] = {}
    width = max(len(row.cells) for row in table.rows)
    for role, name in source.columns.items():
        if isinstance(name, int):
            found = [each for each in headings if each.column == name - 1] or [Heading(name - 1, "", None)]
            found = found if 1 <= name <= width else []
        else:
            found = (
                [each for each in headings if each.text == name.strip()]
                or [each for each in headings if name_key(each.text) == name_key(name)]
                or [each for each in headings if each.is_named(name)]
            )
        if len(found) != 1 or found[0] in chosen.values():
            known = listed((f"'{each.text}'" for each in headings), 20) or f"numbered 1 to {width}"
            raise InputError(
                f"{table.path}: {setting(f'columns: {{{role}: {name}}}')} does not pick out one "
                f"column of its own. The columns are {known}."
            )
        chosen[role] = found[0]
    return chosen


def _with_header(
    header: TableHeader, source: CheckpointSource, wants_degrees: bool, datum: str | None
) -> ColumnLayout:
    table = header.table
    chosen = _chosen(table, header.headings, source)
    found = {}
    for role, headings in _candidates(header, wants_degrees).items():
        found[role] = [each for each in headings if each not in chosen.values()]
    for role, heading in chosen.items():
        found[role] = [heading]

    x, y = _only(header, found, "x"), _only(header, found, "y")
    if x is None or y is None:
        raise InputError(
            f"{table.place(header.row)}: no column is named as the {'easting' if x is None else 'northing'}. "
            f"Name the columns with {setting('columns: {x: NAME, y: NAME}')}."
        )
    rows, notes = sort_rows(table, header, [x.column, y.column])

    found["z"] = _distinct_heights(table, rows, found["z"])
    heights = found["z"]
    if len(heights) > 1 and not any(map(is_from_the_data, heights)):
        found["z"] = fitting_heights(heights, datum)
    z = _only(header, found, "z")
    if z and len(heights) > 1:
        others = listed(f"'{each.text}'" for each in heights if each != z)
        notes.append(f"The checkpoints' heights were read from '{z.text}', and not from {others}.")
    if z and "z" not in chosen and is_from_the_data(z):
        raise InputError(
            f"{table.place(header.row, z.column, z.text)}: these seem to be the LiDAR's heights. "
            f"Name the surveyed heights with {setting('columns: {z: NAME}')}."
        )

    name = _first_filled(found["id"], rows)
    site = _first_filled(found["site"], rows)
    spare = []
    if "cover" not in chosen:
        spare = [each for each in header.headings if each not in (name, x, y, z, site, *found["cover"])]
    return ColumnLayout(table, rows, name, x, y, z, found["cover"], spare, site, True, notes, header)


def _first_filled(headings: list[Heading], rows: list[Row]) -> Heading | None:
    for heading in headings:
        if any(row.text(heading.column) for row in rows):
            return heading
    return None


def _candidates(header: TableHeader, wants_degrees: bool) -> dict[str, list[Heading]]:
    """List the columns that could have each role."""
    found = dict(header.matches)
    found["z"] = list(filter(may_be_height, header.headings))
    # Survey software writes every column that it knows, and leaves the unused ones empty.
    filled = _filled_columns(header.below)
    in_use = {}
    for role in ("x", "y", "longitude", "latitude", "z"):
        in_use[role] = [each for each in found[role] if each.column in filled]
        found[role] = in_use[role] or found[role]
    on_grid = in_use["x"] and in_use["y"]
    for role, angle in (("x", "longitude"), ("y", "latitude")):
        if header.table.form == "layer":
            found[role] = [each for each in header.headings if each.text == GEOMETRY[role]]
        elif found[angle] and (wants_degrees or not on_grid):
            found[role] = found[angle]
        elif len(found[role]) > 1:
            # Beside 'Northing', a column 'N' is a count or the geoid's height.
            found[role] = [each for each in found[role] if each.key not in ("e", "n")] or found[role]
    return found


def _only(header: TableHeader, found: dict[str, list[Heading]], role: str) -> Heading | None:
    cure = f"Name the right one with {setting(f'columns: {{{role}: NAME}}')}."
    replace(header, matches={_ROLES[role]: found[role]}).column(_ROLES[role], cure)
    return next(iter(found[role]), None)


def _distinct_heights(table: Table, rows: list[Row], heights: list[Heading]) -> list[Heading]:
    """A layer often holds its heights twice, in a field and in the geometry."""
    if table.form != "layer" or len(heights) != 2 or heights[1].text != GEOMETRY["z"]:
        return heights
    pairs = [[table.number(row, each.column, each.text) for each in heights] for row in rows]
    agree = all(field is None or abs(field - (drawn or 0)) < 0.001 for field, drawn in pairs)
    return heights[:1] if agree else heights


def _without_header(table: Table, source: CheckpointSource) -> ColumnLayout:
    chosen = _chosen(table, (), source)
    columns = {}
    for role, column in _usual_columns(table, chosen).items():
        heading = Heading(column, "", None)
        if heading not in chosen.values():
            columns[role] = heading
    columns.update(chosen)
    if "x" not in columns or "y" not in columns:
        raise InputError(
            f"{table.path} has no header that names an easting and a northing, and its columns are in no "
            f"usual order. Add a header, or give their positions with {_POSITIONS}."
        )
    x, y, cover = columns["x"], columns["y"], columns.get("cover")
    used = {each.column for each in columns.values()}
    rows, notes = sort_rows(table, None, [x.column, y.column])
    if cover and table.form == "spaced" and cover.column == max(used):
        rows = [_join_from(row, cover.column) for row in rows]

    unused = sorted(_filled_columns(rows) - used)
    if not chosen and unused and _numbers_run_on(rows, unused[0]):
        raise InputError(
            f"{table.place(rows[0])}: there is no header, and more columns of numbers than a point has. "
            f"Give their positions with {_POSITIONS}."
        )
    covers = [cover] if cover else []
    spare = []
    if "cover" not in chosen:
        spare = [Heading(column, "", None) for column in unused]
    return ColumnLayout(
        table, rows, columns.get("id"), x, y, columns.get("z"), covers, spare, None, "x" in chosen, notes
    )


def _filled_columns(rows: Iterable[Row]) -> set[int]:
    return {column for row in rows for column in row.filled}


def _numbers_run_on(rows: list[Row], column: int) -> bool:
    """Whether some row has numbers both in this column and in the one before it."""
    return any(row.is_number(column) and row.is_number(column - 1) for row in rows)


def _usual_columns(table: Table, chosen: dict[str, Heading]) -> dict[str, int]:
    """Point, two coordinates, height and description, of which the first and the last may be absent."""
    if "x" in chosen and "y" in chosen:
        first = min(chosen["x"].column, chosen["y"].column)
    else:
        rows = [row for row in table.rows if coordinate_count(row, row.filled[:4]) >= 3]
        if not rows:
            return {}
        # A name is text, or a whole number that three more numbers follow.
        unnamed = all(row.is_number(0) for row in rows) and (
            not any(row.is_number(3) for row in rows)
            or any(not _WHOLE.fullmatch(row.text(0)) for row in rows)
        )
        first = min(row.filled[0] for row in rows) + (not unnamed)
    roles = {"id": first - 1, "x": first, "y": first + 1, "z": first + 2, "cover": first + 3}
    filled = {
        column
        for row in table.rows
        if coordinate_count(row, [first, first + 1]) == 2
        for column in row.filled
    }
    return {role: column for role, column in roles.items() if column in filled}


def _join_from(row: Row, column: int) -> Row:
    words = " ".join(row.text(each) for each in row.filled if each >= column)
    return Row(row.number, (*row.cells[:column], words)) if words else row
