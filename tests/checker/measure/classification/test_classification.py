import csv
import json
import shutil

import numpy as np
import openpyxl
import pytest
import shapely

from lidarcheck.checker import check
from lidarcheck.checker.demo import Building, Flight, Format, Scene, faults, write_tiles
from lidarcheck.checker.demo.classification import fill_review_sheet, write_reference
from lidarcheck.checker.demo.paperwork import write_layer
from lidarcheck.reports.output import write_reports
from lidarcheck.specs.errors import InputError
from lidarcheck.specs.project import Project
from tests.deliveries import cloud, deliver, finding, measure, measure_all, request
from tests.fieldwork import figures

HOUSE = Building((60, 60), size=(30, 24))
WOOD = shapely.box(130, 20, 220, 90)
# Four square kilometres meet at the local point (120, 100).
SCENE = Scene(origin=(539_880.0, 5_519_900.0), size=(240, 200), slope=8, buildings=(HOUSE,), forests=(WOOD,))
TRUTH = cloud(SCENE, Flight(swath_width=130, density=1))
SPOILT = faults.reclassify(TRUTH, 6, 2, SCENE.box(0, 0, 60, 200))
WRONG = SPOILT.classification != TRUTH.classification
SHEET = "classification-review.csv"
ERRORS = "classification.error_share"


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    return deliver(tmp_path_factory.mktemp("sound"), TRUTH, aoi=SCENE.outline)


@pytest.fixture(scope="module")
def spoilt(tmp_path_factory):
    return deliver(tmp_path_factory.mktemp("spoilt"), SPOILT, aoi=SCENE.outline)


@pytest.fixture(scope="module")
def truth(tmp_path_factory):
    return write_reference(TRUTH, tmp_path_factory.mktemp("truth") / "truth.las", Format(scale=0.01))


def against(project, *paths):
    return project.model_copy(update={"reference": list(map(str, paths))})


def rows_of(measurement, title):
    return next(table for table in measurement.evidence if table.title == title).rows


def checked(project, folder, standard, **overrides):
    (folder / "project.yaml").write_text(project.model_dump_json(exclude_defaults=True))
    return check(folder / "project.yaml", standard, overrides=overrides, workers=1)


def cells_of(points, side=20):
    return points.x.round(3) // side * 1e6 + points.y.round(3) // side


