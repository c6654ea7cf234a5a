"""The maps and charts of a result. Evidence of a kind that is not named here is still mapped, plainly."""

from collections.abc import Callable, Iterator

from ...specs.evidence import EvidenceGrid, EvidenceTable
from ...specs.evidence_ids import EvidenceId
from ...specs.result import Result
from .. import evidence
from . import checkpoints, grids, places
from .context import FigureContext
from .drawing import Figure

_TABLES: dict[str, Callable[[FigureContext, str, EvidenceTable], Iterator[Figure]]] = {
    EvidenceId.CHECKPOINTS: checkpoints.vertical,
    EvidenceId.HORIZONTAL_CHECKPOINTS: checkpoints.horizontal,
    EvidenceId.SWATH_PAIRS: places.swath_pairs,
    EvidenceId.SWATHS: places.overlap,
    EvidenceId.VOIDS: places.voids,
}
_GRIDS: dict[str, Callable[[FigureContext, str, EvidenceGrid], Iterator[Figure]]] = {
    EvidenceId.DENSITY: grids.density,
    EvidenceId.SWATH_DIFFERENCES: grids.differences,
}
_BACKGROUND = (EvidenceId.AREAS, EvidenceId.TEST_SITES)


def draw_figures(result: Result) -> list[Figure]:
    """Draw every map and chart that a result's evidence allows."""
    sources = FigureContext(result)
    kinds: dict[tuple[str, str], list[str]] = {}
    for key, item in result.evidence.items():
        if item.id not in _BACKGROUND and (isinstance(item, EvidenceGrid) or item.rows):
            kinds.setdefault((item.type, item.id), []).append(key)
    figures = list(places.files(sources))
    for (_, id), keys in kinds.items():
        for key in _worth_drawing(sources, id, keys):
            item = result.evidence[key]
            if isinstance(item, EvidenceGrid):
                figures += _GRIDS.get(id, grids.any_grid)(sources, key, item)
            else:
                figures += _TABLES.get(id, places.any_table)(sources, key, item)
    return figures


def _worth_drawing(sources: FigureContext, id: str, keys: list[str]) -> list[str]:
    """Drop evidence whose figure would look like another's, as standards' methods often differ little."""
    if id == EvidenceId.DENSITY:
        return keys
    if id == EvidenceId.CHECKPOINTS:
        return checkpoints.surfaces(sources, keys)
    main = evidence.weightiest(sources.result, keys)
    if id != EvidenceId.VOIDS:
        return [main]
    by_count: dict[object, str] = {}
    for key in (main, *filter(sources.behind_failure, keys)):
        counts = (finding.measured for finding in sources.findings(key) if finding.unit == "count")
        by_count.setdefault(next(counts, None), key)
    return list(by_count.values())
