"""The maps and charts of a result. Evidence of a kind that is not named here is still mapped, plainly."""

from collections.abc import Callable, Iterator

from ...specs.evidence import EvidenceGrid, EvidenceTable
from ...specs.result import Result
from .. import evidence
from . import checkpoints, grids, places
from .context import Sources
from .drawing import Figure

_TABLES: dict[str, Callable[[Sources, str, EvidenceTable], Iterator[Figure]]] = {
    "Checkpoints": checkpoints.vertical,
    "Horizontal checkpoints": checkpoints.horizontal,
    "Swath pairs": places.swath_pairs,
    "Swaths": places.overlap,
    "Voids": places.voids,
}
_GRIDS: dict[str, Callable[[Sources, str, EvidenceGrid], Iterator[Figure]]] = {
    "Density": grids.density,
    "Swath differences": grids.differences,
}
_BACKGROUND = ("Areas", "Test sites")


def draw_figures(result: Result) -> list[Figure]:
    sources = Sources(result)
    kinds: dict[tuple[str, str], list[str]] = {}
    for key, item in result.evidence.items():
        if item.title not in _BACKGROUND and (isinstance(item, EvidenceGrid) or item.rows):
            kinds.setdefault((item.type, item.title), []).append(key)
    figures = list(places.files(sources))
    for (_, title), keys in kinds.items():
        for key in _worth_drawing(sources, title, keys):
            item = result.evidence[key]
            if isinstance(item, EvidenceGrid):
                figures += _GRIDS.get(title, grids.any_grid)(sources, key, item)
            else:
                figures += _TABLES.get(title, places.any_table)(sources, key, item)
    return figures


def _worth_drawing(sources: Sources, title: str, keys: list[str]) -> list[str]:
    """Standards often differ so little in method that their figures would look the same."""
    if title == "Density":
        return keys
    if title == "Checkpoints":
        return checkpoints.surfaces(sources, keys)
    main = evidence.weightiest(sources.result, keys)
    if title != "Voids":
        return [main]
    by_count: dict[object, str] = {}
    for key in (main, *filter(sources.behind_failure, keys)):
        counts = (finding.measured for finding in sources.findings(key) if finding.unit == "count")
        by_count.setdefault(next(counts, None), key)
    return list(by_count.values())
