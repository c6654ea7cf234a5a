"""A small delivery in the form that USGS asks for, and the verdicts of chosen rules on it."""

from functools import cache

import laspy
from pyproj import CRS

from lidarcheck.checker.demo import Flight, Format, Scene, simulate, write_tiles
from lidarcheck.checker.engine.contract import select
from lidarcheck.checker.engine.verdicts_and_waivers import Sources
from lidarcheck.checker.measure.run import measure_delivery
from lidarcheck.specs.project import Project

SCENE = Scene(origin=(540_000.0, 4_520_000.0), size=(200.0, 100.0))
CLOUD = simulate(SCENE, Flight(heading=0, swath_width=100, overlap=0.4, density=0.6))


def wkt_of(code):
    return CRS(code).to_wkt("WKT1_GDAL").replace('VERT_CS["NAVD88 height', 'VERT_CS["NAVD88 height - GEOID18')


WKT = wkt_of("EPSG:6339+5703")


def rewrite(path, *records, **header):
    """Replaces a file's records. Each is a WKT, or a user ID, record ID and content."""
    las = laspy.read(path)
    las.vlrs.clear()
    for record in records:
        user, number, data = (
            ("LASF_Projection", 2112, f"{record}\0".encode()) if isinstance(record, str) else record
        )
        las.vlrs.append(laspy.VLR(user, number, "", data))
    for name, value in header.items():
        setattr(las.header, name, value)
    las.write(path)


def tiles_in(folder, points=CLOUD):
    paths = write_tiles(points, folder / "tiles", Format(crs="EPSG:6339+5703", system="AR881"), tile=100)
    for path in paths:
        rewrite(path, WKT)
    return paths


@cache
def _usgs():
    return select(Project(standards=["usgs:ql2"]))[0][0]


def judged(folder, *ids, **inputs):
    """Findings by rule. Only what these rules need is measured."""
    usgs = _usgs()
    rules = [rule for rule in usgs.terms.rule_set.rules if rule.id in ids]
    measures = [*(rule.measure for rule in rules), usgs.terms.rule_set.parameters["in_feet"].measure]
    project = Project(points=[str(folder / "tiles")], delivery=str(folder), **inputs)
    measured = measure_delivery(project, [usgs.terms.request(measure) for measure in measures], 1)
    findings = {finding.rule: finding for finding in usgs.findings(rules, Sources(measured.measurements))}
    assert set(findings) == set(ids)
    return findings


def misses(findings):
    return {rule: finding.verdict.value for rule, finding in findings.items() if finding.verdict != "pass"}
