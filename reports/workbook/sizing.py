"""How much room text takes. Excel does not fit merged rows, nor any row in Protected View."""

import math
import unicodedata
from functools import cache, lru_cache

from .cells import Entry

_MAX_POINTS = 409
_PIXELS_PER_UNIT = 7
_PADDING = 7
_INDENT = 9
# Arial's advances in ems, rounded up. Other letters and the digits take 0.56.
_EMS = {
    **dict.fromkeys(" .,:;!'|/\\[]ijlftI", 0.29),
    **dict.fromkeys("r()-²°", 0.36),
    **dict.fromkeys("cksvxyzJ", 0.51),
    **dict.fromkeys("ABCDEFGHKNOPQRSTUVXYZw&", 0.74),
    **dict.fromkeys("mMW%@", 0.92),
}


@lru_cache(maxsize=8192)
def _ems(text: str) -> float:
    return sum(map(_advance, text))


@cache
def _advance(character: str) -> float:
    return _EMS.get(character) or (1 if unicodedata.east_asian_width(character) in "WF" else 0.57)


def _em_pixels(item: Entry) -> float:
    """With a margin, since programs and printers set the same text a little differently."""
    return item.look.size * 96 / 72 * (1.13 if item.look.bold else 1.05)


def _margins(item: Entry) -> float:
    return _PADDING + _INDENT * item.look.indent


def width(item: Entry) -> float:
    """Return a cell's width in Excel's column units, without wrapping."""
    longest = max(map(_ems, item.text.split("\n")))
    return math.ceil((longest * _em_pixels(item) + _margins(item)) / _PIXELS_PER_UNIT)


def height(item: Entry, column_width: float) -> float:
    """Return the height in points of a cell that wraps in a column of this width."""
    count = 1
    if isinstance(item.value, str) and item.look.wrapped:
        room = (column_width * _PIXELS_PER_UNIT - _margins(item)) / _em_pixels(item)
        count = _lines(item.text, room)
    return min(count * item.look.size * 1.28 + 3, _MAX_POINTS)


@lru_cache(maxsize=4096)
def _lines(text: str, room: float) -> int:
    return sum(_wrapped_lines(paragraph, room) for paragraph in text.split("\n"))


def _wrapped_lines(paragraph: str, room: float) -> int:
    if _ems(paragraph) <= room:
        return 1
    count, used = 1, 0.0
    for word in map(_ems, paragraph.split(" ")):
        if used and used + word > room:
            count, used = count + 1, 0
        broken, rest = divmod(word, room)
        count, used = count + int(broken), used + rest + _EMS[" "]
    return count
