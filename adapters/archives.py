"""Zip files, read in memory and within a bound. No member's name ever becomes a path."""

import io
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path

from ..specs.errors import InputError, UnsupportedFormatError

ZIP_SIGNATURE = b"PK\x03\x04"
MAX_MEMBERS = 10_000


def unzip(data: bytes, path: Path, limit: int, wanted: Callable[[str], bool]) -> dict[str, bytes]:
    """Return the wanted members by name. Raises InputError if they unpack to more than `limit` bytes."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [member for member in archive.infolist() if wanted(member.filename)]
            if len(members) > MAX_MEMBERS or sum(member.file_size for member in members) > limit:
                raise InputError(
                    f"{path} unpacks to more than {limit / 1e6:g} MB or {MAX_MEMBERS:,} files, the limit. "
                    "Save only the part that is needed."
                )
            return {member.filename: _unpack(archive, member) for member in members}
    except NotImplementedError as error:
        raise UnsupportedFormatError(
            f"{path} is not packed with the usual method, Deflate, and is not read. Unzip it first."
        ) from error
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise InputError(f"{path} cannot be unzipped: {error}. Save it again, with no password.") from error


def _unpack(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    # A member may understate its size, and only a sized read of these two methods stops there.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise NotImplementedError
    with archive.open(member) as file:
        return file.read(member.file_size + 1)
