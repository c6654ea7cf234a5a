"""Files inside a zip, read where they lie. A member's path is the zip's, followed by its own name.

Nothing is unpacked to disk, so no member's name can reach outside its zip.
"""

import io
import os
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import cast

from ..specs.errors import UnreadableFileError, UnsupportedFormatError
from .archives import MAX_MEMBERS
from .os_errors import refused

MAX_GROWTH = 200
"""Times its packed size, for a member of over a hundred megabytes. LAS files grow about fivefold."""
_SMALL_BYTES = 100_000_000
_ENCRYPTED = 1


def archive_of(path: Path) -> Path | None:
    """Return the zip file that a path leads into, or None."""
    return next((each for each in path.parents if each.suffix.lower() == ".zip" and each.is_file()), None)


def members_of(archive: Path) -> list[Path]:
    """List a zip's files, as paths below the zip's own."""
    with _failures(archive), zipfile.ZipFile(archive) as opened:
        return list(_directory(opened, archive))


@contextmanager
def open_bytes(path: Path) -> Iterator[tuple[io.BufferedReader, int]]:
    """Open a file or a zip member, and give its stream and size. Any failure is an UnreadableFileError."""
    with _failures(path):
        if (archive := archive_of(path)) is None:
            with path.open("rb") as stream:
                yield stream, os.fstat(stream.fileno()).st_size
            return
        with zipfile.ZipFile(archive) as opened:
            if (member := _directory(opened, archive).get(path)) is None:
                raise UnreadableFileError("Its zip no longer holds it. Restore it and run again.")
            _require_readable(member)
            with opened.open(member) as packed:
                yield io.BufferedReader(cast("io.RawIOBase", packed)), member.file_size


def _directory(opened: zipfile.ZipFile, archive: Path) -> dict[Path, zipfile.ZipInfo]:
    if len(opened.infolist()) > MAX_MEMBERS:
        raise UnsupportedFormatError(f"It holds more than {MAX_MEMBERS:,} files, the limit. Unzip it first.")
    members: dict[Path, zipfile.ZipInfo] = {}
    for number, member in enumerate(opened.infolist(), 1):
        parts = [part for part in re.split(r"[/\\:]", member.filename) if part.strip(". ")]
        if parts and not (member.is_dir() or "__MACOSX" in parts or parts[-1].startswith("._")):
            path = archive.joinpath(*parts)
            # A zip may hold one name twice, and neither may hide the other.
            members[path.with_stem(f"{path.stem} ({number})") if path in members else path] = member
    return members


def _require_readable(member: zipfile.ZipInfo) -> None:
    if member.flag_bits & _ENCRYPTED:
        cause = "Its zip has a password"
    elif member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        cause = "Its zip is not packed with the usual method, Deflate"
    elif member.file_size > max(_SMALL_BYTES, MAX_GROWTH * member.compress_size):
        cause = f"It unpacks to more than {MAX_GROWTH} times its size in the zip, the limit"
    else:
        return
    raise UnsupportedFormatError(f"{cause}. Unzip it first.")


@contextmanager
def _failures(path: Path) -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, zlib.error, EOFError, UnicodeDecodeError) as error:
        raise UnreadableFileError(f"The zip is damaged or cut short ({error}). Copy it again.") from error
    except NotImplementedError as error:
        raise UnsupportedFormatError(
            f"The zip is of a kind that is not read ({error}). Unzip it first."
        ) from error
    except OSError as error:
        raise refused(error, path) from error
