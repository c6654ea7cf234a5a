"""Every report shows what its passes rest on."""

import html
import io
import re

import openpyxl
import pypdf
import pytest
from rich.console import Console

from lidarcheck.reports import html as page
from lidarcheck.reports import pdf, workbook
from lidarcheck.reports.assessment.statement import statement
from lidarcheck.reports.terminal import print_result
from lidarcheck.specs.measurement import Measurement
from tests.reports.results import result
from tests.rule_sets import judged

MEASURED = {
    "accuracy.rmse": 0.05,
    "accuracy.mean": 0.01,
    "flags.withheld_share": 0.2,
    "coverage.share": 100,
}


def attestation(rule, met=True):
    return {"rule": rule, "by": "A. Buyer", "date": "2025-01-02", "evidence": "Seen", "met": met}


@pytest.fixture(scope="module")
def assessed():
    doubted = Measurement(value=0.194, doubts_fail="It may be rough ground.")
    terms = {"set": {"max_vva": 0.5, "buffer": 0}, "declared": {"pdop": 2}}
    attestations = [attestation("intraswath"), attestation("tides")]
    measured = MEASURED | {"intraswath.cell_range": doubted}
    return result(judged("nrcan", measured, attestations=attestations, **terms))


def on_screen(assessed):
    console = Console(file=io.StringIO(), width=200)
    print_result(assessed, console)
    return console.file.getvalue()


def in_workbook(assessed):
    sheets = openpyxl.load_workbook(io.BytesIO(workbook.render(assessed)))
    return " ".join(str(cell) for sheet in sheets for row in sheet.values for cell in row if cell is not None)


def on_page(assessed):
    return html.unescape(re.sub(r"<[^>]*>", " ", page.render(assessed).decode()))


def in_pdf(assessed):
    return " ".join(each.extract_text() for each in pypdf.PdfReader(io.BytesIO(pdf.render(assessed))).pages)


@pytest.mark.parametrize("text_of", [on_screen, in_workbook, on_page, in_pdf])
def test_each_report_gives_the_basis_the_excused_misses_the_loosened_limits_and_the_screens(
    assessed, text_of
):
    text = " ".join(text_of(assessed).split())
    for words in (
        "4 measured (1 screen), 1 declared, 2 attested",
        "Intraswath 0.194 m (needs ≤0.06 m; by A. Buyer)",
        "VVA ≤0.5 m, not 0.3 m (max_vva = 0.5 m)",
        "(buffer = 0 m)",
    ):
        assert words in text
    assert re.search(r"[wW]ithheld \(screen\)", text)


def test_an_attested_miss_and_a_value_without_a_limit_are_not_among_the_figures_that_pass(assessed):
    opening, passing = on_screen(assessed).split("Values that pass")
    assert ("7 pass, 1 reported" in opening, "0.194" in passing, "NVA RMSEz" in passing) == (
        True,
        False,
        True,
    )


@pytest.mark.parametrize("stored_without_claims", [False, True])
def test_no_accuracy_is_claimed_on_checkpoints_whose_history_is_attested_as_not_met(stored_without_claims):
    standard = judged("nrcan", MEASURED, attestations=[attestation("checkpoint-history", met=False)])
    standard = standard.model_copy(update={"claims": []}) if stored_without_claims else standard
    rows = [[cell.text for cell in row] for row in statement(result(standard)).blocks[0].rows]
    assert rows[0][:2] == ["NVA RMSEz", "No claim"]
    assert ["Rules on checkpoints", "Not met", "Checkpoints are independent and recent (6.4.1)."] in rows


def test_a_prescribed_sentence_leads_its_row():
    standard = judged("india-qa:ql1", MEASURED, declared={"checkpoint_rmse_z": 0.02})
    said = [row[2].text for row in statement(result(standard)).blocks[0].rows]
    assert any(text.endswith("class of 10 cm RMSE_V. The test gave RMSE_V = 5 cm.") for text in said)
