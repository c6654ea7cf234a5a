"""Coordinate reference systems, judged by what they mean and not by how they are spelt."""

from .describing import describe, describe_text
from .heights import height_kind
from .model import CrsDescription, CrsRecords, WktRecord
from .planes import in_degrees, in_metres, local_utm, same_plane, scale_errors
from .transforming import transformer

__all__ = [
    "CrsDescription",
    "CrsRecords",
    "WktRecord",
    "describe",
    "describe_text",
    "height_kind",
    "in_degrees",
    "in_metres",
    "local_utm",
    "same_plane",
    "scale_errors",
    "transformer",
]
