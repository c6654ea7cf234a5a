"""The centre of a bright target on the ground, from intensity."""

import numpy as np
import shapely
from scipy.spatial import KDTree

from ...core.arrays import Floats, Ints, Mask
from ...core.planes import Planes, moments
from .detection import MIN_POINTS, Detection, NotFoundError, linked, nearest, point_spacing

REACH = 8.0
"""Half the side of the square that is examined."""
CONTRAST = 5.0
"""Deviations of the background by which a target stands out."""
MIN_DEVIATION = 0.02
"""Of the background, as a share of its level, so that rounding in even intensities is no contrast."""
MIN_HITS = 4
WIDEST = 6.0
"""Metres across. A wider bright patch is paving."""
MAX_ELONGATED = 2.5
"""Length over width. A longer one is a road marking, with no centre to speak of."""
MIN_QUALITY = 70.0


def find_target(xyz: Floats, intensity: Floats, swath: Ints) -> Detection:
    """Find the bright target nearest the origin. Raises NotFoundError if there is no clear one."""
    if len(xyz) < MIN_POINTS or (low := _on_the_ground(xyz)).sum() < MIN_POINTS:
        raise NotFoundError("too few single returns on the ground")
    xy, intensity = xyz[low, :2], intensity[low]
    if not np.ptp(intensity):
        raise NotFoundError("intensity is not recorded")
    contrast = _contrast(intensity, swath[low])
    sure = contrast > CONTRAST
    # Halfway between paint and background, a footprint is half on the target.
    bright = contrast > (np.median(contrast[sure]) / 2 if sure.any() else np.inf)
    spacing, hits = point_spacing(xy), np.flatnonzero(bright)
    labels = linked(len(hits), KDTree(xy[hits]).query_pairs(2.2 * spacing, output_type="ndarray"))
    patches = [hits[labels == label] for label in np.flatnonzero(np.bincount(labels, sure[hits]) >= MIN_HITS)]
    found = (_centre(xy, bright, patch, spacing) for patch in patches)
    return nearest([detection for detection in found if detection], "bright target")


def _on_the_ground(xyz: Floats) -> Mask:
    """Without classes: the plane sinks to the lower points, and leaves cars and roofs above it."""
    kept = np.ones(len(xyz), bool)
    for allowed in (0.1, 0.1, 0.1, 0.5):
        plane = Planes.fit(moments(np.zeros(kept.sum(), int), 1, *xyz[kept].T))
        kept = xyz[:, 2] - plane.height(xyz[:, 0], xyz[:, 1]) < allowed
    return kept


def _contrast(intensity: Floats, swath: Ints) -> Floats:
    """Each swath against its own background, since range and gain differ between them."""
    contrast = np.zeros(len(intensity))
    for own in (swath == index for index in np.unique(swath)):
        level = np.median(intensity[own])
        deviation = 1.4826 * np.median(np.abs(intensity[own] - level))
        contrast[own] = (intensity[own] - level) / max(deviation, MIN_DEVIATION * level, 1)
    return contrast


def _centre(xy: Floats, bright: Mask, patch: Ints, spacing: float) -> Detection | None:
    """The centroid of the ground nearest to the patch's points, which uneven density does not pull."""
    hull = shapely.MultiPoint(xy[patch]).convex_hull
    west, south, east, north = hull.buffer(2 * spacing).bounds
    if np.ptp(xy[patch], axis=0).max() > WIDEST:
        return None
    axes = np.linspace(west, east, 100), np.linspace(south, north, 100)
    cells = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
    distance, owner = map(np.asarray, KDTree(xy).query(cells))
    painted = np.isin(owner, patch)
    narrow, wide = np.linalg.eigvalsh(np.cov(cells[painted].T))
    cut_off = distance[painted].max() > 1.8 * spacing or np.abs(xy[patch]).max() > REACH - 2 * spacing
    if cut_off or wide > MAX_ELONGATED**2 * narrow:
        return None
    inside, ring = (shapely.intersects_xy(shape, *xy.T) for shape in (hull, hull.buffer(1 + spacing)))
    quality = 100 * float(min(bright[inside].mean(), 1 - bright[ring & ~inside].mean()))
    # The outline is known to a share of the spacing, at as many places as points lie along it.
    uncertainty = 0.45 * spacing / len(patch) ** 0.25
    centre = cells[painted].mean(axis=0).tolist()
    return Detection(centre[0], centre[1], quality, uncertainty) if quality >= MIN_QUALITY else None
