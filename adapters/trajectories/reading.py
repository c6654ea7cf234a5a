"""Opening a trajectory by what it holds, thinning it, and settling its units."""

import io
import json
import re
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from ...specs.errors import InputError, UnsupportedFormatError
from ...specs.units import METRES_IN
from ..delivery import files_in
from ..os_errors import refused
from ..tables import Heading
from ..unsupported_formats import UNREAD_TRAJECTORIES
from .delimited import open_text
from .model import ROLES, Floats, Records, Trajectory
from .point_layers import open_layer
from .sbet import open_sbet
from .terrascan import TERRASCAN_SIGNATURE, open_terrascan
from .xml_records import open_xml

LAYER_SUFFIXES = (".shp", ".gpkg")
_BINARY_SUFFIXES = (".out", ".sbet", ".trj")
_TEXT_SUFFIXES = (".txt", ".csv", ".tsv", ".asc", ".dat", ".xml")
TRAJECTORY_SUFFIXES = (*_BINARY_SUFFIXES, *_TEXT_SUFFIXES, *LAYER_SUFFIXES, ".pos", ".smrmsg")
_KEPT_PER_SECOND = 10
_HEAD_BYTES = 1 << 14
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_TIME, _X, _Y, _HEIGHT, _ROLL, _HEADING = range(len(ROLES))


def find_trajectory_files(paths: Iterable[str]) -> list[Path]:
    """List the trajectory files in the given files and folders, the quickest to read first."""
    found: list[Path] = []
    for path in map(Path, paths):
        if not path.exists():
            raise InputError(f"{path}: no such file or folder. Check 'trajectories' in the project file.")
        found += files_in(path, TRAJECTORY_SUFFIXES) if path.is_dir() else [path]
    return sorted(set(found), key=lambda p: (p.suffix.lower() not in _BINARY_SUFFIXES, p.suffix.lower(), p))


def read_trajectory(path: Path) -> Trajectory:
    """Read a trajectory of any supported format. Raises NotATrajectoryError for another kind of file."""
    if path.suffix.lower() in LAYER_SUFFIXES:
        return _gathered(open_layer(path), path)
    try:
        with path.open("rb") as stream:
            return _gathered(_open(stream, path), path)
    except OSError as error:
        raise refused(error, path, path.name) from error


def _open(stream: io.BufferedReader, path: Path) -> Records:
    head = stream.read(_HEAD_BYTES)
    stream.seek(0)
    if not head:
        raise InputError(f"{path.name} is empty. Copy it again.")
    if head.startswith(TERRASCAN_SIGNATURE):
        return open_terrascan(stream, head, path)
    if name := UNREAD_TRAJECTORIES.get(path.suffix.lower()):
        raise UnsupportedFormatError(
            f"{path.name} is in the {name} format, which is not read. Export an SBET."
        )
    # Names and numbers are ASCII, so only the width of a character matters.
    encoding = json.detect_encoding(head)
    opening = head.decode(encoding, "replace")
    if _CONTROL.search(opening) or opening.count("\ufffd") > len(opening) / 10 or not _is_latin(opening):
        return open_sbet(stream, head, path)
    text = io.TextIOWrapper(stream, encoding, errors="replace")
    return (open_xml if opening.lstrip().startswith("<") else open_text)(text, path)


def _is_latin(text: str) -> bool:
    """Doubles that happen to decode as UTF-16 come out in other scripts."""
    return 2 * sum(map(str.isascii, text)) > len(text)


def _gathered(records: Records, path: Path) -> Trajectory:
    kept, steps, count = [], [], 0
    for chunk in records.chunks:
        chunk = np.where(np.abs(chunk) < 1e11, chunk, np.nan)
        chunk = chunk[np.isfinite(chunk[:, :_HEIGHT]).all(axis=1)]
        ticks = np.diff(chunk[:, _TIME])
        steps += [np.median(ticks[ticks > 0])] if (ticks > 0).any() else []
        kept += [_thinned(chunk)] if len(chunk) else []
        count += len(chunk)
    if not steps:
        raise InputError(f"{path.name} has no two records in order of time. Export it again.")
    return _in_units(np.concatenate(kept), records, path, count, float(np.median(steps)))


def _thinned(chunk: Floats) -> Floats:
    """The steepest record of each tenth of a second, and those on either side of a jump in time."""
    jumps = np.diff(np.floor(chunk[:, _TIME] * _KEPT_PER_SECOND), prepend=-np.inf)
    starts = np.flatnonzero(jumps)
    tenth = np.cumsum(jumps != 0) - 1
    bank = np.nan_to_num(np.abs(chunk[:, _ROLL]))
    peaks = np.flatnonzero(bank == np.maximum.reduceat(bank, starts)[tenth])
    breaks = np.flatnonzero((jumps < 0) | (jumps > 1))
    steepest = peaks[np.diff(tenth[peaks], prepend=-1) > 0]
    return chunk.take(np.unique(np.concatenate([steepest, breaks, (breaks - 1) % len(chunk)])), axis=0)


def _says(heading: Heading | None, pattern: str) -> bool:
    return heading is not None and re.search(pattern, heading.text, re.IGNORECASE) is not None


def _in_units(rows: Floats, records: Records, path: Path, count: int, step: float) -> Trajectory:
    headings = records.headings
    x, y = rows[:, _X], rows[:, _Y]
    east, north = np.median(np.abs(x)), np.median(np.abs(y))
    geographic = bool(east <= 360 and north <= 90 and np.ptp(np.percentile(y, (5, 95))) < 20)
    # In degrees, such small numbers would lie in the Gulf of Guinea.
    radians = geographic and east <= 2 * np.pi and north <= np.pi / 2 and not _says(headings["y"], "deg")
    degrees_per_unit, known = _roll_unit(rows, headings.get("roll"))
    height = headings.get("height")
    return Trajectory(
        path=path,
        fields=records.fields,
        records=count,
        step=step,
        time=rows[:, _TIME],
        x=np.degrees(x) if radians else x,
        y=np.degrees(y) if radians else y,
        geographic=geographic,
        height=rows[:, _HEIGHT] * (METRES_IN["ft"] if _says(height, r"ft\b|feet|foot") else 1),
        orthometric=_says(height, "ortho|msl"),
        roll=_signed(rows[:, _ROLL] * degrees_per_unit),
        roll_unit_known=known or bool(radians),
        heights_like_points=records.heights_like_points,
    )


def _roll_unit(rows: Floats, heading: Heading | None) -> tuple[float, bool]:
    """Degrees in the file's unit, and whether that is sure. Radians read as degrees would hide any bank."""
    radian = float(np.degrees(1))
    if _says(heading, "rad"):
        return radian, True
    roll, course = np.nan_to_num(np.abs(rows[:, [_ROLL, _HEADING]])).T
    if _says(heading, "deg|°") or course.max() > 7 or roll.max() > np.pi / 2:
        return 1.0, True
    # Headings below 2π are radians, unless the aircraft flew due north throughout.
    return radian, bool(course.any() and (np.diff(rows[:, _Y]) < 0).any())


def _signed(degrees: Floats) -> Floats:
    """A roll of 0 throughout was not recorded."""
    if not np.nan_to_num(degrees).any():
        return np.full(len(degrees), np.nan)
    return np.where(degrees > 180, degrees - 360, degrees)
