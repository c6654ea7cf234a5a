"""The raw swath files against the tiles, by source ID."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from ....specs.measurement import Measurement, Place
from ....specs.wording import counted, listed
from ..core.evidence import count_of
from ..core.registry import metric
from ..core.scanning import FileScan
from ..core.survey import Survey, missing
from ..coverage.tested_area import project_area
from ..files.naming_conventions import Unsure
from .file_roles import roles_of
from .folder import folder_of
from .raw_pulses import displacement

NO_RAW_SWATHS = (
    "No raw swaths were found beside the tiles. Supply the whole delivery folder, or name them under "
    "'swath_files' in the project file."
)
NO_IDS = "Some points have source ID 0, so their swath cannot be told. Supply files that record it."


def _raw_swaths(survey: Survey) -> list[FileScan]:
    """Subsets, such as the key points, lie beside the tiles too."""
    beside = [file for file in survey.readable if file.raw and file.tally.count and not file.copy_of]
    named = folder_of(survey).named(str(file.path) for file in beside)
    subsets = {file.path for file in named if "subset" in roles_of(file)}
    return [file for file in beside if file.path not in subsets]


def _points_by_id(files: Iterable[FileScan]) -> Counter[int]:
    points: Counter[int] = Counter()
    for slots in (slots for file in files for slots in file.tally.slots):
        for source, count in slots[["source_id", "count"]].tolist():
            points[int(source)] += int(count)
    return points


def _ids_of(file: FileScan) -> list[int]:
    """Before processing, only the header may carry the ID."""
    return [source or file.las.file_source_id for source in file.tally.source_ids]


def _unlike(survey: Survey, raw: FileScan, source: int, points: int) -> str | None:
    """Why the file is not the raw swath of these points of the tiles."""
    if raw.classified:
        return f"{raw.name} is not raw: {counted(raw.classified, 'point')} in it are classified."
    displaced = displacement(survey, raw, source)
    if raw.tally.count < points and (not displaced or isinstance(displaced, Unsure)):
        return Unsure(f"{raw.name} has {raw.tally.count:,} of its {points:,} points in the tiles.")
    return displaced


@metric("swaths.raw_faults", reads="points")
def raw_faults(survey: Survey) -> Measurement:
    if not (raw := _raw_swaths(survey)):
        raise missing(NO_RAW_SWATHS)
    if 0 in (tiled := _points_by_id(survey.filled)):
        raise missing(NO_IDS)
    holders = defaultdict(list)
    for file in raw:
        for source in _ids_of(file):
            holders[source].append(file)
    sure: list[Place] = []
    doubtful: list[Place] = []
    for source, points in sorted(tiled.items()):
        name, files = f"Swath {source}", holders[source]
        if not files:
            sure.append(
                Place(
                    name=name,
                    note=f"The tiles hold {counted(points, 'point')} of it, but it has no raw file.",
                )
            )
        elif files[1:]:
            sure.append(Place(name=name, note=f"Split over {listed((file.name for file in files), 3)}."))
        elif others := sorted(set(_ids_of(files[0])) - {source}):
            sure.append(Place(name=name, note=f"Shares {files[0].name} with swath {listed(others)}."))
        elif fault := _unlike(survey, files[0], source, points):
            (doubtful if isinstance(fault, Unsure) else sure).append(Place(name=name, note=str(fault)))
    return count_of(
        sure + doubtful,
        note=f"{counted(len(tiled), 'source ID')} in the tiles, against {counted(len(raw), 'raw file')}.",
        doubts_fail="Overlapping tiles, synthetic points or another reference system may explain it.",
        sure_value=len(sure),
    )


@metric("swaths.untiled")
def untiled(survey: Survey, buffer: float) -> Measurement:
    if not (raw := _raw_swaths(survey)):
        return Measurement.not_applicable("No raw swaths lie beside the tiles.")
    tiled = _points_by_id(survey.filled)
    if 0 in tiled or any(0 in _ids_of(file) for file in raw):
        raise missing(NO_IDS)
    # The data's own outline leaves out the very strip that a missing swath would have covered.
    area = project_area(survey, buffer).geometry
    area = area.convex_hull if survey.aoi is None else area
    return count_of(
        (
            Place(name=file.name, note=f"No tile holds swath {listed(absent)}.")
            for file in raw
            if (absent := [source for source in _ids_of(file) if source not in tiled])
            and (file.crs.horizontal_wkt != survey.frame.plane.wkt or file.hull.intersects(area))
        ),
        note=f"Of {counted(len(raw), 'raw file')}.",
    )
