"""Deliveries whose checkpoints, AOI, rasters or declared figures are missing or spoiled."""

import dataclasses

import rasterio.shutil
import shapely

from lidarcheck.checker.demo import SimulatedCheckpoint, rasters
from tests.acceptance.fault import Fault, changed, found, given, in_project, left_out, removed
from tests.acceptance.survey import AOI, LAKE, SCENE

ACCURACY = """nva-rmse nva-95 vva dem-nva-rmse dem-nva-95 dem-vva contour-rmse contour-nva contour-vva
    nva-blunders nva-bias"""
AT_CHECKPOINTS = f"""{ACCURACY} horizontal-rmse horizontal-95 nva-mean nva-deviation normality accuracy-table
    checkpoint-count checkpoint-count-preferred checkpoint-slope checkpoint-openness checkpoint-horizon
    checkpoint-quadrants checkpoint-spacing checkpoint-independence checkpoints-inside control-points
    open-test-sites vegetated-test-sites vva-rmse"""


def with_checkpoints(change):
    def apply(survey):
        survey.checkpoints = change(survey.checkpoints)

    return apply


def _moved(covers, dx=0.0, dz=0.0):
    return with_checkpoints(
        lambda points: [
            dataclasses.replace(p, x=p.x + dx, z=p.z + dz) if p.cover in covers else p for p in points
        ]
    )


def added(name, x, y, above=0.0):
    x, y = x + SCENE.origin[0], y + SCENE.origin[1]
    point = SimulatedCheckpoint(name, x, y, float(SCENE.ground([x], [y])[0]) + above, "open", "open")
    return with_checkpoints(lambda points: [*points, point])


def _one_corner(points):
    """Few and huddled: those of the north-west quarter, with a second mark a step from the first."""
    middle = AOI.centroid
    kept = [p for p in points if p.cover in ("corner", "target") or (p.x < middle.x and p.y > middle.y)]
    return [*kept, dataclasses.replace(kept[0], id="O99", x=kept[0].x + 2)]


def _control_as_checkpoint(points):
    control = next(point for point in points if point.cover == "control")
    return [*points, dataclasses.replace(control, id="O98", cover="open", site="open")]


def _dem(change, *arguments, **options):
    def apply(survey):
        survey.dem = change(survey.dem, *arguments, **options)

    return apply


def _converted(pattern, suffix, **options):
    def apply(folder):
        path = found(folder, pattern)[0]
        original = path.rename(folder.parent / path.name)
        rasterio.shutil.copy(original, path.with_suffix(suffix), **options)

    return apply


