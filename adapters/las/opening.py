"""Opening a point file, zipped or not."""

from collections.abc import Iterator
from contextlib import contextmanager
from io import BufferedReader
from pathlib import Path

from ...specs.errors import UnreadableFileError
from ..zipped import open_bytes

COPY_AGAIN = "Copy the file again, or ask for a new export."
EXPORT_AGAIN = "Export the file again."


@contextmanager
def opened(path: Path) -> Iterator[BufferedReader]:
    """Open a point file for reading, also inside a zip."""
    with open_bytes(path) as (stream, _):
        yield stream


def read_at(stream: BufferedReader, start: int, length: int) -> bytes:
    """Read exactly `length` bytes from `start`. Raises UnreadableFileError if the file ends first."""
    stream.seek(start)
    data = stream.read(length)
    if len(data) < length:
        raise UnreadableFileError(f"The file is cut short before byte {start + length:,}. {COPY_AGAIN}")
    return data
