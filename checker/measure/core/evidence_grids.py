"""Grids as evidence. A result holds a province's grid as an overview, and its cells go to a GeoTIFF."""

import math
import zlib
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np

from ....specs.evidence import EvidenceGrid
from .arrays import Array, Floats, Groups, Ints
from .survey import Survey

MAX_CELLS = 250_000
"""100 km² in cells of 20 m, and more than a page can show."""
Cells = tuple[Ints, Ints, Floats]
"""Columns, rows and values."""


def mapped(
    survey: Survey,
    chunks: Callable[[], Iterable[Cells]],
    title: str,
    method: str,
    unit: str,
    cell: float,
    id: str = "",
) -> EvidenceGrid:
    """`chunks` is called several times, so that the cells are never all in memory."""
    pooled = math.ceil(math.sqrt(sum(len(values) for _, _, values in chunks()) / MAX_CELLS))
    if pooled > 1:
        whole = EvidenceGrid.from_cells([], [], [], id=id, title=title, method=method, unit=unit, cell=cell)
        method += f"; means of {pooled} by {pooled} cells of {cell:g} m"
        if survey.grid_folder:
            method += f", which are in {_saved(survey, survey.grid_folder, whole, chunks)}"
    pooled = max(1, pooled)
    parts = [
        _summed(columns // pooled + 1j * (rows // pooled), values, np.ones(len(values)))
        for columns, rows, values in chunks()
    ]
    keys, sums, counts = _summed(*map(np.concatenate, zip(*parts or [(np.zeros(0),) * 3], strict=True)))
    return EvidenceGrid.from_cells(
        keys.real, keys.imag, sums / counts, id=id, title=title, method=method, unit=unit, cell=cell * pooled
    )


def _saved(survey: Survey, folder: Path, grid: EvidenceGrid, chunks: Callable[[], Iterable[Cells]]) -> str:
    from ....reports.gis.rasters import save_in_chunks  # slow to import

    stamp = zlib.crc32(f"{grid.method} {grid.cell}".encode())
    path = folder / f"{grid.id.replace('-', '_')}_{stamp:08x}.tif"
    save_in_chunks(path, grid, chunks, survey.frame.plane.wkt)
    return f"{folder.name}/{path.name}"


def _summed(keys: Array, values: Floats, counts: Floats) -> tuple[Array, Floats, Floats]:
    groups = Groups(keys)
    return groups.keys, groups.sum(values), groups.sum(counts)
