"""LAS and LAZ files as typed values, read from their bytes so that no fault is tidied away."""

from .faults import DecodedTotals, specification_faults
from .header import Header, read_header
from .points import Points, read_points, require_whole
from .vlrs import Vlr

__all__ = [
    "DecodedTotals",
    "Header",
    "Points",
    "Vlr",
    "read_header",
    "read_points",
    "require_whole",
    "specification_faults",
]
