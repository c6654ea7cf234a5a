"""An Erdas Imagine file names other files, for its overviews and for cells beyond 2 GB. GDAL opens them."""

import re
import struct
from pathlib import Path

from ...specs.errors import UnreadableFileError, UnsupportedFormatError

# Next, previous, parent, child, where the data lies, its size, the name and the type.
_ENTRY = struct.Struct("<I8x3I64x32s")
_NAMING = (b"imgexternalraster", b"eimg_rrdnameslist", b"eimg_dependentfile")
_ELSEWHERE = re.compile(rb"\.\.[/\\]|/vsi|://", re.IGNORECASE)
_MAX_ENTRIES = 100_000
_MAX_NAME_BYTES = 1_000_000


def require_local_names(path: Path) -> None:
    """GDAL looks for a plain name beside the file. Any other could lead to a server."""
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
        except struct.error:
            raise UnreadableFileError("It is cut short. Copy or export it again.") from None
