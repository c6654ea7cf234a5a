"""What every figure needs of a result: the project's outlines, the limits, and words for a caption."""

from collections.abc import Collection, Iterable, Sequence
from functools import cached_property

import shapely
from shapely.geometry.base import BaseGeometry

from ...specs.evidence import EvidenceTable
from ...specs.evidence_ids import AreaName, ColumnId, EvidenceId
from ...specs.result import Finding, Result
from ...specs.verdicts import Verdict
from ...specs.wording import counted, sentences, show
from .. import evidence, queries
from .axes_and_legend import LegendKey
from .colours import INK, LAND, MUTED, RULE, WATER
from .map_sheet import Bounds, MapSheet

Feature = tuple[evidence.Record, BaseGeometry]
_AOI = LegendKey("AOI", stroke=INK, symbol="line", width=0.9, dashed=True)
_DATA = LegendKey("Data", LAND, RULE)
_OUTLINE = LegendKey("Outline of the data", stroke=MUTED, symbol="line", width=0.4)


def features(table: EvidenceTable) -> list[Feature]:
    """Return the rows of a table that have a geometry, each with it."""
    shapes = shapely.from_wkt(table.geometries).tolist() if table.geometries else []
    return [(row, shape) for row, shape in zip(evidence.records(table), shapes, strict=False) if shape]


def around(bounds: Iterable[Sequence[float]]) -> Bounds:
    """Return the bounds that enclose all the given bounds."""
    west, south, east, north = zip(*bounds, strict=True)
    return min(west), min(south), max(east), max(north)


def left_out(table: EvidenceTable) -> str:
    """Write the note on the rows that a figure does not show."""
    return f"Not drawn: {counted(table.left_out, 'more', 'more')}." if table.left_out else ""


class FigureContext:
    """Looks up outlines, limits and captions in a result."""

    def __init__(self, result: Result) -> None:
        self.result = result

    @cached_property
    def _areas(self) -> dict[str, BaseGeometry]:
        tables = evidence.tables(self.result, EvidenceId.AREAS).values()
        return {row[ColumnId.AREA]: shape for table in tables for row, shape in features(table)}

    @cached_property
    def _extent(self) -> list[Bounds]:
        """A file's box may be stretched by one stray point, so the outlines come first."""
        outlines = [
            self._areas[name].bounds for name in (AreaName.AOI, AreaName.DATA_OUTLINE) if name in self._areas
        ]
        return outlines[:1] or [file.bounds for file in self.result.files if file.bounds]

    def sheet(self, bounds: Iterable[Bounds], ground: bool = True) -> MapSheet:
        """Start a map that shows the whole project, and anything in `bounds` beyond it."""
        sheet = MapSheet(around([*self._extent, *bounds]))
        for name, key in ((AreaName.DATA_OUTLINE, _DATA), (AreaName.WATER, LegendKey("Water", WATER))):
            if ground and name in self._areas:
                sheet.draw(key, self._areas[name])
        return sheet

    def outline_aoi(self, sheet: MapSheet) -> None:
        if AreaName.AOI in self._areas:
            sheet.draw(_AOI, self._areas[AreaName.AOI])
        elif AreaName.DATA_OUTLINE in self._areas and _DATA not in sheet.keys:
            sheet.draw(_OUTLINE, self._areas[AreaName.DATA_OUTLINE])

    def findings(self, key: str) -> list[Finding]:
        return [finding for _, finding in evidence.uses(self.result, key)]

    def behind_failure(self, key: str) -> bool:
        return any(finding.verdict is Verdict.FAIL for finding in self.findings(key))

    def faulted(self, key: str) -> set[str]:
        """The places that a failed rule names."""
        return {p.name for f in self.findings(key) if f.verdict is Verdict.FAIL for p in f.places}

    def limits(self, key: str, metrics: Collection[str]) -> dict[float, str]:
        """Return the limits that rules set on these metrics, each with a label that names its standards."""
        setters: dict[float, dict[str, None]] = {}
        for standard, finding in evidence.uses(self.result, key):
            plain = finding.arguments.get("factor", 1) == 1
            if finding.metric in metrics and plain and queries.is_number(finding.limit):
                setters.setdefault(finding.limit, {})[queries.short_label(self.result, standard)] = None
        return {limit: f"{show(limit)} ({', '.join(setters[limit])})" for limit in sorted(setters)}

    def caption(self, key: str, *more: str) -> str:
        users = ", ".join(queries.short_label(self.result, s) for s in evidence.citing(self.result, key))
        method = self.result.evidence[key].method.rstrip(".")
        return sentences(f"{method} ({users})." if users else f"{method}.", *more)
