"""Contracts that bring further rules into play. Most share a delivery with faults of another kind."""

import numpy as np

from lidarcheck.checker.demo import paperwork
from tests.acceptance.fault import Fault, changed, found, in_project, points, together
from tests.acceptance.paper_faults import CLASS_ACCURACY
from tests.acceptance.point_faults import STRIP, marked, misclassified

UNDER_WATER = """bed-vertical bed-horizontal bed-checkpoint-accuracy bed-checkpoint-timing bed-density
    inland-reach penetration bathymetric-planning bathymetric-artefacts bathymetric-deliverables"""
DEPTHS = together(in_project("set", bathymetric=True), in_project("declared", geoid_height=17))


def _without_levels(folder):
    for path in found(folder, "points/*"):
        path.rename(path.with_name(path.name.replace("_CQL1", "")))


def _bed_classes(cloud):
    for spot, code in enumerate(range(40, 46)):
        cloud = marked(cloud, spot, classification=code)
    return cloud


def _no_interval(survey):
    del survey.project["set"]["contour_interval"]


def _contours(folder):
    crs = found(folder, "layers/*BDR*.prj")[0].read_text()
    paperwork.write_layer([STRIP.boundary], folder / "layers/Sim2024-CNT_UTM10.shp", crs)


def _waveforms_in(pattern):
    """Sets the header's bit for waveforms that lie in a file of their own."""

    def apply(folder):
        for path in found(folder, pattern):
            np.memmap(path, np.uint8)[6] |= 0b100

    return apply


def _with_waveform_files(folder):
    _waveforms_in("*/*.las")(folder)
    for path in found(folder, "*/*.las"):
        path.with_suffix(".wdp").write_bytes(bytes(60))


SPOILED = {
    "stricter terms": [
        Fault("LAZ ordered", in_project("set", file_formats=["LAZ"]), misses="compression"),
        Fault("small files ordered", in_project("set", max_file_size=0.001), misses="file-size"),
        Fault("another zone ordered", in_project("set", zones=[11]), misses="zone"),
        Fault("rails ordered", in_project("set", required_classes=[2, 10]), misses="required-classes"),
        Fault(
            "a large sample ordered", in_project("set", min_sampling=2000), misses="classification-sampling"
        ),
        Fault(
            "denser than CQL1",
            in_project("set", anpd=2.01),
            misses="names-without-level",
            also="names-with-level",
        ),
        Fault(
            "a province's area",
            in_project("set", area=50_000),
            misses="open-checkpoints vegetated-checkpoints nrcan.checkpoint-count",
        ),
        Fault(
            "overlap flags ordered",
            in_project("set", overlap_flag=True),
            misses="overlap-flag-requested",
            also="overlap-flag",
        ),
        Fault(
            "contours at no stated interval",
            _no_interval,
            _contours,
            misses="contour-interval",
            also="contour-rmse contour-nva contour-vva contour-checkpoints",
        ),
        Fault(
            "depths ordered and not delivered",
            DEPTHS,
            misses="bed-class bathymetric-classes",
            passes="alternate-directions cross-lines seamless-product bathymetric-height bathymetric-overlap",
            also=UNDER_WATER,
        ),
        Fault(
            "errors by cell",
            in_project("set", errors_by_cell=True),
            passes="classification-accuracy-by-cell",
            also="classification-accuracy",
        ),
    ],
    "items spoiled": [
        Fault(
            "names without their level", after=_without_levels, misses="names-with-level", also="tile-index"
        ),
    ],
    "poor flight": [
        Fault(
            "depths flown one way",
            together(DEPTHS, points(_bed_classes)),
            flown={"alternate": False},
            misses="alternate-directions cross-lines bathymetric-overlap",
            passes="bed-class bathymetric-classes seamless-product bathymetric-height",
            review="supplemental-fields",
            also=UNDER_WATER,
        ),
        Fault(
            "wrong classes, by cell",
            together(in_project("set", errors_by_cell=True), misclassified((2, 5, STRIP))),
            misses="classification-accuracy-by-cell",
            also=f"{CLASS_ACCURACY} checkpoint-slope ground-artefacts ground-gaps",
        ),
        Fault(
            "rightly without a level",
            in_project("set", anpd=2.01),
            _without_levels,
            passes="names-without-level",
            also="names-with-level tile-index",
        ),
        Fault(
            "a large area",
            in_project("set", area=3000),
            misses="nrcan.checkpoint-count",
            passes="open-checkpoints vegetated-checkpoints",
        ),
        Fault(
            "no contours and no interval",
            _no_interval,
            passes="contour-interval",
            also="contour-rmse contour-nva contour-vva contour-checkpoints",
        ),
        Fault(
            "overlap rightly flagged",
            in_project("set", overlap_flag=True),
            flown={"flag_overage": True},
            passes="overlap-flag-requested",
            also="overlap-flag",
        ),
        Fault(
            "waveforms beside the files",
            changed("format", point_format=9),
            _with_waveform_files,
            passes="waveforms",
            also="header",
        ),
    ],
    "ruined points": [
        Fault(
            "waveforms missing",
            changed("format", point_format=9),
            _waveforms_in("points/*"),
            misses="waveforms",
        ),
        Fault("depths on two datums", DEPTHS, misses="seamless-product"),
    ],
}
