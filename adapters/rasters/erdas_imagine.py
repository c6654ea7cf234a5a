"""An Erdas Imagine file names other files, for its overviews and for cells beyond 2 GB. GDAL opens them."""

import os
import re
import struct
from collections.abc import Iterator
from pathlib import Path

from ...specs.errors import UnreadableFileError, UnsupportedFormatError

# Next, previous, parent, child, where the data lies, its size, the name and the type.
_ENTRY = struct.Struct("<I8x3I64x32s")
_SPILL = b"imgexternalraster"
_NAMING = (_SPILL, b"eimg_rrdnameslist", b"eimg_dependentfile")
_ELSEWHERE = re.compile(rb"\.\.[/\\]|/vsi|://", re.IGNORECASE)
_MAX_ENTRIES = 100_000
_MAX_NAME_BYTES = 1_000_000
_MAX_PATH_BYTES = 1000


def require_local_names(path: Path) -> None:
    """GDAL looks for a plain name beside the file. Any other could lead to a server."""
    for _ in _spill_entries(path):
        pass


def spill_files(path: Path) -> list[Path]:
    """Those beside it that may hold its cells: any that it names, or that are named as it is."""
    if not (names := b" ".join(_spill_entries(path)).lower()):
        return []
    return sorted(
        other
        for other in path.parent.iterdir()
        if (other.stem == path.stem or os.fsencode(other.name).lower() in names)
        and other != path
        and other.is_file()
    )


def _spill_entries(path: Path) -> Iterator[bytes]:
    """Their data. Every entry that names a file is checked on the way."""
    with path.open("rb") as stream:

        def read(start: int, size: int) -> bytes:
            stream.seek(start)
            return stream.read(size)

        try:
            (header,) = struct.unpack("<I", read(16, 4))
            waiting, seen = list(struct.unpack("<I", read(header + 8, 4))), {0}
            while waiting:
                if (start := waiting.pop()) in seen:
                    continue
                seen.add(start)
                following, child, data, size, kind = _ENTRY.unpack(read(start, _ENTRY.size))
                waiting += [following, child]
                names = kind.lower().startswith(_NAMING)
                too_much = len(seen) > _MAX_ENTRIES or (names and size > _MAX_NAME_BYTES)
                if too_much or (names and _ELSEWHERE.search(read(data, size))):
                    raise UnsupportedFormatError("It names files outside its folder. Export it as a GeoTIFF.")
                if kind.lower().startswith(_SPILL):
                    yield read(data, min(size, _MAX_PATH_BYTES))
        except struct.error:
            raise UnreadableFileError("It is cut short. Copy or export it again.") from None
