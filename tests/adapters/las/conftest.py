import struct

import laspy
import numpy as np
import pytest


@pytest.fixture
def write_las(tmp_path):
    """Writes a sound file of random points with laspy, which shares no code with the reader."""

    def write(
        name="tile.las", point_format=6, version="1.4", count=200, vlrs=(), evlrs=(), extra=0, angle=None
    ):
        header = laspy.LasHeader(point_format=point_format, version=version)
        header.global_encoding.wkt = point_format >= 6
        header.vlrs.extend(vlrs)
        if extra:
            header.add_extra_dim(laspy.ExtraBytesParams("spare", f"{extra}u1"))
        random = np.random.default_rng(1)
        noise = bytearray(random.bytes(count * header.point_format.size))
        las = laspy.LasData(header, laspy.PackedPointRecord.from_buffer(noise, header.point_format))
        for axis in "XYZ":
            las[axis] = random.integers(-5000, 5000, count)
        if "gps_time" in header.point_format.dimension_names:
            las.gps_time = 3e8 + np.arange(count) / 1000
        if angle is not None:
            las["scan_angle" if point_format >= 6 else "scan_angle_rank"] = np.full(count, angle)
        if evlrs:
            las.evlrs = laspy.vlrs.vlrlist.VLRList(evlrs)
        las.write(tmp_path / name, laz_backend=laspy.LazBackend.Lazrs)
        return tmp_path / name

    return write


@pytest.fixture
def patch():
    """Overwrites values at a byte position of a file."""

    def overwrite(path, position, layout, *values):
        data = bytearray(path.read_bytes())
        struct.pack_into(f"<{layout}", data, position, *values)
        path.write_bytes(data)
        return path

    return overwrite


@pytest.fixture
def as_las_15():
    """Lengthens the header of a LAS 1.4 file without EVLRs to that of LAS 1.5."""

    def convert(path, time_offset=0):
        data = bytearray(path.read_bytes())
        data[25] = 5
        struct.pack_into("<HI", data, 94, 393, struct.unpack_from("<I", data, 96)[0] + 18)
        data[375:375] = struct.pack("<ddH", 0, 0, time_offset)
        path.write_bytes(data)
        return path

    return convert
