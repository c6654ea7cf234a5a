"""Makes any text safe to show. File names and notes come from other parties."""

import re

# Controls but for the line feed, marks that reorder text, lone surrogates, and what XML forbids.
_UNPRINTABLE = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_UNDECODED_BYTES = range(0xDC80, 0xDD00)


def spelt_out(character: str) -> str:
    """Write a character as an escape such as `\\x1b`.

    A file name's undecodable byte is shown as that byte.
    """
    code = ord(character)
    if code in _UNDECODED_BYTES:
        code -= 0xDC00
    return f"\\x{code:02x}" if code < 0x100 else f"\\u{code:04x}"


def printable(text: str) -> str:
    """Escape the unprintable characters. None is dropped, so two names that differ still look different."""
    if text.isprintable():
        return text
    plain = text.replace("\r\n", "\n").replace("\t", " ")
    return _UNPRINTABLE.sub(lambda match: spelt_out(match[0]), plain)


def one_line(text: str) -> str:
    """Make text printable, with spaces for its line breaks."""
    return printable(text).replace("\n", " ")
