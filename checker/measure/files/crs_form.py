"""How each point file writes its reference system down."""

from ....adapters.crs.epsg import cited_code, has_published_twin, is_defined_as
from ....adapters.crs.names import FOOT, US_FOOT
from ....adapters.crs.wkt_form import form_faults
from ....adapters.las.wkt_text import written_wkt
from ....specs.errors import UnreadableFileError
from ....specs.measurement import Measurement, Place
from ....specs.wording import listed, sentences
from ..core.evidence import faulty_files
from ..core.memoising import once
from ..core.registry import metric
from ..core.scanning import FileScan
from ..core.survey import Survey, missing
from ..rasters.faults import FaultyPlace, count_faults

NOT_FOUND = "A published CRS under unusual names may not have been recognised."


@once
def _written(survey: Survey) -> dict[str, str | None]:
    texts = {}
    for file in survey.primary:
        try:
            texts[file.name] = written_wkt(file.path, file.las)
        except UnreadableFileError as error:
            raise missing(f"{file.name}: {error}") from None
    return texts


@metric("crs.wkt_faults", reads="headers")
def wkt_faults(survey: Survey, form: tuple[str, ...]) -> Measurement:
    def fault(file: FileScan) -> str:
        text = _written(survey)[file.name]
        return sentences(*form_faults(text, form)) if text else "It has no WKT record."

    return faulty_files(survey.primary, fault)


@metric("crs.surplus_records", reads="headers")
def surplus_records(survey: Survey) -> Measurement:
    def fault(file: FileScan) -> str:
        records = file.las.crs_records
        live = ["WKT" if record.official else "a libLAS copy of the WKT" for record in records.wkts]
        live += ["GeoTIFF keys"] * bool(records.geo_keys)
        alone = live == ["WKT"]
        return sentences(
            "" if alone else f"In force: {listed(live) or 'nothing'}.",
            "" if records.wkt_flag else "The header's WKT bit is not set.",
        )

    return faulty_files(survey.primary, fault)


@metric("crs.unpublished", reads="headers")
def unpublished(survey: Survey) -> Measurement:
    def fault(file: FileScan) -> FaultyPlace | None:
        if not file.crs.horizontal_wkt:
            return FaultyPlace(Place(name=file.name, note="It states no horizontal CRS."))
        if code := cited_code(_written(survey)[file.name] or ""):
            note = f"It cites EPSG:{code[:20]}, but defines another CRS."
            return None if is_defined_as(file.crs, code) else FaultyPlace(Place(name=file.name, note=note))
        note = f"No EPSG CRS was found that is the same as {file.crs.name}."
        return (
            None if has_published_twin(file.crs) else FaultyPlace(Place(name=file.name, note=note), NOT_FOUND)
        )

    return count_faults(filter(None, map(fault, survey.primary)))


@metric("crs.mixed_units", reads="headers")
def mixed_units(survey: Survey) -> Measurement:
    def fault(file: FileScan) -> str | None:
        across, up = file.crs.horizontal_unit, file.crs.vertical_unit
        return f"Positions: {across}. Heights: {up}." if across and up and across != up else None

    silent = [
        file.name for file in survey.primary if not (file.crs.horizontal_unit and file.crs.vertical_unit)
    ]
    doubt = f"A unit is not stated in {listed(silent, 3)}." if silent else ""
    return faulty_files(survey.primary, fault, doubts_pass=doubt)


@metric("crs.in_feet", reads="headers")
def in_feet(survey: Survey) -> Measurement:
    return Measurement(value=any(f.crs.horizontal_unit in (FOOT.name, US_FOOT.name) for f in survey.primary))
