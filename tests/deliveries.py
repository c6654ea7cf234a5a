"""Small simulated deliveries, and a short way to measure them."""

from lidarcheck.checker.demo import Flight, Format, Scene, simulate, write_polygons, write_tiles
from lidarcheck.checker.engine.terms import Terms
from lidarcheck.checker.measure.run import measure_delivery
from lidarcheck.specs.project import Project
from lidarcheck.specs.ruleset import Measure, RuleSet

SCENE = Scene(size=(240, 200))
FLIGHT = Flight(heading=25, swath_width=100, overlap=0.3, density=3)
_NO_RULES = Terms(RuleSet(id="none", version="1", title="Catalogue defaults only"))


def cloud(scene=SCENE, flight=FLIGHT, seed=0):
    return simulate(scene, flight, seed)


def deliver(folder, points, tile=1000.0, form=None, **polygons):
    """Writes the tiles, and each keyword (aoi, water, test_areas...) as a polygon file."""
    form = form or Format()
    write_tiles(points, folder / "tiles", form, tile=tile)
    inputs = {}
    for role, shapes in polygons.items():
        inputs[role] = str(folder / f"{role}.gpkg")
        write_polygons(shapes if isinstance(shapes, list) else [shapes], folder / f"{role}.gpkg", form.crs)
    return Project(points=[str(folder / "tiles")], **inputs)


def request(metric, **arguments):
    """With the catalogue's defaults for the arguments that are left out."""
    return _NO_RULES.request(Measure(metric=metric, **arguments))


def measure_all(project, *requests, workers=1):
    measurements = measure_delivery(project, requests, workers).measurements
    broken = [m.note for m in measurements.values() if m.status == "error"]
    assert not broken
    return [measurements[one] for one in requests]


def measure(project, metric, **arguments):
    return measure_all(project, request(metric, **arguments))[0]


def finding(result, rule, standard=0):
    return next(f for f in result.standards[standard].findings if rule in (f.rule, f.topic))
