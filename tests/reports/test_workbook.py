import io
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lidarcheck.reports.workbook import render
from lidarcheck.specs.evidence import Column, EvidenceGrid, EvidenceTable, Total
from lidarcheck.specs.measurement import Figure, Place
from tests.reports.results import (
    SUPPLY_DEM,
    changed_result,
    figure,
    finding,
    full_result,
    full_standard,
    graded_standard,
    residuals,
    result,
    standard,
    tile,
)


def opened(outcome):
    return openpyxl.load_workbook(io.BytesIO(render(outcome)))


@pytest.fixture(scope="module")
def book():
    return opened(full_result())


def records(sheet):
    """The rows of the sheet's filterable table, as cells by header."""
    header, *rows = sheet[sheet.auto_filter.ref]
    return [{name.value: cell for name, cell in zip(header, row, strict=True)} for row in rows]


def values(row):
    return [cell.value for cell in row if cell.value is not None]


def words(sheet):
    return "\n".join(str(value) for row in sheet.rows for value in values(row))


def followed(book, cell):
    name, place = cell.hyperlink.location.split("!")
    sheet = book[name.strip("'")]
    return values(sheet[sheet[place].row])


def test_sheets_come_in_reading_order(book):
    matrices = ["alpha ql1", "alpha ql2", "beta ql1"]
    assert book.sheetnames == [
        "Summary",
        "To do",
        *matrices,
        "Side by side",
        "Places",
        "Checkpoints",
        "Files",
        "Provenance",
    ]


def test_the_summary_gives_outcome_failures_and_what_is_awaited(book):
    rows = [values(row) for row in book["Summary"].rows]
    assert ["beta@1.0:ql1", "FAILS", "Alpha guideline", 1, 1, 1, 51, 18, 1, 24, 0, 3] in rows
    assert ["beta@1.0:ql1", "Pass", "6.2: Title of nva-rmse", "at most 0.15 m", 0.1, "rmse_z = 0.15"] in rows
    text = words(book["Summary"])
    for expected in (
        "Rivière Noire 2025",
        "2025-06-01 09:30 UTC",
        "Found 0.113 m; required: at most 0.08 m.",
        "Adjust.",
        "Waived by Contract manager",
        "rmse_z = 0.15 m (standard: 0.1 m)",
        SUPPLY_DEM,
        "150 (150 mandatory)",
        "The tiles state no geoid.",
        "A mandatory (shall) rule is not met.",
    ):
        assert expected in text


def test_a_failure_in_the_summary_links_to_its_row(book):
    cell = next(row[0] for row in book["Summary"].rows if "6.4: Title of interswath" in values(row))
    assert followed(book, cell)[:4] == ["6.4", "Title of interswath", "shall", "Fail"]


def test_a_standards_sheet_holds_every_rule_in_order_with_verdicts_in_words(book):
    rows = records(book["alpha ql1"])
    assert [row["Rule ID"].value for row in rows] == [item.rule for item in full_standard().findings]
    verdicts = {row["Verdict"].value: row["Verdict"].fill.fgColor.rgb for row in rows}
    assert {"Pass", "Fail", "Advice", "Review", "Not checked", "Waived", "Error"} < set(verdicts)
    assert len(set(verdicts.values())) == 8


def test_numbers_are_unrounded_numbers_that_show_their_unit_and_source(book):
    density, nva, horizontal = records(book["alpha ql1"])[:3]
    assert (density["Value"].value, density["Value"].number_format) == (10.4137, '0.00" pulses/m²"')
    assert (nva["Limit"].value, nva["Limit"].number_format.split(";")[0]) == (0.15, '"contract ≤ "0.00" m"')
    assert horizontal["Value"].number_format.startswith('"declared "')


def test_a_near_miss_shows_the_digits_that_set_it_apart():
    (row,) = records(opened(result(standard(figure("vva", "fail", 0.300004, 0.3))))["alpha ql1"])
    assert row["Value"].number_format == '0.000000" m"'


