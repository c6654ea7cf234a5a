"""The delivered classes against a reference cloud, points or polygons."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely
from scipy.spatial import KDTree

from ....adapters import crs, las
from ....adapters.class_reference import KnownPlace, find_reference_files, read_known_places
from ....adapters.delivery import POINT_SUFFIXES
from ....specs.errors import InputError, UnreadableFileError
from ....specs.wording import counted, listed, sentences
from ..core.arrays import Floats, Ints, Mask, member
from ..core.blocks import Analysis, Block, Grid
from ..core.las_classes import VEGETATION
from ..core.memoising import once
from ..core.points import PointFilter, Points
from ..core.regions import Bounds, Region
from ..core.registry import input_reader
from ..core.scanning import FileScan, ScanJob
from ..core.store import Window, units
from ..core.survey import Survey
from ..core.tasks import ReadsOtherStores
from ..core.working_plane import Placement
from ..coverage.tested_area import project_area
from .error_counts import NEVER_CLASSIFIED, ClassTest, ClassTestDesign, ErrorCounts, errors_among, outlined
from .nearby import Nearby

SEE_THROUGH = (*VEGETATION, 13, 14, 15, 16)
"""Vegetation, wires and pylons."""
SAME_POINT = 0.02
"""Metres. A cloud that was saved again at a scale of 1 cm still matches."""
REACH_IN_SPACE, REACH_IN_PLAN, INSET = 0.5, 1.0, 0.5
MAX_UNMATCHED = 0.05
CELLS_LISTED = 3
"""For each block."""


@dataclass(frozen=True)
class CompareWithReference(Analysis[ErrorCounts], ReadsOtherStores):
    """Compares each block's classes with the reference clouds, points and polygons."""

    design: ClassTestDesign
    clouds: Nearby[Path]
    places: Nearby[KnownPlace]
    used: tuple[int, ...]
    """The classes that occur in the reference."""
    region: Region | None
    outlines: Region | None
    """Where the design's outlined classes are tested; None for everywhere."""

    def empty(self) -> ErrorCounts:
        return ErrorCounts()

    def other_stores(self, bounds: Bounds) -> list[Path]:
        return self.clouds.touching(self._widened(bounds))

    def _widened(self, bounds: Bounds) -> Bounds:
        (west, south, east, north), reach = bounds, self.design.cell + REACH_IN_PLAN
        return west - reach, south - reach, east + reach, north + reach

    def measure(self, block: Block) -> ErrorCounts:
        counts = ErrorCounts()
        clouds, places = (
            self.other_stores(block.bounds()),
            self.places.touching(self._widened(block.bounds())),
        )
        grid = block.grid(units(self.design.cell))
        if not (clouds or places) or not grid.size:
            return counts
        window = _around(grid)
        points = block.read(window)
        right = np.zeros(len(points), np.uint8)
        _by_polygons(points, places, right)
        if clouds:
            known = Block(block.origin, block.size, 0, tuple(clouds), block.swaths).read(window)
            known = known.take(known["classification"] != NEVER_CLASSIFIED)
            self._offer(counts, grid, known.x, known.y, _by_cloud(points, known, right))
        if spots := [place for place in places if isinstance(place.shape, shapely.Point)]:
            x, y = shapely.get_coordinates([spot.shape for spot in spots]).T
            self._offer(counts, grid, x, y, _by_spots(points, spots, right))
        tested = (right != NEVER_CLASSIFIED) & points.matching(PointFilter(noise=self.design.noise))
        if self.outlines:
            held = tested & member(points["classification"], self.design.outlined_classes)
            tested[held] = self.outlines.contains(points.x[held], points.y[held])
        tested = np.flatnonzero(tested & self._own(grid, points.x, points.y))
        self._count(counts, grid, points.take(tested), right[tested])
        return counts

    def _own(self, grid: Grid, x: Floats, y: Floats) -> Mask:
        column, row = (np.rint(v * units(1)) // grid.step - grid.first[i] for i, v in enumerate((x, y)))
        own: Mask = (column >= 0) & (column < grid.shape[1]) & (row >= 0) & (row < grid.shape[0])
        if self.region:
            own[own] = self.region.contains(x[own], y[own])
        return own

    def _offer(self, counts: ErrorCounts, grid: Grid, x: Floats, y: Floats, matched: Mask) -> None:
        own = self._own(grid, x, y)
        counts.offered += int(own.sum())
        counts.unmatched += int((own & ~matched).sum())

    def _count(self, counts: ErrorCounts, grid: Grid, points: Points, right: Ints) -> None:
        cells, delivered = grid.locate(points)[1], points["classification"]
        errors = errors_among(self.design, self.used)
        pairs = np.bincount(right.astype(np.intp) * 256 + delivered)
        for pair in np.flatnonzero(pairs).tolist():
            counts.add_pair(*divmod(pair, 256), bool(errors.flat[pair]), int(pairs[pair]))
        tested, wrong = grid.count(cells), grid.count(cells[errors[right, delivered]])
        found = [
            (grid.first[0] + column, grid.first[1] + row, int(tested[row, column]), int(wrong[row, column]))
            for row, column in np.argwhere(tested).tolist()
        ]
        for column, row, *numbers in found:
            counts.add_cell(self.design.quarter_of(column, row), *numbers)
        counts.faulty = sorted((cell for cell in found if cell[3]), key=lambda cell: -cell[3])[:CELLS_LISTED]


def _around(grid: Grid) -> Window:
    west, south = (first * grid.step - units(REACH_IN_PLAN) for first in grid.first)
    height, width = (cells * grid.step + 2 * units(REACH_IN_PLAN) for cells in grid.shape)
    return west, south, west + width, south + height


def _nearest(among: Floats, to: Floats, reach: float) -> tuple[Mask, Ints]:
    """Which rows of `to` have a neighbour, and those neighbours."""
    tree = KDTree(among, balanced_tree=False, compact_nodes=False)
    distance, index = tree.query(to, distance_upper_bound=reach)
    return np.isfinite(distance), np.asarray(index)[np.isfinite(distance)]


def _positions(points: Points) -> Floats:
    return np.column_stack([points.x, points.y, points.z])


def _by_cloud(points: Points, known: Points, right: Ints) -> Mask:
    """Fills in `right`, and gives the reference points that were found."""
    found, twins = _nearest(_positions(known), _positions(points), SAME_POINT)
    right[found] = known["classification"][twins]
    matched = np.zeros(len(known), bool)
    matched[twins] = True
    # Reference tiles with a buffer hold some points twice.
    matched[~matched] = _nearest(_positions(known)[matched], _positions(known)[~matched], SAME_POINT)[0]
    return matched


def _seen_from_above(points: Points, code: int) -> Mask:
    """The returns that surely came from a cover: a pulse stops at a roof, and goes on through a tree."""
    if code in SEE_THROUGH:
        return (points["return_number"] == 1) & (points["number_of_returns"] > 1)
    return points.single


def _cover(points: Points, chosen: Ints, code: int) -> Ints:
    """An image does not show how high vegetation is, so any of its classes will do."""
    delivered = points["classification"][chosen]
    return np.where(member(delivered, VEGETATION) & (code in VEGETATION), delivered, code)


def _by_polygons(points: Points, places: list[KnownPlace], right: Ints) -> None:
    # The smallest last, so that a house that is drawn on a field keeps its class.
    for place in sorted((p for p in places if p.shape.area), key=lambda place: -place.shape.area):
        inside = np.flatnonzero(Region(place.shape.buffer(INSET)).contains_sparsely(points.x, points.y))
        right[inside] = NEVER_CLASSIFIED
        inside = inside[_seen_from_above(points, place.code)[inside]]
        inside = inside[Region(place.shape.buffer(-INSET)).contains(points.x[inside], points.y[inside])]
        right[inside] = _cover(points, inside, place.code)


def _by_spots(points: Points, spots: list[KnownPlace], right: Ints) -> Mask:
    """Fills in `right`, and gives the spots that have a point."""
    places = np.column_stack([shapely.get_coordinates([s.shape for s in spots]), [s.height for s in spots]])
    codes, positions = np.array([spot.code for spot in spots]), _positions(points)
    matched, levelled = np.zeros(len(spots), bool), np.isfinite(places[:, 2])
    if levelled.any():
        matched[levelled], nearest = _nearest(positions, places[levelled], REACH_IN_SPACE)
        right[nearest] = codes[matched]
    for code in np.unique(codes[~levelled]).tolist():
        chosen, seen = ~levelled & (codes == code), np.flatnonzero(_seen_from_above(points, code))
        matched[chosen], nearest = _nearest(positions[seen, :2], places[chosen, :2], REACH_IN_PLAN)
        right[seen[nearest]] = _cover(points, seen[nearest], code)
    return matched


@input_reader
@once
def _inputs(survey: Survey) -> tuple[list[ScanJob], list[KnownPlace]]:
    jobs, places = [], []
    for number, path in enumerate(find_reference_files(survey.project.reference)):
        if path.suffix.lower() not in POINT_SUFFIXES:
            places += read_known_places(path, survey.frame.plane)
            continue
        try:
            header = las.read_header(path)
        except UnreadableFileError as error:
            raise InputError(f"{path}: {error}") from error
        store = survey.scratch / f"reference-{number}.points"
        jobs.append(ScanJob(f"reference {path}", path, header, _placement(path, header, survey), store))
    return jobs, places


def _placement(path: Path, header: las.Header, survey: Survey) -> Placement:
    own, plane = crs.describe(header.crs_records), survey.frame.plane
    if not (own.horizontal_wkt and plane.source_wkt):
        return next(iter(survey.frame.placements.values()), Placement())
    if not crs.same_plane(own.horizontal_wkt, plane.source_wkt):
        raise InputError(f"{path} is in {own.name}, and the points are not. Export it in the points' CRS.")
    across = own.metres_per_unit or 1.0
    projection = (own.horizontal_wkt, str(plane.wkt)) if plane.needs_transform(own.horizontal_wkt) else None
    up = own.metres_per_z_unit or (plane.metres_per_z_unit if across == plane.metres_per_unit else across)
    return Placement(across, up, projection)


def _scans(survey: Survey, jobs: list[ScanJob]) -> Iterator[FileScan]:
    for scan in survey.tasks.scans(jobs):
        if scan.unreadable:
            raise InputError(f"{scan.path}: {scan.unreadable}")
        if scan.store_path:
            yield scan


@once
def _reference(survey: Survey) -> tuple[list[FileScan], Nearby[Path], Nearby[KnownPlace], tuple[int, ...]]:
    jobs, places = _inputs(survey)
    scans = list(_scans(survey, jobs))
    stores = [scan.store_path for scan in scans if scan.store_path]
    clouds = Nearby(stores, [scan.hull for scan in scans], [f"{s.sha256} {s.checksum}" for s in scans])
    used = {int(code) for scan in scans for code in np.flatnonzero(scan.tally.classes.sum(axis=0))}
    used |= {place.code for place in places}
    return scans, clouds, Nearby(places, [place.shape for place in places]), tuple(sorted(used))


def by_reference(survey: Survey, design: ClassTestDesign) -> ClassTest:
    """Count the errors against the project's reference."""
    scans, clouds, places, used = _reference(survey)
    region = None if survey.aoi is None else project_area(survey, 0)
    outlines = outlined(survey) if design.outlined_classes else None
    counts = survey.result(CompareWithReference(design, clouds, places, used, region, outlines))
    delivered = {file.sha256 for file in survey.files}
    same = [scan.path.name for scan in scans if scan.sha256 in delivered]
    lost = f"{counts.unmatched:,} of {counted(counts.offered, 'reference point')} match no delivered point."
    many = counts.unmatched > MAX_UNMATCHED * counts.offered
    doubts = sentences(
        f"{lost} Check that the reference has the delivery's positions and heights." * many,
        f"The reference {listed(same)} is a delivered file, byte for byte, and so shows nothing. Give a "
        "corrected copy, from outside the delivery folder."
        if same
        else "",
    )
    return ClassTest("the reference", counts, lost * (bool(counts.unmatched) and not many), doubts)
