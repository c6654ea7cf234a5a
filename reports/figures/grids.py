"""Maps and histograms of grids: density, differences between swaths, and any other."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from ...specs.evidence import Column, EvidenceGrid
from ...specs.wording import show
from .. import evidence, queries
from . import charts, colours
from .axes_and_legend import LegendKey, class_names, number, round_step, ticks
from .context import FigureContext
from .drawing import Figure
from .map_sheet import MapSheet

Cells = NDArray[np.void]
HEIGHT_BREAKS = (-0.2, -0.1, -0.05, 0.05, 0.1, 0.2)
"""The same in every report, so that two deliveries can be compared by eye."""
DENSITY_COLOURS = (colours.DARK_RED, colours.RED, colours.PALE_GREEN, colours.GREEN)
_MAX_SAMPLED = 200_000


def density(sources: FigureContext, key: str, grid: EvidenceGrid) -> Iterator[Figure]:
    """Draw a map and a histogram of density for each required density."""
    cells = _valued(grid)
    of_cells = evidence.density_targets(sources.result, key)
    targets = [target for target in of_cells or _required_densities(sources, key) if target > 0]
    if not targets or not len(cells):
        yield from any_grid(sources, key, grid)
        return
    values, name = cells["value"], _name("Density", grid)
    for target in targets:
        breaks = (target / 2, target, 2 * target)
        classes = _classes(values, [evidence.least_passing(edge) for edge in breaks])
        thin = classes < 2
        sheet, coarse = _mapped(
            sources, cells, grid, classes, breaks, DENSITY_COLOURS, (0, 1, 2, 3), "thinnest"
        )
        count = f"{np.count_nonzero(thin):,} of the {len(cells):,} drawn"
        red = f"Red cells of {show(grid.cell, 'm')}, below {show(target, grid.unit)}: {count}."
        caveat = "" if of_cells else "The standard requires that density of the whole, not of each cell."
        yield sheet.finished("Density map", sources.caption(key, red, caveat, coarse), key, name)
        top = max(1.5 * target, _percentile(values, 99.5))
        step = round_step(top / 45)
        if step < 4 * target:  # a bar starts at the target, so that none is part red and part green
            step = target / max(1, round(target / step))
        series = [
            (LegendKey(f"Below {number(target)}", colours.RED), values[thin]),
            (LegendKey(f"{number(target)} or more", colours.GREEN), values[~thin]),
        ]
        chart = charts.histogram(charts.bin_edges(0, top + step, step), series, name, "Cells")
        chart.limit(charts.limit_key("Required"), target)
        yield chart.finished("Density histogram", sources.caption(key, _ends(values, chart)), key, name)


def _required_densities(sources: FigureContext, key: str) -> list[float]:
    findings = [f for standard in evidence.citing(sources.result, key) for f in standard.findings]
    return sorted({f.limit for f in findings if f.topic == "density" and queries.is_number(f.limit)})


def differences(sources: FigureContext, key: str, grid: EvidenceGrid) -> Iterator[Figure]:
    """Draw the map and histogram of height differences between swaths."""
    cells = _valued(grid)
    if not len(cells):
        return
    values, name = cells["value"], _name("Height difference", grid)
    classes, priority = _classes(values, HEIGHT_BREAKS), (0, 6, 1, 5, 2, 4, 3)
    sheet, coarse = _mapped(
        sources, cells, grid, classes, HEIGHT_BREAKS, colours.LOW_TO_HIGH, priority, "largest"
    )
    size = show(grid.cell, "m")
    about = f"Each cell of {size} shows the pair that differs most: its second swath less its first."
    yield sheet.finished("Map of swath differences", sources.caption(key, about, coarse), key, name)
    reach = max(0.05, 1.1 * _percentile(np.abs(values), 99.9))
    edges = charts.bin_edges(-reach, reach, round_step(reach / 25))
    chart = charts.histogram(edges, [(LegendKey("Cells of the map", colours.BLUE), values)], name, "Cells")
    yield chart.finished("Histogram of swath differences", sources.caption(key, _ends(values, chart)), key)


def any_grid(sources: FigureContext, key: str, grid: EvidenceGrid) -> Iterator[Figure]:
    """Draw a map and a histogram of a grid that has no figure of its own."""
    cells = _valued(grid)
    if not len(cells):
        return
    values, name = cells["value"], _name(grid.title, grid)
    low, high = _percentile(values, 1), _percentile(values, 99)
    spread = max(high - low, abs(high) / 100) or 1
    breaks = ticks(low, high, round_step(spread / 4))[-4:] or [low]
    shades = [colours.BLUES[round(4 * index / len(breaks))] for index in range(len(breaks) + 1)]
    priority = range(len(breaks), -1, -1)
    sheet, coarse = _mapped(
        sources, cells, grid, _classes(values, breaks), breaks, shades, priority, "highest"
    )
    yield sheet.finished(
        f"{grid.title} map", sources.caption(key, f"Cells of {show(grid.cell, 'm')}.", coarse), key, name
    )
    edges = charts.bin_edges(low, low + spread, round_step(spread / 45))
    chart = charts.histogram(edges, [(LegendKey("Cells of the map", colours.BLUE), values)], name, "Cells")
    yield chart.finished(f"{grid.title} histogram", sources.caption(key, _ends(values, chart)), key)


def _valued(grid: EvidenceGrid) -> Cells:
    cells = grid.cells()
    known = np.isfinite(cells["value"])
    return cells if known.all() else cells[known]


def _name(quantity: str, grid: EvidenceGrid) -> str:
    return evidence.heading(Column(name=quantity, unit=grid.unit))


def _classes(values: NDArray[np.floating], breaks: Sequence[float]) -> NDArray[np.uint8]:
    classes = np.zeros(len(values), np.uint8)
    for edge in breaks:
        classes += values >= edge
    return classes


def _percentile(values: NDArray[np.floating], percent: float) -> float:
    """Estimate a percentile from a sample, which is enough to set an axis."""
    return float(np.percentile(values[:: 1 + len(values) // _MAX_SAMPLED], percent))


def _ends(values: NDArray[np.floating], chart: charts.Chart) -> str:
    beyond = values.min() < chart.across[0] or values.max() > chart.across[1]
    return "The end bars include all that lies beyond them." if beyond else ""


def _mapped(
    sources: FigureContext,
    cells: Cells,
    grid: EvidenceGrid,
    classes: NDArray[np.uint8],
    breaks: Sequence[float],
    shades: Sequence[str],
    priority: Sequence[int],
    foremost: str,
) -> tuple[MapSheet, str]:
    """`priority` lists the classes, first the one that must never be hidden by its neighbours."""
    columns, rows, size = cells["column"], cells["row"], grid.cell
    bounds = (columns.min() * size, rows.min() * size, (columns.max() + 1) * size, (rows.max() + 1) * size)
    sheet = sources.sheet([bounds], ground=False)
    order = list(reversed(priority))
    side = sheet.grid(cells, size, np.argsort(order).astype(np.uint8)[classes], [shades[c] for c in order])
    sheet.keys += reversed([LegendKey(*pair) for pair in zip(class_names(breaks), shades, strict=True)])
    sheet.keys.append(LegendKey("No value", colours.WHITE))
    sources.outline_aoi(sheet)
    return sheet, f"A pixel spans {show(side, 'm')} and shows its {foremost} cell." if side > size else ""
