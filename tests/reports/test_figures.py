import io

import numpy as np
import pytest
import shapely
from PIL import Image

from lidarcheck.reports.figures import colours, draw_figures
from lidarcheck.reports.figures.drawing import ClippedMarks, Label, Picture, Shape
from lidarcheck.reports.figures.grids import DENSITY_COLOURS
from tests.reports.evidence_cases import SOUTH, WEST, checkpoints, density_rule, grid, surveyed, table
from tests.reports.results import figure, result, standard

# Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
SIGHTS = {
    "normal": np.eye(3),
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
}


def drawn(made, title):
    (found,) = [each for each in draw_figures(made) if each.title == title]
    return found


def marks(drawing, kind):
    every = [
        inner
        for mark in drawing.marks
        for inner in (mark.marks if isinstance(mark, ClippedMarks) else [mark])
    ]
    return [mark for mark in every if isinstance(mark, kind)]


def pixels(drawing):
    (picture,) = marks(drawing, Picture)
    return np.array(Image.open(io.BytesIO(picture.png)).convert("RGB"))


def hexed(pixel):
    return "#" + bytes(pixel).hex()


def of_density(values, target=2):
    return result(standard(density_rule(target)), evidence={"density": grid("Density", values, "points/m2")})


def bar_counts(drawing):
    return [
        int(shape.tip.rpartition(": ")[2].replace(",", "")) for shape in marks(drawing, Shape) if shape.tip
    ]


def test_density_cells_have_their_colour_in_their_place_with_north_up():
    image = pixels(drawn(surveyed(), "Density map"))
    south_west, south_east, north_west, north_east = image[-1, 0], image[-1, -1], image[0, 0], image[0, -1]
    assert tuple(map(hexed, (south_west, south_east, north_west, north_east))) == DENSITY_COLOURS


def test_a_cell_that_just_reaches_the_density_is_green_in_single_precision():
    assert hexed(pixels(drawn(of_density([[0.7]], target=0.7), "Density map"))[0, 0]) == colours.PALE_GREEN


def test_one_thin_cell_in_a_million_still_shows():
    values = np.full((1000, 1000), 5.0)
    values[401, 700] = 1.5
    made = drawn(of_density(values), "Density map")
    assert (pixels(made) == list(bytes.fromhex(colours.RED[1:]))).all(axis=2).any()
    assert "1 of the 1,000,000" in made.caption
    assert "A pixel spans 60 m" in made.caption


@pytest.mark.parametrize("sight", SIGHTS)
def test_every_red_differs_from_every_green_in_lightness(sight):
    def luminance(colour):
        linear = ((np.array(list(bytes.fromhex(colour[1:]))) / 255 + 0.055) / 1.055) ** 2.4
        return np.clip(np.dot(SIGHTS[sight], linear), 0, 1) @ [0.2126, 0.7152, 0.0722]

    reds, greens = DENSITY_COLOURS[:2], DENSITY_COLOURS[2:]
    assert (min(map(luminance, greens)) + 0.05) / (max(map(luminance, reds)) + 0.05) >= 3


def test_coordinates_and_scale_bar_agree_with_what_is_drawn():
    made = drawn(surveyed(), "Map of voids")
    labels = {label.text: label for label in marks(made, Label)}
    (void,) = [shape for shape in marks(made, Shape) if shape.tip]
    left, top, right, bottom = shapely.MultiPoint(void.paths[0]).bounds
    assert left == pytest.approx(labels[str(WEST + 50)].x)
    assert bottom == pytest.approx(labels[str(SOUTH + 50)].y - 2.5)
    assert bottom > top
    assert labels["50 m"].x - labels["0"].x == pytest.approx(5 * (right - left))


def test_every_map_has_coordinates_a_scale_and_a_legend():
    maps = [each for each in draw_figures(surveyed()) if "map" in each.title.lower()]
    assert len(maps) == 6
    for each in maps:
        assert {"Easting (m)", "Northing (m)", "N", "0", "AOI"} <= {
            label.text for label in marks(each, Label)
        }


def test_a_histogram_loses_no_value_however_far_out():
    values = np.random.default_rng(0).normal(4, 1, (50, 50))
    values[0, :2] = 900, np.nan
    made = drawn(of_density(values), "Density histogram")
    assert sum(bar_counts(made)) == 2499
    assert "end bars" in made.caption


def test_a_checkpoint_without_a_height_is_mapped_but_not_counted():
    tips = [
        shape.tip for shape in marks(drawn(surveyed("CP"), "Map of checkpoint residuals"), Shape) if shape.tip
    ]
    assert tips == ["CP2 (open): outside the data", "CP0 (open): +0.030 m", "CP1 (open): -0.120 m"]
    assert sum(bar_counts(drawn(surveyed(), "Histogram of checkpoint residuals"))) == 2


@pytest.mark.parametrize(("verdict", "shown"), [("pass", ["ground"]), ("fail", ["single", "ground"])])
def test_a_surface_for_open_terrain_alone_is_drawn_only_behind_a_failure(verdict, shown):
    rules = [
        figure(
            "nva-rmse",
            verdict,
            0.1,
            0.1,
            metric="accuracy.rmse",
            arguments={"cover": "open"},
            evidence=["single"],
        ),
        figure("vva", "pass", 0.1, 0.3, metric="accuracy.percentile", evidence=["ground"]),
    ]
    made = result(standard(*rules), evidence={"single": checkpoints(12.0), "ground": checkpoints(0.1)})
    assert [each.evidence for each in draw_figures(made) if each.title.startswith("Map")] == shown


def test_only_the_pair_that_a_failure_names_is_red():
    bars = [shape.fill for shape in marks(drawn(surveyed(), "Agreement of swath pairs"), Shape) if shape.fill]
    assert bars[:2] == [colours.BLUES[2], colours.RED]


def test_evidence_of_an_unknown_kind_is_mapped():
    shapes = [shapely.Point(WEST, SOUTH), shapely.LineString([(WEST, SOUTH), (WEST + 90, SOUTH)])]
    evidence = {
        "a": table("Power lines", ["Name"], [["pole"], ["span"]], shapes),
        "b": grid("Canopy height", [[3.0, 3.0]], "m"),
        "empty": grid("Density", np.empty((0, 0)), "points/m2"),
    }
    made = draw_figures(result(standard(), evidence=evidence))
    assert [each.title for each in made] == [
        "Map of power lines",
        "Canopy height map",
        "Canopy height histogram",
    ]
    assert [shape.tip for shape in marks(made[0], Shape) if shape.tip] == ["Name pole", "Name span"]