class TestReferenceCloud:
    def test_errors_are_counted_by_point_cell_square_and_class(self, spoilt, truth):
        points, cells, square, classes = measure_all(
            against(spoilt, truth),
            request(ERRORS),
            request(ERRORS, by="cells"),
            request(ERRORS, block=1000),
            request("classification.class_accuracy", classes=[2, 6]),
        )
        names, roofs = cells_of(TRUTH), (TRUTH.classification == 6).sum()
        assert points.value == pytest.approx(100 * WRONG.mean(), rel=1e-3)
        assert cells.value == pytest.approx(100 * len(set(names[WRONG])) / len(set(names)))
        south_west = (TRUTH.x < 540_000) & (TRUTH.y < 5_520_000)
        assert square.value == pytest.approx(100 * WRONG[south_west].mean(), rel=1e-3)
        assert square.places[0].name == "Square from 539000, 5519000"
        assert (classes.places[0].name, classes.value) == (
            "Class 6",
            pytest.approx(100 - 100 * WRONG.sum() / roofs),
        )
        assert [row[:3] for row in rows_of(points, "Confusion matrix") if row[-1]] == [[6, 2, WRONG.sum()]]
        assert (
            SCENE.place(HOUSE.footprint).distance(shapely.Point(points.places[0].x, points.places[0].y)) < 15
        )
        assert not points.doubts_pass + points.doubts_fail + square.doubts_fail

    def test_errors_across_a_grid_line_are_not_halved(self, tmp_path):
        x, y = (axis.ravel() for axis in np.mgrid[539_000:541_000:20, 5_519_000:5_520_000:20] + 5.0)
        points = TRUTH.select(slice(len(x))).replace(x=x, y=y, classification=2)
        wrong = (np.abs(x - 540_000) < 20) & (y < 5_519_800)
        project = deliver(tmp_path, points.replace(classification=np.where(wrong, 1, 2)))
        share = measure(against(project, write_reference(points, tmp_path / "r.las")), ERRORS, block=1000)
        assert share.value == pytest.approx(100 * 80 / 2500)

    def test_only_a_class_that_is_not_ordered_may_stay_unclassified(self, tmp_path, truth):
        project = against(deliver(tmp_path, faults.reclassify(TRUTH, 6, 1)), truth)
        spared, ordered, accuracy = measure_all(
            project,
            request(ERRORS, ordered_classes=[2]),
            request(ERRORS, ordered_classes=[2, 6]),
            request("classification.class_accuracy", classes=[6], ordered_classes=[2]),
        )
        assert (spared.value, accuracy.value) == (0, 0)
        assert ordered.value == pytest.approx(100 * (TRUTH.classification == 6).mean(), rel=1e-3)

    def test_a_catch_all_may_hold_what_is_not_ordered_but_never_ground(self, tmp_path, truth):
        lumped = TRUTH.replace(classification=np.where(TRUTH.classification == 2, 2, 17))
        lumped = faults.reclassify(lumped, 2, 17, SCENE.box(0, 150, 20, 200))
        lost = (lumped.classification == 17) & (TRUTH.classification == 2)
        spared, ordered = measure_all(
            against(deliver(tmp_path, lumped), truth),
            request(ERRORS, ordered_classes=[2], catch_all=[17]),
            request(ERRORS, ordered_classes=[2, 6], catch_all=[17]),
        )
        assert spared.value == pytest.approx(100 * lost.mean(), rel=1e-2)
        assert ordered.value == pytest.approx(100 * (lost | (TRUTH.classification == 6)).mean(), rel=1e-2)

    def test_class_20_is_ground_only_where_the_rule_says_so(self, tmp_path, truth):
        project = against(deliver(tmp_path, faults.reclassify(TRUTH, 2, 20)), truth)
        plain, alike = measure_all(project, request(ERRORS), request(ERRORS, also_ground=[20]))
        assert (plain.value, alike.value) == (
            pytest.approx(100 * (TRUTH.classification == 2).mean(), rel=1e-3),
            0,
        )

    def test_water_is_tested_only_at_a_breakline_once_there_are_some(self, tmp_path, truth):
        ponds = SCENE.box(10, 150, 40, 190), SCENE.box(150, 150, 220, 190)
        flooded = faults.reclassify(TRUTH, 2, 9, shapely.union_all(ponds))
        project = against(deliver(tmp_path, flooded), truth)
        write_layer([shapely.LineString(ponds[0].exterior)], tmp_path / "shore.shp")
        outlined = project.model_copy(update={"breaklines": [str(tmp_path / "shore.shp")]})
        water = flooded.classification == 9
        wrong = [
            figures(measure(p, ERRORS, outlined_classes=[9]))["wrong points"] for p in (project, outlined)
        ]
        assert wrong == [water.sum(), (water & (flooded.x < ponds[1].bounds[0])).sum()]

    def test_a_reference_of_ground_alone_finds_false_ground_and_spares_the_rest(self, spoilt, tmp_path):
        coarse = TRUTH.replace(classification=np.where(TRUTH.classification == 2, 2, 1))
        share = measure(against(spoilt, write_reference(coarse, tmp_path / "r.laz")), ERRORS)
        assert share.value == pytest.approx(100 * WRONG.mean(), rel=1e-3)

    def test_withheld_points_are_not_tested(self, tmp_path, truth):
        share = measure(against(deliver(tmp_path, SPOILT.replace(withheld=WRONG)), truth), ERRORS)
        assert (share.value, share.doubts_pass) == (0, "")

    def test_a_reference_that_does_not_match_never_passes(self, sound, tmp_path):
        lifted = write_reference(TRUTH.replace(z=TRUTH.z + 30), tmp_path / "lifted.las")
        assert measure(against(sound, lifted), ERRORS).status == "missing"
        partly = write_reference(faults.lift(TRUTH, 2, 30), tmp_path / "partly.las")
        assert "match no delivered point" in measure(against(sound, partly), ERRORS).doubts_pass

    def test_a_delivery_cannot_vouch_for_itself(self, spoilt):
        assert "byte for byte" in measure(against(spoilt, *spoilt.points), ERRORS).doubts_pass

    def test_a_corrected_reference_is_not_answered_from_the_cache(self, spoilt, tmp_path):
        project = against(spoilt, tmp_path / "reference" / "r.las")
        levels = {"level_2_classes": [6], "level_4_classes": [2]}
        rules = ("classification-accuracy", "classification-level-2", "classification-level-4")
        for points, verdicts in ((SPOILT, ["pass"] * 3), (TRUTH, ["fail", "fail", "pass"])):
            write_reference(points, tmp_path / "reference" / "r.las")
            result = checked(project, tmp_path, "bis:ql3", **levels)
            assert [finding(result, rule).verdict for rule in rules] == verdicts

    def test_a_reference_in_one_corner_is_a_bunched_sample_and_a_sheet_is_drawn(self, sound, tmp_path):
        corner = write_reference(
            TRUTH.select((TRUTH.x < 539_920) & (TRUTH.y < 5_519_960)), tmp_path / "r.las"
        )
        sampling = measure(against(sound, corner), "classification.sampling")
        assert sampling.value == pytest.approx(6 / 0.048)
        assert "75% of the land" in sampling.doubts_pass
        assert len(rows_of(sampling, "Classification sample")) >= 20

    def test_a_cloud_in_another_crs_or_cut_short_is_refused(self, sound, truth, tmp_path):
        other = write_reference(TRUTH.select(slice(9)), tmp_path / "other.las", Format(crs="EPSG:3005"))
        (tmp_path / "short.las").write_bytes(truth.read_bytes()[:9000])
        for path in (other, tmp_path / "short.las"):
            with pytest.raises(InputError, match=path.name):
                measure(against(sound, path), ERRORS)


