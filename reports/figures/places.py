"""Figures of tables whose rows are places: voids, swaths, files, and any other."""

from collections.abc import Iterator
from typing import Any

from ...specs.evidence import EvidenceTable
from ...specs.evidence_ids import Acceptability, ColumnId, EvidenceId, SwathKind
from ...specs.wording import counted, show
from .. import evidence, queries
from . import charts, colours
from .axes_and_legend import LegendKey
from .context import FigureContext, around, features, left_out
from .drawing import Figure
from .map_sheet import MapSheet

_VOIDS: dict[str, LegendKey] = {
    Acceptability.ACCEPTABLE: LegendKey("Acceptable void", "#9cc7e4", colours.BLUE),
    Acceptability.DOUBTFUL: LegendKey("Void to review", "#f3c969", "#a86a00"),
    Acceptability.UNACCEPTABLE: LegendKey("Unacceptable void", colours.RED, colours.RED),
}
_SWATH = LegendKey("One swath", colours.BLUE, opacity=0.22)
_CROSS_LINE = LegendKey("Cross line or other", stroke=colours.MUTED, symbol="line")
_LEAST = LegendKey("Least overlap of a pair", colours.WHITE, colours.INK, "circle")
_TOO_LITTLE = LegendKey("The same, where a rule fails", colours.RED, colours.WHITE, "down")
_FILES = {
    "no failure located": LegendKey("No failure located", colours.LAND, colours.SERIES[-1], width=0.3),
    "fails": LegendKey("Named by a failed rule", "#e2796e", colours.DARK_RED, width=0.3),
    "unreadable": LegendKey("Unreadable", colours.INK, colours.INK, width=0.3),
}
_MAX_NAMED = 8
_MAX_BARS = 15
_MAX_SPOTS = 60
_OVERLAP_COLUMNS = (ColumnId.LEAST, ColumnId.EASTING, ColumnId.NORTHING)


def voids(sources: FigureContext, key: str, table: EvidenceTable) -> Iterator[Figure]:
    """Draw the map of voids, coloured by verdict."""
    if not (found := features(table)):
        return
    sheet = sources.sheet(shape.bounds for _, shape in found)
    groups: dict[str, list[Any]] = {verdict: [] for verdict in _VOIDS}
    for row, shape in found:
        # A result of the first format has only the excuse.
        excused = row.get(ColumnId.EXCUSE, "none") != "none"
        usual = Acceptability.ACCEPTABLE if excused else Acceptability.UNACCEPTABLE
        verdict = str(row.get(ColumnId.VERDICT))
        groups[verdict if verdict in _VOIDS else usual].append((row, shape))
    for verdict, members in groups.items():
        for row, shape in members:
            excuse = row.get(ColumnId.EXCUSE) if verdict == Acceptability.ACCEPTABLE else None
            cause = row.get(ColumnId.CAUSE, excuse)
            about = ", ".join(map(str, filter(None, [show(row.get(ColumnId.AREA), "m2"), cause])))
            sheet.draw(_VOIDS[verdict], shape, f"Void {row.get(ColumnId.VOID)}: {about}", len(found))
    sources.outline_aoi(sheet)
    for row, shape in [*groups[Acceptability.UNACCEPTABLE], *groups[Acceptability.DOUBTFUL]][:_MAX_NAMED]:
        sheet.name(shape.bounds[2], shape.centroid.y, f"Void {row.get(ColumnId.VOID)}")
    acceptable, doubtful, unacceptable = map(len, groups.values())
    count = (
        f"{counted(unacceptable, 'unacceptable void')}, {doubtful:,} to review, {acceptable:,} acceptable."
    )
    yield sheet.finished(
        "Map of voids", sources.caption(key, count, left_out(table), "Small ones are ringed."), key
    )


def overlap(sources: FigureContext, key: str, table: EvidenceTable) -> Iterator[Figure]:
    """Draw the map of swaths and their overlap."""
    if not (swaths := features(table)):
        return
    sheet = sources.sheet((shape.bounds for _, shape in swaths), ground=False)
    for row, shape in swaths:
        if row.get(ColumnId.KIND, SwathKind.LINE) == SwathKind.LINE:
            sheet.draw(_SWATH, shape, f"Swath {row.get(ColumnId.SWATH)}")
    for layers, name in ((2, "Two swaths"), (3, "Three or more")) if sheet.keys else ():
        sheet.explain(LegendKey(name, colours.tint(colours.BLUE, 1 - (1 - _SWATH.opacity) ** layers)))
    for row, shape in swaths:
        if row.get(ColumnId.KIND, SwathKind.LINE) != SwathKind.LINE:
            sheet.draw(_CROSS_LINE, shape, f"Swath {row.get(ColumnId.SWATH)}")
    sources.outline_aoi(sheet)
    note = _mark_least_overlaps(sources, sheet)
    yield sheet.finished("Map of swath overlap", sources.caption(key, note), key)


