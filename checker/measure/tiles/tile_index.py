"""The tile index, against the tiles."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import shapely
from shapely.geometry.base import BaseGeometry

from ....adapters.delivery import POINT_SUFFIXES, DeliveredFile
from ....adapters.documents.tile_index import TileIndex, read_indexes, tile_key
from ....specs.errors import InputError
from ....specs.measurement import Measurement, Place
from ....specs.wording import counted
from ..core.evidence import count_of, place_at
from ..core.registry import metric
from ..core.survey import Survey
from ..paperwork.deliverable_evidence import absent, deliverables_table
from ..paperwork.file_roles import roles_of
from ..paperwork.folder import about, folder_of
from ..paperwork.reprojection import on_plane

_ITEM = "index"
_MAX_TRIED = 40
_SLACK = 1.0
"""Metres, for rounded corners and for a change of datum."""


@dataclass(frozen=True)
class _Comparison:
    file: DeliveredFile
    index: TileIndex
    faults: list[Place]


@metric("index.faults")
def index_faults(survey: Survey, formats: tuple[str, ...]) -> Measurement:
    folder = folder_of(survey)
    named, others = folder.listed(_ITEM, formats), []
    if not named:
        files = folder.of_formats(formats)
        named = [file for file in files if "tile_index" in roles_of(file)]
        others = [file for file in files if not roles_of(file)][:_MAX_TRIED]
    delivered = {tile_key(file.path.name) for file in survey.files}
    delivered |= {tile_key(file.path.name) for file in folder.of_formats(POINT_SUFFIXES)}

    comparisons, damaged = [], {}
    for file in [*named, *others]:
        try:
            indexes = [i for i in read_indexes(file.path, delivered) if file in named or i.name_field]
            comparisons += [_Comparison(file, i, list(_faults(survey, i, delivered))) for i in indexes]
        except InputError as error:
            if file in named:
                damaged[file] = about(file, error)
    if not comparisons:
        return absent(folder, _ITEM, formats, (), len(survey.placed), damaged)
    # An index of rasters, or of another block, may lie beside the one that names these tiles.
    best = min(comparisons, key=lambda each: (each.index.name_field is None, len(each.faults)))
    return _measurement(best, known_by="its name" if best.file in named else "its content")


def _measurement(best: "_Comparison", known_by: str) -> Measurement:
    how = "by position, since no field names the files"
    if best.index.name_field:
        how = f"by the names in '{best.index.name_field}' and by position"
    state = counted(len(best.faults), "fault") if best.faults else None
    return count_of(
        best.faults,
        note=f"{counted(len(best.index.entries), 'entry', 'entries')} of {best.file.name} compared {how}.",
        evidence=[deliverables_table(_ITEM, [(best.file, known_by, state)])],
    )


def _faults(survey: Survey, index: TileIndex, delivered: set[str]) -> Iterator[Place]:
    if survey.headers_only and not index.name_field:
        return  # only the points tell which tile an entry means
    shapes = on_plane([entry.outline for entry in index.entries], index.crs_wkt, survey.frame.plane)
    # Entries may be clipped to a shore or to the AOI, which the outline of the points does not follow.
    outlines = [shape.convex_hull for shape in shapes]
    keys = [entry.key for entry in index.entries] if index.name_field else _by_position(survey, outlines)
    entries: defaultdict[str | None, list[BaseGeometry]] = defaultdict(list)
    for number, (key, outline) in enumerate(zip(keys, outlines, strict=True), 1):
        entries[key].append(outline)
        if key not in delivered:
            name, note = key or f"entry {number}", "The index lists it, but there is no such tile."
            yield Place(name=name, note=note) if outline.is_empty else place_at(outline, name, note=note)
    for number, tile in enumerate(survey.placed):
        if fault := _misplaced(survey, number, entries[tile_key(tile.path.name)]):
            yield place_at(tile.hull, tile.name, note=fault)


def _by_position(survey: Survey, outlines: list[BaseGeometry]) -> list[str | None]:
    """For each entry, the tile that has the most of its ground in it."""
    keys: list[str | None] = []
    for outline in outlines:
        near = [survey.placed[number] for number in survey.extents.query(outline)]
        inside = [tile for tile in near if outline.intersects(tile.hull.centroid)]
        tile = max(inside, key=lambda tile: (tile.hull & outline).area, default=None)
        keys.append(tile_key(tile.path.name) if tile else None)
    return keys


def _misplaced(survey: Survey, number: int, outlines: list[BaseGeometry]) -> str | None:
    if not outlines:
        return "The index omits it."
    hull, entry = survey.placed[number].hull, shapely.union_all(outlines)
    if sum(outline.area for outline in outlines) > 1.5 * entry.area:
        return "The index lists it more than once."
    if survey.headers_only:
        return None  # a header's box holds ground that the points may not
    near = [other for other in survey.extents.query(entry.union(hull)) if other != number]
    # Points beyond the entry are a buffer where a neighbour holds that ground too.
    beyond = hull - entry.buffer(_SLACK) - shapely.union_all(survey.extents.geometries[near])
    if not entry.buffer(_SLACK).intersects(hull.centroid) or beyond.area > _SLACK**2:
        return "Its points lie outside its entry in the index."
    centres = [survey.placed[other].hull.centroid for other in near]
    if any(entry.contains(centre) and not hull.envelope.intersects(centre) for centre in centres):
        return "Its entry in the index also covers another tile."
    return None
