"""Positions in the data less surveyed ones, from a table of pairs and from features found in the points."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely

from ....adapters.checkpoints import Pair, PairTable, read_pairs
from ....specs.evidence import EvidenceTable
from ....specs.evidence_ids import ColumnId, EvidenceId
from ..core.arrays import Floats
from ..core.evidence import column, in_metres, table
from ..core.memoising import once
from ..core.registry import input_reader
from ..core.survey import Survey, missing
from ..coverage.data_outline import measured_points
from .error_distribution import rms
from .features.search import FeatureSearch
from .residuals import checkpoints_of
from .tin import OUTSIDE, Spot

NO_FEATURES = (
    "No horizontal checkpoints were given. Add roof corners or targets to the file given with --checkpoints "
    "(cover 'corner' or 'target'), or give a table as `horizontal_pairs` in the project file."
)
STRAY = 1.0
"""Metres from the others' shift, beyond which a found feature may be the wrong one."""


@dataclass(frozen=True)
class Offset:
    """One horizontal checkpoint, with its shift in the data or the reason why it has none."""

    id: str
    kind: str
    surveyed: Spot
    shift: Spot | None = None
    quality: float | None = None
    uncertainty: float | None = None
    reason: str = ""


@dataclass(frozen=True)
class Offsets:
    """The offsets from one source. Two are never pooled, or a vendor's table could dilute the points'."""

    all: list[Offset]
    method: str

    @property
    def is_table(self) -> bool:
        """Someone else measured the positions in the data."""
        return all(offset.kind == "pair" for offset in self.all)

    @property
    def found(self) -> list[Offset]:
        return [offset for offset in self.all if offset.shift]

    @property
    def shifts(self) -> Floats:
        return np.array([offset.shift for offset in self.found], float).reshape(-1, 2)

    @property
    def rmse(self) -> float:
        return rms(np.hypot(*self.shifts.T))

    @property
    def least_rmse(self) -> float:
        """What remains if the finder was unlucky: without strays, and less twice its own variance."""
        own = np.array([offset.uncertainty or 0 for offset in self.found])
        if not own.any():
            return self.rmse
        agree = np.hypot(*(self.shifts - np.median(self.shifts, axis=0)).T) <= STRAY
        agree |= 2 * agree.sum() <= len(agree)  # where most disagree, none is a stray
        excess = np.square(self.shifts).sum(axis=1) - 2 * own**2
        return float(np.sqrt(max(0, excess[agree].mean()))) if len(own) > 1 else 0

    def table(self) -> EvidenceTable:
        places = [f"{side} {axis}" for side in ("Measured", "Surveyed") for axis in ("easting", "northing")]
        columns = [
            column(ColumnId.CHECKPOINT, "Checkpoint"),
            "Kind",
            *in_metres(*places),
            column(ColumnId.RESIDUAL_X, "Residual x", "m"),
            column(ColumnId.RESIDUAL_Y, "Residual y", "m"),
            ("Quality", "%"),
            ("Uncertainty", "m"),
            "Not counted because",
        ]
        rows = [
            (
                *(each.id, each.kind),
                *(np.add(each.surveyed, each.shift).tolist() if each.shift else (None, None)),
                *(*each.surveyed, *(each.shift or (None, None)), each.quality, each.uncertainty, each.reason),
            )
            for each in self.all
        ]
        shapes = [shapely.Point(each.surveyed) for each in self.all]
        return table(
            "Horizontal checkpoints",
            self.method,
            columns,
            rows,
            shapes,
            most=len(rows),
            id=EvidenceId.HORIZONTAL_CHECKPOINTS,
        )


@input_reader
@once
def _pair_table(survey: Survey) -> PairTable | None:
    path = survey.project.horizontal_pairs
    return read_pairs(Path(path)) if path else None


@once
def pairs(survey: Survey) -> list[Pair]:
    """Return the project's table of surveyed and measured positions, on the plane."""
    if (read := _pair_table(survey)) is None or not survey.placed:
        return []
    west, south, east, north = shapely.total_bounds([file.hull for file in survey.placed])
    placed, notes = read.placed(survey.frame.plane, (west, south, east, north))
    survey.notes += [f"{read.layout.table.path.name}: {note}" for note in notes]
    return placed


def horizontal_offsets(survey: Survey, noise: tuple[int, ...]) -> list[Offsets]:
    """Return the offsets from the points and from the table of pairs, as far as each exists."""
    sources = [source for source in (_from_points(survey, noise), _from_pairs(survey)) if source.all]
    if not sources:
        raise missing(NO_FEATURES)
    return sources


def _from_points(survey: Survey, noise: tuple[int, ...]) -> Offsets:
    points = checkpoints_of(survey, "horizontal") if survey.checkpoints else []
    features = tuple((point.cover, (point.x, point.y)) for point in points)
    detections = (
        survey.result(FeatureSearch(measured_points(survey, "all", (), noise), features)) if features else []
    )
    seen = dict(detections)
    offsets = []
    for point, (kind, spot) in zip(points, features, strict=True):
        if isinstance(found := seen.get((kind, spot), OUTSIDE), str):
            offsets.append(Offset(point.id, kind, spot, reason=found))
        else:
            offsets.append(
                Offset(point.id, kind, spot, (found.dx, found.dy), found.quality, found.uncertainty)
            )
    return Offsets(offsets, "found in the points")


def _from_pairs(survey: Survey) -> Offsets:
    offsets = []
    for pair in pairs(survey):
        x, y = pair.surveyed
        if pair.measured is None:
            offsets.append(Offset(pair.id, "pair", (x, y), reason="the table gives no measured position"))
        elif not (survey.files_at(x, y) or survey.files_at(*pair.measured)):
            offsets.append(Offset(pair.id, "pair", (x, y), reason=OUTSIDE))
        else:
            offsets.append(Offset(pair.id, "pair", (x, y), (pair.measured[0] - x, pair.measured[1] - y)))
    return Offsets(offsets, "taken from the table of pairs")
