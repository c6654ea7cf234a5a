"""Where the tiles lie, from their headers."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from pathlib import Path

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...adapters import las
from ...adapters.documents.tile_index import tile_key
from ...specs.errors import UnreadableFileError
from ...specs.project import Project
from ..measure.core.working_plane import Frame, choose_frame


class TileExtent:
    """The bounding boxes of the tiles. Headers are read only when a found file is compared with them."""

    def __init__(self, files: Iterable[Path], project: Project) -> None:
        self.files, self.project = list(files), project

    @cached_property
    def tile_keys(self) -> set[str]:
        return {tile_key(path.name) for path in self.files}

    @cached_property
    def _headers(self) -> dict[str, las.Header]:
        headers = {}
        for path in self.files:
            with suppress(UnreadableFileError):
                headers[str(path)] = las.read_header(path)
        return headers

    @cached_property
    def frame(self) -> Frame:
        return choose_frame(self._headers, self.project.crs)

    @cached_property
    def boxes(self) -> dict[Path, BaseGeometry]:
        """Of the files that hold points on the plane."""
        boxes: dict[Path, BaseGeometry] = {}
        for name, placement in self.frame.placements.items():
            header = self._headers[name]
            x, y = placement.corners(header)
            if header.point_count and np.isfinite([x, y]).all():
                boxes[Path(name)] = shapely.box(x.min(), y.min(), x.max(), y.max())
        return boxes

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(list(self.boxes.values()))

    @cached_property
    def extent(self) -> tuple[float, float, float, float] | None:
        return tuple(shapely.total_bounds(self._tree.geometries).tolist()) if self.boxes else None

    def touches(self, shape: BaseGeometry) -> bool:
        return bool(self._tree.query(shape, "intersects").size)

    def share_under(self, shape: BaseGeometry) -> float:
        boxes = self._tree.geometries
        under = shapely.intersection(boxes[self._tree.query(shape)], shape)
        return float(shapely.area(under).sum() / (shapely.area(boxes).sum() or 1))
