"""XML from other parties: bounded, with no entities and no links followed."""

import re
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from ..specs.errors import InputError
from .text import MAX_TEXT_BYTES, decode, read_bytes

_DECLARED_ENCODING = re.compile(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)")


def read_xml(path: Path, limit: int = MAX_TEXT_BYTES) -> Element:
    """Read a file of at most `limit` bytes, and return its root element."""
    data = read_bytes(path, limit)
    return parse_xml(decode(data, path, _legacy_encoding(data)), path)


def _legacy_encoding(data: bytes) -> str | None:
    """Editors re-save a file and leave its declaration, so that counts only where the bytes are not UTF-8."""
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        declared = _DECLARED_ENCODING.match(data)
        if declared and not declared[1].lower().startswith(b"utf"):
            return declared[1].decode()
    return None


def parse_xml(text: str, path: Path) -> Element:
    """Parse XML text and return its root element. Entities raise InputError."""
    try:
        return ElementTree.fromstring(text.lstrip())
    except DefusedXmlException as error:
        raise InputError(f"{path} declares XML entities, which are not read. Export it again.") from error
    except ParseError as error:
        raise InputError(f"{path} is not valid XML ({error}). Export it again.") from error


def local_name(element: Element) -> str:
    """The tag without its namespace."""
    return element.tag.rpartition("}")[2]
