import datetime

import openpyxl
import pytest
import yaml

from lidarcheck.checker import evaluate
from lidarcheck.checker.engine.contract import select
from lidarcheck.checker.engine.verdicts_and_waivers import Sources
from lidarcheck.checker.forms import with_form
from lidarcheck.checker.planning.form_questions import form_for
from lidarcheck.checker.projects import read_project
from lidarcheck.reports.planning.form import render
from lidarcheck.specs.errors import InputError
from lidarcheck.specs.measurement import Measurement
from lidarcheck.specs.project import Project
from tests.rule_sets import rule, write_rule_set

DAY = datetime.date(2025, 3, 31)
ATTESTED = {"Met": "yes", "By": "Chef de projet", "Date": DAY, "Evidence": "Flight logs"}
WAIVED = {"By": "Contract manager", "Reason": "Agreed in writing"}
FIGURES = "Declared figures"


class Job:
    """A project file with its form, filled in as a person would."""

    def __init__(self, folder):
        base = {"clause": "1", "title": "A rule", "obligation": "shall"}
        self.standard = write_rule_set(
            folder,
            "own",
            rule("reach", "swaths.width", at_most=100, or_declared="reach"),
            base | {"id": "pdop", "declared": "pdop", "below": 3},
            base | {"id": "sky", "attest": "The sky was clear."},
            parameters={
                "reach": {"unit": "m", "declared": True},
                "pdop": {"unit": "ratio", "declared": True},
            },
        )
        self.file, self.form = folder / "project.yaml", folder / "form.xlsx"
        self.form.write_bytes(render(form_for(Project(standards=[self.standard]))))
        self.book = openpyxl.load_workbook(self.form)

    def fill(self, sheet, key, **cells):
        rows = list(self.book[sheet].iter_rows(min_row=3))
        headers = [cell.value for cell in rows[0]]
        row = next(row for row in rows[1:] if row[0].value in (key, None))
        row[0].value = key
        for header, value in cells.items():
            row[headers.index(header)].value = value
        return f"form.xlsx, sheet '{sheet}', row {row[0].row}: "

    def save(self, **own):
        self.book.save(self.form)
        self.file.write_text(yaml.safe_dump({"standards": "./own.yaml", "form": "form.xlsx"} | own))
        return self.file

    def judged(self, width=50, **own):
        (standard,), _ = select(with_form(read_project(self.save(**own))))
        requests = standard.requests(standard.terms.rule_set.rules)
        result = standard.judge(Sources(dict.fromkeys(requests, Measurement(value=width))))
        return {finding.rule: finding for finding in result.findings} | {"outcome": result.outcome}

    def refusal(self, **own):
        with pytest.raises(InputError) as caught:
            self.judged(**own)
        return str(caught.value)


@pytest.fixture
def job(tmp_path):
    return Job(tmp_path)


def test_an_untouched_form_settles_nothing(job):
    found = job.judged()
    assert (found["pdop"].verdict, found["sky"].verdict) == ("not-checked", "review")


def test_a_filled_form_completes_an_evaluation_and_is_recorded(job):
    job.fill(FIGURES, "pdop", Value="2,5")
    job.fill(FIGURES, "reach", Value=9000, Unit="cm")
    job.fill("Attestations", "own.sky", **ATTESTED)
    result = evaluate({}, project=job.save())
    assert result.outcome == "conforms"
    assert [finding.measured for finding in result.standards[0].findings] == [90, 2.5, None]
    assert "form" in [file.role for file in result.inputs]


def test_no_declaration_or_attestation_turns_a_measured_fail_into_a_pass(job):
    job.fill(FIGURES, "reach", Value=10)
    job.fill("Attestations", "own.reach", **ATTESTED)
    found = job.judged(width=150)
    assert (found["reach"].verdict, found["reach"].measured, found["outcome"]) == ("fail", 150, "fails")


def test_a_waived_fail_shows_as_waived_with_its_value(job):
    job.fill("Waivers", "own.reach", **WAIVED)
    finding = job.judged(width=150)["reach"]
    assert (finding.verdict, finding.measured, finding.waiver.by) == ("waived", 150, "Contract manager")


