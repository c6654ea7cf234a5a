"""Paperwork that is true to a simulated delivery: an index, metadata, and stand-ins for documents.

Which documents a standard wants, and what they are called, is for the caller to say.
"""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self
from xml.etree import ElementTree

import laspy
import numpy as np
import openpyxl
import pyogrio
import shapely
from pyproj import CRS, Transformer
from shapely.geometry.base import BaseGeometry

from .flight import GPS_EPOCH, LEAP_SECONDS, TIME_ADJUSTMENT
from .point_cloud import Cloud
from .reference_system import DEFAULT_CRS, SceneCrs

Tree = Mapping[str, Any]
"""XML elements by name. A value is text or another tree, and `a/b` nests b in a."""

_GMD, _GCO = "http://www.isotc211.org/2005/gmd", "http://www.isotc211.org/2005/gco"
_GML = "http://www.opengis.net/gml/3.2"
_PRODUCER = "Survey contractor"
_ABSTRACT = "An airborne LiDAR survey, simulated by lidarcheck."


@dataclass(frozen=True)
class SurveyFacts:
    """What metadata states of a survey. Replace a field to make a record untrue."""

    box: tuple[float, float, float, float]
    """West, south, east and north, in degrees."""
    first_day: datetime.date
    last_day: datetime.date
    crs: str = DEFAULT_CRS

    @classmethod
    def of(cls, cloud: Cloud, crs: str = DEFAULT_CRS) -> Self:
        reference = SceneCrs(CRS(crs))
        x, y = reference.position(cloud.x, cloud.y)
        degrees = Transformer.from_crs(
            reference.horizontal, reference.horizontal.geodetic_crs, always_xy=True
        )
        first, last = (
            (GPS_EPOCH + datetime.timedelta(seconds=time + TIME_ADJUSTMENT - LEAP_SECONDS)).date()
            for time in (cloud.time.min(), cloud.time.max())
        )
        return cls(degrees.transform_bounds(x.min(), y.min(), x.max(), y.max()), first, last, crs)

    @property
    def systems(self) -> list[CRS]:
        """The horizontal CRS, and the vertical one if there is one."""
        return CRS(self.crs).sub_crs_list or [CRS(self.crs)]

    def sides(self, *names: str) -> dict[str, str]:
        """Under these names for west, east, south and north."""
        return {name: f"{self.box[side]:.6f}" for name, side in zip(names, (0, 2, 1, 3), strict=True)}


def write_layer(
    shapes: Sequence[BaseGeometry], path: Path, crs: str = DEFAULT_CRS, **fields: Sequence[str]
) -> Path:
    """Write points, lines or polygons, in the coordinates of `crs`, in the format of the suffix."""
    fields = fields or {"name": [str(number) for number in range(1, len(shapes) + 1)]}
    pyogrio.raw.write(
        str(_made(path)),
        shapely.to_wkb(shapes),
        field_data=[np.array(values, object) for values in fields.values()],
        fields=list(fields),
        driver="KML" if path.suffix == ".kml" else None,  # GDAL may have two drivers for it
        geometry_type=shapes[0].geom_type,
        crs=SceneCrs(CRS(crs)).horizontal.to_wkt(),
    )
    return path


def write_index(
    tiles: Iterable[Path], path: Path, facts: SurveyFacts, project: str, tile: float = 1000.0
) -> Path:
    """Write a square for each tile, with its file name, the project and the last day of flying."""
    names, squares = [], []
    for file in tiles:
        with laspy.open(file) as reader:
            west, south = (reader.header.mins + reader.header.maxs)[:2] / 2 // tile * tile
        names.append(file.name)
        squares.append(shapely.box(west, south, west + tile, south + tile))
    day = [facts.last_day.isoformat()] * len(names)
    return write_layer(squares, path, facts.crs, file_name=names, project=[project] * len(names), date=day)


def write_fgdc(path: Path, facts: SurveyFacts, title: str, without: Iterable[str] = ()) -> Path:
    """Write a CSDGM record with its seven sections, less those named in `without`."""
    horizontal, *vertical = facts.systems
    zone = horizontal.utm_zone
    planar = (
        {"gridsys": {"gridsysn": "Universal Transverse Mercator", "utm/utmzone": zone[:-1]}} if zone else {}
    )
    sections = {
        "idinfo": {
            "citation/citeinfo": {"origin": _PRODUCER, "pubdate": f"{facts.last_day:%Y%m%d}", "title": title},
            "descript": {"abstract": _ABSTRACT, "purpose": "To show a check."},
            "timeperd": {
                "timeinfo/rngdates": {
                    "begdate": f"{facts.first_day:%Y%m%d}",
                    "enddate": f"{facts.last_day:%Y%m%d}",
                },
                "current": "ground condition",
            },
            "spdom/bounding": facts.sides("westbc", "eastbc", "southbc", "northbc"),
        },
        "dataqual/lineage/procstep": {"procdesc": "Simulated.", "procdate": f"{facts.last_day:%Y%m%d}"},
        "spdoinfo/direct": "Point",
        "spref": {
            "horizsys": {"planar": planar, "geodetic/horizdn": _datum(horizontal)},
            **({"vertdef/altsys/altdatum": _datum(vertical[0])} if vertical else {}),
        },
        "eainfo/overview": {"eaover": "Points with the fields of LAS.", "eadetcit": "The LAS specification"},
        "distinfo/distrib/cntinfo/cntorgp/cntorg": _PRODUCER,
        "metainfo/metstdn": "FGDC Content Standard for Digital Geospatial Metadata",
    }
    kept = {name: tree for name, tree in sections.items() if name.partition("/")[0] not in set(without)}
    return _write_xml(path, "metadata", kept)


