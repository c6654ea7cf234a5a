"""Map sheets of the British Columbia Geographic System, such as 092l081_1_1_3."""

import re
from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

_SHEET = re.compile(r"(\d{2})(\d)([a-p])(\d{3})((?:_?[1-4])*)")
Extent = tuple[float, float, float, float]
_LARGEST_SHEET = np.array([0.2, 0.1])
"""Degrees of longitude and latitude, at 1:20 000."""
_QUARTERINGS = 5
_SLACK = 2e-5
"""Degrees, or about 2 m: a sheet's edge is drawn straight, and may be on another datum."""


def cut_by_sheet(tiles: Sequence[BaseGeometry]) -> bool:
    """Whether each tile, in degrees, has a sheet of one scale to itself."""
    bounds = shapely.bounds(tiles)
    low, high = bounds[:, :2], bounds[:, 2:]
    for quarterings in range(_QUARTERINGS + 1):
        size = _LARGEST_SHEET / 2**quarterings
        sheets = np.floor((low + high) / 2 / size)
        inside = (low >= sheets * size - _SLACK).all() and (high <= (sheets + 1) * size + _SLACK).all()
        if inside and len(np.unique(sheets, axis=0)) == len(tiles):
            return True
    return False


def sheet_extent(name: str) -> Extent | None:
    """West, south, east and north in degrees, or None if there is no such sheet."""
    name = name.lower()
    # In print the letter l is easily taken for the digit 1, and no other sheet has a digit there.
    match = _SHEET.fullmatch(f"{name[:3]}l{name[4:]}" if name[3:4] == "1" else name)
    if not match or not 1 <= int(match[4]) <= 100:
        return None
    # A series is 8° by 4°. Its sixteen letters snake from the south-east corner.
    east, south = -48 - 8 * int(match[1]), 40 + 4 * int(match[2])
    row, step = divmod(ord(match[3]) - ord("a"), 4)
    west, south = east - 2 * (4 - step if row % 2 else step + 1), south + row
    # A hundred sheets, and then each quarter, count from the south-west, row by row.
    row, column = divmod(int(match[4]) - 1, 10)
    width, height = 0.2, 0.1
    x, y = west + column * width, south + row * height
    for quarter in match[5].replace("_", ""):
        width, height = width / 2, height / 2
        row, column = divmod(int(quarter) - 1, 2)
        x, y = x + column * width, y + row * height
    return x, y, x + width, y + height
