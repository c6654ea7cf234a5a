"""What a screen finds, and the measurement that lists it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import shapely
from shapely.geometry.base import BaseGeometry

from ....specs.evidence import EvidenceTable
from ....specs.measurement import Measurement, Place
from ..core.evidence import MAX_ROWS, Heading, in_metres, outline_text, spot, table
from ..core.survey import Survey
from ..coverage.tested_area import project_area

_COLUMNS: list[Heading] = ["Kind", *in_metres("Easting", "Northing"), ("Area", "m2"), "What was found"]


@dataclass(frozen=True)
class Suspect:
    kind: str
    shape: BaseGeometry
    note: str
    """Gives its size."""
    value: float | None = None
    at: tuple[float, float] | None = None
    """Where to look, if not in the middle."""

    @property
    def place(self) -> Place:
        x, y = self.spot
        return Place(
            name=self.kind,
            value=self.value,
            x=x,
            y=y,
            note=self.note,
            cause=self.kind.lower(),
            outline=outline_text(self.shape),
        )

    @property
    def spot(self) -> tuple[float, float]:
        return spot(shapely.Point(self.at) if self.at else self.shape)


def in_project(survey: Survey, defects: Iterable[Suspect], buffer: float = 0) -> list[Suspect]:
    """Without an AOI, all the data is the project."""
    if survey.aoi is None:
        return list(defects)
    area = project_area(survey, buffer).geometry
    return [defect for defect in defects if area.intersects(defect.shape)]


def defect_table(title: str, method: str, defects: Sequence[Suspect], unlisted: int = 0) -> EvidenceTable:
    listed = defects[:MAX_ROWS]
    rows = [[one.kind, *one.spot, round(one.shape.area) or None, one.note] for one in listed]
    shapes = [defect.shape for defect in listed]
    return table(title, method, _COLUMNS, rows, shapes, left_out=unlisted + len(defects) - len(listed))


def listing(
    title: str, method: str, defects: Sequence[Suspect], unlisted: int = 0, **fields: object
) -> Measurement:
    """Counts the defects, unless `fields` give another value. The table holds their outlines."""
    return Measurement.model_validate(
        {
            "value": len(defects) + unlisted,
            "note": f"Sought: {method}.",
            "places": [defect.place for defect in defects[:MAX_ROWS]],
            "evidence": [defect_table(title, method, defects, unlisted)] if defects else [],
            **fields,
        }
    )
