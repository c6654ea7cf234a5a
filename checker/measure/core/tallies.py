"""What one pass over a file's points learns without looking at their neighbours."""

from dataclasses import dataclass, field

import numpy as np

from ....adapters.las import Points as DecodedPoints
from .arrays import Array, Floats, Groups, Mask, run_starts

FLAGS = ("withheld", "overlap", "synthetic", "key_point")
FIELDS = (
    *("intensity", "return_number", "number_of_returns", "scan_direction", "edge_of_flight_line"),
    *("scan_angle", "classification", "point_source_id", "gps_time", "channel"),
)
_LOWEST_OF_BITS = (0, *(2**bit for bit in range(16)))
SLOT_SECONDS = 1
# The points of one source ID in one slot of time: counts, ranges, means, and sums of centred products.
SLOT = np.dtype(
    [
        (name, "<f8")
        for name in (
            *("source_id", "count", "flagged", "start", "end", "left_angle", "right_angle"),
            *("x", "y", "t", "xx", "xy", "yy", "xt", "yt", "tt"),
        )
    ]
)


@dataclass
class FileTally:
    """Counts of a file's points by class, return, flag and time."""

    classes: Array = field(default_factory=lambda: np.zeros((2, 256), np.int64))
    """By withheld flag and class."""
    returns: Array = field(default_factory=lambda: np.zeros((16, 16), np.int64))
    """By return number and number of returns."""
    flags: dict[str, Array] = field(default_factory=lambda: {name: np.zeros(256, np.int64) for name in FLAGS})
    """By class."""
    recorded: dict[str, int] = field(default_factory=lambda: dict.fromkeys(FIELDS, 0))
    """Chunks in which each field is not zero throughout."""
    intensity_bits: Array = field(default_factory=lambda: np.zeros(17, np.int64))
    """Points by the bits that their intensity needs."""
    slots: list[Array] = field(default_factory=list)
    extremes: list[Floats] = field(default_factory=list)
    """Outermost points in eight directions, as x and y in the plane."""

    @property
    def count(self) -> int:
        return int(self.classes.sum())

    @property
    def time_range(self) -> tuple[float, float] | None:
        if not self.recorded["gps_time"]:
            return None
        return min(s["start"].min() for s in self.slots), max(s["end"].max() for s in self.slots)

    @property
    def source_ids(self) -> list[int]:
        return sorted({int(source) for slots in self.slots for source in slots["source_id"]})


def tally(points: DecodedPoints, x: Floats, y: Floats) -> FileTally:
    from . import tally_kernels

    values = {name: getattr(points, name.removeprefix("point_")) for name in FIELDS}
    return FileTally(
        classes=tally_kernels.pair_counts(
            points.withheld.view(np.uint8), points.classification, (2, 256)
        ).sum(0),
        returns=tally_kernels.pair_counts(points.return_number, points.number_of_returns, (16, 16)).sum(0),
        flags={
            name: np.bincount(points.classification[getattr(points, name)], minlength=256) for name in FLAGS
        },
        recorded={name: int(column is not None and _any(column)) for name, column in values.items()},
        intensity_bits=-np.diff(
            [np.count_nonzero(points.intensity >= low) for low in _LOWEST_OF_BITS], append=0
        ),
        slots=[_slots(points, x, y)],
        extremes=[_extremes(x, y)],
    )


def _any(column: Array) -> bool:
    return bool(column[-1] or column.any())


def _extremes(x: Floats, y: Floats) -> Floats:
    from . import tally_kernels

    chosen = tally_kernels.outermost(x, y)
    return np.column_stack([x[chosen], y[chosen]])


def _slots(points: DecodedPoints, x: Floats, y: Floats) -> Array:
    from . import tally_kernels

    time = np.zeros(len(x)) if points.gps_time is None else _finite(points.gps_time)
    keys = np.floor(time / SLOT_SECONDS).astype(np.int64) << 16 | points.source_id
    starts = run_starts(keys)
    groups = Groups(keys[starts])
    angle = _zeroed(points.scan_angle, points.withheld)
    # Small numbers keep their precision when they are squared.
    origins = x[0], y[0], (keys[starts] >> 16) * float(SLOT_SECONDS)
    sums, ranges = tally_kernels.run_sums(starts, (x, y, time), origins, angle, points.overlap)
    slots = np.empty(len(groups.keys), SLOT)
    slots["source_id"] = groups.keys & 0xFFFF
    for name, of_runs in zip(tally_kernels.SUMS, sums, strict=True):
        slots[name] = groups.sum(of_runs)
    slots["start"], slots["end"] = groups.min(ranges[0]), groups.max(ranges[1])
    slots["left_angle"], slots["right_angle"] = groups.min(ranges[2]), groups.max(ranges[3])
    means = {name: slots[name] / slots["count"] for name in "xyt"}
    for a, b in ("xx", "xy", "yy", "xt", "yt", "tt"):
        slots[a + b] -= slots["count"] * means[a] * means[b]
    slots["x"], slots["y"] = means["x"] + x[0], means["y"] + y[0]
    slots["t"] = means["t"] + (groups.keys >> 16) * SLOT_SECONDS
    return slots


def _finite(time: Floats) -> Floats:
    return time if -1e11 < time.min() <= time.max() < 1e11 else _zeroed(time, ~(np.abs(time) < 1e11))


def _zeroed(values: Floats, where: Mask) -> Floats:
    return np.where(where, 0, values) if where.any() else values
