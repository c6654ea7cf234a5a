import io
import re

import pytest
from rich.console import Console
from typer.testing import CliRunner

from lidarcheck.checker.cli import app
from lidarcheck.reports.actions import short_names
from lidarcheck.reports.terminal import print_result
from lidarcheck.specs.measurement import Place
from lidarcheck.specs.result import AttainableLevel, Level, PointFile, Result
from tests.reports.results import (
    SUPPLY_DEM,
    changed_result,
    figure,
    finding,
    full_result,
    full_standard,
    graded_standard,
    result,
    standard,
)


def captured(show, encoding="utf-8", **options):
    stream = io.TextIOWrapper(io.BytesIO(), encoding=encoding, newline="\n")
    show(Console(file=stream, **{"width": 80, "force_terminal": False} | options))
    stream.seek(0)
    return stream.read()


def printed(outcome, show_all=False, **options):
    return captured(lambda console: print_result(outcome, console, show_all), **options)


def prose(outcome, **options):
    return " ".join(printed(outcome, **options).split())


def declared(*standards, **fields):
    """Declared values are few, so each finding that needs attention is printed in full."""
    return result(*standards, mode="evaluate", **fields)


def test_each_outcome_and_its_counts_come_before_any_finding():
    text = prose(result(full_standard(), standard(finding(), id="beta", outcome="conforms")))
    head = text[: text.index("To do")]
    assert (
        "FAILS alpha@1.0:ql1 1 fail, 1 advice, 1 error, 51 review, 18 not checked, 1 waived, 24 pass" in head
    )
    assert "CONFORMS beta@1.0:ql1 1 pass" in head


@pytest.mark.parametrize(
    "expected",
    [
        "FAIL 6.4: Title of interswath. Found 0.113 m; required: at most 0.08 m.",
        "swaths 0 and 1 (0.113 m); swaths 1 and 2 (0.112 m); and 10 more. Remedy: Adjust.",
        "advice 6.5: Title of swath-overlap. Found 14 %",
        "ERROR 6.8: Title of broken. The surface could not be built.",
        "review 6.6 Voids 3 (needs 0).",
        "Waived by Contract manager: Dense brush.",
        "Contract terms: rmse_z = 0.15 m (standard: 0.1 m).",
        "NVA RMSEz at most 0.15 m (standard: 0.1 m)",
        "10.41 pulses/m² at least 2",
        "0.21 m (declared)",
        f"10 rules {SUPPLY_DEM}",
        "50 rules A person's review",
        "--all",
    ],
)
def test_the_short_form_holds(expected):
    assert expected in prose(declared(full_standard()))


@pytest.mark.parametrize(
    "expected",
    [
        "Interswath 0.113 m (needs ≤0.08 m)",
        "ERROR Broken.",
        "advice Swath overlap.",
        "weigh Voids. attest 50 rules.",
        "Loosened by the contract: NVA RMSEz",
        f"10 rules {SUPPLY_DEM}",
    ],
)
def test_the_brief_of_a_check_holds(expected):
    assert expected in prose(result(full_standard()))


def test_one_wrong_export_under_three_standards_is_one_entry():
    wrong = [figure(name, "fail", 1, 6, metric=f"las.{name}") for name in ("version", "point_format")]
    hole = figure("voids", "fail", 1, 0, "count", metric="voids.count", remedy="Close it.")
    text = prose(result(*(standard(*wrong, hole, id=name) for name in ("a", "b", "c"))))
    assert (
        "To do Fly again Voids (a, b, c): Voids. Close it. Export again LAS settings (a, b, c): Version"
        in text
    )
    assert text.count("LAS settings") == 1


def test_a_real_delivery_under_four_standards_stays_within_60_lines(samples, tmp_path):
    standards = [part for name in ("nrcan", "geobc:ql2", "bis:ql1", "usgs:ql2") for part in ("-s", name)]
    command = ["check", str(samples / "bc-four-tiles"), *standards, "--out", str(tmp_path), "--workers", "1"]
    run = CliRunner(env={"COLUMNS": "80"}).invoke(app, command, catch_exceptions=False)
    assert "Export again" in run.output
    assert len(run.stdout.splitlines()) <= 60, run.stdout
    assert len(run.stderr.splitlines()) <= 5


def test_three_standards_fit_a_screen_of_eighty_columns():
    text = printed(full_result())
    assert len(text.splitlines()) <= 52
    assert max(map(len, text.splitlines())) <= 80
    assert "paper-" not in text
    assert text.count(SUPPLY_DEM) == 1
    assert "The tiles state no geoid." in text


