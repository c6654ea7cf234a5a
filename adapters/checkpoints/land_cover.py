"""What a checkpoint stands on, or is for, from its label."""

import re
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from ...specs.errors import InputError
from ...specs.project import Cover
from ...specs.wording import counted, listed
from ..tables import Heading, Row, name_key
from .column_layout import ColumnLayout
from .column_names import NAMES
from .model import Checkpoint, LandCover, setting


class CoverLabel(NamedTuple):
    """A label of the cover column, with the cover and land-cover class that it means."""

    cover: Cover
    land_cover: LandCover | None = None
    label: str = ""


_LABELS = {
    CoverLabel("open"): "nva, fva, non vegetated, nonveg, unvegetated, non vegetalise, sans vegetation",
    CoverLabel("open", "open terrain"): (
        "1, open, open terrain, open ground, bare, bare earth, bare ground, bare soil, short grass, "
        "low grass, lawn, sand, rock, dirt, gravel, ploughed field, terrain ouvert, ouvert, terrain degage, "
        "degage, terrain decouvert, decouvert, sol nu, gravier"
    ),
    CoverLabel("open", "urban"): (
        "2, urban, urban area, urban terrain, built up, asphalt, concrete, pavement, paved, road, "
        "hard surface, urbain, zone urbaine, asphalte, beton"
    ),
    CoverLabel("vegetated"): "vva, sva, vegetated, vegetation, veg, vegetalise",
    CoverLabel("vegetated", "tall grass"): (
        "3, tall grass, high grass, long grass, tall weed, weed, crop, tall weeds and crop, weeds and crop, "
        "herbes haute, hautes herbe, herbe haute, culture"
    ),
    CoverLabel("vegetated", "brush"): (
        "4, brush, brush land, shrub, scrub, bush, low tree, brush and low tree, brush lands and low tree, "
        "broussaille, arbuste"
    ),
    CoverLabel("vegetated", "forest"): (
        "5, forest, forested, forested area, fully forested, wood, wooded, woodland, tree, foret, boise"
    ),
    CoverLabel("submerged"): (
        "submerged, underwater, bathy, bathymetric, bathymetry, bva, seabed, sea floor, riverbed, lakebed, "
        "submerge, immerge, fond marin"
    ),
    CoverLabel("corner"): "corner, building corner, roof corner, coin",
    CoverLabel("target"): "target, cible",
    CoverLabel("control"): "control, control point, ground control, gcp, point d appui, appui",
}
_IN_NAMES: dict[str, Cover] = {
    **dict.fromkeys(("nva", "fva"), "open"),
    **dict.fromkeys(("vva", "sva"), "vegetated"),
    **dict.fromkeys(("gcp", "ctrl", "control", "cal"), "control"),
    "bva": "submerged",
}
_KNOWN = {name_key(label): meaning for meaning, labels in _LABELS.items() for label in labels.split(",")}


def _known(text: str) -> CoverLabel | None:
    # '1.5' and '-1' are not classes, but '1.0' and 'class 1' are.
    if number := re.fullmatch(r"(?:(?:classe?|category|cat)\W*)?0?(\d)(?:[.,]0+)?", text.strip().lower()):
        return _KNOWN.get(number[1])
    key = name_key(text)
    return None if key.isdecimal() else _KNOWN.get(key) or _KNOWN.get(key.removesuffix("s"))


def _merged(meanings: list[CoverLabel]) -> CoverLabel | None:
    """What several labels mean together, or None if they disagree. A control point may stand on any cover."""
    covers = {meaning.cover for meaning in meanings}
    covers = covers - {"open", "vegetated"} or covers
    lands = {meaning.land_cover for meaning in meanings if meaning.land_cover}
    if len(covers) != 1:
        return None
    label = ", ".join(meaning.label for meaning in meanings if meaning.label)
    return CoverLabel(covers.pop(), lands.pop() if len(lands) == 1 else None, label)


def interpret(label: str, settings: Mapping[str, Cover]) -> CoverLabel | None:
    """Look up a cover label. The project's `settings` come first. Returns None for an unknown label."""
    meaning = _known(label)
    if meaning is None:
        parts = [_known(part) for part in re.split(r"[/,;:()_–]|(?<=\w) ?- ?", label) if part.strip()]
        meaning = _merged([part for part in parts if part]) if all(parts) else None
    same = (cover for name, cover in settings.items() if name.strip().casefold() == label.casefold())
    stated = settings.get(label) or next(same, None)
    # Where the project gives a class number its own meaning, the numbers are not those of BIS.
    if stated and (meaning is None or meaning.cover != stated or label.isdecimal()):
        meaning = CoverLabel(stated)
    return meaning and meaning._replace(label=label)


