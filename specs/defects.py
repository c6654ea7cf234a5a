"""Physical things that are wrong with a delivery, their pictures, and what the buyer decides of each."""

import datetime
from typing import Literal

from .base import StrictModel
from .project import Text

Action = Literal["refly", "adjust", "reclassify", "export", "rename", "supply"]
DECISION_COLUMNS = ("defect", "decision", "by", "date", "note")


class Decision(StrictModel):
    """The buyer's decision on one defect."""

    defect: str
    decision: Literal["accept", "reject", "waive"]
    by: Text
    date: datetime.date
    note: str = ""


class View(StrictModel):
    """North-up pictures of some ground, as base64 of PNG. Where there are no points they are transparent."""

    bounds: tuple[float, float, float, float]
    hillshade: str
    intensity: str


class CloseView(View):
    """Pictures of the ground at a defect, with a profile through its points."""

    classes: str
    """The class of the highest point, as the pixel's value less one."""
    line: tuple[float, float, float, float]
    """The ends of the profile."""
    profile: str
    """Base64 of little-endian records: float32 distance, float32 height, uint8 swath, uint8 class."""
    swaths: list[str]
    """The names that the profile's numbers stand for."""


class Defect(StrictModel):
    """One physical thing, however many standards it breaks."""

    id: str
    """Its kind, its position and a digest of the points there. It lasts while that ground is unchanged."""
    kind: str
    x: float
    y: float
    cause: str
    action: Action
    rules: list[str]
    """As `STANDARD.RULE`."""
    verdict: Literal["fail", "review"]
    """The worst that it gives any of those rules, before any decision."""
    name: str = ""
    note: str = ""
    area: float | None = None
    outline: str | None = None
    """WKT."""
    files: list[str] = []
    decision: Decision | None = None
    view: CloseView | None = None


class DefectChanges(StrictModel):
    """The ids of the defects that differ from an earlier result."""

    gone: list[str]
    new: list[str]
    changed: list[str]
    """Still there, on ground that has changed."""