class TestReferencePlaces:
    def layer(self, folder, *places):
        features = [
            {
                "type": "Feature",
                "properties": {"Class": name},
                "geometry": SCENE.place(shape).__geo_interface__,
            }
            for name, shape in places
        ]
        crs = {"type": "name", "properties": {"name": "EPSG:22710"}}
        path = folder / "covers.geojson"
        path.write_text(json.dumps({"type": "FeatureCollection", "crs": crs, "features": features}))
        return path

    def test_polygons_test_what_is_seen_from_above(self, sound, spoilt, tmp_path):
        covers = ("building", HOUSE.footprint), ("2", shapely.box(10, 10, 110, 110)), ("Forest", WOOD)
        layer = self.layer(tmp_path, *covers)
        right = measure(against(sound, layer), ERRORS)
        assert (right.value, right.doubts_pass) == (0, "")
        assert {2, 5, 6} <= {row[0] for row in rows_of(right, "Confusion matrix")}
        roofs = measure(against(spoilt, layer), "classification.class_accuracy", classes=[6])
        assert roofs.value == pytest.approx(50, abs=8)

    def test_a_wood_classed_as_ground_is_wrong(self, tmp_path):
        project = deliver(tmp_path, TRUTH.replace(classification=2))
        assert measure(against(project, self.layer(tmp_path, ("5", WOOD))), ERRORS).value == 100

    @pytest.mark.parametrize("heights", [True, False])
    def test_each_point_tests_its_nearest_return(self, spoilt, tmp_path, heights):
        chosen = np.flatnonzero(TRUTH.number_of_returns == 1)[::50]
        chosen = chosen[np.isin(TRUTH.classification[chosen], (2, 6))]
        columns = [TRUTH.classification, TRUTH.x, TRUTH.y, TRUTH.z][: 3 + heights]
        header = ",".join(["Class", "Easting", "Northing", "Elevation"][: 3 + heights])
        np.savetxt(
            tmp_path / "r.csv", np.column_stack(columns)[chosen], "%.3f", ",", header=header, comments=""
        )
        share = measure(against(spoilt, tmp_path / "r.csv"), ERRORS)
        assert share.value == pytest.approx(100 * WRONG[chosen].mean(), rel=0.01)
        assert share.value > 0

    def test_a_few_points_prove_neither_a_pass_nor_a_large_share(self, sound, tmp_path):
        rows = [f"{539_890 + 5 * step},5519910,{'water' if step == 0 else 'ground'}" for step in range(10)]
        (tmp_path / "r.csv").write_text("\n".join(["x,y,class", *rows]))
        share = measure(against(sound, tmp_path / "r.csv"), ERRORS)
        assert (share.value, share.sure_value) == (10, pytest.approx(0.51, abs=0.01))
        assert share.doubts_pass
        assert share.doubts_fail

    @pytest.mark.parametrize(
        ("text", "message"),
        [
            ("x,y\n539900,5519910", "no column of classes"),
            ("x,y,class\n539900,5519910,grund", "row 2.*'ground'"),
        ],
    )
    def test_a_slip_is_named(self, sound, tmp_path, text, message):
        (tmp_path / "r.csv").write_text(text)
        with pytest.raises(InputError, match=message):
            measure(against(sound, tmp_path / "r.csv"), ERRORS)


