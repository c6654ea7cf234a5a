"""What the features of a breakline package stand for, by their layer's name or their own label."""

import re
from typing import Literal

from ..tables import name_key, name_words
from .layer import Layer

Kind = Literal["lake", "river", "sea", "water", "island", "centreline", "structure", "other"]
"""`water` is of no stated kind. A `structure` is a breakline on dry ground, and `other` no breakline."""
WATER_KINDS = ("lake", "river", "sea", "water")

_WATERS: dict[Kind, str] = {
    "lake": "lake|pond|reservoir|water ?bod(?:y|ie)|lac|etang|plan d eau|tank",
    "river": "river|stream|canal|creek|riviere|fleuve|cours d eau|bank|double ?line",
    "sea": "sea|ocean|tidal|coast|coastal|coastline|estuary|mer",
}
_DRY: dict[Kind, str] = {
    "island": "island|islet|ile|ilot",
    "centreline": "cent(?:er|re) ?line|flow ?line|thalweg|single ?line(?: drain| stream)?|connector",
    "structure": "bridge(?: deck| saddle)?|saddle|dam|building(?: footprint)?|culvert|waterfall|wall|levee|"
    "dike|dyke|road(?: edge)?|ridge|cliff|pont|barrage|batiment",
    "other": "low ?confidence|low ?conf|obscured?|void|tile|index|tile ?index|aoi|dpa|bpa|project (?:area|"
    "boundary)|work unit|data (?:boundary|extent)|swath|flight ?line|contour|check ?point",
}
# Words that may follow the subject, as in 'Island_Polygons_3D'.
_FORM = r"(?: (?:polygon|poly|polyline|line|area|layer|feature|final|z|zm|3 ?d|v?\d+)s?)*"
_BREAKLINES = r"(?:hydro )?(?:break ?lines?|brk)"
_LABEL_FIELDS = ("type", "ftype", "featuretype", "feattype", "featureclass", "class", "kind", "category")


def kind_named(name: str) -> Kind | None:
    """Return the kind of feature that a name means, or None.

    Only its last noun makes it dry, since 'Long_Island_Breaklines' and 'Dam_Lake' are places with water.
    """
    text = " ".join(name_words(name))
    waters = [kind for kind, words in _WATERS.items() if re.search(rf"\b(?:{words})s?\b", text)]
    for kind, words in _DRY.items():
        last = re.search(rf"\b(?:{words})s?{_FORM}$", text)
        alone = re.fullmatch(rf"(?:{words})s? {_BREAKLINES}{_FORM}", text)
        if (last or alone) and not (waters and re.search(r"\b(and|et)\b|&", f"{text} {name}")):
            return kind
    return waters[0] if len(waters) == 1 else "water" if waters else None


def says_breaklines(name: str) -> bool:
    """Whether a name mentions breaklines."""
    return re.search(_BREAKLINES, " ".join(name_words(name))) is not None


def kinds_in(layer: Layer, unnamed: Kind = "water") -> list[Kind]:
    """Return each feature's kind: by its own label, else by the layer's name, else `unnamed`."""
    usual = kind_named(layer.name) or unnamed
    fields = [field for field in layer.attributes if name_key(str(field)) in _LABEL_FIELDS]
    if usual == "other" or not fields:
        return [usual] * len(layer.geometries)
    labels = layer.attributes[fields].astype(str).to_numpy().tolist()
    known = {label: kind_named(str(label)) for row in labels for label in row}
    return [next(filter(None, map(known.get, row)), usual) for row in labels]
