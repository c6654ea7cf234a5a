"""The evidence on overlapping swaths."""

from ....specs.evidence import Evidence, EvidenceTable
from ....specs.evidence_ids import ColumnId, EvidenceId
from ....specs.wording import show
from ..core.evidence import POSITION, column, in_metres, spot, table
from ..core.evidence_grids import mapped
from ..core.memoising import once
from ..core.survey import Survey
from .pairs import PairResult, SwathComparison

NOTABLE = 0.04
"""Metres, the strictest limit of any standard. Fainter stretches are left out of the table."""


def method_of(found: SwathComparison) -> str:
    cell, region = show(found.analysis.cell, "m"), found.analysis.region.words
    return f"Planes of single returns in open cells of {cell}, over {region}"


@once
def pair_evidence(survey: Survey, found: SwathComparison) -> list[Evidence]:
    cell, region = show(found.analysis.cell, "m"), found.analysis.region.words
    whole = f"Planes, ground points or lowest points in cells of {cell} and more, over {region}"
    chunks = found.overlaps.mapped
    grid = mapped(
        survey,
        lambda: ((cells["column"], cells["row"], cells["value"]) for cells in chunks),
        "Swath differences",
        whole,
        "m",
        found.analysis.map_cell,
        EvidenceId.SWATH_DIFFERENCES,
    )
    tables = [_shares(found.pairs, whole), _stretches(found.pairs, whole), _changes(found.pairs, cell)]
    return [_sites(found), grid, *(each for each in tables if each.rows)]


def _sites(found: SwathComparison) -> EvidenceTable:
    columns = (
        column(ColumnId.PAIR, "Pair"),
        "Chosen",
        ("Cells", "count"),
        column(ColumnId.RMSD, "RMSD", "m"),
        *in_metres("Largest difference", "Mean offset"),
        column(ColumnId.STANDARD_DEVIATION, "Standard deviation", "m"),
        *POSITION,
    )
    rows = [
        (
            *(site.name, "by the user" if site.by_user else "automatically", site.cells),
            *(site.rmsd, site.largest, site.mean, site.deviation, site.x, site.y),
        )
        for pair in found.pairs
        for site in pair.sites
    ]
    return table("Swath pairs", method_of(found), columns, rows, id=EvidenceId.SWATH_PAIRS)


def _shares(pairs: list[PairResult], method: str) -> EvidenceTable:
    columns = ("Pair", ("Overlap", "m2"), ("In open cells", "%"), ("Compared", "%"), "Judged")
    rows = [
        (
            p.name,
            p.area,
            100 * p.open_area / p.area,
            100 * p.compared_area / p.area,
            "not alone" if p.sliver else "yes",
        )
        for p in pairs
    ]
    return table("Overlap tested", method, columns, rows, id=EvidenceId.OVERLAP_TESTED)


def _stretches(pairs: list[PairResult], method: str) -> EvidenceTable:
    found = [
        (pair, stretch)
        for pair in pairs
        for stretch in (*pair.offsets, *pair.untested)
        if stretch.at_least is None or stretch.at_least >= NOTABLE
    ]
    found.sort(key=lambda item: -(item[1].at_least or 0))
    shapes = [pair.outline(stretch) for pair, stretch in found]
    rows = [
        (
            pair.name,
            "untested" if s.height is None else "offset",
            s.length,
            s.height,
            s.at_least,
            *spot(shape),
        )
        for (pair, s), shape in zip(found, shapes, strict=True)
    ]
    columns = ("Pair", "Kind", *in_metres("Length", "Offset", "At least"), *POSITION)
    return table("Overlap stretches", method, columns, rows, shapes, id=EvidenceId.OVERLAP_STRETCHES)


def _changes(pairs: list[PairResult], cell: str) -> EvidenceTable:
    found = sorted(((p.name, c) for p in pairs for c in p.changes), key=lambda item: -item[1].area)
    rows = [
        (name, "yes" if c.established else "likely", c.area, c.height, *spot(c.shape)) for name, c in found
    ]
    columns = ("Pair", "Changed", ("Area", "m2"), *in_metres("Difference"), *POSITION)
    method = f"compact patches of {cell} cells that follow no flight line, left out of the statistics"
    unlisted = sum(pair.unlisted_changes for pair in pairs)
    return table(
        "Changes between passes", method, columns, rows, [c.shape for _, c in found], left_out=unlisted
    )