def test_topics_line_up_and_a_standard_without_the_rule_says_so():
    first = standard(figure("vva", "pass", 0.2, 0.3), figure("density", "pass", 9, 2))
    sheet = opened(result(first, standard(figure("density", "fail", 7, 8), id="beta")))["Side by side"]
    assert [values(row) for row in sheet[sheet.auto_filter.ref][1:]] == [
        ["VVA", "quality", "Pass", 0.2, 0.3, "1.1", "No rule"],
        ["Density", "quality", "Pass", 9, 2, "1.1", "Fail", 7, 8, "1.1"],
    ]


def test_tables_of_one_title_share_a_sheet_and_findings_link_to_their_own(book):
    assert followed(book, records(book["alpha ql2"])[1]["Detail"]) == [1, "007", 500100.125, -0.031]
    assert followed(book, records(book["beta ql1"])[1]["Detail"]) == [2, "007", 500100.125, 0.044]
    assert "Method 2 (beta@1.0:ql1): Nearest point. 12 more rows left out" in words(book["Checkpoints"])


def test_many_methods_do_not_crowd_the_frozen_rows():
    tables = {f"k{n}": residuals(f"Way {n}", ["a", 1, 2], title="Gaps", left_out=1) for n in range(9)}
    sheet = opened(result(standard(finding()), evidence=tables))["Gaps"]
    assert sheet.freeze_panes == "A4"
    assert "9 more rows left out" in sheet["A2"].value
    assert "Method 9: Way 8." in words(sheet)


def test_a_finding_that_names_a_file_links_to_it():
    failure = finding(verdict="fail", places=[Place(name="b.laz")])
    book = opened(result(standard(failure), files=[tile("a.laz"), tile("b.laz", unreadable="Cut short.")]))
    assert followed(book, records(book["alpha ql1"])[0]["Detail 2"])[:2] == ["b.laz", "Unreadable"]


def test_provenance_traces_the_run(book):
    rows = [values(row) for row in book["Provenance"].rows]
    assert ["alpha@1.0:ql1", "Alpha guideline", 2, "none", "ab" * 32] in rows
    assert ["checkpoints", "survey/points.csv", "ef" * 32] in rows
    assert ["lidarcheck", "0.1.0"] in rows
    assert ["beta@1.0:ql1", "rmse_z", 0.15, "m", 0.1, "contract"] in rows


def test_sheets_with_nothing_to_show_are_left_out():
    grid = EvidenceGrid(title="Density", method="Count", unit="count", cell=20, packed="")
    evidence = {"grid": grid, "voids": residuals("None found", title="Voids")}
    bare = result(standard(finding(evidence=list(evidence))), mode="evaluate", evidence=evidence)
    assert opened(bare).sheetnames == ["Summary", "alpha ql1", "Provenance"]


def test_a_check_without_checkpoints_says_so():
    wanting = finding(verdict="not-checked", metric="accuracy.rmse", supply="Give them with --checkpoints.")
    text = words(opened(result(standard(wanting)))["Checkpoints"])
    assert "used no checkpoints" in text
    assert "--checkpoints" in text


def test_sheet_names_are_legal_and_unique():
    long = standard(finding(), profile="ql1+city-mapping+flood-high+corridor")
    titles = ("summary", "'a/b[c]:*?\\'", "History")
    evidence = {title: residuals("Any", ["a", 1, 2], title=title) for title in titles}
    names = opened(result(long, long, mode="evaluate", evidence=evidence)).sheetnames
    assert names[1:3] == ["alpha ql1+city-mapping+flood-hi", "alpha ql1+city-mapping+floo (2)"]
    assert names[3:6] == ["summary (2)", "a b c", "History (2)"]


def test_every_sheet_prints_one_page_wide_and_tables_keep_their_header(book):
    for sheet in book:
        assert (sheet.page_setup.orientation, sheet.page_setup.fitToHeight) == ("landscape", 0)
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        assert sheet.oddFooter.right.text == "Page &P of &N"
    for sheet in book.worksheets[1:-1]:
        header = sheet[sheet.auto_filter.ref][0][0].row
        assert sheet.freeze_panes == f"A{header + 1}"
        assert sheet.print_title_rows.endswith(f":${header}")


def test_a_long_list_of_failures_has_its_header_on_every_page():
    sheet = opened(result(standard(*(finding(f"r{n}", "fail") for n in range(80)))))["Summary"]
    tops = [values(sheet[page_break.id + 1]) for page_break in sheet.row_breaks.brk]
    assert tops[:2] == [["Standard", "Verdict", "Rule", "Finding", "Detail"]] * 2


