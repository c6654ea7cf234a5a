"""The precision of single swaths on smooth, level patches."""

import numpy as np

from ....specs.evidence import EvidenceTable
from ....specs.measurement import Measurement
from ....specs.wording import counted, listed, sentences
from ..checkpoints.error_shape import rms
from ..core.regions import Region
from ..core.registry import metric
from ..core.survey import Survey, missing
from ..findings import in_metres, place_at, spot, table, worst_of
from ..ground.areas import tested_area
from .footprints import footprints, require_swaths
from .patches import PATCHES_IN_SWATH, Patch, chosen_patches, spread_out
from .slope_corrected import CorrectedRanges

Classes = tuple[int, ...]
NO_PATCHES = "No level patch of single returns was found. Supply hard, flat areas with --test-areas."
ROUGH_GROUND = "The patches were found automatically and may be rough ground. Settle it with --test-areas."
OVERCORRECTED = (
    "The allowance for slope exceeds the range in some cells. Settle it with more level test areas."
)
SMALL_SWATH = 100
"""Patch areas. A swath with less inside the tested area only clips it, and need not hold three."""


def _patches(
    survey: Survey, noise: Classes, buffer: float, area: float, slope: float, cell: float | None
) -> list[Patch]:
    require_swaths(survey)
    points = survey.points("all", noise=noise)
    return [p for found in chosen_patches(survey, points, buffer, area, slope, cell).values() for p in found]


def _worst(survey: Survey, buffer: float, area: float, figures: list[tuple[Patch, float]]) -> Measurement:
    if not figures:
        raise missing(NO_PATCHES)
    given = [figure for patch, figure in figures if patch.zone is None]
    short = _short_of_patches(survey, tested_area(survey, buffer), area, [patch for patch, _ in figures])
    return worst_of(
        (place_at(p.shape, f"Swath {survey.swaths.all[p.swath].name}", figure) for p, figure in figures),
        note=sentences(
            f"The worst of {counted(len(figures), 'patch', 'patches')}, {len(given)} of them the user's.",
            survey.swaths.note,
        ),
        doubts_pass=f"Swath {listed(short)} lacks three well-spread patches." if short else "",
        doubts_fail=ROUGH_GROUND if len(given) < len(figures) else "",
        sure_value=max(given, default=None),
    )


def _precision(
    survey: Survey,
    statistic: str,
    noise: Classes,
    buffer: float,
    area: float,
    slope: float,
    cell: float | None,
) -> Measurement:
    found = _patches(survey, noise, buffer, area, slope, cell)
    patches = [patch for patch in found if getattr(patch, statistic) is not None]
    worst = _worst(survey, buffer, area, [(patch, getattr(patch, statistic)) for patch in patches])
    return worst.model_copy(update={"evidence": [_table(survey, patches, cell)]})


def _short_of_patches(survey: Survey, region: Region, area: float, patches: list[Patch]) -> list[str]:
    names = []
    for footprint in footprints(survey).all:
        own = [patch for patch in patches if patch.swath == footprint.index]
        enough = len(own) >= PATCHES_IN_SWATH and spread_out(own)
        if not enough and footprint.shape.intersection(region.geometry).area > SMALL_SWATH * area:
            names.append(footprint.swath.name)
    return names


def _table(survey: Survey, patches: list[Patch], cell: float | None) -> EvidenceTable:
    lengths = ("Standard deviation", "Range", "RMS of cell ranges", "Easting", "Northing")
    columns = ("Swath", "Chosen", ("Points", "count"), ("Slope", "deg"), *in_metres(*lengths))
    rows = [
        (
            *(survey.swaths.all[patch.swath].name, "automatically" if patch.zone else "by the user"),
            *(patch.count, patch.slope, patch.deviation, patch.range, patch.cell_range, *spot(patch.shape)),
        )
        for patch in patches
    ]
    method = "single returns less their plane" + (f", in cells of {cell:g} m" if cell else "")
    return table("Test patches", method, columns, rows, [patch.shape for patch in patches])


@metric("intraswath.cell_range")
def cell_range(
    survey: Survey, noise: Classes, buffer: float, patch: float, slope: float, cell: float
) -> Measurement:
    return _precision(survey, "cell_range", noise, buffer, patch, slope, cell)


@metric("intraswath.range")
def patch_range(survey: Survey, noise: Classes, buffer: float, patch: float, slope: float) -> Measurement:
    return _precision(survey, "range", noise, buffer, patch, slope, None)


@metric("intraswath.deviation")
def deviation(survey: Survey, noise: Classes, buffer: float, patch: float, slope: float) -> Measurement:
    return _precision(survey, "deviation", noise, buffer, patch, slope, None)


@metric("intraswath.corrected_range")
def corrected_range(
    survey: Survey, noise: Classes, buffer: float, patch: float, slope: float, cell: float
) -> Measurement:
    if not (patches := _patches(survey, noise, buffer, patch, slope, cell)):
        raise missing(NO_PATCHES)
    outlines = tuple((each.swath, each.shape) for each in patches)
    found = survey.result(CorrectedRanges(survey.points("all", noise=noise), cell, outlines))
    ranges = [(patches[number], cells) for number, cells in sorted(found, key=lambda item: item[0])]
    worst = _worst(survey, buffer, patch, [(each, rms(cells)) for each, cells in ranges])
    # On a slope the allowance is larger than the range, and a flawless swath scores above zero.
    sure = [rms(np.maximum(cells, 0)) for each, cells in ranges if each.zone is None]
    rows = [
        (
            *(survey.swaths.all[each.swath].name, "automatically" if each.zone else "by the user"),
            *(len(cells), each.slope, float(cells.min()), float(cells.max()), rms(cells), *spot(each.shape)),
        )
        for each, cells in ranges
    ]
    lengths = in_metres("Least", "Greatest", "RMSD", "Easting", "Northing")
    columns = ("Swath", "Chosen", ("Cells", "count"), ("Slope", "deg"), *lengths)
    method = f"range of single returns in cells of {cell:g} m, less slope times diagonal"
    evidence = table("Slope-corrected ranges", method, columns, rows, [each.shape for each, _ in ranges])
    return worst.model_copy(
        update={
            "doubts_fail": worst.doubts_fail or OVERCORRECTED,
            "sure_value": max(sure, default=None),
            "evidence": [evidence],
        }
    )
