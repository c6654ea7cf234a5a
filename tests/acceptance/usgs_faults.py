"""Spoiled USGS deliveries: the common faults packed into few batches, with those that only USGS knows."""

import rasterio
import shapely
from pyproj import CRS

from lidarcheck.checker.demo import faults, paperwork, rasters
from tests.acceptance import usgs
from tests.acceptance.fault import ANY, Fault, changed, found, in_project, points, removed, renamed, together
from tests.acceptance.point_faults import marked
from tests.acceptance.survey import LAKE, SCENE
from tests.usgs_delivery import WKT, rewrite, wkt_of


def _tile(number, *records, **header):
    return lambda folder: rewrite(found(folder, "points/*")[number], *records, **header)


def _edited(pattern, old, new):
    def apply(folder):
        for path in found(folder, pattern):
            path.write_bytes(path.read_bytes().replace(old, new))

    return apply


def _raster(pattern, change):
    def apply(folder):
        with rasterio.open(found(folder, pattern)[-1], "r+") as image:
            change(image)

    return apply


def _grey(image):
    image.write(image.read([1, 1, 1]))


def _off_grid(image):
    image.transform = rasterio.Affine.translation(0.3, 0) * image.transform


def _halved(image):
    image.transform = image.transform * rasterio.Affine.scale(0.5)


def _in_another_zone(image):
    image.crs = "EPSG:6340"


def _one_rectangle(folder):
    (folder / "layers/swaths.gpkg").unlink()
    fields = {name: [""] for name in ("lift_id", "source_id", "swath_type", "start_time", "end_time")}
    paperwork.write_layer([SCENE.outline], folder / "layers/swaths.gpkg", usgs.CRS, **fields)


def _breaklines_without_fields(folder):
    (folder / "layers/Sim_Breaklines.gpkg").unlink()
    beside = shapely.LineString(SCENE.box(150, 150, 160, 160).exterior)
    paperwork.write_layer([beside], folder / "layers/Sim_Breaklines.gpkg", usgs.CRS)


def _rough_at_a_checkpoint(survey):
    point = survey.checkpoints[1]
    survey.cloud = faults.add_noise(survey.cloud, 0.08, polygon=shapely.Point(point.x, point.y).buffer(3))


def _sloping_lake(survey):
    survey.dem = rasters.tilted(survey.dem, LAKE, east=-2)


