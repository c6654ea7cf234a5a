"""Sets plain text in FiraGO. Nothing here reads markup, so a user's text stays text."""

import io
import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache

import pymupdf_fonts
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont, shapeStr
from reportlab.pdfgen.canvas import Canvas

from ..text import printable, spelt_out

_DEVANAGARI = r"[\u0900-\u097f][\u0900-\u097f\u200c\u200d]*"
_SHAPED = re.compile(rf"({_DEVANAGARI}|[^\s\u0300-\u036f][\u0300-\u036f]+|[\u0e00-\u0e7f]+)")
"""Runs whose glyphs depend on their neighbours. Each is shaped alone, as a run has one script."""
_RIGHT_TO_LEFT = ("R", "AL")
_BREAKS = re.compile(r"[^_/\\-]*[_/\\-]+|[^_/\\-]+")
_UNIT_GAP = re.compile(r"(?<=\d) (?=(?:%|m²?|E|N)(?!\w))|(?<=Table) (?=\w{1,3}\b)")


@cache
def font(bold: bool, /) -> TTFont:
    face = TTFont(
        f"FiraGO-{'Bold' if bold else 'Regular'}",
        io.BytesIO(pymupdf_fonts.myfont("figbo" if bold else "figo")),
    )
    pdfmetrics.registerFont(face)
    return face


def settable(text: str) -> str:
    """What the font lacks, or would come out backwards, is spelt out as `\\u0b95`: never a blank box."""
    text = printable(text)
    if text.isascii():
        return text
    known = font(False).face.charToGlyph

    def sound(letter: str) -> bool:
        ours = ord(letter) in known and unicodedata.category(letter) != "Co"
        return letter in "\n\u200c\u200d" or (
            ours and unicodedata.bidirectional(letter) not in _RIGHT_TO_LEFT
        )

    return "".join(c if sound(c) else spelt_out(c) for c in unicodedata.normalize("NFC", text))


def _runs(text: str) -> Iterator[tuple[str, bool]]:
    return ((run, index % 2 == 1) for index, run in enumerate(_SHAPED.split(text)) if run)


def _shaped(run: str, bold: bool) -> tuple[str, float]:
    """The glyphs, and their advance in ems. The canvas's own `shaping` is idle without a bidi library."""
    glyphs = shapeStr(run, font(bold).fontName, 10, force=True)
    if placings := getattr(glyphs, "__shapeData__", None):
        return glyphs, sum(placing.x_advance for placing in placings) / 1000
    return glyphs, font(bold).stringWidth(glyphs, 1)


@lru_cache(maxsize=20_000)
def width(text: str, size: float, bold: bool = False) -> float:
    ems = (_shaped(run, bold)[1] if shaped else font(bold).stringWidth(run, 1) for run, shaped in _runs(text))
    return size * sum(ems)


def write(canvas: Canvas, x: float, y: float, text: str, size: float, bold: bool = False) -> None:
    """One line of `settable` text, in the canvas's fill colour."""
    for run, shaped in _runs(text):
        line = canvas.beginText(x, y)
        line.setFont(font(bold).fontName, size)
        line.textOut(_shaped(run, bold)[0] if shaped else run)
        if shaped:
            # Conjuncts have no code of their own, so the letters go with them for search and copying.
            canvas.addLiteral(f"/Span <</ActualText <FEFF{run.encode('utf-16-be').hex()}>>> BDC")
        canvas.drawText(line)
        if shaped:
            canvas.addLiteral("EMC")
        x += width(run, size, bold) if len(run) < len(text) else 0


def wrap(text: str, room: float, size: float, bold: bool = False) -> list[str]:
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
        yield from [part] if width(part, size, bold) <= room else _clusters(part)


def _clusters(text: str) -> list[str]:
    """Letters with their marks, and consonants joined by a virama."""
    clusters: list[str] = []
    for letter in text:
        if clusters and (unicodedata.category(letter)[0] == "M" or clusters[-1].endswith("\u094d")):
            clusters[-1] += letter
        else:
            clusters.append(letter)
    return clusters


def shortened(text: str, room: float, size: float) -> str:
    first, *rest = wrap(text.replace("\n", " "), room, size) or [""]
    return f"{first}…" if rest else first
