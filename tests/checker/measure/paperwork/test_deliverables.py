"""Required items, their fields and their reference systems, through the real rules."""

import shutil

import pypdf
import pytest
import shapely
from PIL import Image

from lidarcheck.checker.demo import paperwork as make
from lidarcheck.checker.demo import write_swaths
from lidarcheck.checker.demo.trajectories import fly, write_trajectory
from lidarcheck.checker.engine.loading import load
from lidarcheck.specs.errors import InputError
from tests.paperwork import (
    AREA,
    CLOUD,
    FACTS,
    FLIGHT,
    LINE,
    REPORTS,
    SCENE,
    SUPPLEMENTAL,
    TRUE_SUPPLEMENT,
    judged,
    notes,
    remove,
    tiles_in,
    verdicts,
)

# Table 8 and 7.4.1 of BIS, as printed.
SBET = """Time Altitude Latitude Longitude Roll Pitch Platform_Heading Wander_Angle X_vel Y_vel Z_vel
    X_acceleration Y_acceleration Z_acceleration X_angular_rate Y_angular_rate Z_angular_rate""".split()  # noqa: SIM905
EXPOSURE = "Focal length (mm),X,Y,Z,Easting,Northing,Up,Roll,Pitch,Heading,Vx,Vy,Vz"


def text_table(path, names, rows=2):
    path.write_text("\n".join(["\t".join(names), *["\t".join(["1.5"] * len(names))] * rows]))


def deliver(folder, standard):
    tiles = tiles_in(folder)
    for stem in REPORTS[standard].values():
        make.write_pdf(folder / f"reports/{stem}.pdf", stem)
    make.write_index(tiles, folder / "index.shp", FACTS, "Demo")
    make.write_layer([LINE], folder / "flight_lines.shp")
    if standard == "nrcan":
        make.write_workbook(folder / "supplemental.xlsx", [SUPPLEMENTAL, TRUE_SUPPLEMENT.values()])
        return
    Image.new("RGB", (4, 4)).save(folder / "photo_1.tif")
    if standard == "geobc":
        (folder / "flight_plan.dgn").write_bytes(b"\xd0\xcf\x11\xe0" + bytes(508))
        return
    make.write_layer([AREA.centroid], folder / "gnss_stations.shp")
    make.write_layer([AREA.centroid.buffer(30_000)], folder / "gnss_buffer.shp")
    make.write_layer([AREA], folder / "extent.shp")
    write_swaths(CLOUD.replace(classification=0), folder / "raw")
    (folder / "trj.pos").write_bytes(b"$GRP" * 10)
    for suffix in ("out", "txt"):
        write_trajectory(fly(SCENE, FLIGHT, rate=2), folder / f"sbet.{suffix}")
    text_table(folder / "exposure.txt", EXPOSURE.split(","))


@pytest.fixture(scope="module")
def complete(tmp_path_factory):
    folder = tmp_path_factory.mktemp("complete")
    for standard in REPORTS:
        deliver(folder / standard, standard)
    return folder


@pytest.fixture
def copy(complete, tmp_path):
    return lambda standard: shutil.copytree(complete / standard, tmp_path / standard)


def items(findings):
    return verdicts({rule: f for rule, f in findings.items() if f.metric.startswith("deliverables")})


def unmet(findings):
    return {rule: verdict for rule, verdict in items(findings).items() if verdict != "pass"}


@pytest.mark.parametrize("standard", REPORTS)
def test_a_complete_delivery_passes_every_item(complete, standard):
    rules = load(standard).rules
    expected = {r.id for r in rules if r.measure and r.measure.metric.startswith("deliverables")}
    assert items(judged(complete / standard, standard)) == dict.fromkeys(expected, "pass")


@pytest.mark.parametrize(
    ("standard", "rule", "stem"),
    [
        *((standard, rule, stem) for standard, stems in REPORTS.items() for rule, stem in stems.items()),
        ("nrcan", "flight-lines", "flight_lines"),
        ("nrcan", "supplemental-fields", "supplemental"),
        ("nrcan", "tile-index-fields", "index"),
        ("geobc", "flight-plan-shapefile", "flight_lines"),
        ("geobc", "flight-plan-dgn", "flight_plan"),
        ("geobc", "imagery", "photo"),
        ("bis", "station-layer", "gnss_stations"),
        ("bis", "station-reach-layer", "gnss_buffer"),
        ("bis", "extent-layer", "extent."),
        ("bis", "raw-points", "raw"),
        ("bis", "raw-trajectory", "trj"),
        ("bis", "sbet", "sbet.out"),
        ("bis", "trajectory-fields", "sbet.txt"),
        ("bis", "photographs", "photo"),
        ("bis", "exposure-data", "exposure"),
    ],
)
def test_taking_one_item_away_fails_its_rule_alone(copy, standard, rule, stem):
    remove(folder := copy(standard), stem)
    assert unmet(judged(folder, standard)) == {rule: "fail"}


