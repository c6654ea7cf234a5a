"""The binary SBET: records of 17 little-endian doubles, with angles in radians."""

from collections.abc import Iterator
from io import BufferedReader
from pathlib import Path

import numpy as np

from ...specs.errors import InputError
from ..tables import Heading
from .model import CHUNK_RECORDS, ROLES, Floats, NotATrajectoryError, Records

_FIELDS = (
    *("Time", "Latitude", "Longitude", "Altitude", "X_vel", "Y_vel", "Z_vel"),
    *("Roll", "Pitch", "Platform_Heading", "Wander_Angle"),
    *("X_acceleration", "Y_acceleration", "Z_acceleration"),
    *("X_angular_rate", "Y_angular_rate", "Z_angular_rate"),
)
_COLUMNS = dict(zip(ROLES, (0, 2, 1, 3, 7, 9), strict=True))
_RECORD_BYTES = 8 * len(_FIELDS)
_ACCURACY_FIELDS = 10
_LONGEST_STEP = 60


def open_sbet(stream: BufferedReader, head: bytes, path: Path) -> Records:
    """Check that a file is an SBET, by its first bytes `head`, and return its records as a stream."""
    if not _holds_records_of(len(_FIELDS), head):
        if _holds_records_of(_ACCURACY_FIELDS, head):
            raise NotATrajectoryError(
                f"{path.name} holds the accuracy of a trajectory (smrmsg), not its positions."
            )
        if path.suffix.lower() == ".pos":
            raise NotATrajectoryError(f"{path.name} is the navigation system's raw record, not an SBET.")
        raise InputError(f"{path.name} is not an SBET of 17 doubles a record. Export it as SBET or text.")
    headings = {role: Heading(column, f"{_FIELDS[column]} (rad)", None) for role, column in _COLUMNS.items()}
    return Records(_FIELDS, headings, _chunks(stream))


def _holds_records_of(width: int, head: bytes) -> bool:
    """The format has no header, but only at the right width does the first field tick like a clock."""
    times = np.frombuffer(head, "<f8", len(head) // 8)[::width]
    with np.errstate(all="ignore"):
        steps = np.diff(times)
        return bool(len(steps) and np.mean((steps > 1e-5) & (steps < _LONGEST_STEP)) > 0.9)


def _chunks(stream: BufferedReader) -> Iterator[Floats]:
    # A file that was cut short still speaks for the time that it reaches.
    while count := len(data := stream.read(CHUNK_RECORDS * _RECORD_BYTES)) // _RECORD_BYTES:
        yield np.frombuffer(data, "<f8", count * len(_FIELDS)).reshape(count, -1)[:, list(_COLUMNS.values())]
