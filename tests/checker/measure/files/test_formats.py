import inspect

import numpy as np
import pytest

from lidarcheck.checker.demo import Flight, Format, Scene, write_file
from lidarcheck.checker.measure.core.registry import implementations
from lidarcheck.specs.catalogue import catalogue
from lidarcheck.specs.project import Project
from tests.deliveries import cloud, deliver, measure, measure_all, request

OLD = Format(
    version="1.2", point_format=1, scale=0.01, crs="EPSG:3005+5713", adjusted_time=False, laz=True, system=""
)


@pytest.fixture(scope="module")
def points():
    return cloud(Scene(size=(60, 60)), Flight(swath_width=40))


def test_the_catalogue_and_the_code_name_the_same_metrics_and_arguments():
    assert set(implementations()) == set(catalogue())
    for name, implementation in implementations().items():
        inspect.signature(implementation.function).bind(None, **catalogue()[name].arguments)


FACTS = {
    "las.version": (["1.4"], ["1.2"]),
    "las.point_format": ([6], [1]),
    "las.compression": (["LAS"], ["LAZ"]),
    "las.scale": (0.001, 0.01),
    "las.gps_time": (["adjusted"], ["week"]),
    "las.header_faults": (0, 0),
    "las.header_blanks": (0, 1),
    "crs.horizontal_datum": (["NAD83(CSRS)"], ["NAD83"]),
    "crs.vertical_datum": (["CGVD2013"], ["CGVD28"]),
    "crs.heights": (["orthometric"], ["orthometric"]),
    "crs.projection": (["UTM"], ["BC Albers"]),
    "crs.zones": ([10], None),
    "crs.units": (["metre"], ["metre"]),
    "crs.epoch": (["2010"], None),
    "crs.geoid": (["CGG2013a"], None),
    "crs.count": (1, 1),
}


@pytest.mark.parametrize(("column", "form"), [(0, Format()), (1, OLD)])
def test_what_the_files_say_of_themselves(tmp_path, points, column, form):
    *facts, as_wkt, size = measure_all(
        deliver(tmp_path, points, form=form),
        *map(request, FACTS),
        request("crs.faults", encoding="wkt"),
        request("las.file_size"),
    )
    assert dict(zip(FACTS, (m.value for m in facts), strict=True)) == {
        name: both[column] for name, both in FACTS.items()
    }
    assert as_wkt.value == column
    assert size.value == next((tmp_path / "tiles").iterdir()).stat().st_size / 1e9


@pytest.mark.parametrize(
    ("times", "found"),
    [
        (lambda t: t % 604_800, "adjusted flag on times within a week"),
        (lambda t: t + 1e9, "adjusted flag on impossible times"),
        (lambda t: t * 0, "none"),
    ],
)
def test_the_time_flag_is_checked_against_the_values(tmp_path, points, times, found):
    assert measure(deliver(tmp_path, points.replace(time=times(points.time))), "las.gps_time").value == [
        found
    ]


def test_classes_flags_and_returns_are_counted_exactly(tmp_path, points):
    number = np.arange(len(points))
    marked = points.replace(
        classification=np.where(number < 50, 0, 2),
        withheld=(number >= 40) & (number < 57),
        synthetic=number % 1000 == 0,
        return_number=np.where(number < 3, 2, 1),
    )
    requests = {
        request("classes.count", classes=[0]): 40,
        request("classes.count", classes=[0], withheld=True): 50,
        request("classes.present"): [0, 2],
        request("flags.count", flag="withheld"): 17,
        request("flags.count", flag="synthetic"): len(number[::1000]),
        request("flags.count", flag="overlap"): 0,
        request("flags.outside_classes", flag="withheld", classes=[0]): 7,
        request("returns.invalid"): 3,
        request("returns.most"): 2,
    }
    assert [m.value for m in measure_all(deliver(tmp_path, marked, tile=30), *requests)] == list(
        requests.values()
    )


@pytest.mark.parametrize(("top", "bits"), [(0, 0), (255, 8), (4095, 12), (60_000, 16)])
def test_intensity_bits_follow_the_range_in_use(tmp_path, points, top, bits):
    project = deliver(tmp_path, points.replace(intensity=np.linspace(0, top, len(points))))
    found = measure_all(
        project, request("intensity.bits"), request("las.empty_fields", fields=["intensity", "gps_time"])
    )
    assert [m.value for m in found] == [bits, int(top == 0)]


def test_a_file_without_a_crs_fails_those_rules_and_is_still_measured(tmp_path, points):
    project = deliver(tmp_path, points, form=Format(crs=None))
    requests = (
        request("crs.faults"),
        request("crs.incomplete", parts=["projection"]),
        request("crs.horizontal_datum"),
        request("density.mean"),
    )
    for assumed in (None, "EPSG:3157"):
        *stated, density = measure_all(project.model_copy(update={"crs": assumed}), *requests)
        assert [m.value for m in stated] == [1, 1, ["none"]]
        assert density.value == pytest.approx(len(points) / 3600, rel=0.02)


@pytest.mark.parametrize(
    "crs", ["EPSG:2926+6360", "EPSG:2991+6360", "EPSG:4326"], ids=["feet", "feet up", "degrees"]
)
def test_feet_and_degrees_are_measured_in_metres(tmp_path, points, crs):
    lifted = points.replace(z=points.z + 0.1 * (points.source_id == 2))
    requests = request("density.mean"), request("interswath.rmsd", cell=2)
    metric, other = (
        measure_all(deliver(tmp_path / str(n), lifted, form=form), *requests)
        for n, form in enumerate((Format(), Format(crs=crs)))
    )
    assert [m.value for m in other] == pytest.approx([m.value for m in metric], rel=0.01)


def test_a_tile_in_another_zone_never_shares_the_grid_and_nothing_passes_without_it(tmp_path, points):
    project = deliver(tmp_path, points)
    write_file(
        points.select(slice(3000)).replace(z=0),
        tmp_path / "tiles" / "east.las",
        Format(crs="EPSG:22711+9245"),
    )
    density, zones, systems = measure_all(
        project, request("density.mean"), request("crs.zones"), request("crs.count")
    )
    assert density.value == pytest.approx(len(points) / 3600, rel=0.02)
    assert (density.partial, zones.partial, zones.value, systems.value) == (True, False, [10, 11], 2)


def test_an_empty_tile_and_a_far_point_do_not_change_the_area(tmp_path, points):
    project = deliver(tmp_path, points)
    write_file(points.select(slice(0)), tmp_path / "tiles" / "empty.las")
    write_file(points.select(slice(1)).replace(x=points.x[0] + 100_000), tmp_path / "tiles" / "far.las")
    assert measure(project, "area.size").value == pytest.approx(0.0036, rel=0.02)


def test_waveforms_must_lie_beside_their_file(samples):
    beside, lost = (
        Project(points=[str(samples / "las-oddities" / name)]) for name in ("fwf.laz", "simple1_3.las")
    )
    assert [measure(project, "las.waveform_faults").value for project in (beside, lost)] == [0, 1]
