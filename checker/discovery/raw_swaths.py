"""Tells raw swaths from the tiles that they come beside."""

from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

import shapely

from ...adapters import las
from ...adapters.delivery import DeliveredFile
from ...specs.errors import UnreadableFileError
from ..measure.files.repeated_files import BARE_EARTH
from ..measure.paperwork.file_roles import roles_of
from ..measure.paperwork.name_matching import phrases, words
from .tile_extent import TileExtent

_UNCLASSIFIED = phrases("unclassified, non classe, non classifie")
_MAX_PROBED, _POINTS_PROBED = 20, 200_000
_BUFFER_SHARE = 0.1
"""Of a tile's side. A file that reaches no farther into a tile is its neighbour."""


def beside_the_tiles(files: list[DeliveredFile], site: TileExtent, subsets: bool) -> list[Path]:
    """Return the point files that are raw swaths or subsets, and are not to be measured.

    A name alone is never enough: other files must cover the same ground. Files named as subsets are included
    only with `subsets`; otherwise their points settle it later.
    """
    roles = {file.path: roles_of(file) - {"tiles"} for file in files}
    aside = [path for path, found in roles.items() if found and (subsets or "subset" not in found)]
    tiles = {path for path in site.files if not roles.get(path)}
    if not (aside and tiles):
        return []
    unclassified = {file.path for file in files if _UNCLASSIFIED.search(words(file.name))}.intersection(aside)
    if unclassified and not subsets and all(map(_is_bare_earth, sorted(tiles)[:_MAX_PROBED])):
        aside = [path for path in aside if path not in unclassified]
    return _over(aside, tiles, site)


def _is_bare_earth(path: Path) -> bool:
    """Beside ground alone, 'unclassified' files may be the rest of the cloud. Its first points must do."""
    with suppress(UnreadableFileError):
        for points in las.read_points(path, las.read_header(path), _POINTS_PROBED):
            return set(points.classification.tolist()) <= BARE_EARTH
    return False


def _over(aside: list[Path], tiles: Collection[Path], site: TileExtent) -> list[Path]:
    boxes = [site.boxes[path] for path in tiles if path in site.boxes]
    cores = shapely.STRtree(
        [box.buffer(-_BUFFER_SHARE * box.area / (box.length / 2 or 1) * 2) for box in boxes]
    )
    over = {path for path in aside if path in site.boxes and cores.query(site.boxes[path]).size}
    # A folder of swaths also holds calibration lines, flown elsewhere.
    folders = {path.parent for path in over} - {path.parent for path in tiles}
    return [path for path in aside if path in over or path.parent in folders]
