"""Deliveries with faults in their points or point files."""

import datetime
import struct

import numpy as np
from pyproj import CRS

from lidarcheck.checker.demo import faults
from lidarcheck.checker.demo.scene import inside
from tests.acceptance.fault import ANY, Fault, changed, found, given, in_project, points, renamed
from tests.acceptance.paper_faults import CLASS_ACCURACY
from tests.acceptance.survey import SCENE, TEST_AREAS
from tests.usgs_delivery import rewrite

ELLIPSOIDAL = (
    f'COMPD_CS["Heights on the ellipsoid",{CRS(32610).to_wkt("WKT1_GDAL")},'
    'VERT_CS["Ellipsoid",VERT_DATUM["Ellipsoid",2005],UNIT["metre",1]]]'
)
STRIP = SCENE.box(120, 200, 160, 240)
"""Open ground whose classes were checked."""


def misclassified(*moves):
    def apply(survey):
        survey.true_classes = survey.true_classes or survey.cloud
        for move in moves:
            survey.cloud = faults.reclassify(survey.cloud, *move)

    return apply


def marked(cloud, spot, **values):
    """Gives values to the points of a few square metres of open ground."""
    chosen = inside(SCENE.box(120 + 5 * spot, 320, 122 + 5 * spot, 322), cloud.x, cloud.y)
    return cloud.replace(**{name: np.where(chosen, v, getattr(cloud, name)) for name, v in values.items()})


def _filled(cloud, **values):
    return cloud.replace(**values)


def _withhold_a_tenth(cloud):
    chosen = np.arange(len(cloud)) % 10 == 0
    return cloud.replace(withheld=cloud.withheld | chosen)


def _flatten_water(cloud):
    """The ground in a square is taken for water, and moved to one height."""
    wet = inside(SCENE.box(280, 280, 310, 300), cloud.x, cloud.y)
    return cloud.replace(
        z=np.where(wet, cloud.z[wet].min(), cloud.z), classification=np.where(wet, 9, cloud.classification)
    )


def _spike(cloud):
    return cloud.replace(z=cloud.z + 6 * (np.arange(len(cloud)) == _nearest(cloud, 150, 290)))


def _nearest(cloud, x, y):
    return np.hypot(cloud.x - SCENE.origin[0] - x, cloud.y - SCENE.origin[1] - y).argmin()


def _without_second_returns(cloud):
    return cloud.select((cloud.return_number != 2) | (cloud.number_of_returns != 4))


def _first_returns_only(cloud):
    return cloud.select(cloud.return_number == 1).replace(number_of_returns=1)


def _bank_at_a_checkpoint(survey):
    cloud, point = survey.cloud, survey.checkpoints[0]
    near = np.hypot(cloud.x - point.x, cloud.y - point.y) < 5
    survey.cloud = cloud.replace(z=cloud.z + near * 0.3 * (cloud.x - point.x))


def _noisy(survey):
    """On patches that were found automatically, noise cannot be told from rough ground."""
    survey.cloud, survey.test_areas = faults.add_noise(survey.cloud, 0.09), TEST_AREAS


def _fragment(cloud):
    """The middle of the survey, which is quick to check."""
    return cloud.select(inside(SCENE.box(135, 135, 315, 315), cloud.x, cloud.y))


def _one_class_in(cloud, area):
    return cloud.replace(classification=np.where(inside(area, cloud.x, cloud.y), 11, cloud.classification))


def _one_tile_in(crs):
    def apply(folder):
        path = found(folder, "points/*")[0]
        rewrite(path, CRS(crs).to_wkt("WKT1_GDAL"))

    return apply


def _patched(offset, data):
    def apply(folder):
        with found(folder, "points/*")[0].open("r+b") as stream:
            stream.seek(offset)
            stream.write(data)

    return apply


def _cut_short(folder):
    path = found(folder, "points/*")[0]
    path.write_bytes(path.read_bytes()[:100_000])


def _lose_a_tile(folder):
    found(folder, "points/*")[-1].unlink()