def test_show_all_lists_every_rule_in_order():
    whole = full_standard()
    listed = re.findall(r"Title of ([\w-]+)\.", prose(result(whole), show_all=True))
    assert listed == [item.rule for item in whole.findings]


def test_standards_stand_side_by_side_by_topic():
    text = printed(
        result(
            standard(figure("density", "pass", 6.5, 2, "pulses/m2", "at_least")),
            standard(figure("density", "fail", 6.1, 8, "points/m2", "at_least", basis="declared"), id="beta"),
            standard(finding(), id="gamma"),
        )
    )
    assert re.search(r"Density, /m² +pass 6.5 \(≥2\) +FAIL 6.1d \(≥8\) +-", text)
    assert "d: declared, not measured" in " ".join(text.split())


def test_more_standards_than_fit_abreast_go_into_further_tables():
    many = [standard(figure("vva", "pass", 0.1234, 0.3), id=f"s{n}") for n in range(7)]
    assert printed(result(*many)).count("pass 0.1234 (≤0.3)") == 7


@pytest.mark.parametrize(
    "near_miss",
    [
        figure("vva", "fail", 0.300004, 0.3),
        finding(
            verdict="fail",
            measured=0.300004,
            test="between",
            bounds=[0.1, 0.3],
            requirement="at least 0.1 and at most 0.3",
        ),
    ],
)
def test_a_failing_value_never_looks_equal_to_its_limit(near_miss):
    assert "Found 0.300004" in prose(declared(standard(near_miss)))
    assert " 0.300004" in prose(result(standard(near_miss)))


@pytest.mark.parametrize(
    ("qualified", "expected"),
    [
        (figure("x", "pass", 0.104, 0.1, rounding_decided=True, reason="Rests on rounding."), "on rounding"),
        (figure("x", "not-checked", None, 0.2, standard_limit=0.1), "0.2 m (standard: 0.1 m)"),
        (
            figure("x", "fail", 0.3, 0.2, standard_limit=0.1, overrides=["z = 2"]),
            "(z = 2); the standard's is 0.1 m",
        ),
        (
            finding(
                verdict="not-applicable", overrides=["dem = no"], switched_off=True, reason="Only when: dem."
            ),
            "apply (dem = no)",
        ),
    ],
)
def test_what_rests_on_rounding_or_on_the_contract_is_never_folded_away(qualified, expected):
    assert expected in prose(declared(standard(qualified)))
    assert re.search("rests on rounding|Loosened by the contract", prose(result(standard(qualified))))


def test_a_check_shows_the_key_figures_and_not_every_count():
    passing = standard(figure("vva", "pass", 0.21, 0.3), figure("checkpoint-slope", "pass", 4.5, 10, "deg"))
    text = prose(result(passing))
    assert "VVA 0.21 m" in text
    assert "4.5" not in text


def test_every_figure_handed_in_is_shown_again():
    given = finding("fov", measured=37, unit="deg", basis="declared", category="acquisition")
    assert "37° (declared)" in prose(result(standard(given), standard(id="beta"), mode="evaluate"))


def test_many_different_wants_are_folded_and_still_counted():
    wants = [finding(f"r{n}", "not-checked", supply=f"Supply input {n}.") for n in range(20)]
    counts = re.findall(r"^ +(\d+) rules? ", printed(result(standard(*wants))), re.MULTILINE)
    assert len(counts) < 10
    assert sum(map(int, counts)) == 20


@pytest.mark.parametrize("show_all", [False, True])
@pytest.mark.parametrize(("encoding", "name"), [("ascii", "Riviere ??"), ("cp1252", "Rivière ??")])
def test_a_narrow_encoding_gets_stand_ins(encoding, name, show_all):
    text = printed(full_result().model_copy(update={"name": "Rivière नद"}), show_all, encoding=encoding)
    assert name in text
    assert "(<=0.08)" in text
    assert max(map(len, text.splitlines())) <= 80


def test_users_text_is_neither_markup_nor_an_escape():
    odd = "[/b]:smile:\x1b[2J\udce9\r\u202e"
    failure = finding(verdict="fail", title=odd, places=[Place(name=odd)])
    made = result(standard(failure), name=odd, notes=[odd])
    texts = (printed(made, show_all, width=200) for show_all in (False, True))
    assert [text.count(r"[/b]:smile:\x1b[2J\xe9\x0d\u202e") for text in texts] == [2, 4]


