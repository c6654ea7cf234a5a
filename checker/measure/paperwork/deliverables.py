"""Reports, maps and layers in the delivery folder."""

from ....adapters import crs
from ....adapters.delivery import DeliveredFile
from ....adapters.documents.fields import Found, read_fields
from ....adapters.expressions import Expression
from ....adapters.vectors import read_layers
from ....specs.errors import InputError
from ....specs.measurement import Measurement, Place
from ....specs.wording import counted, listed
from ..core.registry import metric
from ..core.survey import Survey, missing
from ..findings import count_of
from .folder import SUPPLY, Folder, about, folder_of
from .items import absent, deliverables_table
from .roles import LAYER_SUFFIXES

_DIMENSIONS = {"points": 0, "lines": 1, "polygons": 2}
_ALWAYS_IN_DEGREES = (".kml", ".kmz")
_MOST_TRIED = 40


@metric("deliverables.count", reads="nothing")
def count(
    survey: Survey, keywords: tuple[str, ...], formats: tuple[str, ...], shapes: tuple[str, ...]
) -> Measurement:
    folder, item = folder_of(survey), keywords[0]
    claims = folder.claims(keywords, formats)
    wanted = {_DIMENSIONS[shape] for shape in shapes}
    unreadable = {file.path: file.unreadable for file in survey.files}

    def fits(file: DeliveredFile) -> bool:
        return not wanted or bool(wanted & folder.dimensions(file))

    faults = {file: unreadable.get(file.path) or folder.flaw(file) for file in claims.sure}
    damaged = {file: fault for file, fault in faults.items() if fault}
    sound = [file for file in claims.sure if file not in damaged and fits(file)]
    if not sound:
        # The tiles are what they are, and no other item in disguise.
        tiles = {file.path for file in survey.files if not file.raw}
        possible = (f for f in claims.possible if f.path not in tiles and not folder.flaw(f) and fits(f))
        return absent(folder, item, formats, possible, 0, damaged)
    spoilt = f"Some of its files are empty or damaged: {listed(file.name for file in damaged)}."
    return Measurement(
        value=len(sound),
        note=f"Taken: {listed((file.name for file in sound), 3)}. What they say is not judged.",
        doubts_pass=spoilt if damaged else "",
        evidence=[deliverables_table(item, ((f, claims.sure[f], faults[f]) for f in [*damaged, *sound]))],
    )


@metric("deliverables.missing_fields", reads="nothing")
def missing_fields(
    survey: Survey,
    keywords: tuple[str, ...],
    formats: tuple[str, ...],
    columns: tuple[str, ...],
    spelling: str,
) -> Measurement:
    folder, item, labels = folder_of(survey), keywords[0], _labelled(columns)
    claims = folder.claims(keywords, formats)
    readings = {f: _reading(f, labels) for f in claims.sure if f not in folder.records}
    # Where some file has the fields, a namesake with hardly any is something else.
    judged = {f: found for f, found in readings.items() if isinstance(found, str) or _is_it(found, labels)}
    judged = judged or _by_content(folder, claims.possible, labels, spelling) or readings
    if not judged:
        possible = (f for f in claims.possible if f not in folder.records and not folder.flaw(f))
        return absent(folder, item, formats, possible if spelling == "free" else (), len(labels))
    gaps = {file: _gaps(found, labels) for file, found in judged.items()}
    places = [
        Place(name=file.name, note=found if isinstance(found, str) else f"Lacks {listed(gaps[file], 30)}.")
        for file, found in judged.items()
        if gaps[file]
    ]
    notes = {place.name: place.note for place in places}
    rows = ((file, claims.sure.get(file, "its content"), notes.get(file.name)) for file in judged)
    unknown = sum(len(labels) - len(found) for found in judged.values() if not isinstance(found, str))
    unread = sum(len(labels) for f, found in judged.items() if isinstance(found, str) and not folder.flaw(f))
    total, doubtful = sum(map(len, gaps.values())), unread + unknown * (spelling == "free")
    return Measurement(
        value=total,
        sure_value=total - doubtful,
        doubts_fail="A field may be there under another name, or in a form that is not read."
        * bool(doubtful),
        note=f"{counted(len(labels), 'field')} sought in {listed((file.name for file in judged), 3)}.",
        places=places,
        evidence=[deliverables_table(item, rows)],
    )


Labels = dict[Expression, str]


def _labelled(columns: tuple[str, ...]) -> Labels:
    labels = {}
    for column in columns:
        label, _, pattern = column.rpartition(": ")
        labels[Expression(pattern, ignore_case=True)] = label or pattern
    return labels


def _reading(file: DeliveredFile, labels: Labels) -> Found | str:
    try:
        return read_fields(file.path, list(labels))
    except InputError as error:
        return about(file, error)


def _is_it(found: Found, labels: Labels) -> bool:
    return 3 * len(found) >= len(labels)


def _by_content(
    folder: Folder, files: list[DeliveredFile], labels: Labels, spelling: str
) -> dict[DeliveredFile, Found | str]:
    """Field names that the standard spells out mark the item, whatever the file is called."""
    tried = [file for file in files[:_MOST_TRIED] if spelling == "exact" and file not in folder.records]
    readings = {file: _reading(file, labels) for file in tried}
    return {f: found for f, found in readings.items() if not isinstance(found, str) and _is_it(found, labels)}


def _gaps(found: Found | str, labels: Labels) -> list[str]:
    known = {} if isinstance(found, str) else found
    return [
        f"a value for {label}" if pattern in known else label
        for pattern, label in labels.items()
        if not known.get(pattern)
    ]


@metric("deliverables.crs_faults", reads="headers")
def crs_faults(survey: Survey) -> Measurement:
    folder, points = folder_of(survey), survey.frame.plane.source_wkt
    files = folder.of_formats(LAYER_SUFFIXES)
    if not files:
        if folder.whole:
            return Measurement.not_applicable("The delivery has no vector files.")
        raise missing(f"{SUPPLY}, with its vector files.")
    if points is None:
        raise missing("The points state no CRS to compare with. Supply files that do.")
    faults = {file: _crs_fault(file, crs.describe_text(points)) for file in files}
    places = [Place(name=file.name, note=fault) for file, fault in faults.items() if fault]
    sure = [file for file, fault in faults.items() if fault and file.suffix not in _ALWAYS_IN_DEGREES]
    return count_of(
        places,
        note=f"{counted(len(files), 'vector file')} compared.",
        sure_value=len(sure),
        doubts_fail="KML can hold only WGS 84 degrees." if len(sure) < len(places) else "",
    )


def _crs_fault(file: DeliveredFile, points: crs.CrsDescription) -> str | None:
    try:
        for wkt in {layer.crs_wkt for layer in read_layers(file.path)}:
            if wkt is None:
                return "It states no CRS."
            own = crs.describe_text(wkt)
            same = own.horizontal_wkt and crs.same_plane(own.horizontal_wkt, str(points.horizontal_wkt))
            if not same or own.horizontal_unit != points.horizontal_unit:
                return f"It is in {own.name}, and the points are in {points.name}."
    except InputError as error:
        return about(file, error)
    return None