def test_a_row_grows_with_its_text_up_to_excels_limit():
    rules = [finding(f"r{count}", reason="some words " * count) for count in (1, 40, 2000)]
    sheet = opened(result(standard(*rules)))["alpha ql1"]
    short, long, endless = (sheet.row_dimensions[row["Finding"].row].height for row in records(sheet))
    # 'some words ' is 55.6 points wide in Arial 10, so four of them fill a line of 52 units.
    assert short < 20 < 9 * 12.75 < long < 13 * 12.75
    assert endless == 409


def file_cells(*names):
    sheet = opened(result(standard(), files=[tile(name) for name in names]))["Files"]
    return [row["File"] for row in records(sheet)]


def test_text_stays_text():
    names = ["=1+1", "+a.laz", "-a.laz", "@a.laz", "#N/A", "007", "TRUE", "नदी.laz", "t_x0450_y5400.laz"]
    cells = file_cells(*names)
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in names]
    assert [bool(cell.quotePrefix) for cell in cells[:5]] == [True] * 4 + [False]


def test_a_name_that_excel_would_read_as_an_escape_is_never_stored_in_one_piece():
    content = render(result(standard(), files=[tile("t_x0450_y5400.laz")]))
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        assert not any(b"_x0450_" in archive.read(name) for name in archive.namelist())


def test_what_a_cell_cannot_hold_is_spelt_out_or_cut():
    odd, long = (cell.value for cell in file_cells("a\x00\x1b\udce9\uffff.laz", "😀" * 20_000))
    assert odd == r"a\x00\x1b\xe9\uffff.laz"
    assert len(long.encode("utf-16-le")) // 2 <= 32_767
    assert long.endswith("see result.json]")


@settings(max_examples=8)
@given(st.text(st.characters(max_codepoint=0xFF) | st.sampled_from("&'=\udc80\ud800\ufffe😀"), max_size=40))
def test_any_text_anywhere_gives_a_workbook_that_opens_and_has_no_formula(text):
    rule = finding(text, "fail", title=text, topic=text, measured=text, reason=text, evidence=["key"])
    book = opened(
        result(
            standard(rule, id=text, title=text),
            standard(rule),
            name=text,
            notes=[text],
            files=[tile(text)],
            evidence={"key": residuals(text, [text, 1, 2], title=text)},
        )
    )
    assert {cell.data_type for sheet in book for row in sheet.rows for cell in row} <= {"s", "n"}


def test_a_failure_links_to_a_row_for_each_of_its_places(book):
    row = next(row for row in book["Summary"].rows if "6.4: Title of interswath" in values(row))
    assert followed(book, row[-1]) == [
        "alpha ql1",
        "6.4",
        "Interswath",
        "Fail",
        "swaths 0 and 1",
        0.113,
        0.08,
    ]
    assert [row["Place"].value for row in records(book["Places"])][4:6] == [
        "swaths 4 and 5",
        "And 7 more places",
    ]


def test_the_summary_keeps_quality_apart_from_format_and_gives_the_level():
    rows = [values(row) for row in opened(result(graded_standard()))["Summary"].rows]
    assert ["alpha@1.0:ql2", "Conforms: 1 pass", "Fails: LAS version"] in rows
    kept = "Reaches QL2. QL1 is blocked by: 7.1 NVA RMSEz 0.07 m (needs ≤0.05 m)."
    assert ["alpha@1.0:ql2", "QL2", kept] in rows


def test_a_close_pass_says_so_in_words():
    book = opened(result(standard(figure("vva", "pass", 0.29, 0.3, close=True), figure("x", "pass", 1, 9))))
    assert [row["Verdict"].value for row in records(book["alpha ql1"])] == ["Pass (close)", "Pass"]
    assert "Passes close to their limit" in words(book["Summary"])


def test_changes_have_a_sheet_with_both_values_as_numbers():
    book = opened(changed_result())
    rows = records(book["Changes"])
    assert [[row[name].value for name in ("Change", "Value before", "Value now")] for row in rows] == [
        ["Newly failing", 3, 1],
        ["Still failing", 2, 2],
        ["No longer judged", 0.4, None],
        ["Fixed", 0.11, 0.02],
    ]
    assert followed(book, rows[3]["Standard"])[1] == "Title of interswath"
    assert "1 fixed" in words(book["Summary"])


