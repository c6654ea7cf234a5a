"""Simulated deliveries for the benchmarks. Each is written once, and kept in the work folder."""

from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from lidarcheck.checker import demo
from lidarcheck.checker.demo import scanner

LAZ = demo.Format(laz=True)


def _scene(width: float, height: float) -> demo.Scene:
    """Rolling land, about a fifth of it wooded, with a lake and some buildings in each km²."""
    corners = [(x, y) for x in range(0, int(width) - 799, 1000) for y in range(0, int(height) - 799, 1000)]
    return demo.Scene(
        size=(width, height),
        slope=1,
        relief=8,
        forests=tuple(shapely.Point(x + 300, y + 300).buffer(250) for x, y in corners),
        lakes=tuple(shapely.Point(x + 700, y + 650).buffer(60) for x, y in corners),
        buildings=tuple(demo.Building((x + 200 + 60 * n, y + 700)) for x, y in corners for n in range(6)),
    )


def _with_inputs(folder: Path, scene: demo.Scene) -> None:
    aoi = scene.outline.buffer(-200, join_style="mitre")
    demo.write_polygons(aoi, folder / "aoi.gpkg")
    demo.write_polygons(map(scene.place, scene.lakes), folder / "water.gpkg")
    surveyed = demo.checkpoints(scene, open=30, vegetated=20, error=0.03, within=aoi)
    demo.write_checkpoints(surveyed, folder / "checkpoints.csv")


def _flight(density: float) -> demo.Flight:
    return demo.Flight(swath_width=400, overlap=0.35, density=density, noise=0.008, cross_ties=1)


def _tiled(size: tuple[float, float], density: float, tile: float) -> Callable[[Path], None]:
    def write(folder: Path) -> None:
        scene = _scene(*size)
        demo.write_tiles(demo.simulate(scene, _flight(density)), folder / "tiles", LAZ, tile=tile)
        _with_inputs(folder, scene)

    return write


def _with_dems(size: tuple[float, float], density: float, tile: float) -> Callable[[Path], None]:
    def write(folder: Path) -> None:
        scene = _scene(*size)
        folder.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(dir=folder) as spill:
            for number, swath in enumerate(scanner.swaths(scene, _flight(density))):
                _spill(swath, number, tile, Path(spill))
            for parts in sorted(Path(spill).iterdir()):
                cloud = scanner.joined(demo.Cloud(**np.load(part)) for part in sorted(parts.iterdir()))
                # Parting two points may move one over the tile's edge, and so into a file of its own.
                own = _tile_numbers(cloud, tile) == int(parts.name)
                demo.write_tiles(cloud.select(own), folder / "tiles", LAZ, tile=tile)
        demo.rasters.write_rasters(scene, demo.rasters.dem(scene), folder / "dem", tile=tile)
        _with_inputs(folder, scene)

    return write


def _spill(swath: demo.Cloud, number: int, tile: float, folder: Path) -> None:
    """Cuts a swath into a folder for each tile, so that only one swath or tile is ever in memory."""
    tiles = _tile_numbers(swath, tile)
    for key in np.unique(tiles).tolist():
        (folder / str(key)).mkdir(exist_ok=True)
        columns: dict[str, Any] = swath.select(tiles == key).columns()
        np.savez(folder / str(key) / f"{number:04d}.npz", **columns)


def _tile_numbers(cloud: demo.Cloud, tile: float) -> NDArray[np.int64]:
    column, row = (np.floor((axis + LAZ.scale / 2) / tile).astype(np.int64) for axis in (cloud.x, cloud.y))
    return column * 2**32 + row


def _diagonal(folder: Path) -> None:
    scene = demo.Scene(size=(50_000, 100))
    cloud = demo.simulate(scene, demo.Flight(heading=90, swath_width=100, overlap=0, density=2))
    along, across = cloud.x - scene.origin[0], cloud.y - scene.origin[1]
    x, y = scene.origin[0] + (along - across) / np.sqrt(2), scene.origin[1] + (along + across) / np.sqrt(2)
    (folder / "tiles").mkdir(parents=True, exist_ok=True)
    demo.write_file(cloud.replace(x=x, y=y), folder / "tiles" / "swath.laz", LAZ)


WRITERS: dict[str, Callable[[Path], None]] = {
    "four-tiles": _tiled((2000, 2000), 3.4, 1000),
    "16-tiles-with-dems": _with_dems((4000, 4000), 3.6, 1000),
    "small-with-dems": _with_dems((1000, 800), 3.6, 500),
    "20-tiles": _tiled((2000, 1600), 1.3, 400),
    "200-tiles": _tiled((8000, 4000), 1.3, 400),
    "one-large-file": _tiled((2000, 2000), 8, 4000),
    "diagonal-swath": _diagonal,
}


def delivery(name: str, work: Path) -> Path:
    folder = work / name
    if not (folder / ".complete").exists():
        WRITERS[name](folder)
        (folder / ".complete").touch()
    return folder
