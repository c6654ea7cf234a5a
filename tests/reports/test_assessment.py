import pytest

from lidarcheck.reports import assessment
from lidarcheck.reports.assessment.blocks import Figures, Table
from lidarcheck.reports.assessment.statement import statement
from lidarcheck.specs.result import Level
from tests.reports.evidence_cases import surveyed, table
from tests.reports.results import figure, finding, result, standard, tile


def claims(*findings):
    (stated,) = statement(result(standard(*findings))).blocks
    return {subject.text: (claim.text, words.text) for subject, claim, words in stated.rows}


def nva(verdict="pass", measured=0.06, limit=0.1, **fields):
    return figure("nva-rmse", verdict, measured, limit, **{"metric": "accuracy.rmse"} | fields)


def tables(part):
    return {block.title: block for block in part.blocks if isinstance(block, Table)}


@pytest.mark.parametrize(
    ("rule", "claim", "words"),
    [
        (nva(), "Met", "Tested: 0.06 m; required: at most 0.1 m."),
        (nva("fail", 0.2), "Not met", "Tested: 0.2 m"),
        (nva("review"), "No claim", "not settled"),
        (nva("waived", 0.2), "No claim", "waived"),
        (nva("not-checked", None), "No claim", "It was not tested."),
        (nva("error", None), "No claim", "It was not tested."),
        (nva(basis="declared"), "No claim", "not tested here"),
        (nva(basis="attested"), "No claim", "attestation"),
        (nva(limit=None), "No claim", "no limit"),
        (nva(measured=0.1004, rounding_decided=True, reason="It passes by rounding."), "Met", "by rounding"),
    ],
)
def test_accuracy_is_claimed_only_where_it_was_measured_and_passed(rule, claim, words):
    found, said = claims(rule)["NVA RMSEz"]
    assert found == claim
    assert words in said


@pytest.mark.parametrize(
    ("verdict", "obligation", "claim"),
    [
        ("pass", "shall", "Met"),
        ("fail", "shall", "No claim"),
        ("review", "shall", "Provisional"),
        ("not-checked", "shall", "Provisional"),
        ("fail", "should", "Met"),
    ],
)
def test_a_claim_is_no_better_than_its_checkpoints(verdict, obligation, claim):
    count = figure("checkpoint-count", verdict, 3, 20, "count", "at_least", obligation=obligation)
    assert claims(nva(), count)["NVA RMSEz"][0] == claim


def test_too_few_horizontal_checkpoints_leave_the_vertical_claim_alone():
    few = finding("few", "fail", metric="horizontal.count")
    stated = claims(nva(), figure("horizontal-rmse", "pass", 0.2, 0.35), few)
    assert (stated["NVA RMSEz"][0], stated["RMSEr"][0]) == ("Met", "No claim")


def test_a_calculated_horizontal_accuracy_is_no_test_and_the_outcome_is_stated():
    stated = claims(nva(), figure("horizontal-calculated", "pass", 0.1, 0.35))
    assert stated["Horizontal accuracy"] == ("No claim", "It was not tested.")
    assert stated["All rules"][0] == "Fails"


def test_data_quality_and_its_level_stand_apart_from_format():
    version = finding("las-version", "fail", category="format", measured="1.4")
    level = Level(profile="ql2", outcome="conforms", blockers=[], unsettled=0)
    judged = standard(nva(), version, categories={"quality": "conforms", "format": "fails"}, best_level=level)
    outcome, failures, *_ = assessment.assess(result(judged), 10).opening
    rows = {name.text: cell.text for name, cell in outcome.blocks[0].rows}
    assert [rows[name] for name in ("Data quality", "Best quality level", "Format")] == [
        "Conforms",
        "ql2",
        "Fails",
    ]
    assert list(tables(failures)) == ["Format, acquisition and paperwork"]


def test_new_evidence_follows_the_rule_that_cites_it():
    rule = figure("wrong", "fail", 3, 2, "%", metric="classification.anything", evidence=["matrix"])
    evidence = {
        "matrix": table("Confusion", ["Class", "Points"], [[2, 10]]),
        "loose": table("Loose", ["A"], [[1]]),
    }
    report = assessment.assess(result(standard(rule), evidence=evidence), 10)
    chapters = {chapter.key: chapter for chapter in report.chapters}
    assert tables(chapters["classes"])["Confusion (alpha ql1)"].rows == [("2", "10")]
    assert "Loose" in tables(report.annexes[0])


def test_long_lists_stop_with_a_count_and_keep_the_files_in_trouble():
    files = [*(tile(f"{n}.laz") for n in range(4999)), tile("cut.laz", unreadable="It ends early.")]
    report = assessment.assess(result(standard(), files=files), 100)
    listing = tables(report.annexes[0])["Files"]
    assert (len(listing.rows), listing.more, listing.rows[0][0]) == (100, 4900, "cut.laz")


def test_both_reports_get_the_same_figures_drawn_once():
    made = surveyed()
    first, second = (
        [
            each
            for part in assessment.assess(made, rows).chapters
            for block in part.blocks
            if isinstance(block, Figures)
            for each in block.figures
        ]
        for rows in (10, 20)
    )
    assert len(first) == 10
    assert all(one is other for one, other in zip(first, second, strict=True))
