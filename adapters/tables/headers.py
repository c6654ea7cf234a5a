"""Finding the header row and its columns, however they are spelt."""

import re
import unicodedata
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

from ...specs.errors import InputError
from .table import Row, Table

_ROWS_SEARCHED = 100
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_LENGTHS = {
    "us-ft": r"(us ?(survey )?|survey |us ?s|s)(ft|feet|foot)|(ft|feet|foot) ?us",
    "ft": r"i?ft|feet|foot|pi|pieds?",
    "m": r"m|met(re|er)s?",
    "cm": r"cm",
    "mm": r"mm",
    "deg": r"deg|degrees?|degres?|dd|dms",
}


def name_words(text: str) -> list[str]:
    """The words of a name in lower case, with no accents or punctuation."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|[A-Z]\b)", " ", re.sub(r"^([Nn][°º]|#$)", "no ", text))
    bare = "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
    return re.findall(r"[^\W_]+", bare.casefold())


@lru_cache(maxsize=1024)
def name_key(text: str) -> str:
    """Reduce a name to a key that is the same for `Point ID`, `point_id` and `POINTID`."""
    return "".join(name_words(text))


def _unit_in(text: str) -> str | None:
    words = " ".join(name_words(text))
    return next((unit for unit, form in _LENGTHS.items() if re.search(rf"\b({form})\b", words)), None)


@dataclass(frozen=True)
class Heading:
    """The name of one column."""

    column: int
    text: str
    unit: str | None
    """One of m, cm, mm, ft, us-ft and deg, if the heading or a row of units below it says so."""

    @cached_property
    def key(self) -> str:
        """The name without its brackets or its unit."""
        words = " ".join(name_words(_BRACKETS.sub(" ", self.text)))
        return re.sub(rf" ((in|en) )?({'|'.join(_LENGTHS.values())})$", "", words).replace(" ", "")

    def is_named(self, name: str) -> bool:
        # A shapefile cuts field names to ten characters.
        key = name_key(name)
        return key == self.key or (len(self.text) == 10 and len(self.key) > 6 and key.startswith(self.key))


Loosely = Callable[[Heading, str], bool]


@dataclass(frozen=True)
class TableHeader:
    """A table's header row, with the columns that each role may have."""

    table: Table
    row: Row
    headings: tuple[Heading, ...]
    matches: Mapping[str, list[Heading]]
    """For each role, the headings that bear one of its names, in the order of those names."""
    titles: tuple[Row, ...]
    """The rows above the header."""
    below: tuple[Row, ...]

    def column(self, role: str, cure: str = "Rename or remove one.") -> int | None:
        """The one column of a role, None if there is none, and an InputError if there are two."""
        found = self.matches[role]
        if len(found) > 1:
            names = " and ".join(f"{heading.column + 1} ('{heading.text}')" for heading in found)
            raise InputError(
                f"{self.table.place(self.row)}: columns {names} could each be the {role}. {cure}"
            )
        return found[0].column if found else None

    def body(self) -> list[Row]:
        """The rows below the header, without repeats of it. A row that overruns it is an InputError."""
        return [self.fitted(row) for row in self.below if row.cells != self.row.cells]

    def fitted(self, row: Row) -> Row:
        width = len(self.row.cells)
        surplus = [column for column in row.filled if column >= width]
        if not surplus or self.table.form == "sheet" or row.text(0).startswith("#"):
            return row
        if self.table.form == "spaced" and not row.is_number(width - 1):
            return Row(row.number, (*row.cells[: width - 1], " ".join(map(row.text, [width - 1, *surplus]))))
        raise InputError(
            f"{self.table.place(row, surplus[0])}: the row has more cells than the header in row "
            f"{self.row.number}. Name every column, and put quotes round cells that hold the separator."
        )


def find_header(
    table: Table, names: Mapping[str, Collection[str]], at_least: int = 2, loosely: Loosely | None = None
) -> TableHeader | None:
    """Find the first row that names the most roles. Returns None if none names `at_least` so many.

    `names` gives each role's synonyms. `loosely` says whether a heading has a role, and is asked where no
    heading is a synonym.
    """
    best, most = None, at_least - 1
    for index, row in enumerate(table.rows[:_ROWS_SEARCHED]):
        matches = _match(_headings(row), names, loosely).values()
        count = len({found[0] for found in matches if found}) if loosely else sum(map(bool, matches))
        if count > most:
            best, most = index, count
    if best is None:
        return None
    row, below = table.rows[best], table.rows[best + 1 :]
    units = below[0] if below and table.form != "spaced" and _is_units(below[0]) else None
    headings = _headings(row, units)
    matched = _match(headings, names, loosely)
    return TableHeader(table, row, headings, matched, table.rows[:best], below[bool(units) :])


def _headings(row: Row, units: Row | None = None) -> tuple[Heading, ...]:
    texts = {column: row.text(column)[:200] for column in row.filled[:500] if not row.is_number(column)}
    return tuple(
        Heading(column, text, _unit_in(f"{text} {units.text(column) if units else ''}"))
        for column, text in texts.items()
    )


def _is_units(row: Row) -> bool:
    form = re.compile("|".join(_LENGTHS.values()) + "|units?|")
    words = [" ".join(name_words(row.text(column))) for column in row.filled]
    return any(words) and all(map(form.fullmatch, words))


def _match(
    headings: tuple[Heading, ...], names: Mapping[str, Collection[str]], loosely: Loosely | None
) -> dict[str, list[Heading]]:
    matches = {}
    for role, synonyms in names.items():
        named = list(dict.fromkeys(each for name in synonyms for each in headings if each.is_named(name)))
        matches[role] = named or [each for each in headings if loosely and loosely(each, role)]
    return matches