@pytest.mark.parametrize("standard", REPORTS)
@pytest.mark.parametrize("loose", [True, False])
def test_bare_tiles_leave_the_paperwork_unchecked(tmp_path, standard, loose):
    tiles_in(tmp_path)
    findings = judged(tmp_path, standard, **({"delivery": None} if loose else {}))
    findings = [f for f in findings.values() if f.category == "paperwork"]
    assert {f.verdict.value for f in findings} == {"not-checked"}
    assert all("whole delivery folder" in f.reason for f in findings)


def test_a_file_under_another_name_is_review_until_it_is_listed(copy):
    folder = copy("nrcan")
    other = (folder / "reports/Planning.pdf").rename(folder / "reports/Williams Lake A-17.pdf")
    found = judged(folder, "nrcan")["planning-report"]
    assert found.verdict == "review"
    assert "A-17.pdf" in found.reason
    assert "deliverables: {planning: FILE}" in found.reason
    assert unmet(judged(folder, "nrcan", deliverables={"planning": [str(other)]})) == {}


def test_a_listed_file_must_exist(copy):
    with pytest.raises(InputError, match=r"gone\.pdf: no such file"):
        judged(copy("nrcan"), "nrcan", deliverables={"planning": ["gone.pdf"]})


@pytest.mark.parametrize(
    ("path", "planning", "calibration"),
    [
        ("calibration/2024/report.pdf", "fail", "pass"),
        ("calibration/mission_plan.pdf", "pass", "fail"),
        ("planning_and_calibration/report.pdf", "review", "review"),
        ("calibration/flight_logs/day1.pdf", "fail", "fail"),
    ],
)
def test_a_folders_name_passes_one_item_at_most(tmp_path, path, planning, calibration):
    tiles_in(tmp_path)
    make.write_pdf(tmp_path / path, "Report")
    found = verdicts(judged(tmp_path, "geobc"))
    assert (found["planning-report"], found["calibration-report"]) == (planning, calibration)


@pytest.mark.parametrize(
    "spoil", [lambda data: b"", lambda data: data[:-40], lambda data: b"<html>Not found</html>"]
)
def test_an_empty_or_damaged_file_is_no_deliverable(copy, spoil):
    folder = copy("nrcan")
    for name in ("reports/Planning.pdf", "supplemental.xlsx", "flight_lines.shp"):
        (folder / name).write_bytes(spoil((folder / name).read_bytes()))
    findings = judged(folder, "nrcan")
    assert unmet(findings) == dict.fromkeys(
        ["planning-report", "supplemental-fields", "flight-lines"], "fail"
    )
    assert "reports/Planning.pdf" in notes(findings["planning-report"])


def test_a_damaged_file_among_sound_ones_is_review(copy):
    folder = copy("nrcan")
    (folder / "reports/flight_log_2.pdf").write_bytes(b"")
    make.write_workbook(folder / "inventory.xlsx", [])
    assert unmet(judged(folder, "nrcan")) == {"flight-logs": "review", "inventory": "review"}


@pytest.mark.parametrize(
    ("rows", "lacking"),
    [
        (
            [
                ["Demo"],
                ["Field", "Description", "Value"],
                *([n, "About", v] for n, v in TRUE_SUPPLEMENT.items()),
            ],
            0,
        ),
        ([[n.upper().replace("APND", "ANPD"), v] for n, v in TRUE_SUPPLEMENT.items()], 0),
        ([["Field", "Description", "Value"], *([n, "About"] for n in SUPPLEMENTAL)], 19),
        ([["Field", "Description"], *([n, "About"] for n in SUPPLEMENTAL)], 19),
        ([[n] for n in SUPPLEMENTAL], 19),
        ([SUPPLEMENTAL], 19),
        ([SUPPLEMENTAL[2:], list(TRUE_SUPPLEMENT.values())[2:-1]], 3),
        ([SUPPLEMENTAL, ["TBD"] * 17 + ["?", "to be confirmed"]], 19),
    ],
)
def test_supplemental_fields_need_values_across_or_down(copy, rows, lacking):
    folder = copy("nrcan")
    remove(folder, "supplemental")
    make.write_workbook(folder / "acquisition.xlsx", rows)
    found = judged(folder, "nrcan")["supplemental-fields"]
    assert (found.measured, found.verdict) == (lacking, "fail" if lacking else "pass")


