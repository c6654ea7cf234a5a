"""What a document holds, as far as is needed to tell it from an empty one or a copy."""

import hashlib
import html
import logging
import re
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...specs.errors import InputError
from ..digests import sha256_of

_MAX_BYTES = 1_000_000
_PAGES_READ = 5
_DRAWING_BYTES = 3000
"""A page with more instructions than this and no text is a drawing."""
_LARGEST_PAGE = 300_000
"""Bytes of instructions, beyond which finding the text takes seconds."""
_PARTS = r"word/document\d*\.xml|xl/sharedStrings\.xml|xl/worksheets/[^/]+\.xml|content\.xml"
_PICTURES = re.compile(r"<(w:drawing|w:pict|draw:image|drawing|img|svg)[ >]|\\pict\b", re.IGNORECASE)
_MARKUP = re.compile(r"<(style|script|title)\b[^<]*|<[^<>]*>", re.IGNORECASE)
_RTF_MARKUP = re.compile(r"\{\\(?:\*|f\d)[^{}]*\}|\\[a-z]+-?\d*|[{}]")
_STREAMS = {".doc": ("WordDocument",), ".xls": ("Workbook", "Book")}
_NOT_WHAT_IT_SAYS = "It is cut short, or is not what its extension says."


@dataclass(frozen=True)
class DocumentContents:
    """What a document was found to hold."""

    text: str = ""
    """Its opening pages."""
    pictures: bool = False
    """It holds pictures, or else content in a form that is not read."""
    locked: bool = False

    @property
    def words(self) -> int:
        return len(re.findall(r"\w+", self.text))


def read_contents(path: Path) -> DocumentContents | None:
    """Read the opening of a document. Returns None for other formats; raises InputError if it is damaged."""
    reader = _READERS.get(path.suffix.lower())
    try:
        return reader(path) if reader else None
    except OSError as error:
        raise InputError(f"It cannot be read ({error.strerror}).") from error


def identity(path: Path, contents: DocumentContents) -> str:
    """Return a digest that is equal for copies of a document, also where their properties differ."""
    if contents.pictures or contents.locked:
        return sha256_of(path) or str(path)
    return hashlib.sha256(" ".join(contents.text.split()).encode(errors="replace")).hexdigest()


def _pdf(path: Path) -> DocumentContents:
    from pypdf import PdfReader
    from pypdf.errors import DependencyError, FileNotDecryptedError

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)  # it reports each quirk that it mends
    with path.open("rb") as stream:
        try:
            pages = PdfReader(stream).pages
            read = [_page(pages[number]) for number in range(min(len(pages), _PAGES_READ))]
            unread = len(pages) - len(read)
        except (DependencyError, FileNotDecryptedError):
            return DocumentContents(locked=True)
        except Exception as error:  # a damaged file may raise anything
            raise InputError("It does not open as a PDF.") from error
    if not read:
        raise InputError("It has no page.")
    text = " ".join(page.text for page in read)
    # Reports may share their opening pages, so a longer one is known by all its bytes.
    return DocumentContents(
        text, any(page.pictures for page in read) or bool(unread and len(text) > _DRAWING_BYTES)
    )


def _page(page: Any) -> DocumentContents:
    instructions = page.get_contents()
    drawn = instructions.get_data() if instructions is not None else b""
    if len(drawn) > _LARGEST_PAGE:
        return DocumentContents(pictures=True)
    text = page.extract_text()
    shows_object = re.search(rb"\s(Do|BI)\b", drawn) is not None
    return DocumentContents(text, shows_object or len(drawn.strip()) > _DRAWING_BYTES)


def _packed(path: Path) -> DocumentContents:
    try:
        with zipfile.ZipFile(path) as archive:
            members = [each for each in archive.infolist() if re.fullmatch(_PARTS, each.filename)][:20]
            # Only these methods stop at a sized read.
            if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
                return DocumentContents(pictures=True)
            parts = []
            for member in members:
                with archive.open(member) as part:
                    parts.append(part.read(_MAX_BYTES).decode(errors="replace"))
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise InputError("It is cut short, has a password, or is not what its extension says.") from error
    return _without_markup(" ".join(parts), _MARKUP)


def _head(path: Path) -> str:
    with path.open("rb") as stream:
        return stream.read(_MAX_BYTES).replace(b"\0", b"").decode(errors="replace")


def _without_markup(text: str, markup: re.Pattern[str]) -> DocumentContents:
    return DocumentContents(html.unescape(markup.sub(" ", text)), _PICTURES.search(text) is not None)


def _legacy(path: Path) -> DocumentContents:
    """Word and Excel before 2007. Their text is read as it lies, and their directory must name its stream."""
    if (head := _head(path)).startswith("{\\rtf"):
        return _without_markup(head, _RTF_MARKUP)
    if path.stat().st_size <= _MAX_BYTES and not any(name in head for name in _STREAMS[path.suffix.lower()]):
        raise InputError(_NOT_WHAT_IT_SAYS)
    return DocumentContents(head, pictures=True)


_READERS: dict[str, Callable[[Path], DocumentContents]] = {
    ".pdf": _pdf,
    **dict.fromkeys((".docx", ".xlsx", ".odt", ".ods"), _packed),
    **dict.fromkeys(_STREAMS, _legacy),
    ".rtf": lambda path: _without_markup(_head(path), _RTF_MARKUP),
    ".html": lambda path: _without_markup(_head(path), _MARKUP),
    ".txt": lambda path: DocumentContents(_head(path)),
}
