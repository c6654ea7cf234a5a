"""What the result says of the files themselves, whatever the rules ask."""

from contextlib import suppress

from ....specs.evidence import EvidenceTable
from ....specs.evidence_ids import AreaName, ColumnId, EvidenceId
from ....specs.wording import counted, listed
from ..core.connected_cells import simplified
from ..core.evidence import column, table
from ..core.survey import Pending, Survey, Unmeasurable
from ..coverage.data_outline import covered
from ..coverage.water import water_mask, water_polygons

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
