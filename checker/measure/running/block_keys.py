"""Names a square's partial result by all that it depends on, and by nothing far away.

So a replaced tile changes the keys of its own squares and of those along its seams, and no others.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from ..core.block_index import BlockIndex, Key
from ..core.blocks import FARTHEST_LOOK, Analysis
from ..core.flightlines import Swaths
from ..core.regions import Localised
from ..core.scanning import SQUARE
from ..core.store import PER_METRE
from . import codec
from .cache import code_version, key_of


class BlockKeys:
    """Makes the cache key of each analysis in each square."""

    def __init__(self, analyses: Sequence[Analysis[Any]], swaths: Swaths, cuts: int) -> None:
        common = code_version(), codec.encode((swaths.identity, cuts))
        self._analyses: dict[int, tuple[bytes, list[Localised], float]] = {}
        for number, analysis in enumerate(analyses):
            with suppress(TypeError):  # an analysis that cannot be written down is not cached
                fixed, local = _split(analysis)
                self._analyses[number] = key_of(*common, fixed), local, analysis.halo

    def of(self, square: Key, block_index: BlockIndex) -> dict[int, bytes]:
        side = SQUARE / PER_METRE
        seen: dict[tuple[int, float], bytes] = {}
        files: dict[float, bytes] = {}
        keys = {}
        for number, (fixed, local, halo) in self._analyses.items():
            reach = max(halo, FARTHEST_LOOK)
            west, south = square[0] * side - reach, square[1] * side - reach
            for item in local:
                if (id(item), reach) not in seen:
                    seen[id(item), reach] = item.within_bounds(
                        (west, south, west + side + 2 * reach, south + side + 2 * reach)
                    )
            if reach not in files:
                # A store is named by its file's content.
                names = [path.name for path in block_index.stores_near(square, halo)]
                files[reach] = repr((square, names)).encode()
            keys[number] = key_of(fixed, files[reach], *(seen[id(item), reach] for item in local))
        return keys


def _split(analysis: Analysis[Any]) -> tuple[bytes, list[Localised]]:
    local: list[Localised] = []

    def is_local(item: object) -> bool:
        local.extend([item] if isinstance(item, Localised) else [])
        return isinstance(item, Localised)

    return codec.encode(analysis, is_local), local
