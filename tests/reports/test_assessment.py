import pytest

from lidarcheck.reports import assessment, outcome_words
from lidarcheck.reports.assessment.blocks import Figures, Prose, Table, texts
from lidarcheck.reports.assessment.statement import statement
from lidarcheck.specs.defects import DefectChanges
from lidarcheck.specs.result import Level
from tests.reports.defect_cases import defect
from tests.reports.evidence_cases import surveyed, table
from tests.reports.results import changed_result, figure, finding, result, standard, tile


def claims(*findings):
    stated = statement(result(standard(*findings))).blocks[0]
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
        (nva("review"), "No claim", "unresolved"),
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
    outcome, _, failures, *_ = assessment.assess(result(judged), 10).opening
    rows = {name.text: cell.text for name, cell in outcome.blocks[0].rows}
    assert [rows[name] for name in ("Data quality", "Best quality level", "Format")] == [
        "Conforms",
        outcome_words.level_name(judged),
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


def opening(made):
    return {part.key: part for part in assessment.assess(made, 100).opening}


def said(part):
    return " ".join(text for block in part.blocks for text in texts(block))


def under_three(*findings):
    return [standard(*findings, id=name) for name in ("alpha", "beta", "gamma")]


def test_what_to_do_follows_the_outcome_and_names_each_cause_once_with_its_tiles():
    voids = figure("voids", "fail", 1, 0, "count", metric="voids.count", remedy="Fly it again.")
    version = finding("las-version", "fail", metric="las.version", remedy="Export as 1.4.")
    defects = [defect(1, files=["b.laz"]), defect(2, verdict="review")]
    parts = opening(
        result(*under_three(version, voids), files=[tile("a.laz"), tile("b.laz")], defects=defects)
    )
    assert list(parts)[:3] == ["outcome", "actions", "failures"]
    assert [(action.text, how.text, how.detail) for action, _, how in parts["actions"].blocks[0].rows] == [
        ("Fly again", "Fly it again.", "Tiles: b.laz."),
        ("Export again", "Export as 1.4.", "The whole delivery."),
    ]
    assert "For the buyer to decide: 1 place (voids 1)." in said(parts["actions"])


def test_each_standards_own_naming_convention_is_given():
    standards = [
        standard(
            finding("names", "fail", topic="file-names", metric="names.x", remedy=f"Like {n}.las."), id=n
        )
        for n in ("alpha", "beta")
    ]
    assert "alpha: Like alpha.las.\nbeta: Like beta.las." in said(opening(result(*standards))["actions"])


def test_nothing_is_to_do_only_where_the_delivery_conforms():
    sound = result(standard(nva(), outcome="conforms"))
    untested = result(standard(nva("not-checked", None), outcome="incomplete"))
    assert said(opening(sound)["actions"]).startswith("Nothing")
    assert said(opening(untested)["actions"]).startswith("Still unresolved: 1 mandatory rule not checked")


def test_a_comparison_says_what_is_fixed_and_which_defects_are_gone():
    made = changed_result()
    comparison = made.comparison.model_copy(
        update={"defects": DefectChanges(gone=["v1"], new=[], changed=[])}
    )
    parts = opening(made.model_copy(update={"comparison": comparison}))
    assert "1 gone (v1)" in said(parts["actions"])
    assert "Fixed" in said(parts["failures"])


def test_a_failure_under_three_standards_is_one_row_that_keeps_their_differences():
    alike = figure("interswath", "fail", 0.11, 0.08)
    standards = [*under_three(alike)[:2], standard(figure("interswath", "fail", 0.12, 0.1), id="gamma")]
    ((_, rule, found),) = opening(result(*standards))["failures"].blocks[0].rows
    assert rule.detail == "alpha ql1, 1.1; beta ql1, 1.1; gamma ql1, 1.1"
    assert found.text.splitlines() == [
        "alpha ql1, beta ql1: Found 0.11 m; required: at most 0.08 m.",
        "gamma ql1: Found 0.12 m; required: at most 0.1 m.",
    ]


def test_rules_that_share_only_an_id_stay_apart():
    standards = [standard(finding("r1", "fail", metric=name), id=name[:3]) for name in ("las.a", "crs.b")]
    assert len(opening(result(*standards))["failures"].blocks[0].rows) == 2


def test_a_claim_is_shared_only_by_the_standards_that_make_it():
    standards = [*under_three(nva())[:2], standard(nva("fail", limit=0.05), id="gamma")]
    rows = statement(result(*standards)).blocks[0].rows
    assert [(subject.detail, state.text) for subject, state, _ in rows if subject.text == "NVA RMSEz"] == [
        ("alpha ql1, 1.1; beta ql1, 1.1", "Met"),
        ("gamma ql1, 1.1", "Not met"),
    ]


@pytest.mark.parametrize("on_paper", [False, True])
@pytest.mark.parametrize("rule", [nva(), nva("fail", 0.2)])
def test_nva_and_vva_are_spelt_out_where_they_first_appear(rule, on_paper):
    report = assessment.assess(result(standard(rule)), 10, on_paper)
    blocks = [block for part in (*report.opening, *report.chapters) for block in part.blocks]
    first = next(block for block in blocks if any("VA" in text for text in texts(block)))
    assert isinstance(first, Prose)
    assert "non-vegetated vertical accuracy" in first.text


def test_paper_gets_each_kind_of_evidence_once_and_prefers_that_behind_a_failure():
    evidence = {key: table("Swath pairs", ["Pair", ("RMSD", "m")], [[key, 0.1]]) for key in "abc"}
    standards = [
        standard(figure("interswath", verdict, 0.1, 0.2, evidence=[key]), id=key)
        for key, verdict in zip("abc", ("pass", "fail", "pass"), strict=True)
    ]
    report = assessment.assess(result(*standards, evidence=evidence), 10, on_paper=True)
    relative = next(part for part in report.chapters if part.key == "relative")
    assert [each.evidence for each in tables(relative).values() if each.evidence] == ["b"]
    assert "have more: Swath pairs." in said(report.annexes[0])