SPOILED = {
    "no checkpoints": [
        Fault("no checkpoints", left_out("checkpoints"), unchecked=AT_CHECKPOINTS, review="low-test-sites")
    ],
    "no AOI": [
        Fault(
            "no AOI",
            left_out("aoi"),
            unchecked="coverage buffer-coverage photograph-buffer checkpoints-inside",
            review="product-extent",
            also="checkpoint-spacing checkpoint-quadrants",
        )
    ],
    "no DEM": [
        Fault(
            "no DEM",
            after=removed("dem"),
            unchecked="""dem-nva-rmse dem-nva-95 dem-vva dem-coverage dem-follows-ground dem-cell
                dem-resolution dem-format dem-data-type hydro-flattening water-below-bank
                dem-shift dem-source dem-steps dsm-above-dem""",
            only="bis",
        )
    ],
    "checkpoints disagree, figures out of bounds": [
        Fault("heights 40 cm out", _moved(("open", "forest"), dz=0.4), misses=ACCURACY),
        Fault(
            "positions 1 m out",
            _moved(("corner", "target"), dx=1),
            misses="nrcan.horizontal-rmse bis.horizontal-rmse horizontal-95",
        ),
        Fault(
            "a blunder",
            added("O95", 150, 300, above=-1),
            misses="normality",
            also="checkpoint-spacing checkpoint-horizon",
        ),
        Fault(
            "control used as a check",
            with_checkpoints(_control_as_checkpoint),
            misses="checkpoint-independence",
            also="checkpoint-spacing checkpoint-horizon",
        ),
        Fault(
            "poor GNSS",
            in_project("declared", gnss_error=0.5, pdop=4),
            misses="nrcan.horizontal-calculated pdop gnss-horizontal",
        ),
        Fault(
            "rough checkpoints",
            in_project("declared", checkpoint_rmse_z=0.06),
            misses="checkpoint-accuracy contour-checkpoints",
        ),
        Fault("one calibration", in_project("declared", boresight_calibrations=1), misses="boresight"),
        Fault("sites on the high ground", in_project("set", max_site_elevation=0), misses="low-test-sites"),
        Fault("narrow camera", in_project("declared", camera_fov=30), misses="bis.scan-angle"),
        Fault(
            "coarse camera",
            in_project("declared", pixel_size=1.2e-3),
            misses="photograph-gsd orthophoto-gsd photograph-buffer",
        ),
    ],
    "checkpoints badly placed, rasters spoiled": [
        Fault(
            "few, in one corner",
            with_checkpoints(_one_corner),
            misses="""checkpoint-count checkpoint-count-preferred checkpoint-quadrants checkpoint-spacing
                control-points open-test-sites vegetated-test-sites""",
            also=ACCURACY,
        ),
        Fault(
            "one under trees",
            added("O96", 215, 235),
            misses="checkpoint-openness checkpoint-horizon",
            also="nrcan.nva-rmse nrcan.nva-95 normality nva-blunders nva-bias",
        ),
        Fault("one off the data", added("O97", -200, 300), misses="checkpoints-inside"),
        Fault(
            "DEM 40 cm high",
            _dem(rasters.raised, 0.4),
            misses="dem-nva-rmse dem-nva-95 dem-vva dem-follows-ground",
            also="dsm-above-dem dem-source",
        ),
        Fault(
            "DEM has a hole",
            _dem(rasters.emptied, SCENE.box(150, 290, 162, 302)),
            misses="dem-coverage urban-terrain-model",
        ),
        Fault(
            "breaklines beside the lake",
            given(shores=[shapely.force_3d(SCENE.box(150, 150, 160, 160).exterior, 100)]),
            misses="bis.breaklines bis.ignored-ground bis.ignored-ground-reach",
        ),
        Fault("lake slopes", _dem(rasters.tilted, LAKE, east=-2), misses="hydro-flattening water-below-bank"),
        Fault(
            "an intensity image missing", after=removed("intensity/*540000_5520000*"), misses="product-extent"
        ),
        Fault(
            "a tile of each other raster missing",
            after=removed("[dico][snar]*/*5405520*", "[dic][sna]*/*E5400_N55200*"),
            misses="""dsm bis.intensity-images canopy-models orthophoto-coverage
                urban-surface-model urban-canopy-model urban-intensity-image""",
        ),
    ],
    "rasters in the wrong form": [
        Fault(
            "cells of 5 m",
            changed("raster_format", cell=5),
            misses="dem-resolution forest-dem-cell geobc.intensity-images",
            also="dem-follows-ground hydro-flattening water-below-bank raster-names",
        ),
        Fault("doubles", changed("raster_format", data_type="float64"), misses="dem-data-type"),
        Fault("no nodata value", changed("raster_format", nodata=None, fill=-9999), misses="raster-nodata"),
        Fault(
            "a lossy image",
            after=_converted("intensity/*", ".tif", compress="jpeg"),
            misses="raster-lossless",
        ),
        Fault(
            "a DEM as text",
            after=_converted("dem/*", ".asc", driver="AAIGrid"),
            misses="dem-format raster-format",
            also="raster-names",
        ),
        Fault(
            "an orthophoto as JPEG 2000",
            after=_converted("orthophotos/*", ".jp2", driver="JP2OpenJPEG"),
            misses="orthophoto-format",
        ),
        Fault(
            "tiled otherwise",
            given(raster_tile=900.0),
            misses="raster-tiling orthophoto-tiling",
            also="raster-names",
        ),
    ],
}
