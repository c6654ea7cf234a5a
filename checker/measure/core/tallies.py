"""What one pass over a file's points learns without looking at their neighbours."""

from dataclasses import dataclass, field

import numpy as np

from ....adapters.las import Points as DecodedPoints
from .arrays import Array, Floats, Groups, Mask

FLAGS = ("withheld", "overlap", "synthetic", "key_point")
FIELDS = (
    *("intensity", "return_number", "number_of_returns", "scan_direction", "edge_of_flight_line"),
    *("scan_angle", "classification", "point_source_id", "gps_time", "channel"),
)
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
class Tally:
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


def tally(points: DecodedPoints, x: Floats, y: Floats) -> Tally:
    withheld = points.withheld.astype(np.uint16)
    values = {name: getattr(points, name.removeprefix("point_")) for name in FIELDS}
    return Tally(
        classes=np.bincount(withheld << 8 | points.classification, minlength=512).reshape(2, 256),
        returns=np.bincount(points.return_number << 4 | points.number_of_returns, minlength=256).reshape(
            16, 16
        ),
        flags={
            name: np.bincount(points.classification[getattr(points, name)], minlength=256) for name in FLAGS
        },
        recorded={name: int(column is not None and column.any()) for name, column in values.items()},
        intensity_bits=np.add.reduceat(
            np.bincount(points.intensity, minlength=2**16), [0, *2 ** np.arange(16)]
        ),
        slots=[_slots(points, x, y)],
        extremes=[_extremes(x, y)],
    )


def _extremes(x: Floats, y: Floats) -> Floats:
    chosen = [pick(along) for along in (x, y, x + y, x - y) for pick in (np.argmin, np.argmax)]
    return np.column_stack([x[chosen], y[chosen]])


def _slots(points: DecodedPoints, x: Floats, y: Floats) -> Array:
    time = np.zeros(len(x)) if points.gps_time is None else _finite(points.gps_time)
    slot = np.floor(time / SLOT_SECONDS)
    groups = Groups(slot.astype(np.int64) << 16 | points.source_id)
    slots = np.empty(len(groups.keys), SLOT)
    slots["source_id"], slots["count"] = groups.keys & 0xFFFF, groups.counts
    slots["flagged"] = groups.sum(points.overlap) if points.overlap.any() else 0
    slots["start"], slots["end"] = groups.min(time), groups.max(time)
    angle = _zeroed(points.scan_angle, points.withheld)
    slots["left_angle"], slots["right_angle"] = groups.min(angle), groups.max(angle)

    # Small numbers keep their precision when they are squared.
    local = {"x": x - x[0], "y": y - y[0], "t": time - slot * SLOT_SECONDS}
    means = {name: groups.sum(values) / slots["count"] for name, values in local.items()}
    for a, b in ("xx", "xy", "yy", "xt", "yt", "tt"):
        slots[a + b] = groups.sum(local[a] * local[b]) - slots["count"] * means[a] * means[b]
    slots["x"], slots["y"] = means["x"] + x[0], means["y"] + y[0]
    slots["t"] = means["t"] + (groups.keys >> 16) * SLOT_SECONDS
    return slots


def _finite(time: Floats) -> Floats:
    return _zeroed(time, ~(np.abs(time) < 1e11))


def _zeroed(values: Floats, where: Mask) -> Floats:
    return np.where(where, 0, values) if where.any() else values