def test_any_standard_gets_a_form_from_evidence_with_groups_and_totals():
    columns = [Column(name="id"), *(Column(name=axis, unit="m", group="Residual") for axis in "xz")]
    totals = [Total(name="Number", values=[0, 1]), Total(name="Mean", values=[None, 0.02])]
    form = EvidenceTable(title="Form", method="Any", columns=columns, rows=[["a", None, 0.02]], totals=totals)
    sheet = opened(result(standard(finding(clause="Annex C", evidence=["k"])), evidence={"k": form}))["Form"]
    assert [[cell.value for cell in row[:3]] for row in sheet.rows if values(row)] == [
        ["Form: alpha@1.0:ql1, Annex C", None, None],
        ["Any.", None, None],
        [None, "Residual", None],
        ["Id", "X (m)", "Z (m)"],
        ["a", None, 0.02],
        ["Number", 0, 1],
        ["Mean", None, 0.02],
    ]
    assert len(records(sheet)) == 1


def charted(outcome):
    """Each chart's series by name, read through the ranges that the chart itself refers to."""
    book = opened(outcome)

    def cells(reference):
        found = book["Chart data"][reference.split("!")[1].replace("$", "")]
        return [row[0].value for row in found] if isinstance(found, tuple) else found.value

    return [
        {cells(s.tx.strRef.f): cells(s.val.numRef.f) for part in chart._charts for s in part.series}
        for chart in book["Charts"]._charts
    ]


def test_swath_pairs_are_charted_against_their_limit():
    columns = [Column(name="Pair"), Column(name="RMSD", unit="m")]
    pairs = EvidenceTable(title="Swath pairs", method="Any", columns=columns, rows=[["a", 0.02], ["b", 0.11]])
    cited = {"metric": "interswath.rmsd", "evidence": ["k"], "places": [Place(name="b")]}
    outcome = result(standard(figure("interswath", "fail", 0.11, 0.08, **cited)), evidence={"k": pairs})
    assert charted(outcome) == [
        {"RMSD": [0.02, None], "Past the limit": [None, 0.11], "Limit 0.08": [0.08] * 2}
    ]


def test_a_chart_of_many_checkpoints_keeps_the_largest_residuals():
    rows = [[f"p{n}", (-1) ** n * n / 1000] for n in range(300)]
    columns = [Column(name="Checkpoint"), Column(name="Residual", unit="m")]
    table = EvidenceTable(title="Checkpoints", method="Any", columns=columns, rows=rows)
    outcome = result(standard(figure("vva", "pass", 0.2, 0.3, evidence=["k"])), evidence={"k": table})
    assert charted(outcome) == [{"Residual": [residual for _, residual in rows[-30:]]}]


def test_the_density_histogram_counts_every_cell_on_its_side_of_the_target():
    densities = [0, 2.09, 2.1, 2.11, 5, 400]
    grid = EvidenceGrid.from_cells(
        range(6), [0] * 6, densities, title="Density", method="Any", unit="points/m2", cell=20
    )
    rule = finding(evidence=["k"], figures=[Figure(name="density to reach", value=2.1)])
    (series,) = charted(result(standard(rule), evidence={"k": grid}))
    counts = {name: sum(bars) for name, bars in series.items()}
    assert counts == {"At least 2.1 points/m²": 4, "Below 2.1 points/m²": 2}


def test_the_worst_files_come_first_and_each_keeps_to_one_line():
    rules = [f"alpha.rule-{n}" for n in range(30)]
    files = [tile("sound.laz"), tile("bad.laz", failed_rules=rules), tile("cut.laz", unreadable="Cut.")]
    sheet = opened(result(standard(), files=files))["Files"]
    rows = records(sheet)
    assert [(row["State"].value, row["Failures"].value) for row in rows] == [
        ("Unreadable", 0),
        ("Fails", 30),
        ("Read", 0),
    ]
    assert rows[1]["Failed rules"].value == ", ".join(rules)
    assert sheet.row_dimensions[rows[1]["File"].row].height < 20
