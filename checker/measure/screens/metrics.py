"""The screens of the surface, as metrics."""

import shapely

from ....specs.measurement import Figure, Measurement
from ....specs.wording import counted, show
from ..core.evidence import MAX_ROWS
from ..core.memoising import once
from ..core.registry import metric
from ..core.survey import Survey
from ..coverage.water import water_polygons
from .cloud import SMALLEST_CLOUD, is_cloud
from .defects import Suspect, in_project, listing
from .ground_gaps import SMALLEST_GAP, is_gap, is_too_wide
from .ground_objects import LOWEST_WALL, MAX_WALLS, raised_objects
from .outliers import ABOVE, BELOW
from .patches import FlaggedPatch
from .surface_analysis import ground_gaps, require_ground, surface_screens

SMALLEST_SCRUB = 100.0
"""Square metres."""
TOO_MANY = "There were more traces than can be kept, so some were not followed up. Check fewer tiles at once."


def _area(patch: FlaggedPatch) -> str:
    return show(round(patch.shape.area), "m2")


def _screened_area(cells: int, side: float) -> list[Figure]:
    return [Figure(name="area screened", value=cells * side**2, unit="m2")]


@once
def clouds(survey: Survey, noise: tuple[int, ...]) -> list[Suspect]:
    found = survey.result(surface_screens(survey, noise))
    tops = [top for top in found.cloud_tops.joined(SMALLEST_CLOUD) if is_cloud(top)]
    defects = [
        Suspect("Cloud", top.shape, f"Over {_area(top)}, all returns hang {top.peak:.0f} m above the land.")
        for top in tops
    ]
    for fog in found.fog.joined(SMALLEST_CLOUD):
        if not any(top.shape.intersection(fog.shape).area > fog.shape.area / 2 for top in tops):
            note = f"Over {_area(fog)}, returns are scattered through {fog.peak:.0f} m of air."
            defects.append(Suspect("Fog, smoke or cloud", fog.shape, note))
    return sorted(defects, key=lambda defect: -defect.shape.area)


@metric("screens.cloud")
def cloud(survey: Survey, noise: tuple[int, ...], buffer: float) -> Measurement:
    analysis = surface_screens(survey, noise)
    found = survey.result(analysis)
    return listing(
        "Cloud and fog",
        f"returns from the air in place of the ground, over {show(SMALLEST_CLOUD, 'm2')} or more",
        in_project(survey, clouds(survey, noise), buffer),
        doubts_pass=TOO_MANY * bool(found.fog.dropped or found.cloud_tops.dropped),
        figures=_screened_area(found.cells, analysis.cell),
    )


@once
def outlier_groups(survey: Survey, noise: tuple[int, ...]) -> list[Suspect]:
    groups = survey.result(surface_screens(survey, noise)).outliers.groups.kept
    defects = []
    for group in sorted(groups, key=lambda group: (-group.sums[0], -abs(group.peak), group.shape.bounds)):
        kind, side = ("High noise", "above") if group.peak > 0 else ("Low noise", "below")
        count = int(group.sums[0])
        note = f"{counted(count, 'point')}, up to {abs(group.peak):.0f} m {side} the surface."
        defects.append(Suspect(kind, group.shape, note, count))
    return defects


@metric("screens.outliers")
def outliers(survey: Survey, noise: tuple[int, ...]) -> Measurement:
    found = survey.result(surface_screens(survey, noise)).outliers
    return listing(
        "Outliers",
        f"points {show(ABOVE, 'm')} above everything nearby or {show(BELOW, 'm')} below the surface",
        outlier_groups(survey, noise),
        found.groups.dropped,
        value=found.high + found.low,
        figures=[Figure(name="high points", value=found.high), Figure(name="low points", value=found.low)],
    )


@once
def objects_in_ground(survey: Survey, noise: tuple[int, ...]) -> tuple[list[Suspect], int]:
    """With the number of those that are too many to outline."""
    analysis = surface_screens(survey, noise)
    found = survey.result(analysis)
    raised, unlisted = raised_objects(found.walls, analysis.cell, MAX_ROWS)
    defects = []
    for patch in raised:
        note = f"{_area(patch)} of smooth ground stands on walls {patch.peak:.1f} m high."
        defects.append(Suspect("Building or bridge", patch.shape, note))
    for patch in found.scrub.joined(SMALLEST_SCRUB):
        # The walls and ridges of houses that stand close together are rough too.
        if not any(other.shape.dwithin(patch.shape, analysis.cell) for other in raised):
            rough, total = patch.sums
            note = f"Over {_area(patch)}, ground points scatter by {total / max(rough, 1):.2f} m in height."
            defects.append(Suspect("Scrub or trees", patch.shape, note))
    return sorted(defects, key=lambda defect: -defect.shape.area), unlisted


@metric("screens.ground_objects")
def ground_objects(survey: Survey, noise: tuple[int, ...], buffer: float) -> Measurement:
    require_ground(survey)
    analysis = surface_screens(survey, noise)
    found = survey.result(analysis)
    defects, unlisted = objects_in_ground(survey, noise)
    return listing(
        "Objects in the ground",
        f"ground on walls of {show(LOWEST_WALL, 'm')} or more, and rough ground "
        f"over {show(SMALLEST_SCRUB, 'm2')} or more",
        in_project(survey, defects, buffer),
        unlisted,
        doubts_pass=TOO_MANY * bool(found.scrub.dropped or found.walls.count > MAX_WALLS),
        figures=_screened_area(found.ground_cells, analysis.cell),
    )


@once
def gaps_in_ground(survey: Survey, noise: tuple[int, ...], catch_all: tuple[int, ...]) -> list[Suspect]:
    found = survey.result(ground_gaps(survey, noise, catch_all))
    kinds = {
        "of smooth surface runs on from the ground": [
            *filter(is_gap, found.bare.joined()),
            *filter(is_too_wide, found.explained.joined()),
        ],
        "is classed as ignored ground": found.ignored.joined(SMALLEST_GAP),
        "is water in one swath, and ground at another height in the next": found.disputed.joined(
            SMALLEST_GAP
        ),
    }
    # Level land looks like calm water, so a polygon of the vendor's could clear any field.
    water = shapely.Polygon() if "water" in survey.from_vendor else water_polygons(survey)
    return [
        Suspect("Ground left out", gap.shape, f"{_area(gap)} {words}.")
        for words, gaps in kinds.items()
        for gap in gaps
        if water.is_empty or (gap.shape - water).area >= SMALLEST_GAP
    ]


@metric("screens.ground_gaps")
def gaps(survey: Survey, noise: tuple[int, ...], catch_all: tuple[int, ...], buffer: float) -> Measurement:
    require_ground(survey)
    found = survey.result(ground_gaps(survey, noise, catch_all))
    return listing(
        "Gaps in the ground",
        f"smooth surfaces of {show(SMALLEST_GAP, 'm2')} or more that meet the ground and have none",
        in_project(survey, gaps_in_ground(survey, noise, catch_all), buffer),
        doubts_pass=TOO_MANY * bool(found.dropped),
    )
