"""From a project to a survey: reads the small inputs first, so that a slip in one shows at once."""

from collections.abc import Collection, Iterable
from pathlib import Path

import numpy as np
import shapely

from ....adapters import crs, las
from ....adapters.checkpoints import read_checkpoints
from ....adapters.delivery import find_point_files
from ....adapters.vectors import read_polygons
from ....adapters.zipped import archive_of
from ....specs.errors import InputError, UnreadableFileError
from ....specs.project import LayerRole, Project
from ..core.regions import Bounds
from ..core.registry import input_readers
from ..core.scanning import FileScan, ScanJob
from ..core.survey import Survey
from ..core.working_plane import Frame, choose_frame
from ..files.layer_choice import layer_choice
from ..files.point_sets import choose_point_set, is_asked_for


def open_survey(project: Project, scratch: Path) -> tuple[Survey, list[ScanJob]]:
    """A survey that so far holds only the files without a header, and the jobs that read the others."""
    paths = find_point_files([*project.points, *project.swath_files])
    headers, headless = {}, []
    for name, path in paths.items():
        try:
            headers[name] = las.read_header(path)
        except UnreadableFileError as error:
            headless.append(FileScan(name, path, unreadable=str(error), blameless=error.blameless))
    raw = raw_swaths(project)
    tiles = {name: header for name, header in headers.items() if paths[name] not in raw}
    datums = {name: crs.describe(header.crs_records).vertical_datum for name, header in tiles.items()}
    frame = choose_frame(
        tiles, project.crs, {n for n in tiles if is_asked_for(project.point_set, n, datums[n])}
    )
    survey = Survey(project, frame, headless, scratch=scratch)

    def polygons(path: str, role: LayerRole) -> list[shapely.Polygon]:
        choice = layer_choice(project, role)
        return read_polygons(Path(path), frame.plane, choice, survey.notes, water=role == "water")

    if project.aoi:
        survey.aoi = shapely.union_all(polygons(project.aoi, "aoi"))
    if project.test_areas:
        survey.test_areas = polygons(project.test_areas, "test_areas")
    survey.water = [polygon for path in project.water for polygon in polygons(path, "water")]
    _read_checkpoints(survey, headers)
    for read in input_readers(project):
        read(survey)
    jobs = [
        ScanJob(name, paths[name], header, frame.placements.get(name), scratch / f"{number}.points")
        for number, (name, header) in enumerate(headers.items())
    ]
    return survey, jobs


def _read_checkpoints(survey: Survey, headers: dict[str, las.Header]) -> None:
    if source := survey.project.checkpoint_source:
        frame = survey.frame
        survey.checkpoints = read_checkpoints(Path(source.file), source, frame.plane, _extent(headers, frame))


def add_scans(survey: Survey, scans: Iterable[FileScan], datums: Collection[str] = ()) -> None:
    """Add the scanned files to a survey, and choose those to measure. The standards accept the `datums`."""
    survey.files = sorted([*survey.files, *scans], key=lambda file: file.name)
    raw = raw_swaths(survey.project)
    for file in survey.files:
        file.raw = file.path in raw
    _mark_copies(survey.files)
    plane = survey.frame.plane
    choose_point_set(
        survey, [file for file in survey.files if file.tally.count and not file.is_beside], datums
    )
    if survey.frame.plane != plane:  # the set's heights may call for another column, or another unit
        _read_checkpoints(survey, {file.name: file.las for file in survey.files if file.header})
    hulls = [file.hull for file in survey.placed]
    checked = {
        survey.project.aoi: survey.aoi,
        survey.project.test_areas: shapely.MultiPolygon(survey.test_areas),
    }
    for path, geometry in checked.items():
        if path and hulls and not shapely.intersects(geometry, shapely.envelope(hulls)).any():
            raise InputError(
                f"{path}: it does not touch the points, which lie around x {hulls[0].centroid.x:.0f}, "
                f"y {hulls[0].centroid.y:.0f}. Check that it is the right file and states its CRS."
            )


def raw_swaths(project: Project) -> set[Path]:
    """Return the files that the project names as raw swaths."""
    return set(find_point_files(project.swath_files).values()) if project.swath_files else set()


def _extent(headers: dict[str, las.Header], frame: Frame) -> Bounds | None:
    corners = [
        placement.corners(headers[name])
        for name, placement in frame.placements.items()
        if headers[name].point_count
    ]
    corners = [pair for pair in corners if np.isfinite(pair).all()]
    if not corners:
        return None
    x, y = np.concatenate(corners, axis=1)
    return float(x.min()), float(y.min()), float(x.max()), float(y.max())


def _mark_copies(files: list[FileScan]) -> None:
    """A tile that comes as both LAS and LAZ, or zipped and unzipped, covers its ground once."""
    originals: dict[object, FileScan] = {}
    for file in files:
        if not file.unreadable and file.tally.count:
            stem = file.path.name.lower().removesuffix(file.path.suffix.lower()).removesuffix(".copc")
            # The same points in other heights are no copy.
            level = np.sort(file.fingerprint.points["z"]).tobytes()
            original = originals.setdefault(
                (stem, file.tally.classes.tobytes(), file.hull.bounds, level), file
            )
            renamed = original.path.name.lower() != file.path.name.lower()
            if renamed or bool(archive_of(original.path)) != bool(archive_of(file.path)):
                file.copy_of = original.name
