"""The coordinate reference system that each file states, part by part."""

from collections.abc import Callable

from ....adapters.crs import CrsDescription, height_kind, same_plane
from ....specs.measurement import Measurement, Place
from ....specs.wording import counted, listed
from ..core.evidence import faulty_files, found_in
from ..core.registry import metric
from ..core.scanning import FileScan
from ..core.survey import Survey

Part = Callable[[CrsDescription], str | None]


@metric("crs.faults", reads="headers")
def faults(survey: Survey, encoding: str) -> Measurement:
    def fault(file: FileScan) -> str | None:
        if file.crs.state != "stated":
            return file.crs.problem
        if not file.crs.horizontal_datum and not file.crs.horizontal_wkt:
            return "It states no horizontal CRS."
        return "It has no WKT record." if encoding == "wkt" and not file.crs.has_wkt else None

    return faulty_files(survey.primary, fault)


@metric("crs.incomplete", reads="headers")
def incomplete(survey: Survey, parts: tuple[str, ...]) -> Measurement:
    def fault(file: FileScan) -> str | None:
        absent = [part for part in parts if not getattr(file.crs, part.replace(" ", "_"))]
        return f"It states no {listed(absent)}." if absent else None

    return faulty_files(survey.primary, fault)


def _doubted(survey: Survey, measurement: Measurement) -> Measurement:
    if torn := [file.name for file in survey.primary if file.crs.state == "conflicting"]:
        doubt = f"The CRS records of {listed(torn, 3)} contradict each other."
        return measurement.model_copy(update={"doubts_pass": doubt})
    return measurement


def _required(survey: Survey, part: Part) -> Measurement:
    """For what every CRS has. A file without it has no CRS to speak of."""
    return _doubted(survey, found_in(survey.primary, lambda file: [part(file.crs) or "none"]))


def _optional(survey: Survey, part: Part, name: str) -> Measurement:
    """For what a sound CRS may leave out."""
    stated = found_in(survey.primary, lambda file: filter(None, [part(file.crs)]))
    if not (silent := [Place(name=file.name) for file in survey.primary if not part(file.crs)]):
        return _doubted(survey, stated)
    which = f"{len(silent)} of {counted(len(survey.primary), 'file')}" if stated.value else "The files"
    return Measurement(
        status="unstated",
        value=stated.value or None,
        note=f"{which} state no {name}, so a person must confirm it.",
        places=stated.places + silent if stated.value else [],
    )


@metric("crs.horizontal_datum", reads="headers")
def horizontal_datum(survey: Survey) -> Measurement:
    return _required(survey, lambda crs: crs.horizontal_datum)


@metric("crs.projection", reads="headers")
def projection(survey: Survey) -> Measurement:
    return _required(survey, lambda crs: crs.projection)


@metric("crs.units", reads="headers")
def units(survey: Survey) -> Measurement:
    def of(file: FileScan) -> set[str]:
        return {file.crs.horizontal_unit or "none", *filter(None, [file.crs.vertical_unit])}

    return _doubted(survey, found_in(survey.primary, lambda file: sorted(of(file))))


@metric("crs.vertical_datum", reads="headers")
def vertical_datum(survey: Survey) -> Measurement:
    return _optional(survey, lambda crs: crs.vertical_datum, "vertical datum")


@metric("crs.heights", reads="headers")
def heights(survey: Survey) -> Measurement:
    return _optional(survey, height_kind, "known vertical datum")


@metric("crs.epoch", reads="headers")
def epoch(survey: Survey) -> Measurement:
    return _optional(survey, lambda crs: crs.epoch, "epoch")


@metric("crs.geoid", reads="headers")
def geoid(survey: Survey) -> Measurement:
    return _optional(survey, lambda crs: crs.geoid, "geoid model")


@metric("crs.zones", reads="headers")
def zones(survey: Survey) -> Measurement:
    measurement = found_in(survey.primary, lambda file: filter(None, [file.crs.utm_zone]))
    return (
        _doubted(survey, measurement)
        if measurement.value
        else Measurement.not_applicable("No file is in UTM.")
    )


@metric("crs.count", reads="headers")
def count(survey: Survey) -> Measurement:
    examples: dict[str, FileScan] = {}
    for wkt, file in {file.crs.horizontal_wkt: file for file in reversed(survey.primary)}.items():
        if not wkt:
            return Measurement.missing("Some files state no usable CRS. Supply files that do.")
        if not any(same_plane(wkt, other) for other in examples):
            examples[wkt] = file
    places = [Place(name=file.name, note=file.crs.name) for file in examples.values()]
    return Measurement(value=len(examples), places=places)
