"""A small delivery with all its paperwork, and the verdicts of the real rules on it."""

import shutil
from functools import cache

import numpy as np
import rasterio
import shapely

from lidarcheck.checker.demo import Flight, Scene, simulate, write_tiles
from lidarcheck.checker.demo.paperwork import SurveyFacts
from lidarcheck.checker.discovery import discover
from lidarcheck.checker.engine.contract import select
from lidarcheck.checker.engine.standard import plan
from lidarcheck.checker.engine.verdicts_and_waivers import Sources
from lidarcheck.checker.measure.run import measure_delivery
from lidarcheck.specs.project import Project

# Four tiles meet at 540 000, 5 520 000.
SCENE = Scene(origin=(539_940.0, 5_519_940.0), size=(120.0, 120.0))
FLIGHT = Flight(swath_width=90, density=0.5)
CLOUD = simulate(SCENE, FLIGHT)
FACTS = SurveyFacts.of(CLOUD)
AREA = SCENE.box(20, 20, 100, 100)
LINE = shapely.LineString(AREA.exterior.coords[:2])
FAMILIES = ("deliverables", "index", "metadata", "names")
# Table 21 of NRCan, as printed.
SUPPLEMENTAL = """classification_code ldr_sensor ldr_max_number_return ldr_theoretical_APND ldr_flight_height
    ldr_flight_speed ldr_scan_angle ldr_scan_frequency ldr_pulse_rate ldr_pulse_width ldr_wave_length
    ldr_multi_pulse_in_air ldr_beam_divergence ldr_swath_width ldr_swath_overlap las_version las_overlap
    las_withheld las_intensity_resolution""".split()  # noqa: SIM905
TRUE_SUPPLEMENT = dict.fromkeys(SUPPLEMENTAL, 1) | {
    "classification_code": "1-7, 9, 17, 18, 20",
    "ldr_max_number_return": 7,
    "ldr_flight_height": 185,
    "ldr_scan_angle": "±20",
    "las_version": "v1.4",
}
REPORTS = {
    "nrcan": {
        "project-report": "Rapport de projet",
        "planning-report": "Planning",
        "flight-logs": "FlightLogs",
        "qa-report": "QA report",
        "inventory": "Inventory",
        "control-report": "Survey control",
        "validation-results": "Validation",
    },
    "geobc": {
        "planning-report": "mission_planning",
        "operations-report": "operational_parameters",
        "control-report": "ground_control",
        "calibration-report": "calibration",
        "flight-logs": "flight_logs",
        "qa-report": "quality_assurance",
        "processing-report": "processing",
        "qc-report": "quality_control",
        "project-report": "final_report",
    },
    "bis": {
        "sensor-report": "Sensor",
        "planning-report": "Flight plan",
        "calibration-report": "Calibration",
        "accuracy-report": "Accuracy",
        "density-report": "Density",
        "classification-report": "Classification",
        "station-map": "Station map",
        "extent-map": "Extent map",
    },
}


def tiles_in(folder, **options):
    return write_tiles(CLOUD, folder / "tiles", **options)


def remove(folder, stem):
    for path in list(folder.rglob(f"{stem}*")):
        shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)


def write_raster(path, west=540_000, south=5_520_000, cell=5, crs="EPSG:22710"):
    path.parent.mkdir(parents=True, exist_ok=True)
    side = 50 // cell
    placing = rasterio.Affine(cell, 0, west, 0, -cell, south + 50)
    with rasterio.open(path, "w", "GTiff", side, side, 1, crs, placing, "float32") as raster:
        raster.write(np.full((1, side, side), 100, np.float32))
    return path


def project_in(folder, **fields):
    return Project(**{"points": [str(folder)], "delivery": str(folder), **fields})


@cache
def _selected(standard):
    terms = {} if standard == "nrcan" else {"photographs": True}
    profile = {"nrcan": "cql1", "geobc": "ql2", "bis": "ql1"}[standard]
    return select(Project(standards=[f"{standard}:{profile}"], set=terms))[0]


def judged(folder, standard, **fields):
    """The findings on paperwork and names, by rule."""
    selected = _selected(standard)
    requests = [request for request in plan(selected) if request.metric.startswith(FAMILIES)]
    measured = measure_delivery(discover(project_in(folder, **fields)).project, requests, 1)
    findings = selected[0].findings(selected[0].terms.rule_set.rules, Sources(measured.measurements))
    return {finding.rule: finding for finding in findings if (finding.metric or "").startswith(FAMILIES)}


def verdicts(findings):
    return {rule: finding.verdict.value for rule, finding in findings.items()}


def notes(finding):
    return " ".join(f"{place.name}: {place.note}" for place in finding.places)
