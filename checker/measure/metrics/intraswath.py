"""The precision of single swaths on smooth, level patches."""

from ....specs.evidence import EvidenceTable
from ....specs.measurement import Measurement
from ....specs.wording import counted, listed, sentences
from ..findings import in_metres, place_at, spot, table, worst_of
from ..frame.regions import Region
from ..frame.registry import metric
from ..frame.survey import Survey
from ..ground.areas import tested_area
from ..ground.footprints import footprints, require_swaths
from ..ground.patches import PATCHES_IN_SWATH, Patch, chosen_patches, spread_out

Classes = tuple[int, ...]
NO_PATCHES = "No level patch of single returns was found. Supply hard, flat areas with --test-areas."
ROUGH_GROUND = "The patches were found automatically and may be rough ground. Settle it with --test-areas."
SMALL_SWATH = 100
"""Patch areas. A swath with less inside the tested area only clips it, and need not hold three."""


def _precision(
    survey: Survey,
    statistic: str,
    noise: Classes,
    buffer: float,
    area: float,
    slope: float,
    cell: float | None,
) -> Measurement:
    require_swaths(survey)
    region = tested_area(survey, buffer)
    by_swath = chosen_patches(survey, survey.points("all", noise=noise), region, area, slope, cell)
    patches = [
        patch for found in by_swath.values() for patch in found if getattr(patch, statistic) is not None
    ]
    if not patches:
        return Measurement.missing(NO_PATCHES)
    given = [patch for patch in patches if patch.zone is None]
    places = [
        place_at(patch.shape, f"Swath {survey.swaths.all[patch.swath].name}", getattr(patch, statistic))
        for patch in patches
    ]
    short = _short_of_patches(survey, region, area, patches)
    return worst_of(
        places,
        note=sentences(
            f"The worst of {counted(len(patches), 'patch', 'patches')}, {len(given)} of them the user's.",
            survey.swaths.note,
        ),
        doubts_pass=f"Swath {listed(short)} lacks three well-spread patches." if short else "",
        doubts_fail=ROUGH_GROUND if len(given) < len(patches) else "",
        sure_value=max((getattr(patch, statistic) for patch in given), default=None),
        evidence=[_table(survey, patches, cell)],
    )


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
