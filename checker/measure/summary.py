"""What the result says of the files themselves, whatever the rules ask."""

from contextlib import suppress

from ...specs.evidence import EvidenceTable
from ...specs.result import PointFile
from ...specs.wording import counted, listed
from .core.scanning import FileScan
from .core.survey import Pending, Survey, Unmeasurable
from .coverage.pieces import simplified
from .coverage.water import water_mask, water_polygons
from .findings import table
from .ground.outline import covered

MOST_CORNERS = 200_000


def describe_file(file: FileScan) -> PointFile:
    described = PointFile(name=file.name, sha256=file.sha256, unreadable=file.unreadable, faults=file.faults)
    fields: dict[str, object] = {}
    if header := file.header:
        fields |= {"size": header.file_size, "version": header.version, "point_format": header.point_format}
        fields["crs"] = file.crs.name
    if not file.unreadable:
        remarks = {
            f"Holds the same points as {file.copy_of}, and was counted once.": file.copy_of,
            "Holds no points.": not file.tally.count,
            "A raw swath, so only its format and name were checked.": file.raw,
            "In another CRS, so only its format was checked.": file.tally.count
            and not (file.store_path or file.raw),
        }
        fields |= {
            "points": file.tally.count,
            "first_returns": int(file.tally.returns[1].sum()),
            "bounds": file.hull.bounds if file.store_path else None,
            "classes": {
                code: int(count) for code, count in enumerate(file.tally.classes.sum(axis=0)) if count
            },
            "source_ids": file.tally.source_ids,
            "remarks": [remark for remark, holds in remarks.items() if holds],
        }
    return described.model_copy(update=fields)


def notes_on(survey: Survey) -> list[str]:
    notes = list(survey.frame.notes)
    if broken := [file.name for file in survey.files if file.unreadable]:
        notes.append(
            f"{counted(len(broken), 'file')} could not be read ({listed(broken)}). The figures come from "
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
    """For the maps. The outline and the water mask are there only if some metric needed them."""
    shapes = {"AOI": survey.aoi, "Water": water_polygons(survey)}
    with suppress(Pending, Unmeasurable):
        shapes["Data outline"] = simplified(covered(survey).geometry, 0.25, MOST_CORNERS)
        shapes["Water"] = water_mask(survey).certain
    known = {name: shape for name, shape in shapes.items() if shape is not None and not shape.is_empty}
    rows = [(name, shape.area) for name, shape in known.items()]
    return (
        table("Areas", "as given or found", ("Area", ("Size", "m2")), rows, list(known.values()))
        if rows
        else None
    )
