"""Whether the data reaches all the ground that it should."""

from ....specs.measurement import Figure, Measurement
from ....specs.wording import show
from ..core.evidence import POSITION, place_at, spot, table
from ..core.regions import polygons_of
from ..core.registry import metric
from ..core.survey import Survey
from ..swaths.sidelap import swath_width
from .data_outline import covered, mean_spacing
from .exclusions import DOUBTFUL_GROUND
from .tested_area import less_water, project_area
from .water import certain_and_possible, may_hold_water


@metric("area.size")
def size(survey: Survey) -> Measurement:
    region = project_area(survey, 0)
    return Measurement(value=region.area / 1e6, note=f"Of {region.words}.")


@metric("water.present")
def water_present(survey: Survey) -> Measurement:
    return Measurement(value=may_hold_water(survey, project_area(survey, 0)))


@metric("coverage.share")
def coverage(survey: Survey, buffer: float, swath_widths: float, tolerance: float) -> Measurement:
    if survey.aoi is None:
        return Measurement.missing("No AOI was given. Supply its polygon with --aoi.")
    width, width_known = swath_width(survey) if swath_widths else (0.0, True)
    region = less_water(survey, project_area(survey, round(buffer + swath_widths * width, 1)))
    reach = max(tolerance, 3 * mean_spacing(survey)) / 2
    certain, possible = certain_and_possible(survey)
    uncovered = region.geometry - covered(survey).geometry - certain.with_shore.geometry
    wide = uncovered.buffer(-reach).buffer(reach, join_style="mitre").intersection(uncovered)
    dry = wide.difference(possible.with_shore.geometry)
    gaps = sorted(polygons_of(wide), key=lambda gap: -gap.area)
    rows = [(number, gap.area, *spot(gap)) for number, gap in enumerate(gaps, 1)]
    return Measurement(
        value=100 * (1 - wide.area / region.area),
        note=f"Of {region.words}. Gaps narrower than {show(2 * reach, 'm')} do not count.",
        doubts_pass="" if width_known else "No swath shows its full width, so the buffer may be too narrow.",
        doubts_fail=DOUBTFUL_GROUND if dry.area < wide.area else "",
        sure_value=100 * (1 - dry.buffer(-reach).buffer(reach, join_style="mitre").area / region.area),
        places=[place_at(gap, f"Gap {n}", note=f"{show(gap.area, 'm2')}.") for n, gap in enumerate(gaps, 1)],
        figures=[Figure(name="not covered", value=wide.area, unit="m2")],
        evidence=[table("Gaps", region.words, ("Gap", ("Area", "m2"), *POSITION), rows, gaps)]
        if gaps
        else [],
    )
