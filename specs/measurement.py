"""What passes between measuring and judging: a request, and the measurement that answers it."""

from dataclasses import dataclass
from typing import Literal, Self

from .base import Scalar, StrictModel, Value
from .evidence import Evidence, Identified

MEASURING_LIBRARIES = ("lazrs", "numba", "numpy", "pyproj", "rasterio", "scipy", "shapely")
"""Their versions can change a figure, so a result records them and the cache is keyed by them."""
DEFERRED = "A quick check reads no points or pixels, and this needs them. Run the full check."


@dataclass(frozen=True)
class Request:
    """A metric with its arguments resolved. Equal requests of several standards are measured once."""

    metric: str
    arguments: tuple[tuple[str, Scalar | tuple[Scalar, ...] | None], ...] = ()


class Place(StrictModel):
    """A file, swath, pair, checkpoint or spot that a measurement speaks of."""

    name: str
    value: Scalar | None = None
    """The metric for this place alone. A failure lists the places that miss the limit or have no value."""
    x: float | None = None
    y: float | None = None
    note: str = ""
    cause: str = ""
    """What the evidence points to, where it tells causes apart."""
    outline: str | None = None
    """WKT. A finding leaves it to the defect."""
    defect: str | None = None
    """The id of the defect that it is."""


class Figure(Identified):
    """A number shown beside the judged one, such as a mean or a sample size."""

    name: str
    value: float
    unit: str | None = None


class Measurement(StrictModel):
    """A metric's value with its places, doubts and evidence, or the reason why there is none."""

    status: Literal["measured", "missing", "unstated", "not-applicable", "error"] = "measured"
    """`missing`: an input is wanted. `unstated`: the files are silent, and a person must say."""
    value: Value | None = None
    note: str = ""
    """How it was measured, or why it was not and what to supply."""
    doubts_pass: str = ""
    """Why a value within the limit would still not prove conformance."""
    doubts_fail: str = ""
    """Why a value past the limit would not prove a fault."""
    sure_value: float | None = None
    """The value from the part of the evidence that is beyond that doubt. Past the limit, it fails."""
    suspects: list[Place] = []
    """Places that are not in the value. One that misses the limit, or has no value, must be reviewed."""
    sample: int | None = None
    """The independent observations behind the value, such as checkpoints."""
    documents: dict[str, str] = {}
    """The files that the value counts, by a digest of their content. One file shows only one item."""
    declared: bool = False
    """The value is worked out from the vendor's own figures, which the points do not confirm."""
    remedy: str = ""
    """What the evidence adds to the rule's remedy, such as the likely cause."""
    partial: bool = False
    """Files that it depends on were unreadable. No attestation makes up for that."""
    deferred: bool = False
    """A quick check left it to the points. A value is then the least that they can show: it may only fail."""
    places: list[Place] = []
    figures: list[Figure] = []
    evidence: list[Evidence] = []

    @classmethod
    def missing(cls, note: str) -> Self:
        return cls(status="missing", note=note)

    @classmethod
    def not_applicable(cls, note: str) -> Self:
        return cls(status="not-applicable", note=note)
