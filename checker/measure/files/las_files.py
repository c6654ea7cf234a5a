"""Integrity, headers and formats of the point files."""

from collections import Counter
from collections.abc import Callable

from ....specs.measurement import Measurement, Place
from ....specs.wording import listed, show
from ..core.evidence import count_of, faulty_files, found_in, worst_of
from ..core.registry import metric
from ..core.scanning import FileScan
from ..core.survey import Survey
from .gps_time import time_kind


@metric("las.unreadable", reads="nothing")
def unreadable(survey: Survey) -> Measurement:
    damaged = faulty_files(survey.files, lambda file: None if file.blameless else file.unreadable)
    # What may be sound is no fault of the delivery, and no pass either.
    unread = [Place(name=file.name, note=str(file.unreadable)) for file in survey.files if file.blameless]
    return damaged.model_copy(update={"partial": bool(unread), "suspects": unread})


@metric("las.header_faults", reads="nothing")
def header_faults(survey: Survey) -> Measurement:
    def fault(file: FileScan) -> str | None:
        return " ".join(file.faults) if file.header or file.blameless else file.unreadable

    measurement = faulty_files(survey.files, fault)
    # Counts and bounds can be compared only with points that decode.
    return measurement.model_copy(update={"partial": len(survey.readable) < len(survey.files)})


@metric("las.header_blanks", reads="headers")
def header_blanks(survey: Survey) -> Measurement:
    def blanks(file: FileScan) -> str | None:
        header = file.las
        filled = {
            "system": header.system.strip(),
            "software": header.software.strip(),
            "date": all(header.created),
        }
        names = [name for name, value in filled.items() if not value]
        return f"No {listed(names)} in the header." if names else None

    return faulty_files(survey.readable, blanks)


@metric("las.version", reads="headers")
def version(survey: Survey) -> Measurement:
    return found_in(survey.readable, lambda file: [file.las.version])


@metric("las.point_format", reads="headers")
def point_format(survey: Survey) -> Measurement:
    return found_in(survey.readable, lambda file: [file.las.point_format])


@metric("las.compression", reads="headers")
def compression(survey: Survey) -> Measurement:
    return found_in(survey.readable, lambda file: ["LAZ" if file.las.compressed else "LAS"])


@metric("las.file_size", reads="headers")
def file_size(survey: Survey, unpacked: bool) -> Measurement:
    def sized(file: FileScan) -> Place:
        header = file.las
        if not (unpacked and header.compressed):
            return Place(name=file.name, value=header.file_size / 1e9)
        as_las = header.points_start + header.point_count * header.record_length
        return Place(name=file.name, value=as_las / 1e9, note="Once unpacked.")

    return worst_of(map(sized, survey.readable))


@metric("las.gps_time", reads="points")
def gps_time(survey: Survey) -> Measurement:
    return found_in(survey.filled, lambda file: [time_kind(file)])


@metric("las.empty_fields", reads="points")
def empty_fields(survey: Survey, fields: tuple[str, ...]) -> Measurement:
    # One tile may lie wholly at nadir or away from any edge, so these are judged on the whole delivery.
    often_zero = {"scan_angle", "scan_direction", "edge_of_flight_line"}
    places = []
    for name in fields:
        without = [file.name for file in survey.filled if not file.tally.recorded[name]]
        if len(without) >= (len(survey.filled) if name in often_zero else 1):
            places.append(Place(name=name.replace("_", " "), note=f"Not recorded in {listed(without, 3)}."))
    return count_of(places)


@metric("las.waveform_faults", reads="headers")
def waveform_faults(survey: Survey) -> Measurement:
    def fault(file: FileScan) -> str | None:
        if file.las.waveform == "internal":
            return "The waveforms are inside the file."
        beside = (file.path.with_suffix(suffix) for suffix in (".wdp", ".WDP", ".wdz", ".WDZ"))
        return None if any(path.is_file() for path in beside) else "No .wdp file lies beside it."

    if files := [file for file in survey.readable if file.las.waveform != "none"]:
        return faulty_files(files, fault)
    return Measurement.not_applicable("No file has waveforms.")


@metric("las.differences", reads="points")
def differences(survey: Survey) -> Measurement:
    properties: dict[str, Callable[[FileScan], object]] = {
        "LAS version": lambda file: file.las.version,
        "point format": lambda file: file.las.point_format,
        "scale": lambda file: " ".join(f"{step:g}" for step in file.las.scales),
        "CRS": _crs_by_meaning,
        "GPS time": time_kind,
    }
    places = []
    for name, of in properties.items():
        (usual, _), *others = Counter(of(file) for file in survey.filled).most_common()
        if others:
            odd = [f"{file.name} ({of(file)})" for file in survey.filled if of(file) != usual]
            places.append(Place(name=name, note=f"Mostly {usual}, but not in {listed(odd, 3)}."))
    return count_of(places)


def _crs_by_meaning(file: FileScan) -> str:
    crs = file.crs
    parts = (
        crs.horizontal_datum,
        crs.epoch,
        crs.projection,
        crs.utm_zone,
        crs.horizontal_unit,
        crs.vertical_datum,
    )
    return show([part for part in parts if part])
