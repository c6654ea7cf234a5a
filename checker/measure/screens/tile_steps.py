"""Steps in height where two tiles of points meet."""

from ....specs.measurement import Measurement
from ....specs.wording import counted, show
from ..classification.seams import height_steps, seams_analysis, seams_of
from ..core.las_classes import GROUND
from ..core.registry import metric
from ..core.survey import Survey
from .defects import listing
from .steps import MIN_STATIONS


@metric("screens.tile_steps")
def tile_steps(survey: Survey, classes: tuple[int, ...], step: float) -> Measurement:
    if not (edges := len(seams_of(survey).items)):
        return Measurement.not_applicable("No two tiles meet edge to edge.")
    strips = survey.result(seams_analysis(survey, classes or (GROUND,)))
    tested = sum(len(found.steps) >= MIN_STATIONS for found in strips.values())
    if not tested:
        return Measurement.not_applicable("No edge of a tile has ground on both sides.")
    method = f"steps of over {show(step, 'm')} in the ground where tiles meet"
    note = f"Sought: {method}, along {tested:,} of {counted(edges, 'edge')}."
    note += " The rest have too little ground in the project's area." * (tested < edges)
    return listing("Steps between tiles", method, height_steps(strips, step), note=note)
