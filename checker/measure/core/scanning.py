"""The one pass over a file: decode it, tally it, and put its points in the store."""

from contextlib import nullcontext
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from uuid import uuid4

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....adapters import crs, las
from ....adapters.digests import digest, sha256_of
from ....specs.errors import InaccessibleFileError, OutputError, UnreadableFileError
from . import store
from .arrays import Array, Floats, Groups
from .fingerprints import Fingerprint
from .merging import merged
from .samples import PointSample
from .tallies import FileTally, tally
from .working_plane import Placement

SQUARE = store.BINS_IN_SQUARE * store.BIN
CHUNK = 200_000
"""Points whose working arrays stay in the processor's cache. Threads need more, to share out."""
UNSORTED = (0, 1, 7, 12, 18)
"""Classes that a file may have before it is classified: none, noise and overlap."""
_FARTHEST, _HIGHEST = 1e9, 2e5


@dataclass(frozen=True)
class ScanJob:
    """One file to decode, and where its points go."""

    name: str
    path: Path
    header: las.Header
    placement: Placement | None
    store_path: Path
    sha256: str | None = None
    keep_points: bool = True
    threads: bool = False
    compress: bool = False
    chunk: int | None = None
    """Points read at a time, which shapes the store. By default it suits `threads`."""


@dataclass
class FileScan:
    """All that the one pass over a file found."""

    name: str
    path: Path
    header: las.Header | None = None
    unreadable: str | None = None
    sha256: str | None = None
    faults: list[str] = field(default_factory=list)
    """Breaches of the LAS specification."""
    tally: FileTally = field(default_factory=FileTally)
    store_path: Path | None = None
    """None for a file that is not on the survey's plane."""
    checksum: int | None = None
    """Of its store."""
    compressed: bool = False
    chunk: int = CHUNK
    squares: dict[tuple[int, int], int] = field(default_factory=dict)
    """Points in each 200 m square, by column and row."""
    copy_of: str | None = None
    raw: bool = False
    """A raw swath beside the tiles."""
    sample: PointSample = field(default_factory=PointSample)
    set_aside: str | None = None
    """Why it is not measured, where other files hold its points."""
    extra: bool = False
    """It repeats points in other heights, or another CRS, than the standards ask for."""
    blameless: bool = False
    """It is unread for its format or for this machine's trouble, and may be sound."""
    fingerprint: Fingerprint = field(default_factory=Fingerprint)
    own_bounds: tuple[float, ...] = ()
    """West, south, east and north of its points, in its own coordinates."""

    @property
    def is_beside(self) -> bool:
        """It is checked for format, and not measured."""
        return bool(self.copy_of or self.raw or self.set_aside)

    @property
    def las(self) -> las.Header:
        assert self.header, "only unreadable files lack a header"
        return self.header

    @property
    def crs(self) -> crs.CrsDescription:
        return crs.describe(self.las.crs_records)

    @property
    def classified(self) -> int:
        """Points in a class that only classifying gives."""
        return int(np.delete(self.tally.classes, UNSORTED, axis=1).sum())

    @cached_property
    def hull(self) -> BaseGeometry:
        """An octagon of outermost points. Its bounds are those of all the points."""
        return shapely.MultiPoint(np.concatenate(self.tally.extremes)).convex_hull


def scan_file(job: ScanJob) -> FileScan:
    scan = FileScan(job.name, job.path, job.header, compressed=job.compress)
    scan.chunk = job.chunk or CHUNK * (5 if job.threads else 1)
    # A store appears whole or not at all, even if two workers make it at once.
    draft = job.store_path.with_suffix(f".points-{uuid4().hex[:8]}")
    try:
        with draft.open("wb") if job.keep_points and job.placement else nullcontext() as stream:
            writer = store.Writer(stream, job.compress)
            decoded = _decode(job, scan, writer)
            index = writer.finish()
        scan.sha256 = digest(job.path)
        if job.sha256 not in (None, scan.sha256):
            raise InaccessibleFileError("It changed while it was read. Check again when it is complete.")
        if stream and len(index):
            draft.replace(job.store_path)
    except UnreadableFileError as error:
        # What was read before the fault is dropped: half a tile would pose as a void.
        return unreadable(job, error, sha256_of(job.path))
    except OSError as error:
        raise OutputError(
            f"{job.store_path.parent}: cannot write working files ({error.strerror}). Free some space, or "
            "set LIDARCHECK_CACHE (with `cache=False`, TMPDIR) to a larger disk."
        ) from None
    finally:
        draft.unlink(missing_ok=True)
    scan.faults = las.specification_faults(job.header, decoded)
    scan.own_bounds = (*decoded.mins[:2], *decoded.maxs[:2]) if decoded.mins and decoded.maxs else ()
    if len(index):
        scan.store_path, scan.checksum, scan.squares = job.store_path, writer.checksum, _squares(index)
    return scan


def unreadable(job: ScanJob, error: UnreadableFileError, sha256: str | None = None) -> FileScan:
    faults = las.specification_faults(job.header, None)
    return FileScan(job.name, job.path, job.header, str(error), sha256, faults, blameless=error.blameless)


def _decode(job: ScanJob, scan: FileScan, writer: store.Writer) -> las.DecodedTotals:
    placement = job.placement or Placement()
    scales, offsets = job.header.scales, job.header.offsets
    corners, widest, times = [], 0.0, []
    for points in las.read_points(job.path, job.header, scan.chunk, job.threads):
        if not len(points):
            continue
        x, y, z = (raw * scales[i] + offsets[i] for i, raw in enumerate((points.X, points.Y, points.Z)))
        corners += [(x.min(), y.min(), z.min()), (x.max(), y.max(), z.max())]
        east, north = map(_in_units, placement.to_plane(x, y))
        scan.sample.add(points, x, y, z)
        height = _in_units(np.clip(z * placement.metres_per_z_unit, -_HIGHEST, _HIGHEST))
        scan.tally = merged(scan.tally, tally(points, east / store.PER_METRE, north / store.PER_METRE))
        if job.placement:
            writer.append(points, east, north, height)
            scan.fingerprint = scan.fingerprint.with_more(points, east, north, height)
        widest = max(widest, float(points.scan_angle.max()), -float(points.scan_angle.min()))
        if job.header.version == "1.5" and points.gps_time is not None and points.gps_time.any():
            timed = points.gps_time[points.gps_time != 0]
            times += [float(timed.min()), float(timed.max())]
    return las.DecodedTotals(
        count=scan.tally.count,
        by_return=tuple(scan.tally.returns.sum(axis=1).tolist()),
        mins=tuple(np.min(corners, axis=0).tolist()) if corners else None,
        maxs=tuple(np.max(corners, axis=0).tolist()) if corners else None,
        widest_angle=widest,
        times=(min(times), max(times)) if times else None,
    )


def _in_units(metres: Floats) -> Array:
    if not -_FARTHEST < metres.min() <= metres.max() < _FARTHEST:
        raise UnreadableFileError(
            "Its coordinates are nowhere on Earth. Export it again with the right CRS, scale and offset."
        )
    return np.rint(metres * store.PER_METRE).astype(np.int64)


def _squares(index: Array) -> dict[tuple[int, int], int]:
    groups = Groups(index["column"] // store.BINS_IN_SQUARE + 1j * (index["row"] // store.BINS_IN_SQUARE))
    counts = zip(groups.keys.tolist(), groups.sum(index["count"]).tolist(), strict=True)
    return {(int(key.real), int(key.imag)): int(count) for key, count in counts}
