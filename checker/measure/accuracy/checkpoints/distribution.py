"""How the checkpoints are laid out: their test sites, spacing and quadrants."""

import math

import numpy as np
import shapely
from scipy.spatial import KDTree

from .....adapters.checkpoints import Checkpoint
from .....specs.evidence import EvidenceTable
from .....specs.evidence_ids import EvidenceId
from .....specs.measurement import Measurement, Place
from .....specs.wording import counted, listed, show
from ...core.evidence import place_at, table, worst_of
from ...core.registry import metric
from ...core.survey import Survey, missing
from ...coverage.tested_area import project_area
from ..residuals import OFF_THE_DATA, distinct, place_of, point_residuals, required_checkpoints
from .test_sites import CheckpointSite, diagonal, find_sites, positions, rectangle_about, separate, whole_area

Classes = tuple[int, ...]
GUESSED = (
    "The sites were inferred from the positions. Settle it with a column 'site' in the checkpoint table."
)
HUDDLED = "All the checkpoints together span less than half of the area."
NEAR = 0.25
"""Of the side of the square that one site serves. Sites that lie closer sample one place."""
CLOSE_TOGETHER = "Some sites lie close together, and count as one unless a person finds that they differ."


def _layout(survey: Survey, cover: str, site: float | None) -> tuple[list[CheckpointSite], dict[str, object]]:
    """The sites, and what a measurement on them says beside its value."""
    # A checkpoint off the data tests nothing, and must not fill a quadrant.
    points = [point for point in required_checkpoints(survey, cover) if survey.files_at(point.x, point.y)]
    if not points:
        raise missing(OFF_THE_DATA)
    area = project_area(survey, 0)
    if site is None:
        sites, method = whole_area(points, area.geometry), f"In the rectangle about {area.words}"
        return sites, {"note": f"{method}.", "evidence": [_table(sites, method)]}
    sites, method = find_sites(points, site), f"In the rectangle about each site of up to {show(site, 'km2')}"
    # A site's rectangle is drawn about its own checkpoints, so a huddle would look well spread in it.
    span = diagonal(rectangle_about(shapely.MultiPoint(positions(points))))
    return sites, {
        "note": f"{method}.",
        "doubts_pass": HUDDLED if 2 * span < diagonal(rectangle_about(area.geometry)) else "",
        "doubts_fail": _guesswork(survey, points, site),
        "evidence": [_table(sites, method)],
    }


def _guesswork(survey: Survey, points: list[Checkpoint], site: float) -> str:
    """Unnamed sites are beyond doubt only where there can be just one."""
    unnamed = [point for point in points if not point.site]
    if not unnamed:
        return ""
    square_metres = max(project_area(survey, 0).area, np.ptp(positions(unnamed), axis=0).max() ** 2)
    return GUESSED if square_metres > site * 1e6 else ""


def _table(sites: list[CheckpointSite], method: str) -> EvidenceTable:
    columns = ("Site", ("Checkpoints", "count"), "By land cover", "By quadrant", ("Diagonal", "m"))
    rows = [
        (site.name, len(site.points), _by_class(site), listed(site.quadrant_counts()), site.diagonal)
        for site in sites
    ]
    return table(
        "Test sites",
        method,
        columns,
        rows,
        [site.rectangle.buffer(0.5, 1) for site in sites],
        id=EvidenceId.TEST_SITES,
    )


def _by_class(site: CheckpointSite) -> str:
    return listed((f"{len(members)} {name}" for name, members in site.classes.items()), 20)


@metric("checkpoints.spacing")
def spacing(survey: Survey, cover: str, site: float | None) -> Measurement:
    sites, fields = _layout(survey, cover, site)
    places = [place for each in sites for place in _nearest_neighbours(each)]
    if not places:
        raise missing("No two checkpoints share a land cover and a site. Add some with --checkpoints.")
    return worst_of(places, True, **fields)


def _nearest_neighbours(site: CheckpointSite) -> list[Place]:
    places = []
    for members in (members for members in site.classes.values() if len(members) > 1):
        distances, neighbours = map(np.asarray, KDTree(positions(members)).query(positions(members), k=2))
        for point, distance, near in zip(members, distances[:, 1].tolist(), neighbours, strict=True):
            other = next(members[index] for index in near if members[index] != point)
            share = 100 * distance / site.diagonal if distance else 0.0
            places.append(place_of(point, share, f"{show(distance, 'm')} from {other.id}."))
    return places


@metric("checkpoints.quadrant_share")
def quadrant_share(survey: Survey, cover: str, site: float | None) -> Measurement:
    sites, fields = _layout(survey, cover, site)
    counts = [(each, each.quadrant_counts()) for each in sites]
    places = [
        place_at(each.rectangle, each.name, 100 * min(found) / sum(found), f"By quadrant: {listed(found)}.")
        for each, found in counts
    ]
    return worst_of(places, True, **fields)


@metric("checkpoints.sites")
def full_sites(
    survey: Survey,
    cover: str,
    returns: str,
    classes: Classes,
    noise: Classes,
    site: float | None,
    least: float,
) -> Measurement:
    points = point_residuals(survey, cover, returns, classes, noise).used
    site = site or math.inf
    sites = find_sites(points, site)
    full, places = [], []
    for each in sites:
        if _has_enough(each, least):
            full.append(each)
        else:
            places.append(place_at(each.rectangle, each.name, note=f"Holds {_by_class(each)}."))
    not_overlapping = separate(full, 0)
    apart = separate(full, 0 if math.isinf(site) else NEAR * 1000 * math.sqrt(site))
    for each in full:
        if each not in apart:
            places.append(place_at(each.rectangle, each.name, note="On or beside another site."))
    guessed = _guesswork(survey, points, site)
    return Measurement(
        value=len(apart),
        note=f"Of {counted(len(sites), 'site')}, counting the checkpoints at which the points give a height.",
        doubts_fail=guessed or (CLOSE_TOGETHER if len(apart) < len(not_overlapping) else ""),
        sure_value=len(points) // max(1, least) if guessed else len(not_overlapping),
        places=places,
        evidence=[_table(sites, f"Usable checkpoints of cover {cover}")] if sites else [],
    )


def _has_enough(site: CheckpointSite, least: float) -> bool:
    """Whether each land-cover class of a site has at least so many separate marks."""
    for members in site.classes.values():
        marks = distinct([(point.x, point.y) for point in members])
        if marks < least:
            return False
    return True
