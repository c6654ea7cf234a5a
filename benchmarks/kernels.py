"""Times our compiled loops against the libraries, on one block's points. pythoncdt is tried if installed."""

import timeit
from collections.abc import Callable
from contextlib import suppress

import numpy as np
from scipy.spatial import Delaunay

from lidarcheck.checker import demo
from lidarcheck.checker.measure.core import kernels
from lidarcheck.checker.measure.coverage import delaunay_kernels
from lidarcheck.checker.measure.coverage.triangulation import walking_path

CLOUD = demo.simulate(demo.Scene(size=(200, 200)), demo.Flight(overlap=0.35, density=5))
SIDE, STEP = 2_000_000, 20_000
CELLS = SIDE // STEP


def row(job: str, ours: Callable[[], object], library: str, theirs: Callable[[], object]) -> None:
    own, other = (min(timeit.repeat(f, number=1, repeat=5)) / len(CLOUD) * 1e9 for f in (ours, theirs))
    print(f"| {job} | {own:.1f} ns | {library}, {other:.1f} ns |")


def main() -> None:
    x, y = ((1e4 * (axis - axis.min())).round().astype(np.int32) for axis in (CLOUD.x, CLOUD.y))
    index = np.arange(len(CLOUD), dtype=np.uint32)
    lattice = 0, 0, STEP, CELLS, CELLS

    def by_numpy() -> object:
        east, north = x[index], y[index]
        on_grid = (east >= 0) & (east < SIDE) & (north >= 0) & (north < SIDE)
        cells = (north // STEP * CELLS + east // STEP)[on_grid]
        return np.bincount(cells)

    def triangulate() -> object:
        return delaunay_kernels.triangulate(*walking_path(x, y))

    print("| For each point | Ours | Library |\n| --- | --- | --- |")
    row("Count in cells", lambda: kernels.tally(x, y, index, lattice), "numpy", by_numpy)
    metres = np.column_stack([x, y]) / 1e4
    row("Delaunay", triangulate, "scipy", lambda: Delaunay(metres))
    with suppress(ImportError):
        import pythoncdt as cdt

        settings = cdt.VertexInsertionOrder.AUTO, cdt.IntersectingConstraintEdges.NOT_ALLOWED, 0.0

        def by_pythoncdt() -> object:
            mesh = cdt.Triangulation(*settings)
            mesh.insert_vertices(metres)
            return np.ascontiguousarray(mesh.triangles_array()["vertices"])

        row("Delaunay", triangulate, "pythoncdt", by_pythoncdt)


if __name__ == "__main__":
    main()
