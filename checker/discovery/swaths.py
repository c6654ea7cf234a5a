"""Tells raw swaths and single-class subsets from the tiles that they come beside."""

from collections.abc import Collection
from pathlib import Path

import shapely

from ...adapters.delivery import DeliveredFile
from ..measure.paperwork.roles import roles_of
from .site import Site

_BUFFER_SHARE = 0.1
"""Of a tile's side. A file that reaches no farther into a tile is its neighbour."""


def beside_the_tiles(files: list[DeliveredFile], site: Site) -> list[Path]:
    """A name alone never keeps a file from being measured: other files must cover its ground."""
    roles = {file.path: roles_of(file) - {"tiles"} for file in files}
    aside = [path for path, found in roles.items() if found]
    if len(aside) == len(site.files):
        aside = [path for path in aside if "subset" in roles[path]]
    tiles = set(site.files).difference(aside)
    return _over(aside, tiles, site) if aside and tiles else []


def _over(aside: list[Path], tiles: Collection[Path], site: Site) -> list[Path]:
    boxes = [site.boxes[path] for path in tiles if path in site.boxes]
    cores = shapely.STRtree(
        [box.buffer(-_BUFFER_SHARE * box.area / (box.length / 2 or 1) * 2) for box in boxes]
    )
    over = {path for path in aside if path in site.boxes and cores.query(site.boxes[path]).size}
    # A folder of swaths also holds calibration lines, flown elsewhere.
    folders = {path.parent for path in over} - {path.parent for path in tiles}
    return [path for path in aside if path in over or path.parent in folders]
