"""The metrics that a quick check answers. Any that is not named here waits for the points."""

import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import shapely

from ....adapters.delivery import POINT_SUFFIXES
from ....specs.measurement import Measurement, Place, Request
from ..core.evidence import found_in, worst_of
from ..core.scanning import FileScan
from ..core.survey import Pending, Survey
from ..files.coordinate_precision import header_step
from ..metric_calls import answer
from ..paperwork.metadata_agreement import in_degrees
from ..tiles.bcgs_sheets import cut_by_sheet
from .headers import NEEDS_POINTS, Headers

SETTLED = frozenset(
    {
        *("las.version", "las.point_format", "las.compression", "las.file_size", "las.header_blanks"),
        *("las.system", "las.compatibility_mode", "las.waveform_faults"),
        *("raster.supplied", "raster.formats", "raster.data_types", "raster.lossy", "raster.nodata_values"),
        *("raster.finest_cell", "raster.coarsest_cell", "raster.off_grid", "raster.point_pixels"),
        *("raster.unnamed_heights", "deliverables.crs_faults", "inputs.from_vendor"),
        *("layers.value_faults", "layers.geopackage_faults"),
        *("metadata.undescribed", "metadata.missing_elements", "metadata.element_values"),
        *("checkpoints.outside", "checkpoints.control", "checkpoints.reused"),
    }
)
"""A full check measures these from the same evidence."""
OF_THE_CRS = ("crs.", "raster.crs_faults")
"""And so it does these, unless the cloud comes in two versions."""
BY_BOUNDS = "By the bounds in the headers. If those are wrong, the headers are at fault."

_NAME_PARTS_IN_HEADERS = {"zone", "datum", "projection", "orthometric", "ellipsoidal", "cell"}
_TIMELESS_FORMATS = (0, 2)
_SHEET_TURN = 0.05
"""Of its side, by which the box of a map sheet reaches past the sheet, since it is turned on the grid."""


def quick_answer(request: Request, headers: Headers) -> Measurement:
    if request.metric.startswith(OF_THE_CRS) and headers.has_two_versions:
        return NEEDS_POINTS
    try:
        if request.metric in SETTLED or request.metric.startswith(OF_THE_CRS):
            return answer(request, headers.survey)
        return IN_PART[request.metric](request, headers) if request.metric in IN_PART else NEEDS_POINTS
    except Pending:
        return NEEDS_POINTS


def _floor(measurement: Measurement, note: str = "") -> Measurement:
    """The points can only add to it."""
    if measurement.status != "measured":
        return NEEDS_POINTS
    return measurement.model_copy(update={"deferred": True, "note": note or measurement.note})


def _with(request: Request, **changes: Any) -> Request:
    return Request(request.metric, tuple((dict(request.arguments) | changes).items()))


def _arguments(request: Request) -> Mapping[str, Any]:
    return dict(request.arguments)


def _so_far(request: Request, headers: Headers) -> Measurement:
    return _floor(answer(request, headers.boxed))


def _numbered_tiles(request: Request, headers: Headers) -> Measurement:
    """The points tell which of the files that share ground are tiles."""
    return _so_far(request, headers) if headers.doubled else answer(request, headers.survey)


def _metadata(request: Request, headers: Headers) -> Measurement:
    """A record may describe the very files that are left out."""
    return NEEDS_POINTS if headers.doubled else _so_far(request, headers)


def _scale(request: Request, headers: Headers) -> Measurement:
    """The points may be rounded more coarsely than the header allows."""

    def steps(survey: Survey) -> Measurement:
        return worst_of(Place(name=file.name, value=header_step(file)) for file in survey.readable)

    return _floor(answer(request, headers.survey, steps))


def _gps_time(request: Request, headers: Headers) -> Measurement:
    def kind(file: FileScan) -> list[str]:
        header = file.las
        if header.point_format in _TIMELESS_FORMATS:
            return ["none"]
        return ["offset" if header.time_shift else "adjusted" if header.adjusted_time else "week"]

    flags = answer(request, headers.boxed, lambda survey: found_in(survey.filled, kind))
    return _floor(flags, "By the flag in the headers.")


def _names(request: Request, headers: Headers) -> Measurement:
    """A name that states a place, a date or a class is right only if the points bear it out."""
    measurement = answer(request, headers.boxed)
    parts = {part for text in _arguments(request)["patterns"] for part in re.findall(r"\(\?P?<(\w+)>", text)}
    if measurement.status != "measured" or (parts <= _NAME_PARTS_IN_HEADERS and not headers.doubled):
        return measurement
    return _floor(measurement, "Against the headers alone.")


def _tiling(request: Request, headers: Headers) -> Measurement:
    arguments = _arguments(request)
    # A grid that is inferred from some of the tiles may not be that of all.
    if not arguments["size"] and (headers.doubled or (arguments["sheets"] == "BCGS" and _by_sheet(headers))):
        return NEEDS_POINTS
    measurement = answer(request, headers.boxed)
    return _floor(measurement, f"{measurement.note} {BY_BOUNDS}")


def _by_sheet(headers: Headers) -> bool:
    """Whether the tiles may be map sheets."""
    survey = headers.boxed
    if not (survey.placed and (wkt := survey.frame.plane.wkt)):
        return False
    bounds = np.array([file.hull.bounds for file in survey.placed])
    low, high = bounds[:, :2], bounds[:, 2:]
    inset = np.minimum(_SHEET_TURN * (high - low).max(), (high - low) / 2)
    return cut_by_sheet(in_degrees(list(shapely.box(*(low + inset).T, *(high - inset).T)), wkt))


def _item(request: Request, headers: Headers) -> Measurement:
    """An item that is absent or damaged is so whatever the points hold."""
    arguments = _arguments(request)
    measurement = answer(_with(request, shows="anything"), headers.survey)
    holds_points = any(f".{name}" in POINT_SUFFIXES for name in arguments["formats"])
    if measurement.value and (arguments["shows"] != "anything" or holds_points):
        return NEEDS_POINTS.model_copy(update={"documents": measurement.documents})
    return measurement


def _fields(request: Request, headers: Headers) -> Measurement:
    arguments = _arguments(request)
    numbers = tuple(entry for entry in arguments["meanings"] if entry.endswith(": number"))
    measurement = answer(_with(request, meanings=numbers, shows="anything"), headers.survey)
    is_whole = numbers == arguments["meanings"] and arguments["shows"] == "anything"
    return measurement if is_whole or measurement.status != "measured" else _floor(measurement)


IN_PART: dict[str, Callable[[Request, Headers], Measurement]] = {
    **dict.fromkeys(("las.unreadable", "las.header_faults", "las.differences", "index.faults"), _so_far),
    "las.numbered_tiles": _numbered_tiles,
    "las.scale": _scale,
    "las.gps_time": _gps_time,
    "names.faults": _names,
    "names.other_faults": _names,
    "tiles.misfits": _tiling,
    "metadata.disagreements": _metadata,
    "deliverables.count": _item,
    "deliverables.missing_fields": _fields,
}
"""The headers can show that these fail. Most need the points for a pass."""
