"""What the result says of the point files and their areas, whatever the rules ask."""

from contextlib import suppress
from pathlib import Path

from ....specs.evidence import EvidenceTable
from ....specs.evidence_ids import AreaName, ColumnId, EvidenceId
from ....specs.result import FileAccount, PointFile
from ....specs.wording import counted, listed, sentences
from ..core.connected_cells import simplified
from ..core.evidence import column, table
from ..core.scanning import FileScan
from ..core.survey import Pending, Survey, Unmeasurable
from ..coverage.data_outline import covered
from ..coverage.water import water_mask, water_polygons


def describe_header(file: FileScan) -> PointFile:
    described = PointFile(name=file.name, sha256=file.sha256, unreadable=file.unreadable, faults=file.faults)
    fields: dict[str, object] = {"blameless": file.blameless}
    if header := file.header:
        fields |= {"size": header.file_size, "version": header.version, "point_format": header.point_format}
        fields["crs"] = file.crs.name
    return described.model_copy(update=fields)


def describe_file(file: FileScan) -> PointFile:
    """Sum up a scanned file for the result."""
    fields: dict[str, object] = {}
    if not file.unreadable:
        fields = {
            "points": file.tally.count,
            "first_returns": int(file.tally.returns[1].sum()),
            "bounds": file.hull.bounds if file.store_path else None,
            "classes": {
                code: int(count) for code, count in enumerate(file.tally.classes.sum(axis=0)) if count
            },
            "source_ids": file.tally.source_ids,
            "remarks": [remark] if (remark := _why_unmeasured(file)) else [],
        }
    return describe_header(file).model_copy(update=fields)


def _why_unmeasured(file: FileScan) -> str:
    if file.copy_of:
        return f"Holds the same points as {file.copy_of}, and was counted once."
    if file.set_aside:
        return f"{file.set_aside}, so only its format and name were checked."
    if not file.tally.count:
        return "Holds no points."
    if file.raw:
        return "A raw swath, so only its format and name were checked."
    return "" if file.store_path else "In another CRS, so only its format was checked."


def accounts_of(survey: Survey) -> dict[Path, FileAccount]:
    """Say what became of each point file, and of the files that measuring passed over."""
    left_open = {file.name: file.reason for file in survey.unread}
    accounts = {path: FileAccount(name=path.name, remark=why) for path, why in survey.passed_over.items()}
    for file in survey.files:
        remark = file.unreadable or sentences(_why_unmeasured(file), left_open.get(file.name))
        apart = file.tally.count and not (file.store_path or file.is_beside)
        accounts[file.path] = FileAccount(
            name=file.name,
            taken_as=None if file.unreadable else "points, not measured" if remark else "points",
            remark=remark,
            bears_on=["points"] if file.unreadable or apart or file.name in left_open else [],
        )
    return accounts


def notes_on_other_planes(survey: Survey) -> list[str]:
    """Write a note on the files that were not measured because they are in another CRS."""
    if not (apart := [file.name for file in survey.filled if not file.store_path]):
        return []
    return [
        f"{counted(len(apart), 'file')} in another CRS than {survey.frame.name} ({listed(apart)}) cannot "
        "share its grids, and only the format was checked. Check each CRS on its own."
    ]


MAX_CORNERS = 200_000


def notes_on(survey: Survey) -> list[str]:
    """Collect the notes on the whole run: unread files, copies, a missing AOI, swaths and checkpoints."""
    notes = list(survey.frame.notes)
    if broken := [file.name for file in survey.files if file.unreadable]:
        notes.append(
            f"{counted(len(broken), 'file')} could not be read ({listed(broken)}). The values come from "
            "the rest, and no rule passes on them alone."
        )
    if copies := [file.name for file in survey.files if file.copy_of]:
        notes.append(f"Delivered twice, in two formats, and counted once: {listed(copies)}.")
    if survey.aoi is None and survey.placed:
        notes.append("With no AOI (--aoi), areas are the data's own outline, holes included.")
    if survey.swaths.known and survey.swaths.note:
        notes.append(survey.swaths.note)
    return notes + survey.notes + list(survey.checkpoints.notes if survey.checkpoints else ())


def areas_of(survey: Survey) -> EvidenceTable | None:
    """Tabulate the AOI, water and data outline for the maps, as far as the metrics worked them out."""
    shapes = {AreaName.AOI: survey.aoi, AreaName.WATER: water_polygons(survey)}
    with suppress(Pending, Unmeasurable):
        shapes[AreaName.DATA_OUTLINE] = simplified(covered(survey).geometry, 0.25, MAX_CORNERS)
        shapes[AreaName.WATER] = water_mask(survey).certain
    known = {name: shape for name, shape in shapes.items() if shape is not None and not shape.is_empty}
    rows = [(name, shape.area) for name, shape in known.items()]
    if not rows:
        return None
    columns = (column(ColumnId.AREA, "Area"), ("Size", "m2"))
    return table("Areas", "as given or found", columns, rows, list(known.values()), id=EvidenceId.AREAS)
