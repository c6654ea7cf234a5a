"""How a WKT is written, as against what it means."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache, lru_cache

from pyproj.database import get_codes, get_units_map

from ...specs.wording import listed
from . import names

_TOKEN = re.compile(r'"(?:[^"]|"")*"|[\[\](),]|[^\s\[\](),"]+|"')
_QUOTED = re.compile(r'"[^"]*"')
_ROOTS = ("COMPD_CS", "PROJCS", "GEOGCS", "GEOCCS", "VERT_CS", "LOCAL_CS")
_KEYWORDS = {
    *(*_ROOTS, "DATUM", "VERT_DATUM", "LOCAL_DATUM", "SPHEROID", "PRIMEM", "UNIT"),
    *("PROJECTION", "PARAMETER", "AXIS", "TOWGS84", "AUTHORITY"),
}
# EPSG also numbers methods and parameters, but GDAL, which is the usual model, writes no code for them.
_REGISTERS = {
    "PROJCS": "PROJECTED_CRS",
    "GEOGCS": "GEOGRAPHIC_CRS",
    "VERT_CS": "VERTICAL_CRS",
    "DATUM": "GEODETIC_REFERENCE_FRAME",
    "VERT_DATUM": "VERTICAL_REFERENCE_FRAME",
    "SPHEROID": "ELLIPSOID",
    "PRIMEM": "PRIME_MERIDIAN",
    "UNIT": "UNIT",
}


@dataclass
class Node:
    """One WKT element, with its values and its child elements."""

    keyword: str
    texts: list[str] = field(default_factory=list)
    children: list["Node"] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.texts[0] if self.texts else ""

    @property
    def epsg(self) -> str | None:
        authorities = (child.texts for child in self.children if child.keyword in ("AUTHORITY", "ID"))
        return next((texts[1] for texts in authorities if texts[:-1] == ["EPSG"]), None)


def nodes_of(text: str) -> list[Node]:
    """Parse a WKT into its elements, outermost first. Returns none if it is not one well-formed element."""
    top = Node("")
    found: list[Node] = []
    path = [top]
    tokens = _TOKEN.findall(text)
    for token, following in zip(tokens, [*tokens[1:], ""], strict=False):
        if following in ("[", "("):
            found.append(Node(token.upper()))
            path[-1].children.append(found[-1])
            path.append(found[-1])
        elif token in ("]", ")"):
            if path.pop() is top:
                return []
        elif token not in ("[", "(", ","):
            path[-1].texts.append(token.strip('"'))
    return found if len(path) == len(top.children) == 1 and not top.texts else []


def _ogc_2001(_: str, nodes: list[Node]) -> Iterator[str]:
    if nodes[0].keyword not in _ROOTS:
        yield f"It begins with {nodes[0].keyword[:20]}, which OGC WKT 1 does not have."
    elif any(node.keyword == "VERTCS" or node.name.startswith(("GCS_", "D_")) for node in nodes):
        yield "It is in Esri's dialect."
    elif foreign := sorted({node.keyword[:20] for node in nodes} - _KEYWORDS):
        yield f"It holds {listed(foreign)}, which OGC WKT 1 does not have."


def _compact(text: str, _: list[Node]) -> Iterator[str]:
    if not text.isprintable():
        yield "It holds a line break or another character that does not print."
    elif " " in _QUOTED.sub("", text):
        yield "It has spaces outside quotation marks."


def _compound(_: str, nodes: list[Node]) -> Iterator[str]:
    parts = {child.keyword for child in nodes[0].children}
    if nodes[0].keyword != "COMPD_CS" or "VERT_CS" not in parts or not parts & {"PROJCS", "GEOGCS"}:
        yield "It is no COMPD_CS of a horizontal and a vertical CRS."
    elif nodes[0].epsg:
        yield "The COMPD_CS has an EPSG code of its own."


def _geoid_named(_: str, nodes: list[Node]) -> Iterator[str]:
    vertical = next((node for node in nodes if node.keyword == "VERT_CS"), None)
    if vertical is None:
        yield "It has no VERT_CS to name the geoid model."
    elif not names.geoid_in(vertical.name):
        yield f"The name of the VERT_CS, '{vertical.name[:60]}', gives no geoid model."


def _coded(_: str, nodes: list[Node]) -> Iterator[str]:
    registered = [node for node in nodes if node.keyword in _REGISTERS]
    if not registered:
        yield "It has no element of OGC WKT 1 to carry a code."
    if bare := [node.keyword for node in registered if not node.epsg]:
        yield f"No EPSG code is given for {listed(dict.fromkeys(bare), 8)}."
    for node in registered:
        if node.epsg and node.epsg not in _codes(_REGISTERS[node.keyword]):
            yield f"EPSG has no {node.keyword} with the code {node.epsg[:20]}."


@cache
def _codes(register: str) -> frozenset[str]:
    if register == "UNIT":
        # The map is by name, and so leaves out 9122, the degree that nearly every WKT cites.
        return frozenset({"9122", *(unit.code for unit in get_units_map("EPSG").values())})
    return frozenset(get_codes("EPSG", register, allow_deprecated=True))


FORMS: dict[str, Callable[[str, list[Node]], Iterator[str]]] = {
    "ogc 2001": _ogc_2001,
    "compact": _compact,
    "compound": _compound,
    "geoid named": _geoid_named,
    "coded": _coded,
}


@lru_cache(maxsize=256)
def form_faults(text: str, form: tuple[str, ...]) -> tuple[str, ...]:
    """Return a sentence for each way in which a WKT misses the `form`, which holds keys of FORMS."""
    if not (nodes := nodes_of(text)):
        return ("It is not one well-formed WKT element.",)
    return tuple(fault for name in form for fault in FORMS[name](text, nodes))
