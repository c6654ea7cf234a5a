"""Chooses the font for a run of letters: FiraGO, or else one that the system has."""

import io
import os
import struct
import sys
from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import count
from pathlib import Path
from typing import Any

import pymupdf_fonts
import regex
import uharfbuzz  # type: ignore[import-untyped]
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFError, TTFont

JOINED_SCRIPTS = (
    "Arabic",
    "Bengali",
    "Devanagari",
    "Gujarati",
    "Gurmukhi",
    "Kannada",
    "Malayalam",
    "Meetei Mayek",
    "Oriya",
    "Sinhala",
    "Tamil",
    "Telugu",
    "Tibetan",
)
"""Their letters change with their neighbours, so a font without shaping tables would misspell them."""
SCRIPTS = (*JOINED_SCRIPTS, "Canadian Aboriginal", "Hebrew", "Lepcha", "Limbu", "Ol Chiki", "Thai")
_NOTO_NAMES = {"Tibetan": "Noto Serif Tibetan"}
_PREFERRED = ("notosans", "nirmala", "gadugi", "segoeui", "sangam", "euphemia", "noto", "dejavusans")
_NOT_PLAIN = regex.compile(r"italic|oblique|light|thin|black|medium|semi|extra|condensed|mono|display")
_PLACEHOLDERS = ("lastresort", "unifont", "adobeblank")
_INVISIBLE = regex.compile(r"\p{Default_Ignorable_Code_Point}")
_PRIVATE_USE = 0xE000


class Face:
    """A font as HarfBuzz shapes it and ReportLab embeds it."""

    def __init__(self, name: str, data: bytes, index: int = 0) -> None:
        self.name = name
        self.embedded = TTFont(name, io.BytesIO(data), subfontIndex=index)
        self.shaper = uharfbuzz.Font(uharfbuzz.Face(data, index))
        pdfmetrics.registerFont(self.embedded)

    def code(self, glyph: int) -> str:
        """ReportLab prints by character, so a glyph that has none, such as a conjunct, gets a private one."""
        face: Any = self.embedded.face
        known = [code for code in face.glyphToChar.get(glyph, ()) if code <= 0xFFFF]
        if known:
            return chr(known[0])
        code = next(code for code in count(_PRIVATE_USE) if code not in face.charToGlyph)
        face.charToGlyph[code] = glyph
        face.glyphToChar.setdefault(glyph, []).append(code)
        face.charWidths[code] = 1000 * self.shaper.get_glyph_h_advance(glyph) / self.shaper.face.upem
        return chr(code)


@cache
def bundled(bold: bool, /) -> Face:
    """Return FiraGO, which is installed with lidarcheck."""
    return Face(f"FiraGO-{'Bold' if bold else 'Regular'}", pymupdf_fonts.myfont("figbo" if bold else "figo"))


@lru_cache(maxsize=20_000)
def face_for(run: str, bold: bool, /) -> Face | None:
    """Return a font that has every letter of a run, or None."""
    if regex.search(r"[\p{Co}\p{Cn}]", run):
        return None
    codes = set(map(ord, _INVISIBLE.sub("", run)))
    if all(map(bundled(bold).shaper.get_nominal_glyph, codes)):
        return bundled(bold)
    script = script_of(run)
    for path, index, shaper in _installed(script, bold):
        if not all(map(shaper.get_nominal_glyph, codes)):
            continue
        shapes = script not in JOINED_SCRIPTS or {"GSUB", "morx"}.intersection(shaper.face.table_tags)
        if shapes and (face := _embeddable(path, index)):
            return face
    return None


def script_of(run: str) -> str:
    """Name the script that a run begins in, or return an empty string."""
    return next((script for script in SCRIPTS if regex.match(rf"\p{{{script}}}", run)), "")


def to_install(runs: Iterable[str]) -> list[str]:
    """The fonts that would print these runs."""
    names = set()
    for run in runs:
        if script := script_of(run):
            names.add(_NOTO_NAMES.get(script, f"Noto Sans {script}"))
        elif regex.match(r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Hangul}]", run):
            names.add("WenQuanYi Micro Hei")
        elif regex.match(r"\p{Latin}|\p{Lm}|.\p{M}", run):
            names.add("Noto Sans")
        elif run[0].isprintable():
            names.add("a Noto font for any other script")
    return sorted(names)


def folders() -> list[Path]:
    """Where the system and the user keep fonts."""
    home = Path(os.path.expanduser("~"))  # noqa: PTH111 (Path.home raises where a user has no home)
    if sys.platform == "win32":
        own = Path(os.environ.get("LOCALAPPDATA", home), "Microsoft/Windows/Fonts")
        return [Path(os.environ.get("WINDIR", "C:/Windows"), "Fonts"), own]
    if sys.platform == "darwin":
        return [Path("/System/Library/Fonts"), Path("/Library/Fonts"), home / "Library/Fonts"]
    own = Path(os.environ.get("XDG_DATA_HOME") or home / ".local/share", "fonts")
    return [Path("/usr/share/fonts"), Path("/usr/local/share/fonts"), own, home / ".fonts"]


@cache
def _on_system() -> list[tuple[Path, int, uharfbuzz.Font]]:
    """List the system's fonts. This is done only once a letter is met that FiraGO lacks."""
    paths = [path for folder in folders() for path in folder.rglob("*.[tT][tT][fFcC]")]
    found = []
    for path in sorted(paths):
        if path.name.lower().startswith(_PLACEHOLDERS):
            continue
        try:
            blob = uharfbuzz.Blob.from_file_path(path)
        except (uharfbuzz.HarfBuzzError, UnicodeError):
            continue
        for index in range(uharfbuzz.Face(blob).count):
            found.append((path, index, uharfbuzz.Font(uharfbuzz.Face(blob, index))))
    return found


@cache
def _installed(script: str, bold: bool) -> list[tuple[Path, int, uharfbuzz.Font]]:
    """Those that best match FiraGO come first."""

    def rank(font: tuple[Path, int, uharfbuzz.Font]) -> tuple[bool, int, bool, bool, int]:
        name = font[0].stem.lower()
        family = next((n for n, family in enumerate(_PREFERRED) if family in name), len(_PREFERRED))
        foreign = script.lower().replace(" ", "") not in name
        return bool(_NOT_PLAIN.search(name)), family, foreign, ("bold" in name) != bold, len(name)

    return sorted(_on_system(), key=rank)


@cache
def _embeddable(path: Path, index: int) -> Face | None:
    """None for a damaged font, one without TrueType outlines, or one whose licence forbids embedding."""
    try:
        face = Face(f"{path.stem}-{index}", path.read_bytes(), index)
    except (TTFError, OSError, LookupError, ValueError, struct.error):
        return None
    # ReportLab keeps the first of two fonts that have one name, whose glyphs may be numbered otherwise.
    registered: object = pdfmetrics.getFont(face.name)
    return face if registered is face.embedded else None
