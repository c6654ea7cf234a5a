"""XML metadata: that it is there, is complete, and tells the truth about the points."""

from collections.abc import Iterator

import shapely
from shapely.geometry.base import BaseGeometry

from ....adapters.delivery import DeliveredFile
from ....adapters.documents.metadata import NSDI, MetadataRecord, element_key
from ....adapters.documents.placeholders import is_placeholder
from ....specs.errors import InputError
from ....specs.measurement import Measurement, Place
from ....specs.wording import counted, listed
from ..core.evidence import count_of, table
from ..core.registry import metric
from ..core.survey import Survey, missing
from ..files.gps_time import days_flown
from . import metadata_agreement
from .deliverable_evidence import deliverables_table
from .file_roles import roles_of
from .folder import SUPPLY, Folder, about, folder_of
from .metadata_subjects import is_delivered, subject_of

Records = dict[DeliveredFile, MetadataRecord]
_OF_THE_WHOLE = ("project", "points", None)


def _records(folder: Folder, schema: str) -> Records:
    return {file: record for file, record in folder.records.items() if schema in record.schemas}


def _required(folder: Folder, schema: str) -> Records:
    if records := _records(folder, schema):
        return records
    raise missing(f"There is no {schema} record. {SUPPLY}, with its XML metadata.")


def _main(records: Records) -> Records:
    """Those of the project and its points. A GIS also leaves a slighter record beside each layer."""
    return {f: record for f, record in records.items() if subject_of(f, record) in _OF_THE_WHOLE}


@metric("metadata.undescribed", reads="nothing")
def undescribed(survey: Survey, schema: str, subjects: tuple[str, ...]) -> Measurement:
    folder = folder_of(survey)
    if not folder.whole:
        raise missing(f"{SUPPLY}, with its XML metadata.")
    described: dict[DeliveredFile, str | None] = {}
    unusable = []
    for file, record in _records(folder, schema).items():
        if is_placeholder(record.title) or is_placeholder(record.abstract):
            unusable.append((file, "its content", "It lacks a title or an abstract."))
        else:
            described[file] = subject_of(file, record)
    for file, error in folder.xml.items():
        if isinstance(error, InputError):
            unusable.append((file, "its format", about(file, error)))

    wanted = [subject for subject in subjects if is_delivered(subject, survey.project, folder)]
    # A record of the survey as such does for the project or for its points, but not for both.
    spare = [file for file, named in described.items() if named in _OF_THE_WHOLE and named not in wanted]
    lacking = []
    for subject in wanted:
        if subject in described.values():
            continue
        if subject in _OF_THE_WHOLE and spare:
            described[spare.pop(0)] = subject
        else:
            lacking.append(subject)

    unsure = [file.name for file in spare if described[file] is None] + _unknown(folder, schema)
    rows = [(file, f"describes {named or 'something unnamed'}", None) for file, named in described.items()]
    note = f"{counted(len(described), f'{schema} record')} for: {listed(wanted, 8)}."
    if unusable:
        note += f" Unreadable, or without title or abstract: {listed(row[0].name for row in unusable)}."
    return count_of(
        (Place(name=subject, note=f"No {schema} record describes it.") for subject in lacking),
        note=note,
        sure_value=max(0, len(lacking) - len(unsure)),
        doubts_fail=f"It is not clear what these describe: {listed(unsure)}." if unsure else "",
        evidence=[deliverables_table(f"{schema} metadata", [*unusable, *rows])],
    )


def _unknown(folder: Folder, schema: str) -> list[str]:
    """NSDI has no one XML layout, so a file of an unknown kind may be a record of it."""
    return [
        file.name
        for file, record in folder.xml.items()
        if schema == NSDI
        and record is None
        and "trajectories" not in roles_of(file)
        and not folder.flaw(file)
    ]


@metric("metadata.missing_elements", reads="nothing")
def missing_elements(survey: Survey, schema: str, elements: tuple[str, ...]) -> Measurement:
    records = _required(folder_of(survey), schema)
    records = _main(records) or records
    gaps = {
        file: [name for name in elements if element_key(name) not in record.filled]
        for file, record in records.items()
    }
    return Measurement(
        value=sum(map(len, gaps.values())),
        note=f"Read from {listed((file.name for file in records), 3)}.",
        places=[Place(name=f.name, note=f"Lacks {listed(names, 20)}.") for f, names in gaps.items() if names],
    )


@metric("metadata.disagreements")
def disagreements(survey: Survey, schema: str) -> Measurement:
    records = _required(folder_of(survey), schema)
    checks = list(_checks(survey, records))
    if not checks:
        note = "The records state no extent, reference system or date that the points could confirm."
        return Measurement(status="unstated", note=note)
    rows = sorted(
        ((name, what, fault or "Agrees") for name, (what, fault) in checks), key=lambda r: r[2] == "Agrees"
    )
    return count_of(
        (Place(name=name, note=fault) for name, (_, fault) in checks if fault),
        note=f"Compared: {listed(dict.fromkeys(what for _, (what, _) in checks))}.",
        evidence=[
            table("Metadata", f"{schema} records against the points", ["Record", "Subject", "Finding"], rows)
        ],
    )


def _checks(survey: Survey, records: Records) -> Iterator[tuple[str, metadata_agreement.Check]]:
    wkt = survey.frame.plane.wkt
    hulls = metadata_agreement.in_degrees([file.hull for file in survey.placed], wkt) if wkt else []
    tiles = shapely.STRtree(hulls)
    days = sorted({day for file in survey.placed for day in days_flown(file)})
    for file, record in records.items():
        subject = subject_of(file, record)
        # Control is surveyed elsewhere, on other days and often in degrees; photographs, on other days.
        if subject == "field data":
            continue
        checks = [
            *(metadata_agreement.extent_checks(record, tiles) if hulls else ()),
            *metadata_agreement.date_checks(record, days if subject != "orthophotos" else ()),
            *metadata_agreement.system_checks(record, survey.placed[0].crs),
        ]
        yield from ((file.name, check) for check in checks)
    if not survey.headers_only:  # a header's box holds ground that the points may not
        yield from _left_out(survey, _main(records), hulls)


def _left_out(
    survey: Survey, records: Records, hulls: list[BaseGeometry]
) -> Iterator[tuple[str, metadata_agreement.Check]]:
    """Each record may describe one block or tile, but together they must describe all."""
    names = listed((file.name for file in records), 3)
    boxes = [box for record in records.values() if (box := metadata_agreement.box_of(record)) is not None]
    if boxes and hulls and shapely.intersects(covered := shapely.union_all(boxes), hulls).any():
        inside = shapely.covers(covered, hulls)
        if outside := [file.name for file, is_in in zip(survey.placed, inside, strict=True) if not is_in]:
            yield names, ("extent", f"The bounds leave out points of {listed(outside)}.")
    days = sorted({day for file in survey.placed for day in days_flown(file)})
    unstated = [
        day for day in days if not any(metadata_agreement.covers_day(r, day) for r in records.values())
    ]
    if 0 < len(unstated) < len(days):
        yield names, ("dates", f"The dates leave out {listed(unstated)}, when points were taken.")
