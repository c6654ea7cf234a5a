"""Splits a line into runs of one script, orders them as they are seen, and shapes each with HarfBuzz."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import regex
import uharfbuzz  # type: ignore[import-untyped]

from . import fonts

_OF_ONE_SCRIPT = "|".join(
    rf"(?=[\p{{L}}\p{{M}}])\p{{{script}}}(?:(?=\p{{L}})\p{{scx={script}}}|[\p{{M}}\u200c\u200d])*"
    for script in fonts.SCRIPTS
)
_RUN = regex.compile(rf"{_OF_ONE_SCRIPT}|[^\s\p{{M}}]\p{{M}}+|[^\x00-\u017f]|\xad")
"""What may need shaping or another font. All between is Latin, which FiraGO sets letter by letter."""
_LONE = regex.compile(r"[\p{L}\p{N}\p{P}\p{S}]")
_LEFTWARD = r"[\p{bc=R}\p{bc=AL}]"
_LEFTWARD_PHRASE = regex.compile(
    rf"{_LEFTWARD}(?:\([^\p{{bc=L}}()]*\)|[^\p{{bc=L}}]*?(?:{_LEFTWARD}|\d)|\p{{M}})*"
    r"(?:(?<=\([^\p{bc=L}()]*)\))?"
)
_IN_PHRASE = regex.compile(rf"\d+(?:[.,:/]\d+)*|{_OF_ONE_SCRIPT}|\X")
_MIRRORED = str.maketrans("()[]{}<>«»", ")(][}{><»«")


class Glyph(NamedTuple):
    """Placed in ems from the start of its run."""

    code: str
    x: float
    y: float


class Shaped(NamedTuple):
    """A run of glyphs in one font, with its width in ems."""

    font: str
    parts: list[tuple[str, list[Glyph]]]
    """From left to right, each with the letters that it stands for."""
    width: float


def runs(text: str) -> Iterator[tuple[str, bool]]:
    """Split text into runs in written order, each with whether it needs shaping."""
    start = 0
    for match in _RUN.finditer(text):
        if _is_plain(match[0]):
            continue
        if match.start() > start:
            yield text[start : match.start()], False
        yield match[0], True
        start = match.end()
    if start < len(text):
        yield text[start:], False


def _is_plain(run: str) -> bool:
    """A sign or a lone letter that FiraGO has, such as ≤."""
    return bool(_LONE.fullmatch(run)) and fonts.face_for(run, False) is fonts.bundled(False)


def runs_as_seen(text: str) -> Iterator[tuple[str, bool]]:
    """Split text into runs from left to right.

    In Urdu the words run leftward, but a number's digits do not.
    """
    start = 0
    for phrase in _LEFTWARD_PHRASE.finditer(text):
        yield from runs(text[start : phrase.start()])
        for word in reversed(_IN_PHRASE.findall(phrase[0])):
            yield from runs(word.translate(_MIRRORED))
        start = phrase.end()
    yield from runs(text[start:])


@lru_cache(maxsize=20_000)
def shaped(run: str, bold: bool) -> Shaped:
    """Shape a run with HarfBuzz, in the best font for it."""
    face = fonts.face_for(run, bold) or fonts.bundled(bold)
    buffer = uharfbuzz.Buffer()
    buffer.add_codepoints(list(map(ord, run)))
    buffer.guess_segment_properties()
    uharfbuzz.shape(face.shaper, buffer)
    em, x, placed = face.shaper.face.upem, 0, []
    for info, position in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True):
        glyph = Glyph(face.code(info.codepoint), (x + position.x_offset) / em, position.y_offset / em)
        # Viewers reverse leftward text by its place on the page, so each cluster is named apart.
        placed.append((info.cluster if buffer.direction == "rtl" else 0, glyph))
        x += position.x_advance
    starts = sorted({start for start, _ in placed})
    ends = dict(zip(starts, [*starts[1:], len(run)], strict=False))
    parts = [
        (run[start : ends[start]], [glyph for _, glyph in cluster])
        for start, cluster in groupby(placed, key=lambda pair: pair[0])
    ]
    return Shaped(face.name, parts, x / em)
