"""Deliveries whose documents, layers, metadata or trajectories are missing or untrue."""

import laspy
import numpy as np
import shapely

from lidarcheck.checker.demo import paperwork
from tests.acceptance.fault import Fault, found, given, left_out, removed, renamed
from tests.acceptance.survey import SCENE
from tests.paperwork import REPORTS

INDEX = "layers/*[iT][nI][dL]*"
CLASS_ACCURACY = """classification-accuracy flood-buildings classification-level-2 classification-level-3
    classification-level-4"""


def _reports(start):
    """Half of them. A folder with no document at all is taken for bare tiles, and not judged."""
    return [
        Fault(f"no {rule}", after=removed(f"reports/{stem}.pdf"), misses=rule, only=name)
        for name, stems in REPORTS.items()
        for rule, stem in list(stems.items())[start::2]
    ]


def _lose_a_line(survey):
    survey.track = survey.track.select(survey.track.time < survey.lines[-1].start_time)


def _bank(survey):
    survey.track = survey.track.banked(survey.lines[1], 24)


def _strip_column(pattern, name):
    def apply(folder):
        path = found(folder, pattern)[0]
        path.write_text(path.read_text().replace(name, "Remark", 1))

    return apply


def _index_of_one_tile(folder):
    path, square = found(folder, f"{INDEX}.shp")[0], shapely.box(539_000, 5_519_000, 540_000, 5_520_000)
    crs = path.with_suffix(".prj").read_text()
    paperwork.write_layer([square], path, crs, file_name=[found(folder, "points/*")[0].name])


def _send_raw_swaths(renumbered=0):
    """One swath, gathered from the tiles."""

    def apply(folder):
        tiles = [laspy.read(path) for path in found(folder, "points/*")]
        swath = laspy.LasData(tiles[0].header)
        for tile in tiles:
            tile.change_scaling(offsets=swath.header.offsets)
        records = np.concatenate([tile.points.array[tile.point_source_id == 3] for tile in tiles])
        swath.points = laspy.PackedPointRecord(records, swath.point_format)
        swath.point_source_id += renumbered
        (folder / "raw").mkdir()
        swath.write(folder / "raw/swath_3.las")

    return apply


def _metadata_without_lineage(folder):
    path = folder / "metadata/project.xml"
    path.write_text(path.read_text().replace("lineage>", "remarks>"))


SPOILED = {
    "items missing": [
        *_reports(0),
        Fault("no index", after=removed(INDEX), misses="tile-index tile-index-fields"),
        Fault(
            "no metadata",
            after=removed("metadata/*.xml"),
            misses="metadata",
            unchecked="metadata-agreement metadata-sections",
        ),
        Fault(
            "no trajectory",
            after=removed("trajectory"),
            misses="raw-trajectory sbet trajectory-fields",
            unchecked="trajectory base-distance bank-angle bank-angle-limit",
            also="trajectory-names",
        ),
        Fault(
            "no flight lines",
            after=removed("layers/flight_lines.*"),
            misses="flight-lines flight-plan-shapefile",
        ),
        Fault("no supplement", after=removed("metadata/supplemental.xlsx"), misses="supplemental-fields"),
        Fault("no raw swaths", after=removed("raw"), misses="raw-points", unchecked="raw-swaths"),
        Fault(
            "no photographs",
            after=removed("photographs", "photo_*"),
            misses="imagery photographs exposure-data",
            also="photograph-names",
        ),
        Fault("a raw swath in no tile", after=_send_raw_swaths(renumbered=90), misses="swaths-tiled"),
        Fault("no station layer", after=removed("layers/*GNSS_*"), misses="station-layer"),
        Fault(
            "no breaklines",
            after=removed("layers/*BRK*"),
            unchecked="bis.breaklines bis.ignored-ground bis.ignored-ground-reach bis.breakline-heights",
        ),
        Fault("no reference", left_out("reference"), unchecked=f"{CLASS_ACCURACY} classification-sampling"),
    ],
    "items spoiled": [
        *_reports(1),
        Fault("index of one tile", after=_index_of_one_tile, misses="tile-index", review="tile-index-fields"),
        Fault(
            "metadata of another place",
            given(untrue={"box": (-121.1, 50.0, -121.0, 50.1)}),
            misses="metadata-agreement",
        ),
        Fault("metadata without lineage", after=_metadata_without_lineage, misses="geobc.metadata-sections"),
        Fault("trajectory lacks a line", _lose_a_line, misses="trajectory", review="sbet"),
        Fault("steep bank on line", _bank, misses="bank-angle bank-angle-limit"),
        Fault("distant base station", given(station=(580_000.0, 5_520_000.0)), misses="base-distance"),
        Fault(
            "trajectory lacks a field",
            after=_strip_column("trajectory/*.txt", "Wander_Angle"),
            misses="trajectory-fields",
        ),
        Fault(
            "exposures lack a field", after=_strip_column("photographs/*.csv", "Roll"), review="exposure-data"
        ),
        Fault("a raw swath missing", after=removed("raw/*-002_*"), misses="raw-swaths"),
        Fault("raw swaths sent too", after=_send_raw_swaths(), passes="swaths-tiled"),
        Fault("no drawing of the plan", after=removed("layers/*.dgn"), misses="flight-plan-dgn"),
        Fault("no station reach", after=removed("layers/*BUFFER*"), misses="station-reach-layer"),
        Fault("no boundary", after=removed("layers/*BDR*"), misses="extent-layer"),
        Fault("layer without a CRS", after=removed("layers/*GNSS_*.prj"), misses="vector-crs"),
        Fault("name in capitals", after=renamed("reports/final*", "final", "Final"), misses="plain-names"),
        Fault(
            "trajectory misnamed",
            after=renamed("trajectory/*.out", "UTM10", "UTM44"),
            misses="trajectory-names",
        ),
        Fault("raster misnamed", after=renamed("dem/*", "2024", "2019"), misses="raster-names"),
        Fault(
            "layer misnamed", after=renamed("layers/*BRK*.shp", "BRK", "breaklines"), misses="vector-names"
        ),
        Fault(
            "photograph misnamed",
            after=renamed("photographs/*.tif", "001_001", "one"),
            misses="photograph-names",
        ),
        Fault(
            "reference of one shed",
            given(checked=SCENE.box(255, 215, 275, 235)),
            review="classification-sampling",
            also=CLASS_ACCURACY,
        ),
    ],
}
