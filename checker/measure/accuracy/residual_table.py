"""Horizontal and vertical residuals in one table, as standards that prescribe a form want them."""

from collections.abc import Callable

import numpy as np

from ....specs.evidence import Column, EvidenceTable, Total
from ....specs.evidence_ids import EvidenceId
from ....specs.measurement import Measurement
from ..core.arrays import Floats
from ..core.registry import metric
from ..core.survey import Survey, Unmeasurable
from .error_distribution import rms
from .horizontal_errors import Offsets, horizontal_offsets
from .residuals import Residuals, point_residuals

Classes = tuple[int, ...]
Line = tuple[str, list[float | None]]
"""A checkpoint's name, then x, y and z as measured, as surveyed and as residuals."""

_AXES = ("Easting", "Northing", "Height")
_COLUMNS = [
    Column(name="Checkpoint"),
    *(
        Column(name=f"{side} {a.lower()}", unit="m", group=side)
        for side in ("Measured", "Surveyed")
        for a in _AXES
    ),
    *(Column(name=f"Δ{axis}", unit="m", group="Residual") for axis in "xyz"),
]


@metric("accuracy.report")
def report(survey: Survey, cover: str, returns: str, classes: Classes, noise: Classes) -> Measurement:
    heights = point_residuals(survey, cover, returns, classes, noise)
    positions = _judged_positions(survey, noise)
    lines = _vertical(heights) + (_horizontal(positions) if positions else [])
    if not lines:
        return heights.judged(None)
    across = f"positions {positions.method}" if positions else "no horizontal checkpoint was usable"
    table = EvidenceTable(
        id=EvidenceId.ACCURACY_REPORT,
        title="Accuracy report",
        method=f"Measured less surveyed. Heights from the {heights.surface}; {across}",
        columns=_COLUMNS,
        rows=[[name, *values] for name, values in lines],
        totals=_totals(lines, positions),
    )
    return Measurement(value=len(lines), note=f"{table.method}.", evidence=[table])


def _judged_positions(survey: Survey, noise: Classes) -> Offsets | None:
    """The set that `horizontal.rmse` judges, so that the two agree."""
    try:
        usable = [source for source in horizontal_offsets(survey, noise) if source.found]
    except Unmeasurable:
        return None
    return max(usable, key=lambda source: source.rmse, default=None)


def _vertical(heights: Residuals) -> list[Line]:
    """A height is read at the surveyed position, so it has no position of its own to compare."""
    return [
        (p.id, [None, None, heights.heights[p].z, p.x, p.y, p.z, None, None, heights.residual(p)])
        for p in heights.used
    ]


def _horizontal(positions: Offsets) -> list[Line]:
    return [
        (offset.id, [x + dx, y + dy, None, x, y, None, dx, dy, None])
        for offset, (dx, dy) in zip(positions.found, positions.shifts.tolist(), strict=True)
        for x, y in [offset.surveyed]
    ]


def _totals(lines: list[Line], positions: Offsets | None) -> list[Total]:
    axes = [np.array([values[at] for _, values in lines if values[at] is not None]) for at in (-3, -2, -1)]

    def total(name: str, statistic: Callable[[Floats], float], fewest: int = 1) -> Total:
        return Total(name=name, values=[float(statistic(a)) if len(a) >= fewest else None for a in axes])

    return [
        Total(name="Number of checkpoints", values=[len(axis) for axis in axes]),
        total("Mean error", np.mean),
        total("Standard deviation", lambda values: values.std(ddof=1), fewest=2),
        total("RMSE (68 % confidence)", rms),
        Total(name="Radial RMSE (63 % confidence)", values=[positions and positions.rmse, None, None]),
    ]
