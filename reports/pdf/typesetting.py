"""Sets plain text. Nothing here reads markup, so a user's text stays text."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache

import regex
from reportlab.pdfgen.canvas import Canvas

from ..safe_text import printable, spelt_out
from . import fonts, shaping

_BREAKS = re.compile(r"[^_/\\-]*[_/\\-]+|[^_/\\-]+")
_UNIT_GAP = re.compile(r"(?<=\d) (?=(?:%|m²?|E|N)(?!\w))|(?<=Table) (?=\w{1,3}\b)")
_CLUSTER = regex.compile(r"(?:\X(?<=\p{ccc=Virama}))*\X")
"""A letter with its marks, or consonants joined by a virama."""


def settable(text: str) -> str:
    """Replace the characters that no font has by escapes such as `\\u0b95`."""
    text = printable(text)
    if text.isascii():
        return text
    runs = shaping.runs(unicodedata.normalize("NFC", text))
    return "".join("".join(map(spelt_out, run)) if odd and _lacking(run) else run for run, odd in runs)


def fonts_wanted(text: str) -> list[str]:
    """Name the fonts to install for the characters that `settable` would escape."""
    runs = shaping.runs(unicodedata.normalize("NFC", printable(text)))
    return fonts.to_install({run for run, odd in runs if odd and _lacking(run)})


def _lacking(run: str) -> bool:
    return fonts.face_for(run, False) is None


@lru_cache(maxsize=20_000)
def width(text: str, size: float, bold: bool = False) -> float:
    """Return the width of one line in points."""
    return size * sum(_ems(run, odd, bold) for run, odd in _runs(text))


def _runs(text: str) -> list[tuple[str, bool]]:
    return [(text, False)] if text.isascii() else list(shaping.runs_as_seen(text))


def _ems(run: str, odd: bool, bold: bool) -> float:
    return shaping.shaped(run, bold).width if odd else fonts.bundled(bold).embedded.stringWidth(run, 1)


def write(canvas: Canvas, x: float, y: float, text: str, size: float, bold: bool = False) -> None:
    """Draw one line of `settable` text, in the canvas's fill colour."""
    for run, odd in _runs(text):
        if odd:
            _write_shaped(canvas, x, y, shaping.shaped(run, bold), size)
        else:
            line = canvas.beginText(x, y)
            line.setFont(fonts.bundled(bold).name, size)
            line.textOut(run)
            canvas.drawText(line)
        x += size * _ems(run, odd, bold) if len(run) < len(text) else 0


def _write_shaped(canvas: Canvas, x: float, y: float, run: shaping.Shaped, size: float) -> None:
    for letters, glyphs in run.parts:
        line = canvas.beginText(x, y)
        line.setFont(run.font, size)
        for glyph in glyphs:
            line.setTextOrigin(x + size * glyph.x, y + size * glyph.y)
            line.textOut(glyph.code)
        # Conjuncts have no code of their own, so the letters go with them for search and copying.
        canvas.addLiteral(f"/Span <</ActualText <FEFF{letters.encode('utf-16-be').hex()}>>> BDC")
        canvas.drawText(line)
        canvas.addLiteral("EMC")


def wrap(text: str, room: float, size: float, bold: bool = False) -> list[str]:
    """Break text into lines of at most `room` points."""
    lines = []
    for paragraph in settable(text).split("\n"):
        line, used = "", 0.0
        for word in _UNIT_GAP.sub("\xa0", paragraph).split(" "):
            for index, piece in enumerate(_pieces(word.replace("\xa0", " "), room, size, bold)):
                gap = " " if line and not index else ""
                need = width(gap + piece, size, bold)
                if line and used + need > room:
                    lines.append(line)
                    line, used = piece, width(piece, size, bold)
                else:
                    line, used = line + gap + piece, used + need
        lines.append(line)
    return lines if text else []


def _pieces(word: str, room: float, size: float, bold: bool) -> Iterator[str]:
    """A word too long for a line, such as a file name, breaks at its separators, or else anywhere."""
    if width(word, size, bold) <= room:
        yield word
        return
    for part in _BREAKS.findall(word):
        yield from [part] if width(part, size, bold) <= room else _CLUSTER.findall(part)


def shortened(text: str, room: float, size: float) -> str:
    """Cut text to one line of `room` points, with an ellipsis."""
    first, *rest = wrap(text.replace("\n", " "), room, size) or [""]
    return f"{first}…" if rest else first
