"""Whether a delivery is cut by map sheet, and not on a grid."""

from ..core.memoising import once
from ..core.survey import Survey
from ..paperwork.metadata_agreement import in_degrees
from .bcgs_sheets import cut_by_sheet


@once
def by_map_sheet(survey: Survey) -> bool:
    """Whether every tile has a BCGS map sheet to itself."""
    wkt = survey.frame.plane.wkt
    return wkt is not None and cut_by_sheet(in_degrees([file.hull for file in survey.placed], wkt))
