"""Metadata records in FGDC CSDGM, ISO 19115 and India's NSDI standard, as one kind of value."""

import calendar
import datetime
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from xml.etree.ElementTree import Element

from ..text import parse_number
from ..xml import local_name, read_xml

FGDC, ISO, NSDI = "FGDC", "ISO 19115", "NSDI"
MAX_RECORD_BYTES = 20_000_000
Period = tuple[datetime.date, datetime.date]

# Elements are known by their letters alone, in lower case: NSDI prints names, and no XML schema.
_TITLE = ("title", "nameofthedataset", "nameofdataset", "nameofthedata", "nameofdata")
_ABSTRACT = ("abstract", "abstractdescribingthedata")
_SIDES = (
    ("westbc", "westboundlongitude", "xmin", "coveragexmin", "west"),
    ("southbc", "southboundlatitude", "ymin", "coverageymin", "south"),
    ("eastbc", "eastboundlongitude", "xmax", "coveragexmax", "east"),
    ("northbc", "northboundlatitude", "ymax", "coverageymax", "north"),
)
_PERIODS = ("timeperd", "temporalelement", "surveyyear", "surveydate", "dateofsurvey")
_SYSTEMS = ("spref", "referencesysteminfo", "geographiclocation", "projectioninformation", "datum")
_NSDI_SECTIONS = ("dataidentificationinformation", "nameofthedataset", "nameofdataset")
_NAMES_NSDI = re.compile(r"(?<![a-z])nsdi|\bis ?16439", re.IGNORECASE)
_DATE = re.compile(r"(?<![\d:.])((?:19|20)\d\d)(?:-?(\d\d)(?:-?(\d\d))?)?(?![\d:])")
_DAY_FIRST = re.compile(r"\b(\d\d)[-/.](\d\d)[-/.](\d{4})\b")


@dataclass(frozen=True)
class MetadataRecord:
    """What an XML metadata record states."""

    schemas: frozenset[str]
    """An ISO record that names the NSDI standard as its profile has both."""
    title: str
    abstract: str
    filled: frozenset[str]
    """The keys of the elements that have content."""
    box: tuple[float, float, float, float] | None
    """West, south, east and north, as written."""
    period: Period | None
    """When the ground was surveyed."""
    reference_system: str
    """All that it says of one, as running text."""


def element_key(name: str) -> str:
    """Reduce an element's name to lower-case letters and digits."""
    return re.sub(r"[^a-z0-9]", "", name.lower())


def read_record(path: Path) -> MetadataRecord | None:
    """Read a metadata record. Returns None for XML of another kind."""
    root = read_xml(path, MAX_RECORD_BYTES)
    tree = _Tree(root)
    if not (schemas := frozenset(_schemas(root, tree))):
        return None
    about = tree.within("idinfo", "identificationinfo")
    return MetadataRecord(
        schemas,
        title=about.text(*_TITLE),
        abstract=about.text(*_ABSTRACT),
        filled=_filled(root),
        box=_box(about),
        period=_period(about),
        reference_system=" ; ".join(word for part in tree.all(*_SYSTEMS) for word in _statements(part)),
    )


class _Tree:
    def __init__(self, root: Element) -> None:
        self.by_key: defaultdict[str, list[Element]] = defaultdict(list)
        for element in root.iter():
            self.by_key[element_key(local_name(element))].append(element)

    def all(self, *keys: str) -> list[Element]:
        return [element for key in keys for element in self.by_key.get(key, ())]

    def within(self, *keys: str) -> "_Tree":
        return next(map(_Tree, self.all(*keys)), self)

    def text(self, *keys: str) -> str:
        return next(map(_text, self.all(*keys)), "")


def _text(element: Element) -> str:
    return " ".join(" ".join(element.itertext()).split())


def _schemas(root: Element, tree: _Tree) -> Iterator[str]:
    if local_name(root) == "metadata" and root.find("idinfo") is not None:
        yield FGDC
    elif tree.all("mdmetadata", "mimetadata"):
        yield ISO
    standard = tree.text("metadatastandardname", "metadatastandard", "metstdn")
    if _NAMES_NSDI.search(f"{root.tag} {standard}") or tree.all(*_NSDI_SECTIONS):
        yield NSDI


def _filled(root: Element) -> frozenset[str]:
    full: set[Element] = set()
    for element in reversed(list(root.iter())):
        text = (element.text or "").strip()
        # ArcGIS leaves its prompts in the fields that nobody filled in.
        stated = (text and not text.startswith("REQUIRED:")) or element.get("codeListValue")
        if stated or not full.isdisjoint(element):
            full.add(element)
    return frozenset(element_key(local_name(element)) for element in full)


def _box(tree: _Tree) -> tuple[float, float, float, float] | None:
    """Around all the boxes, where a record has one for each block."""
    numbers = [[parse_number(_text(element)) for element in tree.all(*keys)] for keys in _SIDES]
    west, south, east, north = ([n for n in side if n is not None] for side in numbers)
    return (min(west), min(south), max(east), max(north)) if west and south and east and north else None


def _period(tree: _Tree) -> Period | None:
    if "publication" in tree.text("current").lower():
        return None
    spans: list[Period] = []
    for element in tree.all(*_PERIODS):
        for part in element.iter():
            if local_name(part) not in ("time", "begtime", "endtime"):
                spans += _spans_in(part.text or "")
    if not spans:
        return None
    first = min(spans)[0]
    if any(not _DATE.search(_text(end)) for end in tree.all("enddate", "endposition")):
        return first, datetime.date.max  # still going on
    return first, max(last for _, last in spans)


def _spans_in(text: str) -> list[Period]:
    dates = _DATE.findall(_DAY_FIRST.sub(r"\3-\2-\1", text))
    return list(filter(None, (_span(*parts) for parts in dates)))


def _span(year: str, month: str, day: str) -> Period | None:
    """A year or a month stands for all its days."""
    try:
        first = datetime.date(int(year), int(month or 1), int(day or 1))
        last_month = int(month or 12)
        last_day = int(day or calendar.monthrange(first.year, last_month)[1])
        return first, datetime.date(first.year, last_month, last_day)
    except ValueError:
        return None


def _statements(section: Element) -> Iterator[str]:
    for element in section.iter():
        key, text = element_key(local_name(element)), (element.text or "").strip()
        if key in ("utmzone", "zone"):
            text = f"UTM zone {text}"
        elif key == "code" and _text(element).isdecimal() and "epsg" in _text(section).lower():
            text = f"EPSG:{_text(element)}"
        links = [value for name, value in element.items() if name.endswith(("}title", "}href"))]
        yield from filter(None, [text, *links])
