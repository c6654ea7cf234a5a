"""Measures the screens on real surveys: the planted defects that they find, and the alarms that they raise.

    LIDARCHECK_SAMPLES=folder python benchmarks/screens.py [alarms] [PLANTER...] [--survey NAME]

Every alarm on an untouched survey is printed with its place, so that a person can look at it.
"""

import argparse
import os
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

import planted_points
import planted_rasters
import shapely
from planted_points import Planting
from real_surveys import RealSurvey, survey_files

from lidarcheck.checker import demo
from lidarcheck.checker.demo import defects
from lidarcheck.checker.engine.terms import Terms
from lidarcheck.checker.measure.run import measure_delivery
from lidarcheck.specs.measurement import Measurement
from lidarcheck.specs.project import Project
from lidarcheck.specs.ruleset import Measure, RuleSet

NOISE = {"noise": [7, 18]}
OF_FILES = {
    **{f"screens.{name}": NOISE for name in ("cloud", "outliers", "ground_objects", "ground_gaps")},
    "screens.near_duplicates": {},
}
OF_PRODUCTS = {
    "screens.tile_steps": {"classes": [2]},
    "screens.vegetation_bands": {**NOISE, "low_top": 0.3, "medium_top": 2},
    "dem.shift": NOISE,
    "dem.misfits": NOISE,
    "dem.tile_steps": {},
    "dsm.below_dem": {},
    "dsm.departures": NOISE,
}
"""These are tried on tiles, bands and rasters that are made soundly from the survey's points."""
LIMITS = {"dem.shift": 0.25, "screens.vegetation_bands": 2}
PLANTERS = {planter.__name__: planter for planter in (*planted_points.PLANTERS, *planted_rasters.PLANTERS)}


def measured(project: Project, metrics: list[str]) -> dict[str, Measurement]:
    terms = Terms(RuleSet(id="screens", version="1", title="The catalogue's defaults"))
    requests = [terms.request(Measure(metric=name, **(OF_FILES | OF_PRODUCTS)[name])) for name in metrics]
    found = measure_delivery(project, requests, 1).measurements
    if broken := [one.note for one in found.values() if one.status == "error"]:
        raise RuntimeError(broken[0])
    return {request.metric: found[request] for request in requests}


def delivered(survey: RealSurvey, planting: Planting, metrics: list[str]) -> dict[str, Measurement]:
    west, south, east, north = survey.bounds
    scene = demo.Scene(origin=(west, south), size=(east - west, north - south))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        demo.write_tiles(planting.cloud, folder / "points", demo.Format(scale=survey.scale), planting.tile)
        for product, heights in planting.rasters.items():
            demo.rasters.write_rasters(scene, heights, folder / product, tile=planting.tile)
        given = {product: [str(folder / product)] for product in planting.rasters}
        return measured(
            Project(points=[str(folder / "points")], dem=given.pop("dem", []), rasters=given), metrics
        )


def outlines(metric: str, measurement: Measurement) -> list[shapely.Geometry]:
    """Of the places that a person would be asked to look at."""
    if measurement.status != "measured" or measurement.value <= LIMITS.get(metric, 0):
        return []
    return list(shapely.from_wkt(measurement.evidence[0].geometries))


def is_hit(planting: Planting, measurement: Measurement, target: shapely.Geometry) -> bool:
    found = any(target.intersects(outline) for outline in outlines(planting.metric, measurement))
    return found and (planting.shift is None or abs(measurement.value - planting.shift) <= 0.1)


def report_hits(surveys: list[RealSurvey], planters: list[str]) -> None:
    planted, missed = Counter(), defaultdict(Counter)
    for survey in surveys:
        for planting in (planting for name in planters for planting in PLANTERS[name](survey)):
            measurement = delivered(survey, planting, [planting.metric])[planting.metric]
            for size, target in planting.targets:
                planted[row := (planting.metric, planting.defect, size)] += 1
                missed[row][survey.name] += not is_hit(planting, measurement, target)
    print("\n| Metric | Planted | Size | Found | Missed in |\n|---|---|---|---|---|")
    for row in sorted(planted, key=lambda row: row[:2]):
        where = ", ".join(f"{name} {count}" for name, count in (+missed[row]).items())
        found = planted[row] - missed[row].total()
        print(f"| `{row[0]}` | {row[1]} | {row[2]} | {found} of {planted[row]} | {where} |")
    total = planted.total()
    print(f"\nFound {total - sum(counts.total() for counts in missed.values())} of {total}.")


def untouched(survey: RealSurvey, files: list[Path]) -> list[tuple[dict[str, Measurement], float]]:
    """The measurements of the files and of the products, each with the square kilometres that it covers."""
    of_files = measured(Project(points=list(map(str, files))), list(OF_FILES))
    sound = Planting("", "", [], survey.cloud, planted_points.tile_side(survey))
    if survey.is_ground.any():
        sound.cloud = defects.banded(survey.cloud, survey.tin, planted_rasters.BIS_BANDS)
        sound.rasters = planted_rasters.sound_rasters(survey)
    of_products = delivered(survey, sound, [*OF_PRODUCTS, "screens.cloud"])
    screened = of_files["screens.cloud"], of_products.pop("screens.cloud")
    areas = [sum(figure.value for figure in one.figures) / 1e6 for one in screened]
    return list(zip((of_files, of_products), areas, strict=True))


def report_alarms(surveys: list[RealSurvey], files: dict[str, list[Path]]) -> None:
    alarms, areas = Counter(), Counter()
    for survey in surveys:
        for measurements, area in untouched(survey, files[survey.name]):
            for metric, measurement in measurements.items():
                areas[metric] += area * (measurement.status == "measured")
                for place in measurement.places if outlines(metric, measurement) else ():
                    alarms[metric] += 1
                    print(f"{survey.name}, {metric} at {place.x}, {place.y}: {place.name}. {place.note}")
    print("\n| Metric | km² screened | Alarms | For each km² |\n|---|---|---|---|")
    for metric, area in (+areas).items():
        print(f"| `{metric}` | {area:.2f} | {alarms[metric]} | {alarms[metric] / area:.1f} |")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="*", help=f"alarms, {', '.join(PLANTERS)}; by default all")
    parser.add_argument("--survey", action="append", help="only this survey")
    options = parser.parse_args()
    parts = options.parts or ["alarms", *PLANTERS]
    if unknown := set(parts) - {"alarms", *PLANTERS}:
        parser.error(f"there is no part {', '.join(sorted(unknown))}")
    if not (files := survey_files(Path(os.environ.get("LIDARCHECK_SAMPLES", "samples")))):
        parser.error("set LIDARCHECK_SAMPLES to the folder of real sample files")
    surveys = []
    for name in options.survey or files:
        try:
            surveys.append(RealSurvey.read(name, files[name]))
        except Exception as error:
            print(f"{name} is left out, since laspy cannot read it: {error}")
    if "alarms" in parts:
        report_alarms(surveys, files)
    if planters := [part for part in parts if part in PLANTERS]:
        report_hits(surveys, planters)


if __name__ == "__main__":
    main()
