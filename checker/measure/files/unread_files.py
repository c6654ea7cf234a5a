"""What a file that was not read does to the measurements that it bears on."""

from collections.abc import Sequence
from dataclasses import dataclass

from ....specs.measurement import Measurement
from ....specs.wording import listed, sentences

_HOLE = "Points that were not read, and may be sound, could change this."
_PAPERWORK = ("deliverables.", "metadata.", "layers.", "index.", "images.", "names.other")
_RASTERS = ("raster.", "images.")
# By input, how the names of the metrics begin that rest on it. Whatever reads points rests on `points` too.
METRICS = {
    "points": ("las.", "checkpoints.outside"),
    "swath_files": ("las.", "crs.", "names.faults", "swaths.raw_faults", "swaths.untiled"),
    "aoi": (
        *("area.", "coverage.", "density.", "voids.", "regularity.", "swaths.gaps", "tiles.gaps"),
        *("raster.coverage", "raster.buffer", "checkpoints.beyond", "checkpoints.quadrant"),
        *("checkpoints.spacing", "checkpoints.count"),
    ),
    "checkpoints": ("accuracy.", "checkpoints.", "horizontal.", "bathymetry.", "dem.rmse", "dem.percentile"),
    "horizontal_pairs": ("horizontal.",),
    "test_areas": ("test_areas.", "interswath.", "intraswath."),
    "water": ("hydro.",),
    "breaklines": ("hydro.",),
    "trajectories": ("trajectory.",),
    "base_stations": ("trajectory.base_distance",),
    "dem": ("dem.", "hydro.", *_RASTERS),
    "dsm": ("dsm.", *_RASTERS),
    **dict.fromkeys(("canopy", "intensity", "orthophoto"), _RASTERS),
    "paperwork": _PAPERWORK,
}
INPUTS = tuple(METRICS)
_FAIL_ON_A_HOLE = (
    *(*METRICS["aoi"], *METRICS["checkpoints"], "index.", "raster.misfits", "spacing.", "swaths.cross_ties"),
    *("swaths.overlap", "swaths.uncrossed", "swaths.untiled", "test_areas.", "hydro.", "dem.departures"),
)
"""Missing points can fail these. A fault that is found in the other tiles, as duplicates are, stays one."""


@dataclass(frozen=True)
class Unread:
    """A delivered file that could not be read, and the inputs that it may be part of."""

    name: str
    reason: str
    bears_on: frozenset[str] = frozenset()
    """The inputs that it may be part of, by their keys in the project; or `paperwork`."""
    inaccessible: bool = False
    """This machine could not open it, so nothing may fail for the want of it either."""
    may_fill_holes: bool = False
    """It may hold tiles whose absence looks like a void."""


def without_the_unread(
    measurement: Measurement, metric: str, reads_points: bool, unread: Sequence[Unread]
) -> Measurement:
    """Mark a measurement as partial if an unread file may bear on it, so that it cannot pass."""

    def bears(file: Unread) -> bool:
        named = any(metric.startswith(METRICS[role]) for role in file.bears_on)
        return named or (reads_points and "points" in file.bears_on)

    if not (files := list(filter(bears, unread))):
        return measurement
    note = sentences(measurement.note, f"Not taken into account: {listed((file.name for file in files), 3)}.")
    changes: dict[str, object] = {"partial": True, "note": note}
    if closed := [file.name for file in files if file.inaccessible]:
        changes |= {"doubts_fail": f"This machine could not open {listed(closed, 3)}.", "sure_value": None}
    elif reads_points and any(file.may_fill_holes for file in files):
        measurement = with_a_hole(measurement, metric)
    return measurement.model_copy(update=changes)


def with_a_hole(measurement: Measurement, metric: str) -> Measurement:
    """Put a failure in doubt if it could come from the gap that an unread, but sound, tile leaves."""
    if not metric.startswith(_FAIL_ON_A_HOLE):
        return measurement
    return measurement.model_copy(
        update={"doubts_fail": sentences(measurement.doubts_fail, _HOLE), "sure_value": None}
    )