def land_class(point: Checkpoint) -> str | None:
    """Return a checkpoint's land-cover class, or None if its label says only open or vegetated."""
    known = interpret(point.label, {})
    return point.land_cover or (None if known and known.cover == point.cover else point.label or None)


def read_covers(layout: ColumnLayout, settings: Mapping[str, Cover]) -> tuple[list[CoverLabel], list[str]]:
    """Return the cover of each row, from the cover columns or the point names, and notes for the report."""
    columns = _cover_columns(layout, settings)
    named = _from_names(layout, settings)
    if not columns:
        meanings = [meaning or CoverLabel("open") for meaning in named]
        return meanings, _without_column(named)
    meanings = [
        _row_meaning(layout, row, columns, settings, by_name)
        for row, by_name in zip(layout.rows, named, strict=True)
    ]
    notes = [
        f"The checkpoints' cover was read from column {each.column + 1}"
        + (f" ('{each.text}')." if each.text else ".")
        for each in columns
        if each not in layout.covers
    ]
    if any(meaning.label[:1].isdecimal() and meaning.land_cover for meaning in meanings):
        notes.append("Cover classes 1 to 5 were read as open terrain, urban, tall grass, brush and forest.")
    if count := sum(by_name is meaning for by_name, meaning in zip(named, meanings, strict=True)):
        notes.append(f"The role or cover of {counted(count, 'point')} was read from the name.")
    return meanings, notes


def _from_names(layout: ColumnLayout, settings: Mapping[str, Cover]) -> list[CoverLabel | None]:
    """Read covers from names such as NVA_01. Only abbreviations count: 'Forest Road 3' may be open."""
    known = _IN_NAMES | {label.casefold(): cover for label, cover in settings.items() if label.isalpha()}
    found: list[CoverLabel | None] = []
    for row in layout.rows:
        words = re.findall(r"[^\W\d_]+", row.text(layout.id.column) if layout.id else "")
        found.append(
            _merged([CoverLabel(known[w.casefold()], None, w) for w in words if w.casefold() in known])
        )
    # Where every point is called a GCP, that is the surveyor's word for a checkpoint.
    return [None] * len(found) if all(each and each.cover == "control" for each in found) else found


def _without_column(named: list[CoverLabel | None]) -> list[str]:
    if not any(named):
        return ["The checkpoint table has no cover column, so every checkpoint counts as open terrain."]
    counts = Counter(f"{each.label} ({each.cover})" for each in named if each)
    read = listed(f"{count} {label}" for label, count in counts.items())
    rest = "" if all(named) else " The rest count as checkpoints in open terrain."
    return [f"The checkpoint table has no cover column, so the points' names were read: {read}.{rest}"]


def _cover_columns(layout: ColumnLayout, settings: Mapping[str, Cover]) -> list[Heading]:
    def labels(heading: Heading) -> set[str]:
        return {row.text(heading.column) for row in layout.rows} - {""}

    def holds_cover(heading: Heading) -> bool:
        known = [text for text in labels(heading) if interpret(text, settings)]
        words = [text for text in known if text in settings or not text[0].isdecimal()]
        described = any(map(heading.is_named, NAMES["description"]))
        return bool(known) if described else 2 * len(words) >= len(labels(heading)) > 0

    named = [heading for heading in layout.covers if labels(heading)]
    understood = [each for each in named if any(interpret(text, settings) for text in labels(each))]
    return understood or named[:1] or list(filter(holds_cover, layout.spare))


def _row_meaning(
    layout: ColumnLayout,
    row: Row,
    columns: list[Heading],
    settings: Mapping[str, Cover],
    by_name: CoverLabel | None,
) -> CoverLabel:
    if by_name and not any(row.text(each.column) for each in columns):
        return by_name
    meanings = []
    for heading in [each for each in columns if row.text(each.column)] or columns[:1]:
        label = row.text(heading.column)
        if (meaning := interpret(label, settings)) is None:
            cause = f"{label[:60]!r} is not a known cover" if label else "the cover is empty"
            raise InputError(
                f"{layout.place(row, heading)}: {cause}. Say whether it is open, vegetated, submerged, "
                f"corner, target or control with {setting(f'covers: {{{label[:60]!r}: open}}')}, "
                "or name another column with `columns: {cover: NAME}`."
            )
        meanings.append(meaning)
    if merged := _merged(meanings):
        # A control point stands on some cover too, but NVA or VVA says that it is a checkpoint.
        only_cover = merged.land_cover and not re.search("(?i)[nv]va", merged.label)
        return by_name if by_name and by_name.cover == "control" and only_cover else merged
    labels = " and ".join(repr(each.label) for each in meanings)
    raise InputError(
        f"{layout.place(row, columns[0])}: the labels {labels} disagree. "
        f"Correct the row, or name the column to trust with {setting('columns: {cover: NAME}')}."
    )
