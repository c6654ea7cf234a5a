"""The names of the point files."""

from ....specs.measurement import Measurement
from ..findings import faulty_files
from ..frame.registry import metric
from ..frame.scanning import FileScan
from ..frame.survey import Survey
from ..gps_time import days_flown
from ..naming import LATER_THAN_FLOWN, Content, name_fault


@metric("names.faults", reads="headers")
def name_faults(survey: Survey, patterns: tuple[str, ...], corner_unit: float) -> Measurement:
    survey_days = sorted({day for file in survey.filled for day in days_flown(file)})

    def fault(file: FileScan) -> str | None:
        content = Content(
            shape=file.hull if file.store_path else None,
            plane_wkt=survey.frame.plane.wkt,
            zone=file.crs.utm_zone,
            days=days_flown(file),
            survey_days=survey_days,
            source_ids=file.tally.source_ids,
            corner_unit=corner_unit,
        )
        return name_fault(file.path.name, patterns, content)

    note = "" if survey_days else "The GPS times give no date, so dates in the names were not compared."
    measurement = faulty_files(survey.readable, fault, note=note)
    if all(place.note.startswith(LATER_THAN_FLOWN) for place in measurement.places):
        doubt = "Other tiles of the project may have been flown later."
        return measurement.model_copy(update={"doubts_fail": doubt})
    return measurement
