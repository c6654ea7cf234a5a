"""What a raster's header, world file and .prj file say of it."""

import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from ...specs.errors import InputError, UnreadableFileError
from ..crs import CrsDescription, describe_text
from ..crs.names import FOOT, METRE, US_FOOT
from ..text import parse_number, read_text
from .erdas_imagine import spill_files
from .opening import Dataset, format_of, opened

Transform = tuple[float, ...]
"""a to f, where x = a·column + b·row + c and y = d·column + e·row + f at the corners of cells."""

_MAX_SIDECAR_BYTES = 100_000
_NO_TRANSFORM = (1, 0, 0, 0, 1, 0)
_LOSSLESS = (
    "NONE",
    "LZW",
    "DEFLATE",
    "PACKBITS",
    "ZSTD",
    "LZMA",
    "CCITTRLE",
    "CCITTFAX3",
    "CCITTFAX4",
    "RLE",
)
_BAND_UNITS = {
    **dict.fromkeys(("m", "metre", "meter", "metres", "meters"), METRE.metres),
    **dict.fromkeys(("ft", "foot", "feet"), FOOT.metres),
    **dict.fromkeys(("us survey foot", "us-ft", "ftus", "foot_us"), US_FOOT.metres),
    "cm": 0.01,
    "mm": 0.001,
}


@dataclass(frozen=True)
class Raster:
    """A raster file's format, size, position and CRS."""

    path: str
    stamp: tuple[int, int]
    """Size and time of change, which show a file that is replaced while it is in use."""
    format: str
    columns: int
    rows: int
    data_type: str
    compression: str
    lossy: bool | None
    """None where the compression may be either, and the file does not say."""
    nodata: str | None
    """As text, since NaN does not equal itself."""
    scale: float
    offset: float
    metres_per_value: float | None
    """The unit of heights, if the file states one."""
    transform: Transform | None
    placed_by: Literal["header", "sidecar"]
    """`sidecar` where a world file or a .prj file had to supply the position or the CRS."""
    crs: CrsDescription
    pixel_is_point: bool = False
    digest: str = ""
    """Of `files_of`, once it is known."""

    @property
    def identity(self) -> bytes:
        """With a digest, the same for a copy in another folder. What its sidecars say is part of it."""
        return repr(replace(self, path=Path(self.path).name, stamp=(0, 0)) if self.digest else self).encode()


def describe_raster(path: Path) -> Raster:
    """Read a raster's header and sidecar files, but none of its cells."""
    stamp = stamp_of(path)
    with opened(path, placed=True) as dataset:
        kind = str(format_of(path))
        crs = _crs(dataset.crs.to_wkt() if dataset.crs else "")
        compression, lossy = _compression(dataset, kind)
        half = dataset.dtypes[0] == "float32" and dataset.tags(1, ns="IMAGE_STRUCTURE").get("NBITS")
        raster = Raster(
            path=str(path.absolute()),
            stamp=stamp,
            format=kind,
            columns=dataset.width,
            rows=dataset.height,
            data_type=f"float{half}" if half else dataset.dtypes[0],
            compression=compression,
            lossy=lossy,
            nodata=None if dataset.nodata is None else f"{dataset.nodata:.7g}",
            scale=dataset.scales[0],
            offset=dataset.offsets[0],
            metres_per_value=crs.metres_per_z_unit or _BAND_UNITS.get((dataset.units[0] or "").lower()),
            transform=_usable(tuple(dataset.transform)[:6]),
            placed_by="header",
            crs=crs,
            pixel_is_point=dataset.tags().get("AREA_OR_POINT") == "Point",
        )
    if not (raster.scale and math.isfinite(raster.scale + raster.offset)):
        raise UnreadableFileError("Its scale or offset is not a usable number. Export it again.")
    return _with_sidecars(raster, path)


def stamp_of(path: Path) -> tuple[int, int]:
    try:
        status = path.stat()
    except OSError:  # opening it will say why
        return 0, 0
    return status.st_size, status.st_mtime_ns


def files_of(raster: Raster) -> list[Path]:
    """All that its cells are read from. An Erdas Imagine file may keep them in another."""
    path = Path(raster.path)
    try:
        return [path, *spill_files(path)] if raster.format == "Erdas Imagine" else [path]
    except (OSError, InputError):
        return []


def _crs(wkt: str) -> CrsDescription:
    try:
        return describe_text(wkt) if wkt else CrsDescription("absent")
    except InputError as error:
        return CrsDescription("unreadable", str(error))


def _compression(dataset: Dataset, kind: str) -> tuple[str, bool | None]:
    tags = dataset.tags(ns="IMAGE_STRUCTURE")
    name = kind if kind.startswith("JPEG") else tags.get("COMPRESSION", "NONE")
    if name in _LOSSLESS:
        return name, False
    if stated := tags.get("COMPRESSION_REVERSIBILITY"):
        return name, stated.startswith("LOSSY")
    if "LERC" in name:
        return name, True if parse_number(tags.get("MAX_Z_ERROR", "0")) else None
    return name, True if name.endswith("JPEG") else None


def _usable(transform: Transform) -> Transform | None:
    a, b, _, d, e, _ = transform
    real = all(abs(number) < 1e9 for number in transform) and abs(a * e - b * d) > 1e-20
    return transform if real and transform != _NO_TRANSFORM else None


def _with_sidecars(raster: Raster, path: Path) -> Raster:
    """Fill in what the header lacks from the world file and the .prj file."""
    ending = path.suffix[1:].lower()
    world = _world_transform(_sidecar(path, f"{ending[:1]}{ending[-1:]}w", f"{ending}w", "wld"))
    if world and not (raster.transform and raster.crs.horizontal_wkt):
        raster = replace(raster, transform=raster.transform or world, placed_by="sidecar")
    if not raster.crs.horizontal_wkt and (wkt := _sidecar(path, "prj").strip()):
        crs = _crs(wkt)
        unit = raster.metres_per_value or crs.metres_per_z_unit
        raster = replace(raster, crs=crs, metres_per_value=unit, placed_by="sidecar")
    return raster


def _sidecar(path: Path, *endings: str) -> str:
    for ending in (*endings, *map(str.upper, endings)):
        try:
            return read_text(path.with_name(f"{path.stem}.{ending}"), limit=_MAX_SIDECAR_BYTES)
        except InputError:
            continue
    return ""


def _world_transform(text: str) -> Transform | None:
    """A world file gives the centre of the first cell, not its corner."""
    try:
        a, d, b, e, x, y = map(float, text.replace(",", ".").split())
    except ValueError:
        return None
    return _usable((a, b, x - (a + b) / 2, d, e, y - (d + e) / 2))
