"""Reports, maps and layers in the delivery folder."""

from ....adapters import crs
from ....adapters.delivery import DeliveredFile
from ....adapters.documents.contents import identity
from ....adapters.documents.fields import Found, read_fields
from ....adapters.regexes import Expression
from ....adapters.vectors import read_layers
from ....specs.errors import InputError
from ....specs.measurement import Measurement, Place
from ....specs.wording import counted, listed, sentences
from ..core.evidence import count_of
from ..core.registry import metric
from ..core.survey import Survey, missing
from ..files.naming_conventions import Unsure
from .deliverable_evidence import absent, deliverables_table
from .file_roles import LAYER_SUFFIXES
from .folder import SUPPLY, Folder, ItemFiles, about, folder_of
from .stated_values import MEANINGS, disagreement
from .substance import PICTURE_FORMATS, lack_of_substance
from .survey_match import mismatch

_DIMENSIONS = {"points": 0, "lines": 1, "polygons": 2}
_ALWAYS_IN_DEGREES = (".kml", ".kmz")
_MAX_TRIED = 40


@metric("deliverables.count", reads="nothing")
def count(
    survey: Survey,
    keywords: tuple[str, ...],
    formats: tuple[str, ...],
    shapes: tuple[str, ...],
    shows: str,
    radius: float | None,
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
    fault = mismatch(survey, sound, shows, radius)
    if fault and not isinstance(fault, Unsure):
        return absent(folder, item, formats, (), 0, damaged | dict.fromkeys(sound, fault))
    faults |= dict.fromkeys(sound, str(fault)) if fault else {}
    spoilt = f"Some of its files are empty or damaged: {listed(file.name for file in damaged)}."
    return Measurement(
        value=len(sound),
        note=f"Taken: {listed((file.name for file in sound), 3)}. What they say is not judged.",
        doubts_pass=sentences(spoilt if damaged else "", fault, _thinness(folder, sound, formats)),
        documents=_documents(survey, claims, sound),
        evidence=[deliverables_table(item, ((f, claims.sure[f], faults[f]) for f in [*damaged, *sound]))],
    )


def _thinness(folder: Folder, files: list[DeliveredFile], formats: tuple[str, ...]) -> str:
    """Why none of the files shows any substance."""
    may_be_picture, lacks = not PICTURE_FORMATS.isdisjoint(formats), []
    for file in files:
        contents = folder.contents(file)
        if not contents or not (lack := lack_of_substance(contents, may_be_picture)):
            return ""
        lacks.append(f"{file.name}: {lack}.")
    return sentences(*lacks[:3])


def _documents(survey: Survey, claims: ItemFiles, files: list[DeliveredFile]) -> dict[str, str]:
    """By identity. A layer may hold several items, and so may a file that the buyer lists for each."""
    folder, documents = folder_of(survey), {}
    for file in files:
        if claims.sure[file] == "listed in the project" or file.suffix in LAYER_SUFFIXES:
            return {}
        contents = folder.contents(file)
        documents[identity(file.path, contents) if contents else str(file.path)] = file.name
    return documents


@metric("deliverables.missing_fields", reads="nothing")
def missing_fields(
    survey: Survey,
    keywords: tuple[str, ...],
    formats: tuple[str, ...],
    columns: tuple[str, ...],
    spelling: str,
    meanings: tuple[str, ...],
    shows: str,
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

    places = []
    lacking = doubtful = 0
    for file, found in judged.items():
        gaps = _gaps(found, labels)
        lacking += len(gaps)
        if isinstance(found, str):  # why the file's fields were not read
            note = found
            if not folder.flaw(file):
                doubtful += len(labels)
        else:
            note = f"Lacks {listed(gaps, 30)}."
            if spelling == "free":
                doubtful += len(labels) - len(found)
        if gaps:
            places.append(Place(name=file.name, note=note))

    untrue = _untrue(survey, judged, labels, meanings)
    # One row under the right headings is not yet the item.
    if not places and (fault := mismatch(survey, list(judged), shows, None)):
        untrue.append((next(iter(judged)), fault))
    places += [Place(name=file.name, note=str(fault)) for file, fault in untrue]
    unsure = sum(isinstance(fault, Unsure) for _, fault in untrue)
    rows = [(file, claims.sure.get(file, "its content"), _notes_on(file, places)) for file in judged]
    return Measurement(
        value=lacking + len(untrue),
        sure_value=lacking - doubtful + len(untrue) - unsure,
        doubts_fail=sentences(
            "A field may be there under another name, or in a form that is not read." * bool(doubtful),
            "What it states may be meant otherwise than it was read." * bool(unsure),
        ),
        note=f"{counted(len(labels), 'field')} sought in {listed((file.name for file in judged), 3)}.",
        places=places,
        evidence=[deliverables_table(item, rows)],
    )


def _notes_on(file: DeliveredFile, places: list[Place]) -> str:
    return sentences(*(place.note for place in places if place.name == file.name))


Labels = dict[Expression, str]


def _labelled(columns: tuple[str, ...]) -> Labels:
    labels = {}
    for column in columns:
        label, _, pattern = column.rpartition(": ")
        labels[Expression(pattern, ignore_case=True)] = label or pattern
    return labels


def _untrue(
    survey: Survey, readings: dict[DeliveredFile, Found | str], labels: Labels, meanings: tuple[str, ...]
) -> list[tuple[DeliveredFile, str]]:
    """The values that the points contradict."""
    meant = {label: meaning for label, _, meaning in (entry.rpartition(": ") for entry in meanings)}
    if unknown := [meaning for meaning in meant.values() if meaning not in MEANINGS]:
        raise InputError(f"'{unknown[0]}' is no meaning of a field. Use one of: {listed(MEANINGS)}.")
    faults = []
    for file, found in readings.items():
        for pattern, text in () if isinstance(found, str) else found.items():
            label = labels[pattern]
            if text and label in meant and (fault := disagreement(survey, meant[label], text)):
                faults.append((file, type(fault)(f"{label} {fault}.")))
    return faults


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
    tried = [file for file in files[:_MAX_TRIED] if spelling == "exact" and file not in folder.records]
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


@metric("inputs.from_vendor", reads="nothing")
def from_vendor(survey: Survey, role: str) -> Measurement:
    return Measurement(value=role in survey.from_vendor)
