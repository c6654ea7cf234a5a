"""Opening a point file, with the system's refusals put into words."""

from collections.abc import Iterator
from contextlib import contextmanager
from io import BufferedReader
from pathlib import Path

from ...specs.errors import UnreadableFileError

COPY_AGAIN = "Copy the file again, or ask for a new export."
EXPORT_AGAIN = "Export the file again."


@contextmanager
def opened(path: Path) -> Iterator[BufferedReader]:
    try:
        with path.open("rb") as stream:
            yield stream
    except FileNotFoundError as error:
        raise UnreadableFileError("The file is no longer there. Restore it and run again.") from error
    except OSError as error:
        raise UnreadableFileError(
            f"The file cannot be read ({error.strerror or error}). Check the drive and your access to it."
        ) from error


def read_at(stream: BufferedReader, start: int, length: int) -> bytes:
    stream.seek(start)
    data = stream.read(length)
    if len(data) < length:
        raise UnreadableFileError(f"The file is cut short before byte {start + length:,}. {COPY_AGAIN}")
    return data
