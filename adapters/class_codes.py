"""A LAS class as people write it in a table: by its code, or by its name in English or French."""

import re

from ..specs.errors import InputError, suggest
from .tables import Row, TableHeader, name_key

_WORDS = {
    1: "unclassified, default, non classé",
    2: "ground, bare ground, bare earth, terrain, sol",
    3: "low vegetation, végétation basse",
    4: "medium vegetation, végétation moyenne",
    5: "high vegetation, vegetation, forest, tree, trees, végétation haute, forêt",
    6: "building, buildings, roof, bâtiment",
    7: "low noise, low point, noise, bruit",
    9: "water, lake, river, eau",
    10: "rail",
    11: "road, road surface, route",
    14: "wire, conductor",
    15: "tower, transmission tower",
    17: "bridge, bridge deck, pont",
    18: "high noise",
}
_CODES = {name_key(word): code for code, words in _WORDS.items() for word in words.split(", ")}
_NUMBERED = re.compile(r"(?:classe? ?)?(\d{1,3})(?:[.,]0+)?(?:[ :(-]+[^\W\d][^\d]*)?", re.IGNORECASE)


def class_in(header: TableHeader, row: Row, column: int | None) -> int | None:
    """Read a LAS class from a cell, by code or name. Returns None for an empty cell or no column."""
    if column is None or not (text := row.text(column)):
        return None
    numbered = _NUMBERED.fullmatch(text)
    code = int(numbered[1]) if numbered else _CODES.get(name_key(text))
    if code is None or code > 255:
        known = (words.partition(",")[0] for words in _WORDS.values())
        raise InputError(
            f"{header.table.place(row, column)}: {text[:40]!r} is not a class. Give one code from 0 to 255, "
            f"or a name. {suggest(text, known)}"
        )
    return code