def write_iso(path: Path, facts: SurveyFacts, title: str) -> Path:
    """Write an ISO 19115 record in the encoding of ISO 19139."""
    text = "gco:CharacterString"
    sides = facts.sides(
        "westBoundLongitude", "eastBoundLongitude", "southBoundLatitude", "northBoundLatitude"
    )
    period = {"gml:beginPosition": str(facts.first_day), "gml:endPosition": str(facts.last_day)}
    tree = {
        f"contact/CI_ResponsibleParty/organisationName/{text}": _PRODUCER,
        "dateStamp/gco:Date": str(facts.last_day),
        f"metadataStandardName/{text}": "North American Profile of ISO 19115:2003",
        f"referenceSystemInfo/MD_ReferenceSystem/referenceSystemIdentifier/RS_Identifier/code/{text}": (
            f"EPSG:{facts.systems[0].to_epsg()}"
        ),
        "identificationInfo/MD_DataIdentification": {
            f"citation/CI_Citation/title/{text}": title,
            f"abstract/{text}": _ABSTRACT,
            "extent/EX_Extent": {
                "geographicElement/EX_GeographicBoundingBox": {
                    f"{n}/gco:Decimal": v for n, v in sides.items()
                },
                "temporalElement/EX_TemporalExtent/extent/gml:TimePeriod": period,
            },
        },
    }
    return _write_xml(path, "MD_Metadata", tree, {"xmlns": _GMD, "xmlns:gco": _GCO, "xmlns:gml": _GML})


def write_nsdi(path: Path, facts: SurveyFacts, title: str) -> Path:
    """Write a record with NSDI's headings as its elements."""
    tree = {
        "Data_Identification_Information": {
            "Name_of_the_Dataset": title,
            "Survey_Year": str(facts.last_day.year),
        },
        "Contact_Information/Organisation": _PRODUCER,
        "Geographic_Location/Datum": facts.systems[0].name,
        "Coverage": facts.sides("X_Min", "X_Max", "Y_Min", "Y_Max"),
        "Abstract": _ABSTRACT,
    }
    return _write_xml(path, "NSDI_Metadata", tree)


def write_workbook(path: Path, rows: Iterable[Sequence[object]]) -> Path:
    """Write rows to the one sheet of a workbook."""
    book = openpyxl.Workbook()
    for row in rows:
        book.worksheets[0].append(list(row))
    book.save(_made(path))
    return path


def write_pdf(path: Path, title: str) -> Path:
    """Write one page that bears a title, and says that it is a stand-in."""
    plain = "".join(char for char in title if char.isascii() and char not in "()\\")
    lines = (
        "A stand-in, for a simulated survey. No aircraft flew, and no sensor recorded these points.",
        "A real report would describe the flight, its calibration, the ground control and the accuracy.",
    )
    text = " ".join(f"0 -24 Td ({line}) Tj" for line in lines)
    page = f"BT /F 20 Tf 60 760 Td ({plain}) Tj /F 11 Tf {text} ET"
    objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1>>",
        "<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Contents 4 0 R/Resources<</Font<</F 5 0 R>>>>>>",
        f"<</Length {len(page)}>>\nstream\n{page}\nendstream",
        "<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>",
    ]
    body, table = "%PDF-1.4\n", "xref\n0 6\n0000000000 65535 f \n"
    for number, content in enumerate(objects, 1):
        table += f"{len(body):010d} 00000 n \n"
        body += f"{number} 0 obj\n{content}\nendobj\n"
    trailer = f"trailer\n<</Size 6/Root 1 0 R>>\nstartxref\n{len(body)}\n%%EOF\n"
    _made(path).write_bytes((body + table + trailer).encode("ascii"))
    return path


def _datum(crs: CRS) -> str:
    return crs.datum.name if crs.datum else crs.name


def _made(path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def _write_xml(path: Path, name: str, tree: Tree, attributes: dict[str, str] | None = None) -> Path:
    root = ElementTree.Element(name, attributes or {})
    _grow(root, tree)
    ElementTree.indent(root)
    ElementTree.ElementTree(root).write(_made(path), "utf-8", xml_declaration=True)
    return path


def _grow(parent: ElementTree.Element, tree: Tree) -> None:
    for names, content in tree.items():
        element = parent
        for name in names.split("/"):
            element = ElementTree.SubElement(element, name)
        if isinstance(content, str):
            element.text = content
        else:
            _grow(element, content)
