"""What each LAS version and point format lays down."""

from typing import NamedTuple

import laspy


class Version(NamedTuple):
    """What one LAS version allows."""

    header_size: int
    point_formats: range
    encoding_bits: int


VERSIONS = {
    "1.0": Version(227, range(2), 0),
    "1.1": Version(227, range(2), 0),
    "1.2": Version(227, range(4), 0b1),
    "1.3": Version(235, range(6), 0b1111),
    "1.4": Version(375, range(11), 0b11111),
    "1.5": Version(393, range(6, 11), 0b1011111),
}

POINT_FORMATS = {number: laspy.PointFormat(number) for number in range(11)}
RECORD_LENGTHS: dict[int, int] = {number: layout.size for number, layout in POINT_FORMATS.items()}
EXTENDED_FORMATS = range(6, 11)
WAVEFORM_FORMATS = (4, 5, 9, 10)

# Bits of the header's global encoding.
ADJUSTED_TIME = 1 << 0
INTERNAL_WAVEFORMS = 1 << 1
EXTERNAL_WAVEFORMS = 1 << 2
WKT = 1 << 4
OFFSET_TIME = 1 << 6

ADJUSTED_TIME_OFFSET = 1000  # millions of seconds