SPOILED = {
    "local faults": [
        Fault(
            "lifted swath",
            points(faults.lift, 3, 0.25),
            misses="interswath-rmsd interswath-max interswath interswath-offset",
            also="""nva-rmse nva-95 nva-blunders nva-bias normality contour-rmse contour-nva
                dem-follows-ground dem-source""",
        ),
        Fault(
            "hole on a seam", points(faults.cut, SCENE.box(219, 270, 231, 282)), misses="voids swath-voids"
        ),
        Fault("duplicates", points(faults.duplicate, 25), misses="duplicates"),
        Fault(
            "pulses share a time",
            points(marked, 8, time=397_325_700.0),
            misses="pulse-times",
            only="nrcan",
            also="trajectory base-distance point-families",
        ),
        Fault(
            "wrong classes",
            misclassified((2, 5, STRIP), (6, 5), (5, 4, SCENE.box(200, 200, 225, 250))),
            misses=CLASS_ACCURACY,
            also="""key-points-on-ground dem-follows-ground checkpoint-slope ground-artefacts ground-gaps
                vegetation-bands""",
        ),
        Fault(
            "never classified",
            points(marked, 0, classification=0),
            misses="unclassified",
            also="supplemental-fields",
        ),
        Fault("overlap as a class", points(marked, 1, classification=12), misses="overlap-class"),
        Fault(
            "reserved class",
            points(marked, 2, classification=31),
            misses="nrcan.allowed-classes bis.allowed-classes",
        ),
        Fault(
            "noise not withheld",
            points(marked, 3, classification=7),
            misses="nrcan.noise-withheld bis.noise-withheld",
        ),
        Fault(
            "ground withheld",
            points(marked, 4, withheld=True),
            misses="geobc.noise-withheld withheld-only-invalid",
        ),
        Fault(
            "made-up points", points(marked, 5, synthetic=True), misses="synthetic-points synthetic-untested"
        ),
        Fault("flagged as overlap", points(marked, 6, overlap=True), misses="bis.overlap-flag"),
        Fault(
            "key points off the ground",
            points(marked, 7, key_point=True, classification=1),
            misses="key-points-on-ground",
        ),
        Fault("returns deleted", points(_without_second_returns), misses="point-families"),
    ],
    "poor sensor": [
        Fault(
            "noisy sensor", _noisy, misses="intraswath", also="interswath-max horizontal-rmse horizontal-95"
        ),
        Fault(
            "eight-bit intensity",
            points(lambda cloud: cloud.replace(intensity=cloud.intensity // 256)),
            misses="intensity native-intensity",
        ),
        Fault(
            "no flags",
            points(_filled, overlap=False, key_point=False, edge_of_flight_line=False),
            misses="nrcan.overlap-flag key-points scan-flags",
        ),
        Fault("spike in the ground", points(_spike), misses="ground-artefacts"),
        Fault("checkpoint on a bank", _bank_at_a_checkpoint, misses="checkpoint-slope"),
        Fault("no bridge class", points(faults.reclassify, 17, 6), misses="nrcan.required-classes"),
    ],
    "thinned": [
        Fault(
            "a swath missing",
            points(faults.drop_swath, 4),
            flown={"overlap": 0.3, "density": 2},
            misses="geobc.swath-gaps",
        ),
        Fault(
            "thinned ground",
            points(faults.thin, SCENE.outline, 0.2),
            misses="density spacing density-coverage regularity voids swath-voids single-pass-density",
            also=ANY,
        ),
        Fault("a tenth withheld", points(_withhold_a_tenth), misses="withheld"),
        Fault("cells finer than the points", changed("raster_format", cell=1), misses="dem-cell raster-cell"),
    ],
    "poor flight": [
        Fault(
            "narrow overlap",
            flown={"overlap": 0.02, "density": 2.4},
            misses="""swath-overlap double-coverage usable-overlap vegetated-overlap
                nrcan.swath-gaps bis.swath-gaps""",
            also="interswath-rmsd interswath-max interswath interswath-offset",
        ),
        Fault("wide scan", flown={"half_angle": 33}, misses="scan-angle scan-angle-limit"),
        Fault("no cross-tie", flown={"cross_ties": 0}, misses="cross-ties"),
        Fault("uneven pattern", flown={"along_ratio": 1.3}, misses="bis.track-spacing"),
        Fault("monsoon", flown={"start": datetime.datetime(2024, 7, 16, 6)}, misses="bis.season"),
    ],
    "wrong form": [
        Fault(
            "LAS 1.2",
            changed("format", version="1.2", point_format=1),
            misses="las-version point-format nrcan.crs nrcan.overlap-flag wkt-dialect",
            also="supplemental-fields",
            only="nrcan bis",
        ),
        Fault(
            "LAS 1.4", changed("format", version="1.4", point_format=6), misses="las-version", only="geobc"
        ),
        Fault("a class of LAS 1.4", points(marked, 0, classification=64), misses="geobc.allowed-classes"),
        Fault("centimetres", changed("format", scale=0.01), misses="precision"),
        Fault("seconds of the week", changed("format", adjusted_time=False), misses="nrcan.gps-time"),
        Fault("blank header", changed("format", system=""), misses="header-complete"),
        Fault("header bounds wrong", after=_patched(211, struct.pack("<d", 50)), misses="header"),
        Fault(
            "wrong datums",
            changed("format", crs="EPSG:32610+5713"),
            misses="horizontal-datum vertical-datum metadata-agreement",
            also="dem-nva-rmse dem-vva dem-source",
            only="nrcan",
        ),
        Fault(
            "heights on the ellipsoid",
            changed("format", crs=ELLIPSOIDAL),
            misses="horizontal-datum vertical-datum orthometric-heights metadata-agreement",
            also="dem-source",
            only="geobc",
        ),
        Fault("time flag contradicts the times", after=_patched(6, b"\0"), misses="bis.gps-time"),
        Fault(
            "wrong datum",
            changed("format", crs="EPSG:26910+3855"),
            misses="horizontal-datum metadata-agreement raster-crs orthophoto-crs vector-crs",
            only="bis",
        ),
        Fault(
            "another epoch and geoid",
            in_project("declared", geoid="HTv2.0"),
            misses="nrcan.geoid geobc.geoid",
        ),
        Fault("another epoch", in_project("declared", epoch="1997"), misses="epoch"),
        Fault(
            "buffered tiles",
            given(tile_buffer=10.0),
            misses="tiling tile-overlaps duplicates",
            also="raster-tiling orthophoto-tiling tile-index raw-swaths tile-steps",
        ),
        Fault("wrong zone in a name", after=renamed("points/*", "10_", "11_"), misses="file-names"),
    ],
    "a tile missing": [
        Fault(
            "a tile missing",
            after=_lose_a_tile,
            misses="coverage buffer-coverage photograph-buffer tile-index voids",
            also=ANY,
        ),
    ],
    "ruined points": [
        Fault("a fragment", points(_fragment), misses="coverage", also=ANY),
        Fault("one tile on another datum", after=_one_tile_in("EPSG:32610"), misses="single-crs"),
        Fault("a strip between tiles", points(faults.cut, SCENE.box(220, 0, 230, 450)), misses="tile-gaps"),
        Fault(
            "one tile classified otherwise",
            points(_one_class_in, SCENE.box(225, 225, 450, 450)),
            misses="classification-consistency",
        ),
        Fault("one return a pulse", points(_first_returns_only), misses="returns"),
        Fault(
            "a sensor of two returns", in_project("declared", sensor_returns=2), misses="bis.sensor-returns"
        ),
        Fault("points moved onto the water", points(_flatten_water), misses="bis.points-unchanged"),
        Fault("no ground class", points(faults.reclassify, 2, 1), misses="ground-class"),
        Fault(
            "no class 20",
            points(lambda cloud: cloud.select(cloud.classification != 20)),
            misses="nrcan.ignored-ground",
        ),
        Fault("no intensity", points(_filled, intensity=0), misses="point-fields"),
    ],
    "ruined files": [
        Fault("a tile cut short", points(_fragment), _cut_short, misses="file-integrity", also=ANY),
        Fault(
            "no CRS",
            changed("format", crs=None),
            misses="crs crs-complete projection units horizontal-datum header",
        ),
        Fault("no return numbers", points(_filled, return_number=0), misses="return-numbers"),
        Fault("no source IDs", points(_filled, source_id=0), misses="swath-ids"),
        Fault("no times", changed("format", point_format=0), misses="geobc.gps-time"),
    ],
}