def test_a_terminal_gets_colour_and_a_pipe_does_not():
    assert "\x1b[1;31mFAILS" in printed(full_result(), force_terminal=True, color_system="standard")
    assert "\x1b" not in printed(full_result())


def test_a_close_pass_is_marked_alone_and_side_by_side():
    narrow = standard(figure("vva", "pass", 0.29, 0.3, close=True), figure("nva-rmse", "pass", 0.02, 0.1))
    alone = prose(result(narrow)) + prose(declared(narrow))
    assert "close Passing narrowly: 1.1 VVA 0.29 m (needs ≤0.3 m)." in alone
    assert "VVA 0.29 m close at most" in alone
    assert "0.02 m close" not in alone
    assert "close 0.29 (≤0.3)" in prose(result(narrow, standard(id="beta")))


def test_figures_in_doubt_fold_into_a_few_lines_however_many():
    doubts = [figure(f"doubt-{n}", "review", 1, 2) for n in range(40)] + [figure("vva", "review", 0.2, 0.3)]
    text = prose(declared(standard(*doubts)))
    assert "review 1.1 VVA 0.2 m (needs ≤0.3 m); 1.1 Doubt 0" in text
    assert "and 35 more." in text


def test_what_would_give_a_key_figure_is_asked_for_first():
    papers = [finding(f"p{n}", "not-checked", supply="Supply papers.") for n in range(9)]
    text = prose(
        result(standard(*papers, finding("vva", "not-checked", topic="vva", supply="Supply checkpoints.")))
    )
    assert text.index("Supply checkpoints.") < text.index("Supply papers.")


def test_sound_data_in_the_wrong_format_is_read_at_a_glance():
    text = prose(result(graded_standard()), show_all=True)
    glance = text[: text.index("Title of")]
    assert "Data quality 1 pass Best level QL2 Format FAIL LAS version" in glance
    assert "alpha Reaches QL2. QL1 is blocked by: 7.1 NVA RMSEz 0.07 m (needs ≤0.05 m)." in glance


def test_a_level_with_open_rules_is_never_claimed_outright():
    level = Level(profile="ql2", outcome="incomplete", blockers=[], unsettled=4)
    made = result(graded_standard(best_level=level))
    assert "Best level: alpha QL2, provisional" in prose(made)
    assert "Reaches QL2, provisional (4 rules unresolved)." in prose(made, show_all=True)


def test_a_level_within_reach_names_what_must_be_fixed_first():
    sound = graded_standard()
    lowest = Level(
        profile="ql5", outcome="fails", blockers=[figure("duplicates", "fail", 6, 0, "count")], unsettled=0
    )
    prospect = AttainableLevel(mend=["duplicates"], best_level=sound.best_level, next_level=sound.next_level)
    text = prose(
        result(graded_standard(best_level=None, next_level=lowest, prospect=prospect)), show_all=True
    )
    assert "Best level none; QL2 after fixing duplicates" in text
    assert "No level allows: 1.1 Duplicates 6 (needs 0). With that fixed, it reaches QL2. QL1 is" in text


def test_changes_come_by_kind_with_both_values():
    text = prose(changed_result(), show_all=True)
    assert (
        "Since 2025-06-01 09:30 UTC: 1 newly failing, 1 still failing, 1 no longer judged, 1 fixed." in text
    )
    assert "Newly failing - alpha ql1, 1.1: Title of density. Was 3 m (pass), now 1 m." in text
    assert "Still failing - alpha ql1, 1.1: Title of voids. Unchanged: 2." in text
    assert "Title of vva. Was 0.4 m, now not checked." in text
    assert "Fixed - alpha ql1, 1.1: Title of interswath. Was 0.11 m, now 0.02 m." in text


@pytest.mark.parametrize(
    ("names", "short"),
    [
        (["a_1.laz", "a_2.laz"], ["a_1.laz", "a_2.laz"]),
        ([f"BC_Demo_20240416_NAD83CSRS_E{e}_CLASS.laz" for e in (5390, 5391)], ["*E5390*", "*E5391*"]),
        ([f"{folder}/BC_Demo_20240416_NAD83CSRS_E5390.laz" for folder in "ab"], ["a*", "b*"]),
    ],
)
def test_long_tile_names_keep_what_tells_them_apart(names, short):
    files = [PointFile.model_construct(name=name) for name in names]
    assert list(short_names(Result.model_construct(files=files)).values()) == short