# A text stands for the common fault of that name.
SPOILED = {
    "local faults, items missing": [
        "hole on a seam",
        "duplicates",
        "wrong classes",
        "never classified",
        "overlap as a class",
        "ground withheld",
        "returns deleted",
        "rails ordered",
        "no metadata",
        Fault(
            "a lifted swath",
            points(faults.lift, 3, 0.25),
            misses="interswath-rmsd interswath-local",
            fails="interswath-max",
            also="horizontal-rmse nva-rmse nva-bias dem-source",
        ),
        Fault("pulses share a time", points(marked, 8, time=397_325_700.0), misses="pulse-times"),
        Fault("noise not withheld", points(marked, 3, classification=7), misses="noise-withheld"),
        Fault("flagged as overlap", points(marked, 6, overlap=True), misses="overlap-flag"),
        Fault("key points as a class", points(marked, 7, classification=8), misses="key-points-flagged"),
        Fault("rough ground at a checkpoint", _rough_at_a_checkpoint, misses="checkpoint-roughness"),
        Fault("not compressed", changed("format", laz=False), misses="compression"),
        Fault(
            "no swath layer",
            after=removed("layers/swaths.*"),
            misses="swath-layer",
            also="swath-outlines swath-fields",
        ),
        Fault(
            "no precision areas",
            after=removed("layers/intraswath.*"),
            misses="precision-areas",
            also="vector-crs",
        ),
        Fault(
            "no survey points",
            after=removed("layers/*Points*"),
            misses="survey-points",
            unchecked="survey-points-form survey-points-fields",
        ),
        Fault(
            "no breaklines",
            after=removed("layers/*Breaklines*"),
            misses="breaklines-file",
            unchecked="breaklines breaklines-form breaklines-fields ignored-ground ignored-ground-reach",
            also="breakline-heights",
        ),
        Fault("a height raster missing", after=removed("MSHR/*540000_5520000*"), misses="height-rasters"),
        Fault(
            "a separation image missing",
            after=removed("swath_separation/*540000_5520000*"),
            misses="separation-images",
            also="geoid-file",
        ),
        Fault(
            "tides", in_project("set", tidal_water=True), passes="tidal-flattening", also="hydro-flattening"
        ),
    ],
    "checkpoints, rasters and layers spoiled": [
        "rough checkpoints",
        "few, in one corner",
        "one under trees",
        "one off the data",
        "heights 40 cm out",
        "checkpoint on a bank",
        "spike in the ground",
        "DEM has a hole",
        "lake slopes",
        Fault("what the bank and the lake disturb", misses="dem-follows-ground", also="swath-shift"),
        "a province's area",
        "metadata of another place",
        Fault("no reports", after=removed("reports"), misses="control-report project-report"),
        Fault("one rectangle for all swaths", after=_one_rectangle, misses="swath-outlines swath-fields"),
        Fault("no geoid file", after=_edited("metadata/*", b"g2018u0.bin", b"GEOID18"), misses="geoid-file"),
        Fault(
            "no lidar block",
            after=_edited("metadata/*", b"ldrinfo>", b"remarks>"),
            misses="metadata-sections",
        ),
        Fault(
            "survey points misnamed",
            after=renamed("layers/*Points*", "Sim_", ""),
            misses="survey-points-form",
        ),
        Fault(
            "survey points lack a field",
            after=_edited("layers/*Points*", b"source_geoid", b"source_model"),
            misses="survey-points-fields",
        ),
        Fault(
            "breaklines beside the lake",
            after=_breaklines_without_fields,
            misses="breaklines breaklines-form breaklines-fields ignored-ground ignored-ground-reach",
            unchecked="breakline-heights",
        ),
        Fault(
            "a grey separation image", after=_raster("swath_separation/*", _grey), misses="separation-colours"
        ),
        Fault("a layer without a CRS", after=removed("layers/intraswath.prj"), misses="vector-crs"),
    ],
    "poor flight, wrong form": [
        "narrow overlap",
        "noisy sensor",
        "eight-bit intensity",
        "header bounds wrong",
        "buffered tiles",
        "control used as a check",
        "DEM 40 cm high",
        "cells of 5 m",
        "doubles",
        "no nodata value",
        Fault(
            "ground thinned",
            points(faults.thin, SCENE.outline, 0.2),
            misses="density spacing regularity",
            also=ANY,
        ),
        Fault(
            "tides, and a lake that slopes",
            together(in_project("set", tidal_water=True), _sloping_lake),
            misses="tidal-flattening",
        ),
        Fault("double coverage ordered", in_project("set", coverages=2), misses="multiple-coverage"),
        Fault("a narrower buffer ordered", in_project("set", buffer=20), misses="clipped"),
        "a tenth withheld",
        Fault("decimetres", changed("format", scale=0.1), misses="precision"),
        Fault("seconds of the week", changed("format", adjusted_time=False), misses="gps-time"),
        Fault("no code for the system", changed("format", system="Scanner"), misses="system-identifier"),
        Fault("no nodata value, as USGS sees it", misses="dem-nodata-value"),
        Fault("a DEM off the grid", after=_raster("dem/*", _off_grid), misses="raster-grid"),
        Fault(
            "a DEM of points",
            after=_raster("dem/*", lambda image: image.update_tags(AREA_OR_POINT="Point")),
            misses="dem-pixel-is-area",
        ),
        Fault("a numbered tile", after=_tile(1, WKT, file_source_id=7), misses="tile-source-ids"),
        Fault(
            "compatibility mode",
            after=_tile(2, WKT, ("lascompatible", 22204, bytes(156))),
            misses="compatibility-mode",
        ),
        Fault("two WKT records", after=_tile(3, WKT, WKT), misses="one-crs-record"),
    ],
    "ruined points": [
        "a fragment",
        "no reference",
        "one tile classified otherwise",
        "one return a pulse",
        "no ground class",
        "no intensity",
        "a DEM as text",
        Fault("LAS 1.2", changed("format", version="1.2", point_format=1), misses="las-version point-format"),
        Fault(
            "WKT 2 of another datum",
            after=_tile(0, CRS("EPSG:32610").to_wkt(pretty=True)),
            misses="horizontal-datum single-crs wkt-dialect wkt-spacing wkt-compound wkt-geoid wkt-codes",
        ),
        Fault("another vertical datum", after=_tile(1, wkt_of("EPSG:6339+5702")), misses="vertical-datum"),
        Fault("another geoid", after=_tile(2, WKT.replace("GEOID18", "GEOID12B")), misses="geoid"),
        Fault("heights in feet", after=_tile(3, wkt_of("EPSG:6339+6360")), misses="mixed-units"),
        Fault(
            "a DEM in another zone",
            after=_raster("dem/*.tif", _in_another_zone),
            misses="raster-crs dem-heights dem-buffer-coverage",
        ),
    ],
    "ruined files": [
        "a tile cut short",
        "no return numbers",
        "no source IDs",
        "a strip between tiles",
        "tiled otherwise",
        Fault("no CRS", after=_tile(2), misses="crs published-crs units"),
        Fault(
            "separation images as fine as the DEM",
            after=_raster("swath_separation/*", _halved),
            misses="separation-pixel",
        ),
    ],
}
