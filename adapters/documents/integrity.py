"""Whether a file is whole and of the format that its extension claims. Only its ends are read."""

import re
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from ...specs.errors import InputError, UnsupportedFormatError
from ..las import read_header
from ..rasters import RASTER_SUFFIXES, describe_raster
from ..text import MAX_TEXT_BYTES
from ..xml import read_xml
from ..zipped import archive_of

SBET_RECORD = 17 * 8
_END = 4096
_MAX_PART_BYTES = 1_000_000
_COMPOUND = rb"\xd0\xcf\x11\xe0"


class _Marks(NamedTuple):
    head: bytes
    tail: bytes = b""


_MARKS = {
    ".pdf": _Marks(rb"(?s).{0,1024}?%PDF-", rb"startxref\s+\d+\s+%%EOF"),
    ".doc": _Marks(_COMPOUND + rb"|\{\\rtf"),
    ".rtf": _Marks(rb"\{\\rtf"),
    ".xls": _Marks(_COMPOUND),
    ".dgn": _Marks(_COMPOUND),  # V8; the V7 format has no signature
    ".png": _Marks(rb"\x89PNG", rb"IEND"),
    **dict.fromkeys((".rnx", ".obs"), _Marks(rb".{60}C?RINEX VERS")),
}
# The members of which one must show content.
_PARTS = {
    ".docx": (r"word/document\d*\.xml", rb"<w:(t|drawing|pict)[ >]"),
    ".xlsx": (r"xl/worksheets/[^/]+\.xml", rb"<(\w+:)?(v|is)[ >]"),
    ".zip": (r".*[^/]", rb"(?s)."),
}
_DAMAGED = "It is cut short, or is not what its extension says."


def flaw(path: Path) -> str | None:
    """Return a sentence on why a file is empty, damaged or of another format, or None if it is sound."""
    suffix = path.suffix.lower()
    try:
        if archive_of(path):
            return _points(path)
        if not path.is_file():
            return "It is not a file."
        size = path.stat().st_size
        with path.open("rb") as stream:
            head = stream.read(_END)
            stream.seek(max(0, size - _END))
            tail = stream.read()
        if not (head + tail).strip(b"\0 \t\r\n\xef\xbb\xbf\xfe\xff"):
            return "It is empty."
        marks = _MARKS.get(suffix, _Marks(b""))
        if not (re.match(marks.head, head) and re.search(marks.tail, tail)):
            return _DAMAGED
        return _TESTS[suffix](path) if suffix in _TESTS else None
    except OSError as error:
        return f"It cannot be read ({error.strerror})."
    except UnsupportedFormatError:
        return None  # it is of the format that it claims, and no more can be known
    except InputError as error:
        return str(error).replace(str(path), "It")


def _archive(path: Path) -> str | None:
    name, content = _PARTS[path.suffix.lower()]
    try:
        with zipfile.ZipFile(path) as archive:
            for member in [each for each in archive.infolist() if re.fullmatch(name, each.filename)][:100]:
                # Only these methods stop at a sized read.
                if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    return None
                with archive.open(member) as part:
                    if re.search(content, part.read(_MAX_PART_BYTES)):
                        return None
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError):
        return "It is cut short, has a password, or is not what its extension says."
    return "It is empty."


def _points(path: Path) -> str | None:
    return None if read_header(path).point_count else "It holds no points."


def _raster(path: Path) -> None:
    describe_raster(path)


def _xml(path: Path) -> str | None:
    return "It is empty." if path.stat().st_size <= MAX_TEXT_BYTES and not len(read_xml(path)) else None


def _sbet(path: Path) -> str | None:
    return _DAMAGED if path.stat().st_size % SBET_RECORD else None


_TESTS: dict[str, Callable[[Path], str | None]] = {
    **dict.fromkeys(_PARTS, _archive),
    **dict.fromkeys((".las", ".laz"), _points),
    **dict.fromkeys(RASTER_SUFFIXES, _raster),
    **dict.fromkeys((".out", ".sbet"), _sbet),
    ".xml": _xml,
}