@pytest.mark.parametrize("rows", [2, 8000])
@pytest.mark.parametrize("suffix", ["txt", "xml"])
def test_a_trajectory_of_any_length_shows_the_field_it_lacks(copy, suffix, rows):
    folder = copy("bis")
    remove(folder, "sbet.txt")
    names = [name for name in SBET if name != "Wander_Angle"]
    if suffix == "txt":
        text_table(folder / "sbet.txt", names, rows)
    else:
        record = "".join(f"<{name}>1</{name}>" for name in names)
        (folder / "sbet.xml").write_text(f"<SBET>{f'<Record>{record}</Record>' * rows}</SBET>")
    found = judged(folder, "bis")["trajectory-fields"]
    assert (found.verdict, notes(found)) == ("fail", f"sbet.{suffix}: Lacks Wander_Angle.")


@pytest.mark.parametrize(
    ("fields", "verdict"),
    [
        ({"PROJECT": ["a", "a"], "DATE": ["2024", ""]}, "fail"),
        ({"JOB": ["a", "a"], "DATE": ["1", "1"]}, "review"),
    ],
)
def test_an_empty_index_field_fails_and_an_unknown_one_is_review(copy, fields, verdict):
    folder = copy("nrcan")
    make.write_layer([AREA, AREA], folder / "index.shp", TILE=["a", "b"], **fields)
    assert judged(folder, "nrcan")["tile-index-fields"].verdict == verdict


@pytest.mark.parametrize(
    ("name", "crs", "verdict"),
    [
        ("cnt.shp", "EPSG:22711", "fail"),
        ("cnt.gpkg", "EPSG:32610", "fail"),
        ("cnt.kml", "EPSG:4326", "review"),
    ],
)
def test_a_layer_in_another_crs_is_named(copy, name, crs, verdict):
    folder = copy("bis")
    make.write_layer([shapely.LineString([(-122, 49), (-122, 50)])], folder / name, crs)
    found = judged(folder, "bis")["vector-crs"]
    assert (found.verdict, [place.name for place in found.places]) == (verdict, [name])


def test_a_layer_without_a_crs_fails(copy):
    remove(folder := copy("bis"), "extent.prj")
    assert notes(judged(folder, "bis")["vector-crs"]) == "extent.shp: It states no CRS."


def blank_pdf(path, pages):
    writer = pypdf.PdfWriter()
    for _ in range(pages):
        writer.add_blank_page(595, 842)
    writer.write(path)


def word_97(path, text):
    path.write_bytes(b"\xd0\xcf\x11\xe0" + f" WordDocument {text}".encode("utf-16-le"))


OF_A_FLIGHT = """Twelve flight lines were planned at 900 m above the ground, from north to south, with
    a third of each swath shared. Two base stations will log throughout, in the block."""
IN_FRENCH = """Douze lignes de vol sont prévues à 900 m du sol, du nord au sud, avec un tiers
    de fauchée en commun. Deux récepteurs enregistrent pendant toute la journée."""
OF_A_GARDEN = """Sow beans in early May, once the last frost has gone. Water them each evening,
    tie their shoots to canes, and pick every pod while it is still young, thin and tender."""
IN_ANOTHER_SCRIPT = " ".join(first + second for first in "कखगघचज" for second in "नमरलस")


def locked_pdf(path):
    writer = pypdf.PdfWriter(clone_from=make.write_pdf(path, "Planning"))
    writer.encrypt("secret")
    writer.write(path)


@pytest.mark.parametrize(
    ("suffix", "write", "verdict"),
    [
        ("pdf", lambda path: path.write_text("%PDF- junk startxref 0 %%EOF"), "fail"),
        ("pdf", lambda path: blank_pdf(path, 0), "fail"),
        ("pdf", lambda path: blank_pdf(path, 3), "fail"),
        ("pdf", lambda path: Image.effect_noise((60, 60), 50).save(path), "review"),
        ("pdf", locked_pdf, "review"),
        ("txt", lambda path: path.write_text("x"), "review"),
        ("txt", lambda path: path.write_text("Twelve flight lines were planned for the survey."), "review"),
        ("txt", lambda path: path.write_text("lidar flight report " * 200), "review"),
        ("txt", lambda path: path.write_text(OF_A_GARDEN), "review"),
        ("txt", lambda path: path.write_text(OF_A_FLIGHT), "pass"),
        ("txt", lambda path: path.write_text(IN_FRENCH, encoding="utf-8"), "pass"),
        ("txt", lambda path: path.write_text(IN_ANOTHER_SCRIPT, encoding="utf-8"), "pass"),
        ("doc", lambda path: word_97(path, OF_A_FLIGHT), "pass"),
        ("doc", lambda path: word_97(path, ""), "review"),
        (
            "html",
            lambda path: path.write_text("<html><style>p {a: b c d e f}</style><p> </p></html>"),
            "fail",
        ),
        ("rtf", lambda path: path.write_text(r"{\rtf1\ansi{\fonttbl{\f0 Times New Roman;}}\par}"), "fail"),
        ("doc", lambda path: path.write_bytes(b"\xd0\xcf\x11\xe0" + bytes(2000)), "fail"),
        ("odt", lambda path: path.write_text("x"), "fail"),
        ("xlsx", lambda path: make.write_workbook(path, [["x"]]), "review"),
    ],
)
def test_a_document_must_open_and_have_content(tmp_path, suffix, write, verdict):
    tiles_in(tmp_path)
    write(tmp_path / f"planning.{suffix}")
    assert judged(tmp_path, "geobc")["planning-report"].verdict == verdict


