"""Heights of a surface against surveyed checkpoints, and the statistics that standards ask of them."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import shapely

from ...adapters.checkpoints import Checkpoint
from ...specs.evidence import EvidenceTable
from ...specs.measurement import Figure, Measurement, Place
from ...specs.wording import counted, listed, sentences, show
from .findings import in_metres, largest_first, table
from .frame.arrays import Floats
from .frame.survey import Survey, missing
from .ground.tin import Height

NO_CHECKPOINTS = "No checkpoints were given. Supply surveyed points with --checkpoints."
COVER_WORDS = {"open": "open-terrain", "vegetated": "vegetated", "all": "vertical"}
DATUM_HINT = 0.25
"""Metres of steady offset from which a wrong datum is likelier than a bad survey."""


def vertical_checkpoints(survey: Survey) -> list[Checkpoint]:
    if not survey.checkpoints:
        raise missing(NO_CHECKPOINTS)
    return [point for point in survey.checkpoints.points if point.cover in ("open", "vegetated")]


@dataclass(frozen=True)
class Residuals:
    """Surface less survey. No outlier is dropped."""

    heights: Mapping[Checkpoint, Height]
    """Of every vertical checkpoint, so that all the rules on one surface share one table."""
    cover: str
    surface: str

    @property
    def points(self) -> list[Checkpoint]:
        return [point for point in self.heights if self.cover in (point.cover, "all")]

    def residual(self, point: Checkpoint) -> float | None:
        height = self.heights[point].z
        return None if height is None or point.z is None else height - point.z

    @property
    def each(self) -> list[float | None]:
        return [self.residual(point) for point in self.points]

    @property
    def values(self) -> Floats:
        return np.array([residual for residual in self.each if residual is not None])

    def rmse(self, factor: float = 1) -> Measurement:
        return self.judged(factor * np.sqrt(np.mean(self.values**2)) if len(self.values) else None, factor)

    def percentile(self, percentile: float) -> Measurement:
        return self.judged(np.percentile(np.abs(self.values), percentile) if len(self.values) else None)

    def judged(self, value: float | None, factor: float = 1) -> Measurement:
        kind = f"{COVER_WORDS[self.cover]} checkpoint"
        if not self.points:
            return Measurement.missing(f"There is no {kind}. Add some to the file given with --checkpoints.")
        if value is None:
            lack = f"Too few {kind}s have a height in the {self.surface}. Check their place and CRS."
            return Measurement(status="missing", note=lack, evidence=[self._table()])
        unused = [
            point.id for point, residual in zip(self.points, self.each, strict=True) if residual is None
        ]
        places = [
            Place(name=point.id, value=factor * abs(dz), x=point.x, y=point.y, note=f"Residual {dz:+.3f} m.")
            for point, dz in zip(self.points, self.each, strict=True)
            if dz is not None
        ]
        note = sentences(
            f"{counted(len(self.values), kind)} against the {self.surface}.",
            f"Not counted, for want of a height: {listed(unused)}." if unused else "",
            self._datum_hint(),
        )
        return Measurement(
            value=value if isinstance(value, int) else float(value),
            note=note,
            doubts_pass="Most of the checkpoints could not be used."
            if 2 * len(unused) > len(self.points)
            else "",
            places=largest_first(places),
            figures=self._figures(),
            evidence=[self._table()],
        )

    def _datum_hint(self) -> str:
        values = self.values
        if len(values) < 3 or abs(values.mean()) < max(DATUM_HINT, 3 * values.std(ddof=1)):
            return ""
        return f"A steady offset of {show(float(values.mean()), 'm')} hints at different vertical datums."

    def _figures(self) -> list[Figure]:
        values = self.values
        figures = [Figure(name="checkpoints", value=len(values), unit="count")]
        if len(values) > 1:
            figures.append(Figure(name="mean", value=values.mean(), unit="m"))
            figures.append(Figure(name="standard deviation", value=values.std(ddof=1), unit="m"))
        return figures

    def _table(self) -> EvidenceTable:
        lengths = in_metres("Easting", "Northing", "Surveyed height", "Measured height", "Residual")
        rows = [
            (p.id, p.label or p.cover, p.x, p.y, p.z, height.z, self.residual(p), height.lack)
            for p, height in self.heights.items()
        ]
        return table(
            "Checkpoints",
            self.surface,
            ["Checkpoint", "Cover", *lengths, "Not counted because"],
            rows,
            [shapely.Point(point.x, point.y) for point in self.heights],
            most=len(rows),
        )
