"""A point file's WKT, character for character."""

from pathlib import Path

from .header import Header
from .opening import opened, read_at
from .vlrs import LONGEST_CRS_RECORD, PROJECTION, WKT_ID, matching


def written_wkt(path: Path, header: Header) -> str | None:
    """Read a file's WKT with its white space, which the header's copy strips. None if it has none."""
    if not (records := matching(header.records, PROJECTION, WKT_ID)):
        return None
    with opened(path) as stream:
        raw = read_at(stream, records[0].start, min(records[0].length, LONGEST_CRS_RECORD)).partition(b"\0")[
            0
        ]
    try:
        return raw.decode() or None
    except UnicodeDecodeError:
        return raw.decode("latin-1")