def test_not_met_fails_the_rule(job):
    job.fill("Attestations", "own.sky", **ATTESTED | {"Met": "No"})
    assert job.judged()["sky"].verdict == "fail"


@pytest.mark.parametrize("date", [datetime.datetime(2025, 3, 31, 14), 45747, "2025-03-31", "2025/3/31"])
def test_dates_are_read_as_excel_saves_them(job, date):
    job.fill("Attestations", "own.sky", **ATTESTED | {"Date": date})
    assert job.judged()["sky"].attestation.date == DAY


@pytest.mark.parametrize(
    ("sheet", "key", "cells", "said"),
    [
        ("Attestations", "own.sky", {"Met": "yes", "By": "Pilot"}, "lacks 'Date' and 'Evidence'"),
        ("Attestations", "own.sky", ATTESTED | {"Met": None}, "lacks 'Met'"),
        ("Attestations", "own.sky", ATTESTED | {"Met": "partly"}, "Choose yes or no"),
        ("Attestations", "own.sky", ATTESTED | {"Date": "03/04/2025"}, "no clear date"),
        ("Attestations", "own.sky", ATTESTED | {"Date": 2025}, "no clear date"),
        ("Attestations", "own.skye", ATTESTED, "Did you mean 'sky'?"),
        ("Waivers", "own.reach", {"By": "Contract manager"}, "lacks 'Reason'"),
        ("Waivers", None, WAIVED, "lacks 'Rule'"),
        (FIGURES, "pdop", {"Value": "good"}, "not a number"),
        (FIGURES, "pdop", {"Value": DAY}, "took the value for a date"),
        (FIGURES, "reach", {"Value": -1}, "not allowed"),
    ],
)
def test_a_bad_row_is_named(job, sheet, key, cells, said):
    place = job.fill(sheet, key, **cells)
    message = job.refusal()
    assert place in message
    assert said in message


def test_the_project_file_may_repeat_the_form_but_not_contradict_it(job):
    figure = job.fill(FIGURES, "reach", Value=90)
    attestation = job.fill("Attestations", "own.sky", **ATTESTED)
    same = {"rule": "sky", "by": "Chef de projet", "date": "2025-03-31", "evidence": "Flight logs"}
    assert job.judged(declared={"reach": "0.09 km", "pdop": 2}, attestations=[same])["outcome"] == "conforms"
    assert figure in job.refusal(declared={"own.reach": 80})
    assert figure in job.refusal(set={"reach": 80})
    assert attestation in job.refusal(attestations=[same | {"met": False}])


def test_two_rows_may_not_contradict_each_other(job):
    first = job.fill("Attestations", "own.sky", **ATTESTED)
    job.fill("Attestations", "sky", **ATTESTED | {"Met": "no"})
    assert first.rstrip(": ") in job.refusal()


def test_a_later_format_or_a_lost_sheet_is_refused(job):
    job.book["Attestations"].sheet_state = "hidden"
    assert "'Attestations' is missing" in job.refusal()
    job.book["About"].cell(job.book["About"].max_row, 2).value = 2
    assert "reads format 1, not '2'. Upgrade" in job.refusal()
    del job.book["About"]
    assert "not a lidarcheck form" in job.refusal()


def test_answers_and_rules_have_drop_downs(job):
    assert '"yes,no"' in [v.formula1 for v in job.book["Attestations"].data_validations.dataValidation]
    (rules,) = job.book["Waivers"].data_validations.dataValidation
    sheet, cells = rules.formula1.split("!")
    assert [row[0].value for row in job.book[sheet.strip("'")][cells]] == ["own.reach", "own.pdop", "own.sky"]


def test_a_figure_that_standards_share_is_asked_once_and_a_known_one_never():
    form = form_for(Project(standards=["nrcan", "geobc:ql2"], declared={"pdop": 2, "nrcan.imu_error": 0.01}))
    keys = [question.key for question in form.questions]
    assert (keys.count("gnss_error"), keys.count("geobc.imu_error")) == (1, 1)
    assert not {"pdop", "imu_error"} & set(keys)