@pytest.fixture(scope="module")
def first_check(sound, tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    result = checked(sound, folder, ["nrcan", "geobc:ql4"])
    write_reports(result, folder / "out", ["xlsx", "gis"])
    return result, folder / "out" / SHEET


@pytest.fixture
def answers(first_check):
    with first_check[1].open(encoding="utf-8-sig", newline="") as stream:
        return [row | {"Wrong points": "0"} for row in csv.DictReader(stream)]


def reviewed(project, folder, rows, encoding="utf-8", delimiter=","):
    with (folder / "sheet.csv").open("w", encoding=encoding, newline="") as stream:
        sheet = csv.DictWriter(stream, sorted(rows[0]), delimiter=delimiter)
        sheet.writeheader()
        sheet.writerows(rows)
    return project.model_copy(update={"review_sheet": str(folder / "sheet.csv")})


class TestReviewSheet:
    def test_without_a_reference_cells_are_drawn_in_every_square_kilometre(self, first_check, answers):
        accuracy = finding(first_check[0], "classification-accuracy")
        assert accuracy.verdict == "not-checked"
        assert SHEET in accuracy.reason
        assert len({row["Cell"] for row in answers}) == len(answers) == 20
        assert len({(float(row["Easting"]) // 1000, float(row["Northing"]) // 1000) for row in answers}) == 4
        for row in answers:
            cell = float(row["Easting"]) // 20 * 1e6 + float(row["Northing"]) // 20
            assert int(row["Points"]) == (cells_of(TRUTH) == cell).sum()

    def test_the_seed_decides_the_sample_and_the_tiling_does_not(self, tmp_path, answers):
        project = deliver(tmp_path, TRUTH, tile=70, aoi=SCENE.outline)
        requests = request(ERRORS), request(ERRORS, sample_seed=7), request(ERRORS, sample_density=1000)
        same, other, denser = (
            {row[0] for row in rows_of(one, "Classification sample") if "at random" in row}
            for one in measure_all(project, *requests)
        )
        assert same == {row["Cell"] for row in answers} != other
        assert (len(denser), same < denser) == (48, True)

    def test_a_filled_sheet_passes_and_is_never_overwritten(self, sound, first_check, tmp_path):
        filled = fill_review_sheet(first_check[1], tmp_path / SHEET)
        before = filled.read_bytes()
        result = checked(sound.model_copy(update={"review_sheet": str(filled)}), tmp_path, "nrcan")
        rules = ("classification-accuracy", "classification-sampling", "ground-artefacts")
        assert [finding(result, rule).verdict for rule in rules] == ["pass"] * 3
        write_reports(first_check[0], tmp_path, ["xlsx"])
        assert filled.read_bytes() == before

    @pytest.mark.parametrize(
        ("encoding", "delimiter"), [("utf-16", "\t"), ("cp1252", ";"), ("utf-8-sig", ",")]
    )
    def test_errors_are_read_however_the_sheet_was_saved(self, sound, tmp_path, answers, encoding, delimiter):
        total = sum(int(row["Points"]) for row in answers)
        row = next(
            row for row in answers if row["Classes"].startswith("class 2") and "/" not in row["Classes"]
        )
        row |= {
            "Wrong points": "200",
            "Found in class": "2",
            "Right class": "Bâtiment",
            "Note": "toit, bas; é",
        }
        answers.append(row | {"Wrong points": "30", "Right class": "9"})
        points, cells, water = measure_all(
            reviewed(sound, tmp_path, answers[::-1], encoding, delimiter),
            request(ERRORS),
            request(ERRORS, by="cells"),
            request("classification.class_accuracy", classes=[9]),
        )
        assert (points.value, cells.value, water.value) == (pytest.approx(100 * 230 / total), 5, 0)
        assert (points.places[0].x, points.places[0].y) == (float(row["Easting"]), float(row["Northing"]))

    def test_it_may_come_back_as_a_workbook(self, sound, tmp_path, answers):
        book = openpyxl.Workbook()
        for row in [["wrong points", "CELL"], *([0, row["Cell"]] for row in answers)]:
            book.active.append(row)
        book.save(tmp_path / "sheet.xlsx")
        assert (
            measure(sound.model_copy(update={"review_sheet": str(tmp_path / "sheet.xlsx")}), ERRORS).value
            == 0
        )

    def test_blank_or_removed_rows_never_pass(self, sound, first_check, tmp_path, answers):
        blank = sound.model_copy(update={"review_sheet": str(shutil.copy(first_check[1], tmp_path))})
        assert "20 of 20" in measure(blank, ERRORS).note
        for rows in (answers[1:], [answers[0] | {"Wrong points": ""}, *answers[1:]]):
            project = reviewed(sound, tmp_path, rows)
            for one in measure_all(project, request(ERRORS), request("classification.sampling")):
                assert (one.status, [place.name for place in one.places]) == ("missing", [answers[0]["Cell"]])

    def test_answers_lapse_where_the_points_changed_and_are_kept_elsewhere(self, tmp_path, answers):
        changed = shapely.Point(float(answers[0]["Easting"]), float(answers[0]["Northing"])).buffer(5)
        answers[1]["Note"] = "=1+1"
        project = deliver(tmp_path, faults.reclassify(TRUTH, 2, 1, changed), aoi=SCENE.outline)
        result = checked(reviewed(project, tmp_path, answers), tmp_path, "geobc:ql4")
        assert "changed under 1 answer" in finding(result, "classification-accuracy").reason
        write_reports(result, tmp_path / "out", ["xlsx"])
        with (tmp_path / "out" / SHEET).open(encoding="utf-8-sig", newline="") as stream:
            rows = list(csv.DictReader(stream))
        assert [row["Wrong points"] for row in rows] == ["", *"0" * 19]
        assert rows[1]["Note"] == "'=1+1"

    def test_errors_without_their_classes_leave_a_level_in_doubt(self, sound, tmp_path, answers):
        answers[0]["Wrong points"] = "50"
        level = measure(reviewed(sound, tmp_path, answers), "classification.class_accuracy", classes=[2])
        assert "50 wrong points" in level.doubts_pass

    @pytest.mark.parametrize("slip", [{"Wrong points": v} for v in ("-1", "0.5", "few")] + [{"Cell": "A1"}])
    def test_a_slip_is_named_by_its_row(self, sound, tmp_path, answers, slip):
        answers[2] |= slip
        with pytest.raises(InputError, match=r"sheet\.csv, row 4"):
            measure(reviewed(sound, tmp_path, answers), ERRORS)


class TestSteering:
    @pytest.fixture
    def sheet(self, spoilt):
        table = next(one for one in measure(spoilt, ERRORS).evidence if one.title == "Classification sample")
        names = [column.name for column in table.columns]
        return [dict(zip(names, row, strict=True)) | {"Wrong points": 0} for row in table.rows]

    def test_a_cell_is_added_at_the_roof_in_the_ground_and_the_random_ones_stay(self, sheet, answers):
        steered = [row for row in sheet if row["Drawn"] == "by a screen"]
        assert any("Building" in row["Likely errors"] for row in steered)
        corners = [{row["Cell"][:16] for row in rows} for rows in (sheet, steered, answers)]
        assert corners[0] - corners[1] == corners[2]

    def test_its_errors_are_told_and_are_in_no_rate(self, spoilt, sound, sheet, tmp_path):
        next(row for row in sheet if row["Drawn"] == "by a screen")["Wrong points"] = 150
        share = measure(reviewed(spoilt, tmp_path, sheet), ERRORS)
        assert (share.value, figures(share)["cells tested"]) == (0, 20)
        assert "150 wrong points lay in 1 cell" in share.note
        # Once the roof is fixed, no screen chooses the cell. It must not turn into a random one.
        assert "of 20 cells" in measure(reviewed(sound, tmp_path, sheet[1:]), ERRORS).note

    def test_it_needs_no_answer(self, spoilt, sheet, tmp_path):
        random = [row for row in sheet if row["Drawn"] == "at random"]
        assert measure(reviewed(spoilt, tmp_path, random), ERRORS).value == 0


def artefacts(project):
    return measure(project, "classification.ground_artefacts", classes=[2])


class TestLikelyErrors:
    def test_sound_ground_has_none(self, sound):
        found = artefacts(sound)
        assert (found.value, "4 tile edges" in found.note) == (0, True)

    @pytest.mark.parametrize("tile", [1000, 60])
    def test_spikes_and_pits_are_found_once_each_even_on_a_seam(self, tmp_path, tile):
        spots = {(539_999.9, 5_520_050): 2.0, (540_040, 5_520_060): -2.0, (539_930, 5_520_020): 0.5}
        z = TRUTH.z.copy()
        for (x, y), height in spots.items():
            z[np.hypot(TRUTH.x - x, TRUTH.y - y) < 0.9] += height
        found = artefacts(deliver(tmp_path, TRUTH.replace(z=z), tile=tile))
        places = sorted(found.places, key=lambda place: place.x)
        assert [place.name for place in places] == ["Spike", "Pit"]
        assert np.array([(p.x, p.y) for p in places]) == pytest.approx(np.array(list(spots)[:2]), abs=1)

    def test_thin_ground_shows_a_spike_and_scant_ground_proves_nothing(self, tmp_path):
        chance = np.random.default_rng(0).random(len(TRUTH))
        thin = TRUTH.select(chance < 0.1)
        spike = np.arange(len(thin)) == np.hypot(thin.x - 540_040, thin.y - 5_520_060).argmin()
        found = artefacts(deliver(tmp_path / "thin", thin.replace(z=thin.z + 3 * spike)))
        assert ([place.name for place in found.places], found.doubts_pass) == (["Spike"], "")
        assert "too sparse" in artefacts(deliver(tmp_path / "scant", TRUTH.select(chance < 0.01))).doubts_pass

    def test_a_cliff_is_no_spike(self, tmp_path):
        cliff = TRUTH.replace(z=TRUTH.z + 6 * (TRUTH.x - 539_900 > 0.6 * (TRUTH.y - 5_519_900)))
        assert artefacts(deliver(tmp_path, cliff)).value == 0

    def test_open_land_without_ground_is_found_and_an_unclassified_roof_is_not(self, tmp_path):
        patch = SCENE.box(20, 120, 50, 140)
        points = faults.reclassify(faults.reclassify(TRUTH, 6, 1), 2, 1, patch)
        (place,) = artefacts(deliver(tmp_path, points)).places
        assert (place.name, patch.contains(shapely.Point(place.x, place.y))) == ("Ground left out", True)

    def test_a_tile_with_other_settings_shows_at_its_edges(self, tmp_path):
        tile = (TRUTH.x < 540_000) & (TRUTH.y >= 5_520_000)
        thinned = np.where(tile & (np.arange(len(TRUTH)) % 2 == 0), 1, TRUTH.classification)
        found = artefacts(deliver(tmp_path, TRUTH.replace(classification=thinned, z=TRUTH.z + 0.3 * tile)))
        assert (
            sorted(place.name for place in found.places)
            == ["Step in classes"] * 2 + ["Step in the ground"] * 2
        )
        assert all("tile_539000_5520000" in place.note for place in found.places)
        assert sum("m higher in tile_539000_5520000" in place.note for place in found.places) == 2

    def test_without_ground_nothing_passes(self, tmp_path):
        write_tiles(TRUTH.select(slice(500)).replace(classification=1), tmp_path)
        assert artefacts(Project(points=[str(tmp_path)])).status == "missing"

    def test_a_real_national_survey_has_none(self, samples):
        assert artefacts(Project(points=[str(samples / "ign-six-tiles" / "tiles")])).value == 0
