"""The values that the workbook's charts show. They are picked and binned from the evidence, never judged."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from ...specs.evidence import EvidenceGrid, EvidenceTable
from ...specs.evidence_ids import ColumnId, EvidenceId
from ...specs.result import Finding, Result, StandardResult
from ...specs.wording import show, unit_text
from .. import evidence, queries

_MAX_BARS = 30
_BINS = 20


@dataclass(frozen=True)
class Plot:
    """The data of one bar chart."""

    title: str
    across: str
    up: str
    labels: list[str]
    bars: dict[str, list[float | None]]
    """By name: first the ordinary bars, then any that miss the limit."""
    limit: float | None = None
    places: int = 3


def plots(result: Result) -> list[Plot]:
    """Collect the charts of residuals, swath pairs and density that have data."""
    found = [*_residuals(result)]
    for standard in result.standards:
        for finding in standard.findings:
            if finding.topic == "interswath":
                found += _pairs(result, standard, finding)
    for key, grid in evidence.grids(result, EvidenceId.DENSITY).items():
        found += _densities(result, key, grid)
    return [plot for plot in found if plot.labels]


def _cited(result: Result, finding: Finding, id: EvidenceId) -> list[EvidenceTable]:
    return [table for key, table in evidence.tables(result, id).items() if key in finding.evidence]


def _residuals(result: Result) -> Iterator[Plot]:
    """Against the surface of the VVA if there is one: that of the NVA may list open terrain alone."""
    findings = [
        f for topic in ("vva", "nva-rmse") for s in result.standards for f in s.findings if f.topic == topic
    ]
    for table in [table for finding in findings for table in _cited(result, finding, EvidenceId.CHECKPOINTS)][
        :1
    ]:
        labels, values, which = _largest(table, ColumnId.CHECKPOINT, ColumnId.RESIDUAL)
        title = f"Height residuals at checkpoints{which}\n{table.method}"
        yield Plot(title, "Checkpoint", "Measured less surveyed (m)", labels, {"Residual": [*values]})


def _pairs(result: Result, standard: StandardResult, finding: Finding) -> Iterator[Plot]:
    if not (column := evidence.PAIR_STATISTICS.get(finding.metric or "")):
        return
    limit = finding.limit if queries.is_number(finding.limit) else None
    offenders = {place.name for place in finding.places}
    for table in _cited(result, finding, EvidenceId.SWATH_PAIRS):
        names, values, which = _largest(table, ColumnId.PAIR, column)
        statistic = evidence.column_name(table, column)
        bars: dict[str, list[float | None]] = {statistic: [], "Past the limit": []}
        for name, value in zip(names, values, strict=True):
            bars[statistic].append(None if name in offenders else value)
            bars["Past the limit"].append(value if name in offenders else None)
        labels = [name.removeprefix("Swaths ").replace(" and ", "–") for name in names]
        title = f"Height differences between swaths{which}\n{standard.label}"
        yield Plot(title, "Pair of swaths", f"{statistic} (m)", labels, bars, limit)


def _largest(table: EvidenceTable, label: ColumnId, column: ColumnId) -> tuple[list[str], list[float], str]:
    """In the table's order, with words for the title if some are left out."""
    rows = [
        (str(r.get(label)), r[column]) for r in evidence.records(table) if queries.is_number(r.get(column))
    ]
    kept = sorted(sorted(range(len(rows)), key=lambda index: -abs(rows[index][1]))[:_MAX_BARS])
    which = f", the largest {len(kept)} of {len(rows):,} listed" if len(kept) < len(rows) else ""
    return [rows[index][0] for index in kept], [rows[index][1] for index in kept], which


def _densities(result: Result, key: str, grid: EvidenceGrid) -> Iterator[Plot]:
    import numpy as np  # here, since the planning commands use this package and must start quickly

    if not (targets := evidence.density_targets(result, key)):
        return
    values = grid.cells()["value"].astype(float)
    if not len(values):
        return
    step = _round_step(max(float(np.percentile(values, 99)), *targets) / _BINS)
    count = min(_BINS, int(max(values.max(), *targets) // step)) + 1
    bins = np.minimum(values // step, count - 1).astype(int)
    labels = [f"{show(n * step)}–{show((n + 1) * step)}" for n in range(count)]
    if values.max() >= count * step:
        labels[-1] = f"≥ {show((count - 1) * step)}"
    for target, standards in targets.items():
        thin = values < evidence.least_passing(target)
        bars: dict[str, list[float | None]] = {
            f"{word} {show(target, grid.unit)}": np.bincount(bins[own], minlength=count).tolist()
            for word, own in (("At least", ~thin), ("Below", thin))
        }
        title = f"Density in cells of {show(grid.cell, 'm')}\n{', '.join(standards)}"
        yield Plot(title, f"{grid.method} ({unit_text(grid.unit)})", "Cells", labels, bars, places=0)


def _round_step(least: float) -> float:
    decade = 10.0 ** math.floor(math.log10(least)) if least > 0 else 1
    return next(decade * factor for factor in (1, 2, 5, 10) if decade * factor >= least)
