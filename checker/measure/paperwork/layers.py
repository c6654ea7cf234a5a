"""The content of delivered layers and records: values, geometry, and a GeoPackage's own tables."""

import re
from collections.abc import Callable, Iterator

import numpy as np
import shapely

from ....adapters.crs.wkt_form import form_faults
from ....adapters.delivery import DeliveredFile
from ....adapters.documents.metadata import MAX_RECORD_BYTES
from ....adapters.vectors import Layer, read_layers
from ....adapters.vectors.geopackage import read_entries
from ....adapters.xml import local_name, read_xml
from ....specs.errors import InputError
from ....specs.measurement import Measurement, Place
from ....specs.wording import counted, listed, sentences
from ..core.evidence import count_of, place_at, worst_of
from ..core.regions import areal
from ..core.registry import metric
from ..core.survey import Survey, missing
from ..coverage.data_outline import outline
from ..swaths.footprints import footprints, require_swaths
from .folder import SUPPLY, about, folder_of

Texts = tuple[str, ...]
SMALLEST_SWATH = 5000.0
"""Square metres. A swath with less in the delivery only clips it."""


def _files(survey: Survey, keywords: Texts, formats: Texts) -> list[DeliveredFile]:
    if files := list(folder_of(survey).claims(keywords, formats).sure):
        return files
    raise missing(f"No {listed(formats)} file was found for '{keywords[0]}'. {SUPPLY}, with it.")


def _faults_of(files: list[DeliveredFile], faults: Callable[[DeliveredFile], Iterator[str]]) -> Measurement:
    places = []
    for file in files:
        try:
            notes = list(dict.fromkeys(faults(file)))
        except InputError as error:
            notes = [about(file, error)]
        places += [Place(name=file.name, note=note) for note in notes]
    return count_of(places, note=f"Read from {listed((file.name for file in files), 3)}.")


def _pattern(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text, re.DOTALL)
    except re.error as error:
        raise InputError(f"'{text}' is not a regular expression ({error}). Fix the rule.") from None


@metric("layers.value_faults", reads="nothing")
def value_faults(
    survey: Survey, keywords: Texts, formats: Texts, values: Texts, unique: Texts
) -> Measurement:
    patterns = {name: _pattern(text) for name, _, text in (entry.partition(": ") for entry in values)}

    def faults(file: DeliveredFile) -> Iterator[str]:
        seen: dict[str, list[str]] = {name: [] for name in unique}
        # A template's unused layers stay empty.
        for layer in (layer for layer in read_layers(file.path) if layer.geometries):
            fields = _texts(layer)
            if absent := [name for name in {**patterns, **seen} if name.lower() not in fields]:
                yield f"Layer {layer.name} lacks {listed(absent, 20)}."
            for name, pattern in patterns.items():
                if wrong := [text for text in fields.get(name.lower(), ()) if not pattern.fullmatch(text)]:
                    many = counted(len(wrong), "wrong value")
                    yield f"Layer {layer.name} has {many} of {name}, such as '{wrong[0][:40]}'."
            for name, found in seen.items():
                found += fields.get(name.lower(), ())
        for name, found in seen.items():
            if repeats := len(found) - len(set(found)):
                yield f"The field {name} has {counted(repeats, 'value')} twice."

    return _faults_of(_files(survey, keywords, formats), faults)


def _texts(layer: Layer) -> dict[str, list[str]]:
    """Each field's values as a user sees them, by its name in lower case. A null is empty."""
    texts = {}
    for name, values in layer.attributes.items():
        texts[str(name).lower()] = list(map(_text, values.tolist(), values.isna().tolist()))
    return texts


def _text(value: object, is_null: bool) -> str:
    if is_null:
        return ""
    return f"{value:.15g}" if isinstance(value, float) else str(value)


@metric("layers.geopackage_faults", reads="nothing")
def geopackage_faults(survey: Survey, keywords: Texts, name: str, axes: Texts, form: Texts) -> Measurement:
    pattern = _pattern(name)

    def faults(file: DeliveredFile) -> Iterator[str]:
        if not pattern.fullmatch(file.path.stem):
            yield "Its name breaks the convention."
        if not (entries := read_entries(file.path)):
            yield "It has no layer of features."
        if len({entry.crs_id for entry in entries}) > 1:
            yield "Its layers have more than one CRS."
        for entry in entries:
            if flat := [axis.upper() for axis in axes if axis not in entry.axes]:
                yield f"Layer {entry.name} is without {listed(flat)} values."
            if form and (found := form_faults(entry.wkt, form)):
                yield sentences("Its WKT is faulty.", *found)

    return _faults_of(_files(survey, keywords, ("gpkg",)), faults)


@metric("layers.swath_fit")
def swath_fit(survey: Survey, keywords: Texts, formats: Texts) -> Measurement:
    files = _files(survey, keywords, formats)
    require_swaths(survey)
    # The layer shows each swath as flown, and the points only as far as they were delivered.
    data, drawn = outline(survey).geometry, shapely.STRtree([p for f in files for p in _polygons(survey, f)])
    places = []
    for footprint in footprints(survey).all:
        if (own := footprint.shape.intersection(data)).area >= SMALLEST_SWATH:
            rivals = shapely.intersection(drawn.geometries[drawn.query(own)], data)
            fit = max((own.intersection(rival).area / own.union(rival).area for rival in rivals), default=0)
            places.append(place_at(own, f"Swath {footprint.swath.name}", 100 * fit))
    if not places:
        return Measurement.missing("No swath is large enough to compare. Supply more of the delivery.")
    return worst_of(places, least=True, note=f"Against {listed((file.name for file in files), 3)}.")


def _polygons(survey: Survey, file: DeliveredFile) -> Iterator[shapely.Geometry]:
    try:
        for layer in read_layers(file.path):
            for shape in (shape for shape in layer.geometries if shape and shape.area):
                flat = shapely.force_2d(shape)
                x, y = shapely.get_coordinates(flat).T
                x, y = survey.frame.plane.project(x, y, layer.crs_wkt)
                if np.isfinite(corners := np.column_stack([x, y])).all():
                    yield areal(shapely.make_valid(shapely.set_coordinates(flat, corners)))
    except InputError as error:
        raise missing(f"{file.name}: {about(file, error)}") from None


@metric("metadata.element_values", reads="nothing")
def element_values(survey: Survey, schema: str, element: str) -> Measurement:
    places = [
        Place(name=file.name, value=text)
        for file, record in folder_of(survey).records.items()
        if schema in record.schemas
        for found in read_xml(file.path, MAX_RECORD_BYTES).iter()
        if local_name(found) == element and (text := (found.text or "").strip())
    ]
    if not places:
        return Measurement.missing(f"No {schema} record has <{element}>. {SUPPLY}, with its XML metadata.")
    return Measurement(value=sorted({str(place.value) for place in places}), places=places)
