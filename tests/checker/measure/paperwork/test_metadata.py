"""FGDC, ISO 19115 and NSDI records: present, complete, and true."""

from dataclasses import replace
from datetime import date

import pytest

from lidarcheck.adapters.documents.metadata import read_record
from lidarcheck.checker.demo import write_file
from lidarcheck.checker.demo.paperwork import write_fgdc, write_iso, write_nsdi, write_pdf
from tests.paperwork import CLOUD, FACTS, judged, notes, tiles_in, verdicts, write_raster

RECORDS = {
    "geobc": (write_fgdc, ["project"]),
    "nrcan": (write_iso, ["points", "field data"]),
    "bis": (write_nsdi, ["project", "flight lines", "points"]),
}
WEST, SOUTH, EAST, NORTH = FACTS.box


@pytest.fixture
def folder(tmp_path):
    tiles_in(tmp_path)
    write_pdf(tmp_path / "report.pdf", "Report")
    return tmp_path


def describe(folder, standard, facts=FACTS):
    write, subjects = RECORDS[standard]
    for subject in subjects:
        write(folder / f"metadata/{subject}.xml", facts, "Demo")


@pytest.mark.parametrize("standard", RECORDS)
def test_true_records_pass(folder, standard):
    describe(folder, standard)
    findings = judged(folder, standard)
    assert {v for rule, v in verdicts(findings).items() if rule.startswith("metadata")} == {"pass"}
    assert "extent, dates, projection, horizontal datum" in findings["metadata-agreement"].note


@pytest.mark.parametrize(("standard", "other"), [("geobc", "nrcan"), ("nrcan", "bis"), ("bis", "geobc")])
def test_records_in_another_standard_do_not_count(folder, standard, other):
    describe(folder, other)
    findings = judged(folder, standard)
    assert findings["metadata"].verdict == "fail"
    assert [place.name for place in findings["metadata"].places] == RECORDS[standard][1]
    assert findings["metadata-agreement"].verdict == "not-checked"


@pytest.mark.parametrize("text", ["", "<MD_Metadata><title>", "<MD_Metadata><title/></MD_Metadata>"])
def test_an_empty_or_broken_record_describes_nothing(folder, text):
    describe(folder, "nrcan")
    (folder / "metadata/points.xml").write_text(text)
    found = judged(folder, "nrcan")["metadata"]
    assert (found.verdict, found.measured) == ("fail", 1)
    assert "points.xml" in found.note


def test_one_record_does_for_one_subject(folder):
    write_iso(folder / "a.xml", FACTS, "Demo")
    assert notes(judged(folder, "nrcan")["metadata"]).startswith("field data:")
    write_iso(folder / "b.xml", FACTS, "Demo")
    assert judged(folder, "nrcan")["metadata"].verdict == "review"
    write_iso(folder / "b.xml", FACTS, "Ground control of the Demo project")
    assert judged(folder, "nrcan")["metadata"].verdict == "pass"


def test_a_product_needs_a_record_once_it_is_delivered(folder):
    describe(folder, "bis")
    write_raster(folder / "dem/a.tif")
    assert notes(judged(folder, "bis")["metadata"]) == "dem: No NSDI record describes it."
    (folder / "dem/a.xml").write_text("<record><name>A layout of the vendor's</name></record>")
    assert judged(folder, "bis")["metadata"].verdict == "review"
    write_nsdi(folder / "dem/a.xml", FACTS, "Demo")
    assert judged(folder, "bis")["metadata"].verdict == "pass"


@pytest.mark.parametrize(("section", "lacking"), [("eainfo", "eainfo"), ("dataqual", "dataqual, lineage")])
def test_a_missing_fgdc_section_is_named(folder, section, lacking):
    write_fgdc(folder / "a.xml", FACTS, "Demo", without=[section])
    found = judged(folder, "geobc")["metadata-sections"]
    assert (found.verdict, notes(found)) == ("fail", f"a.xml: Lacks {lacking}.")


@pytest.mark.parametrize("standard", RECORDS)
@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"box": (WEST + 1, SOUTH, EAST + 1, NORTH)}, "miss the points"),
        ({"box": (WEST - 1, SOUTH, WEST - 0.0045, NORTH)}, "leave out points"),
        ({"box": (539_000, 5_519_000, 541_000, 5_521_000)}, "no longitudes"),
        ({"first_day": date(2023, 4, 16), "last_day": date(2023, 4, 17)}, "taken from 2024-04-16"),
        ({"crs": "EPSG:22711+9245"}, "zone 11"),
        ({"crs": "EPSG:32610+9245"}, "gives WGS 84"),
    ],
)
def test_an_untrue_record_fails(folder, standard, change, words):
    describe(folder, standard, replace(FACTS, **change))
    found = judged(folder, standard)["metadata-agreement"]
    assert found.verdict == "fail"
    assert words in notes(found)


def test_another_vertical_datum_fails(folder):
    describe(folder, "geobc", replace(FACTS, crs="EPSG:22710+5713"))
    assert "gives CGVD28" in notes(judged(folder, "geobc")["metadata-agreement"])


def test_the_records_together_must_cover_every_day_flown(folder):
    write_file(CLOUD.replace(time=CLOUD.time + 10 * 86_400), folder / "tiles/later.las")
    describe(folder, "geobc")
    assert "leave out 2024-04-26" in notes(judged(folder, "geobc")["metadata-agreement"])
    write_fgdc(folder / "b.xml", replace(FACTS, first_day=date(2024, 4, 26), last_day=date(2024, 4, 26)), "B")
    assert judged(folder, "geobc")["metadata-agreement"].verdict == "pass"


def test_a_record_that_states_nothing_does_not_agree(folder):
    (folder / "a.xml").write_text("<MD_Metadata><title>Points</title><abstract>Some</abstract></MD_Metadata>")
    assert judged(folder, "nrcan")["metadata-agreement"].verdict == "review"


def test_real_iso_record(samples):
    record = read_record(samples / "metadata/duluth_2012_iso19139.xml")
    assert (record.schemas, record.title) == ({"ISO 19115"}, "LiDAR Elevation: Duluth, Minnesota, 2012")
    assert record.box == (-93.159909, 46.334511, -91.551944, 47.441972)
    assert record.period == (date(2012, 1, 1), date(2012, 12, 31))
    assert "North American Datum 1983" in record.reference_system


@pytest.mark.parametrize(
    ("name", "lacking", "faults"),
    [
        ("USGS_13_n40w106.xml", "dataqual, lineage", ["-106.001, 38.9994 to -104.999, 40.0006", "NAVD88"]),
        (
            "OLC_Willamette_Valley_Classified_LAS_Metadata.xml",
            "eainfo",
            ["no longitudes", "2023-07-21 to 2023-07-22", "NAVD88"],
        ),
    ],
)
def test_real_fgdc_records_are_read_and_are_not_of_this_survey(samples, folder, name, lacking, faults):
    findings = judged(folder, "geobc", deliverables={"metadata": [str(samples / "metadata" / name)]})
    assert findings["metadata"].verdict == "pass"
    assert notes(findings["metadata-sections"]) == f"{name}: Lacks {lacking}."
    assert findings["metadata-agreement"].measured == len(faults)
    assert all(fault in notes(findings["metadata-agreement"]) for fault in faults)
