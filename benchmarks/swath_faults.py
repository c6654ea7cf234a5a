"""Plants ever larger faults in one swath, and prints the smallest that NRCan's CQL1 does not pass.

python benchmarks/swath_faults.py      With LIDARCHECK_SAMPLES set, real surveys are tried too.
"""

import os
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

import laspy
import numpy as np
import shapely

from lidarcheck.checker.demo import Building, Flight, Scene, simulate, write_file
from lidarcheck.checker.measure.run import measure_delivery
from lidarcheck.specs.measurement import Measurement, Request
from lidarcheck.specs.project import Project

COMMON = (("noise", (7, 18)), ("buffer", 0))
STEP = Request("interswath.rmsd", (*COMMON, ("cell", 2), ("slope", 10))), 0.08
SHIFT = Request("interswath.shift", COMMON), 0.351
NOISE = Request("intraswath.cell_range", (*COMMON, ("patch", 50), ("slope", 10), ("cell", 2))), 0.06
STEPS = (0.06, 0.08, 0.09, 0.1, 0.12, 0.15, 0.2, 0.25, 0.3, 0.4, 0.6)
SHIFTS = (0.25, 0.3, 0.35, 0.4, 0.5, 0.7, 1)
NOISES = (0.015, 0.02, 0.03, 0.04, 0.06, 0.08, 0.12, 0.2)
REAL = (
    ("data/ign-six-tiles", 707),
    ("real-surveys/usgs-texas", 2198),
    ("real-surveys/st-barth", 4330),
    ("real-surveys/no-times", 11),
    ("data/nrcan-bc", 1193),
    ("real-surveys/forest-sliver", 49),
)


def surveys(work: Path) -> Iterator[tuple[str, list[Path], int]]:
    flight, level = Flight(heading=0, swath_width=100, density=3, noise=0.01), Scene(size=(170, 160), slope=2)
    houses = tuple(Building((85, y), rotation=y, pitch=30) for y in (25, 135))
    scenes = {
        "Simulated: open, two houses": replace(level, buildings=houses),
        "Simulated: slope of 25°": replace(level, slope=25),
        "Simulated: closed forest": replace(level, forests=(shapely.box(-9, -9, 180, 170),)),
    }
    for number, (name, scene) in enumerate(scenes.items()):
        yield name, [write_file(simulate(scene, flight), work / f"{number}.las")], 2
    if samples := os.environ.get("LIDARCHECK_SAMPLES"):
        for folder, swath in REAL:
            yield f"`{Path(folder).name}`", sorted((Path(samples).parent / folder).rglob("*.laz")), swath


class Planter:
    def __init__(self, files: list[Path], swath: int, work: Path) -> None:
        self.files, self.swath, self.work = [laspy.read(file) for file in files], swath, work
        own = [las.points[las.point_source_id == swath] for las in self.files]
        x, y = (np.concatenate([np.asarray(points[axis]) for points in own]) for axis in "xy")
        time = np.concatenate([points["gps_time"] for points in own])
        self.middle = np.median(x), np.median(y)
        rise = np.linalg.lstsq(np.column_stack([x - x.mean(), y - y.mean()]), time - time.mean())[0]
        self.ahead = rise / np.hypot(*rise) if rise.any() else np.array([0, 1])

    def measured(
        self, request: Request, axis: str, change: Callable[[int], object], length: float
    ) -> Measurement:
        for number, las in enumerate(self.files):
            along = (las.x - self.middle[0]) * self.ahead[0] + (las.y - self.middle[1]) * self.ahead[1]
            chosen = (las.point_source_id == self.swath) & (np.abs(along) < length / 2)
            before = np.array(getattr(las, axis))
            setattr(las, axis, before + chosen * change(len(before)))
            las.write(self.work / f"{number}.las")
            setattr(las, axis, before)
        return measure_delivery(Project(points=[str(self.work)]), [request], 1).measurements[request]

    def smallest(
        self, test: tuple[Request, float], axis: str, sizes: tuple[float, ...], length: float
    ) -> str:
        """By bisection. A fault is found when more places miss the limit than did before."""
        request, limit = test

        def misses(size: float) -> int:
            noise = np.random.default_rng(0).normal
            found = self.measured(
                request, axis, lambda n: noise(0, size, n) if test is NOISE else size, length
            )
            # On real ground the patches may miss already, so only a rough stretch shows planted noise.
            places = (
                [p for p in found.suspects if "Noise" in p.note]
                if test is NOISE
                else found.suspects + found.places
            )
            return sum(float(place.value or 0) > limit for place in places)

        sound, low, high = misses(0), 0, len(sizes)
        while low < high:
            middle = (low + high) // 2
            low, high = (low, middle) if misses(sizes[middle]) > sound else (middle + 1, high)
        return f"{sizes[low]:g}" if low < len(sizes) else "–"


def main() -> None:
    print("| Survey | Step, whole line | Step, 30 m | Shift east | Noise, 60 m |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name, files, swath in surveys(Path(folder)):
            planter = Planter(files, swath, Path(tempfile.mkdtemp(dir=folder)))
            faults = (STEP, "z", STEPS, np.inf), (STEP, "z", STEPS, 30), (SHIFT, "x", SHIFTS, np.inf)
            found = [planter.smallest(*fault) for fault in (*faults, (NOISE, "z", NOISES, 60))]
            print(f"| {name} | {' | '.join(found)} |", flush=True)


if __name__ == "__main__":
    main()
