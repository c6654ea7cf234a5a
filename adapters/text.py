"""The one place where text files are decoded and written numbers are read."""

import codecs
import math
import re
from pathlib import Path
from typing import Literal

from ..specs.errors import InputError
from .os_errors import refused

MAX_TEXT_BYTES = 50_000_000
DecimalMark = Literal[".", ","]

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1b]")
_PLAIN_SIGNS = str.maketrans("−–\u2011\uff0d\uff0e\u00a0\u2009\u202f’", "----.   '")


def _number_pattern(decimal: str, group: str) -> re.Pattern[str]:
    # Groups are of three digits, or of two before the last three, as in India.
    grouped = rf"[1-9]\d{{0,2}}(?P<mark>[{group} '])\d{{3}}(?:(?P=mark)\d{{3}})*"
    grouped += rf"|[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}"
    return re.compile(
        rf"(?P<sign>[-+]?)(?=[{decimal}]?\d)(?P<whole>{grouped}|\d*)"
        rf"(?:[{decimal}](?P<fraction>\d*))?(?P<exponent>[eE][-+]?\d+)?"
    )


_NUMBERS = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}


def read_bytes(path: Path, limit: int) -> bytes:
    """Read a whole file. Raises InputError if it is missing, unreadable or over `limit` bytes."""
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Name a file in it.")
        if not path.is_file():
            raise InputError(f"{path} does not exist, or is not a file. Check the name and the folder.")
        with path.open("rb") as file:
            if (size := path.stat().st_size) <= limit:
                return file.read(size)
    except OSError as error:
        raise refused(error, path, str(path)) from error
    raise InputError(f"{path} is larger than {limit / 1e6:g} MB, the limit. Check that it is the right file.")


def read_text(path: Path, encoding: str | None = None, limit: int = MAX_TEXT_BYTES) -> str:
    """The file's text with `\\n` line ends. A byte-order mark outranks `encoding`; `limit` is in bytes."""
    return decode(read_bytes(path, limit), path, encoding)


def decode(data: bytes, path: Path, encoding: str | None = None) -> str:
    """Decode text by its byte-order mark, else by `encoding`, else by its bytes. Line ends become `\\n`."""
    stated = next((name for mark, name in _MARKS if data.startswith(mark)), encoding or _wide_encoding(data))
    try:
        text = data.decode(stated) if stated else _decode_narrow(data)
    except LookupError as error:
        raise InputError(f"{path}: '{encoding}' is not an encoding. Try utf-8 or cp1252.") from error
    except UnicodeError as error:
        raise InputError(f"{path} is not {stated or 'plain'} text. Save it as UTF-8.") from error
    # DOS-era survey software ends a file with Ctrl-Z, and joined files carry marks in the middle.
    text = text.rstrip("\x1a").replace("\ufeff", "")
    if _CONTROL.search(text):
        raise InputError(f"{path} is a binary file, not text. Save it as UTF-8 text.")
    return re.sub(r"\r\r\n|\r\n?", "\n", text)


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark, known by where the zero bytes of Latin letters and digits fall."""
    head = data[:4096]
    zero = tuple(2 * head[start::4].count(0) > len(head[start::4]) for start in range(4))
    return {
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
    }.get((zero[0], zero[1], zero[2], zero[3]))


def _decode_narrow(data: bytes) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252")


def parse_number(text: str, decimal: DecimalMark | None = None) -> float | None:
    """A finite number, or None. Without `decimal` either mark will do, but `1,234` could be two numbers."""
    if decimal is None:
        with_point, with_comma = parse_number(text, "."), parse_number(text, ",")
        if with_point is None:
            return with_comma
        return None if "," in text and with_comma is not None else with_point
    match = _NUMBERS[decimal].fullmatch(text.strip().translate(_PLAIN_SIGNS)) if len(text) < 100 else None
    if match is None:
        return None
    whole = "".join(filter(str.isdecimal, match["whole"])) or "0"
    value = float(f"{match['sign']}{whole}.{match['fraction'] or 0}{match['exponent'] or ''}")
    return value if math.isfinite(value) else None