def test_one_file_or_its_copies_pass_no_two_items_unless_the_buyer_lists_it(copy):
    folder = copy("nrcan")
    remove(folder, "Planning")
    both = (folder / "reports/QA report.pdf").rename(folder / "reports/planning and qa report.pdf")
    shutil.copy(folder / "reports/Inventory.pdf", folder / "reports/Validation.pdf")
    copies = dict.fromkeys(["inventory", "validation-results"], "review")
    assert unmet(judged(folder, "nrcan")) == copies | dict.fromkeys(
        ["planning-report", "qa-report"], "review"
    )
    listing = {"planning": [str(both)], "quality assurance": [str(both)]}
    assert unmet(judged(folder, "nrcan", deliverables=listing)) == copies


def moved(shape, metres):
    return shapely.transform(shape, lambda xy: xy - [0, metres])


@pytest.mark.parametrize(
    ("standard", "rule", "name", "shape", "verdict"),
    [
        ("bis", "extent-layer", "extent", moved(AREA, 1_700_000), "fail"),
        ("bis", "extent-layer", "extent", AREA.centroid.buffer(1), "fail"),
        ("bis", "extent-layer", "extent", AREA.buffer(5000), "review"),
        ("bis", "station-layer", "gnss_stations", moved(AREA.centroid, 1_700_000), "fail"),
        ("bis", "station-layer", "gnss_stations", moved(AREA.centroid, 40_000), "pass"),
        ("bis", "station-reach-layer", "gnss_buffer", AREA.centroid.buffer(1), "fail"),
        ("bis", "station-reach-layer", "gnss_buffer", moved(AREA, 1_700_000).buffer(30_000), "fail"),
        ("bis", "station-reach-layer", "gnss_buffer", AREA, "review"),
        ("nrcan", "flight-lines", "flight_lines", moved(LINE, 9000), "fail"),
        (
            "geobc",
            "flight-plan-shapefile",
            "flight_lines",
            shapely.LineString(AREA.centroid.buffer(1).exterior),
            "review",
        ),
    ],
)
def test_a_layer_must_show_this_survey(copy, standard, rule, name, shape, verdict):
    folder = copy(standard)
    make.write_layer([shape], folder / f"{name}.shp")
    assert judged(folder, standard)[rule].verdict == verdict


@pytest.mark.parametrize(("share", "verdict"), [(0, "fail"), (0.5, "review")])
def test_a_trajectory_in_each_form_must_follow_the_flight(copy, share, verdict):
    folder = copy("bis")
    binary, text = folder / "sbet.out", folder / "sbet.txt"
    rows = text.read_text().splitlines()
    kept = max(1, int(share * len(rows)))
    binary.write_bytes(binary.read_bytes()[: 136 * kept])
    text.write_text("\n".join(rows[: kept + 1]))
    assert unmet(judged(folder, "bis")) == {"sbet": verdict, "trajectory-fields": verdict}


def test_classified_points_are_no_raw_swaths(copy):
    write_swaths(CLOUD, (folder := copy("bis")) / "raw")
    assert unmet(judged(folder, "bis")) == {"raw-points": "fail"}


@pytest.mark.parametrize(
    ("field", "value", "verdict"),
    [
        ("las_version", "1.2", "fail"),
        ("las_version", "LAS 1.4 R15", "pass"),
        ("ldr_max_number_return", 0, "fail"),
        ("ldr_max_number_return", "unlimited", "review"),
        ("classification_code", "1, 7", "review"),
        ("ldr_scan_angle", 2, "review"),
        ("ldr_pulse_rate", "high", "fail"),
    ],
)
def test_supplemental_fields_must_agree_with_the_points(copy, field, value, verdict):
    folder = copy("nrcan")
    make.write_workbook(folder / "supplemental.xlsx", (TRUE_SUPPLEMENT | {field: value}).items())
    found = judged(folder, "nrcan")["supplemental-fields"]
    assert (found.verdict, field in notes(found)) == (verdict, verdict != "pass")
