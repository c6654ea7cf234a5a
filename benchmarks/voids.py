"""Measures how well the causes of voids are told on real surveys, and how long a million voids take.

    LIDARCHECK_SAMPLES=folder python benchmarks/voids.py [labelled] [planted] [million]

void_labels.csv holds model-labelled causes. Its surveys are named from the folder of samples.
"""

import csv
import os
import resource
import sys
import tempfile
import time
from collections import Counter, defaultdict
from itertools import product
from pathlib import Path

import laspy
import numpy as np
import shapely

from lidarcheck.checker.measure.run import measure_delivery
from lidarcheck.specs.measurement import Measurement, Request
from lidarcheck.specs.project import Project

INNOCENT = ("water", "dark surface", "shadow")
PLANTED_IN = ("delft/points", "forest-sliver", "missed-lines", "no-times", "st-barth", "usgs-texas")
HOLE_WIDTHS, HOLE_SPACING = (5, 8, 12, 18), 32


def voids_of(points: Path, area: float) -> Measurement:
    arguments = {"returns": "first", "noise": (7, 18), "buffer": 0, "area": area, "accepts": INNOCENT}
    request = Request("voids.count", tuple(arguments.items()))
    return measure_delivery(Project(points=[str(points)]), [request], 1).measurements[request]


def listed(voids: Measurement) -> tuple[list[list], shapely.STRtree]:
    rows, shapes = (voids.evidence[0].rows, voids.evidence[0].geometries) if voids.evidence else ([], [])
    return rows, shapely.STRtree(shapely.from_wkt(shapes))


def verdict(cause: str, certainty: str, accepted: tuple[str, ...]) -> str:
    if not any(name in cause for name in (*accepted, "notch")):
        return "fail"
    return "pass" if certainty == "established" else "review"


def show(counts: dict[str, Counter[str]], columns: tuple[str, ...]) -> None:
    print("| | Voids | " + " | ".join(columns) + " |")
    for name, found in counts.items():
        print(f"| {name} | {found['all']} | " + " | ".join(str(found[column]) for column in columns) + " |")


def labelled(samples: Path) -> None:
    """Each verdict is by the strictest standard that accepts the label; for a fault, the most lenient."""
    labels = defaultdict(list)
    with Path(__file__).with_name("void_labels.csv").open() as stream:
        for row in csv.DictReader(stream):
            labels[row["survey"], float(row["void_area"])].append(row)
    counts: dict[str, Counter[str]] = {name: Counter() for name in (*INNOCENT, "fault")}
    for (survey, area), wanted in labels.items():
        rows, shapes = listed(voids_of(samples / survey, area))
        for each in wanted:
            label, spot = each["label"], shapely.Point(float(each["x"]), float(each["y"]))
            nearest = shapes.query_nearest(spot, max_distance=1)
            if not len(nearest):
                print("not listed:", each)
                continue
            cause, certainty = rows[nearest[0]][5:7]
            named = [name for name in (*INNOCENT, "notch") if name in cause] or ["fault"]
            judged = verdict(cause, certainty, INNOCENT[:2] if label in INNOCENT[:2] else INNOCENT)
            counts[label].update(["all", named[0] if len(named) == 1 else "several", judged])
            if judged == ("pass" if label == "fault" else "fail"):
                print("wrong:", each, cause)
    show(counts, (*INNOCENT, "several", "notch", "fault", "pass", "review", "fail"))


def planted(samples: Path) -> None:
    """Cuts round dropouts of known width on a lattice, whatever lies there but for other voids."""
    counts: dict[str, Counter[str]] = {f"{width} m": Counter() for width in HOLE_WIDTHS}
    for survey in (samples.parent / "real-surveys" / name for name in PLANTED_IN):
        files, (_, own) = (
            [laspy.read(path) for path in sorted(survey.glob("*.laz"))],
            listed(voids_of(survey, 8)),
        )
        low, high = np.min([f.header.mins for f in files], 0), np.max([f.header.maxs for f in files], 0)
        spots = product(*(np.arange(low[n] + 18, high[n] - 15, HOLE_SPACING) for n in (0, 1)))
        holes = [
            (HOLE_WIDTHS[n % 4], shapely.Point(at).buffer(HOLE_WIDTHS[n % 4] / 2))
            for n, at in enumerate(spots)
        ]
        holes = [(width, hole) for width, hole in holes if not len(own.query(hole, "dwithin", distance=6))]
        cut = shapely.union_all([hole for _, hole in holes])
        shapely.prepare(cut)
        with tempfile.TemporaryDirectory() as folder:
            for number, file in enumerate(files):
                file.points = file.points[~shapely.contains_xy(cut, np.asarray(file.x), np.asarray(file.y))]
                file.write(Path(folder, f"{number}.las"))
            rows, shapes = listed(voids_of(Path(folder), 8))
        for width, hole in holes:
            found = shapes.query(hole.centroid, "dwithin", distance=1)
            judged = verdict(*rows[found[0]][5:7], INNOCENT) if len(found) else "not found"
            counts[f"{width} m"].update(["all", judged])
    show(counts, ("not found", "pass", "review", "fail"))


def million(_: Path) -> None:
    """A net of points, 2 km a side, with a void in each mesh."""
    corners = 2.0 * np.mgrid[:1001, :1001].reshape(2, -1)
    steps = [(0, 0), (0.67, 0), (1.33, 0), (0, 0.67), (0, 1.33)]
    x, y = np.concatenate([corners + np.array(step)[:, None] for step in steps], axis=1) + 0.125
    header = laspy.LasHeader(point_format=6)
    header.scales = np.full(3, 0.001)
    file = laspy.LasData(header)
    file.x, file.y, file.z = x, y, 0.02 * x
    file.return_number = file.number_of_returns = np.ones(len(x), np.uint8)
    with tempfile.TemporaryDirectory() as folder:
        file.write(Path(folder, "net.las"))
        del file, x, y
        start = time.process_time()
        voids = voids_of(Path(folder), 1)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{voids.value:,} voids in {time.process_time() - start:.0f} s of one core; {peak:.0f} MB at most")


if __name__ == "__main__":
    for run in (labelled, planted, million):
        if run.__name__ in sys.argv[1:] or not sys.argv[1:]:
            run(Path(os.environ.get("LIDARCHECK_SAMPLES", ".")).resolve())