def _mark_least_overlaps(sources: FigureContext, sheet: MapSheet) -> str:
    if not (tables := evidence.tables(sources.result, EvidenceId.SWATH_OVERLAPS)):
        return ""
    key = evidence.weightiest(sources.result, list(tables))
    rows = evidence.records(tables[key])
    pairs = [row for row in rows if all(queries.is_number(row.get(c)) for c in _OVERLAP_COLUMNS)]
    pairs.sort(key=lambda row: row[ColumnId.LEAST])
    faulted = sources.faulted(key)
    for rank, row in enumerate(pairs[:_MAX_SPOTS]):
        pair, share = row.get(ColumnId.PAIR), show(row[ColumnId.LEAST], "%")
        symbol = _TOO_LITTLE if pair in faulted else _LEAST
        sheet.explain(symbol)
        sheet.spot(symbol, row[ColumnId.EASTING], row[ColumnId.NORTHING], f"{pair}: {share}")
        if rank < _MAX_NAMED:
            sheet.name(row[ColumnId.EASTING], row[ColumnId.NORTHING], share)
    return f"The {_MAX_SPOTS} narrowest overlaps are marked." if len(pairs) > _MAX_SPOTS else ""


def swath_pairs(sources: FigureContext, key: str, table: EvidenceTable) -> Iterator[Figure]:
    """Draw a bar chart of the swath pairs that agree least."""
    judged = {finding.metric for finding in sources.findings(key)}
    metric = next((name for name in evidence.PAIR_STATISTICS if name in judged), "interswath.rmsd")
    column, limits = evidence.PAIR_STATISTICS[metric], sources.limits(key, [metric])
    rows = [row for row in evidence.records(table) if queries.is_number(row.get(column))]
    if not rows:
        return
    rows.sort(key=lambda row: -row[column])
    faulted = sources.faulted(key)
    keys = {
        True: LegendKey("Named by a failed rule", colours.RED),
        False: LegendKey("Pair", colours.BLUES[2]),
    }
    items = [
        (str(row.get(ColumnId.PAIR)), row[column], keys[row.get(ColumnId.PAIR) in faulted])
        for row in rows[:_MAX_BARS]
    ]
    chart = charts.bars(items, max(limits, default=0), f"{evidence.column_name(table, column)} (m)")
    for index, (limit, words) in enumerate(limits.items()):
        chart.limit(charts.limit_key(f"Limit {words}", index), limit)
    total = len(rows) + table.left_out
    more = f"The worst {len(items)} of {total:,} pairs." if total > len(items) else ""
    yield chart.finished("Agreement of swath pairs", sources.caption(key, more), key)


def any_table(sources: FigureContext, key: str, table: EvidenceTable) -> Iterator[Figure]:
    """Draw a map of a table that has no figure of its own."""
    if not (found := features(table)):
        return
    sheet = sources.sheet(shape.bounds for _, shape in found)
    sources.outline_aoi(sheet)
    look = LegendKey(table.title, colours.BLUE, colours.BLUE, opacity=0.3)
    for row, shape in found:
        first_cells = [(column.name, row[column.id]) for column in table.columns[:3]]
        tip = "; ".join(f"{name} {show(value)}" for name, value in first_cells if value is not None)
        sheet.draw(look, shape, tip, len(found))
    title = table.title if table.title[:2].isupper() else table.title[:1].lower() + table.title[1:]
    yield sheet.finished(f"Map of {title}", sources.caption(key, left_out(table)), key)


def files(sources: FigureContext) -> Iterator[Figure]:
    """Draw the map of point files, coloured by whether a failure lies in them."""
    placed = [(queries.file_verdict(file), file.bounds) for file in sources.result.files if file.bounds]
    if not placed:
        return
    sheet = sources.sheet([around(bounds for _, bounds in placed)], ground=False)
    for verdict, key in _FILES.items():
        sheet.boxes(key, (bounds for own, bounds in placed if own == verdict))
    sources.outline_aoi(sheet)
    caption = "The extent of each file's points. Most rules judge the delivery as a whole and name no file."
    yield sheet.finished("Map of point files", caption, "")
