"""What measuring a delivery gives. It stands apart so that a recalled run need not import the metrics."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ...specs.defects import View
from ...specs.evidence import EvidenceTable
from ...specs.measurement import Measurement, Request
from ...specs.result import FileAccount, PointFile
from .pictures.close_ups import CloseUp, CloseUpSpot

LookAt = Callable[[Mapping[Request, Measurement]], Sequence[CloseUpSpot]]
FollowUp = Callable[[Mapping[Request, Measurement]], Sequence[Request]]


@dataclass(frozen=True)
class Measured:
    measurements: dict[Request, Measurement]
    files: list[PointFile]
    notes: list[str]
    crs: str | None
    crs_name: str | None
    areas: EvidenceTable | None
    files_decoded: int
    squares_measured: int
    """Over all passes. What is not counted here came from the cache."""
    overview: View | None
    seen: dict[CloseUpSpot, CloseUp]
    accounts: dict[Path, FileAccount]
