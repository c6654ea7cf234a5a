import csv
import datetime
import io
import re
import subprocess
import sys
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lidarcheck.adapters.tables import find_header, read_table
from lidarcheck.specs.errors import InputError


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "table.csv"

    def read(content, **options):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_table(path, **options)

    return read


def workbook(edit=lambda part: part, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    with (
        zipfile.ZipFile(saved) as old,
        zipfile.ZipFile(edited := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, edit(old.read(name)) if name.endswith("sheet2.xml") else old.read(name))
    return edited.getvalue()


@given(
    rows=st.lists(
        st.tuples(
            st.text('abé 1,;"|', max_size=8).map(lambda text: f"P{text}x"),
            st.integers(-(10**10), 10**10),
            st.integers(10**7, 10**10),
        ),
        min_size=1,
        max_size=6,
    ),
    separator=st.sampled_from(",;\t|"),
    decimal=st.sampled_from(".,"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    titles=st.lists(st.sampled_from(["", "Survey of 2024", "Lac Noir, Québec"]), max_size=2),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_a_table_reads_back_however_it_was_saved(read, rows, separator, decimal, encoding, titles, quoting):
    writer = csv.writer(text := io.StringIO(), delimiter=separator, quoting=quoting)
    writer.writerows([*([title] for title in titles), ["name", "a", "b"]])
    writer.writerows(
        [name, *(f"{each / 1000:.3f}".replace(".", decimal) for each in pair)] for name, *pair in rows
    )
    table = read(text.getvalue().encode(encoding))
    body = find_header(table, {"name": ["name"], "a": ["a"]}).body()
    assert [(row.number, row.text(0), table.number(row, 1), table.number(row, 2)) for row in body] == [
        (number, name, a / 1000, b / 1000) for number, (name, a, b) in enumerate(rows, len(titles) + 2)
    ]


@pytest.mark.parametrize(
    "text",
    [
        "topic,value\nnva-rmse,0.07",
        "topic;value\nnva-rmse;0,07",
        "Figures, as declared\ntopic;value\nnva-rmse;0,07",
        "nva-rmse;0,07",
        "topic value\nnva-rmse 0,07",
        "sep=:\ntopic:value\nnva-rmse:0.07",
        'topic , value\n"nva-rmse" , "0,07"',
    ],
)
def test_two_columns_are_enough_to_find_the_separator(read, text):
    table = read(text)
    assert (table.rows[-1].text(0), table.number(table.rows[-1], 1)) == ("nva-rmse", 0.07)


@pytest.mark.parametrize(
    ("other", "text", "value"),
    [("7", "1.234", 1.234), ("0,5", "1,234", 1.234), ("9,876.5", "1,234", 1234), ("9.876,5", "1.234", 1234)],
)
def test_the_tables_other_numbers_settle_a_doubtful_mark(read, other, text, value):
    table = read(f"a;{other};{text}")
    assert table.number(table.rows[0], 2) == value


@pytest.mark.parametrize(("other", "text"), [("7", "1,234"), ("0.5", "1,234"), ("0,5", "1.234")])
def test_a_mark_that_stays_doubtful_is_refused(read, other, text):
    table = read(f"a;{other};{text}")
    with pytest.raises(InputError, match=r"row 1, column 3: .* could be"):
        table.number(table.rows[0], 2)


def test_rows_keep_their_numbers_past_blank_and_folded_rows(read):
    assert [row.number for row in read('a,b\n\n,\n"two\nlines",1\nc,2').rows] == [1, 4, 6]


@pytest.mark.parametrize("text", ['a,b\n1,"x\n2,y', 'a,b\n1,"\n2,3,4,5,"\n'])
def test_a_stray_quote_does_not_swallow_rows(read, text):
    with pytest.raises(InputError, match="row 2: a quotation mark"):
        read(text)


def test_headers_match_through_case_accents_units_and_cuts(read):
    table = read("Title\nÉLÉVATION (US ft);land_cover;northing_m;descriptio\n1;2;3;4")
    header = find_header(table, {"z": ["elevation"], "y": ["northing"], "text": ["description"], "x": ["x"]})
    assert [header.column(role) for role in ("z", "y", "text", "x")] == [0, 2, 3, None]
    assert [heading.unit for heading in header.headings] == ["us-ft", None, "m", None]
    assert [row.number for row in header.titles] == [1]


def test_a_workbook_with_a_wrong_sheet_size_loses_no_rows(read):
    day = datetime.date(2024, 5, 6)
    data = workbook(
        lambda part: re.sub(rb'<dimension ref="[^"]*"', b'<dimension ref="A1:A1"', part),
        Figures=[["a", 1], [], [True, day]],
    )
    assert [(row.number, row.cells) for row in read(data).rows] == [(1, ("a", 1.0)), (3, (True, day))]


def test_a_percentage_cell_is_given_as_it_shows(read):
    book = openpyxl.Workbook()
    book.active.cell(1, 1, 0.95).number_format = "0.0%"
    book.save(saved := io.BytesIO())
    assert read(saved.getvalue()).rows[0].cells == ("95%",)


def test_the_choice_of_a_sheet_is_told(read):
    data = workbook(One=[["a"]], Two=[["b"]])
    assert read(data).notes == ("Sheet 'One' of table.csv was read, and not 'Two'.",)
    assert read(data, sheet="two").rows[0].cells == ("b",)
    with pytest.raises(InputError, match=r"no sheet 'Three'.*One, Two"):
        read(data, sheet="Three")


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: " \n,,\n", "is empty"),
        (lambda: "a,1\n" * 100_001, "more than 100,000 rows"),
        (lambda: "a," * 2_000_001, "2,000,000 cells"),
        (lambda: b"\xd0\xcf\x11\xe0", "old XLS"),
        (lambda: workbook(A=[[1]])[:-40], "cannot be unzipped"),
        (lambda: workbook(lambda part: part[:-30], A=[[1]]), "not a readable XLSX"),
        (lambda: workbook(lambda part: b'<!DOCTYPE a [<!ENTITY b "c">]>' + part, A=[[1]]), "XML entities"),
        (lambda: workbook(lambda part: part + b" " * 100_000_000, A=[[1]]), "unpacks to more than 100 MB"),
        (
            lambda: workbook(lambda part: part.replace(b'r="1"', b'r="999999999"'), A=[[1]]),
            "more than 100,000",
        ),
    ],
)
def test_a_file_that_is_damaged_or_past_a_limit_is_refused(read, make, cause):
    with pytest.raises(InputError, match=cause):
        read(make())


def test_reading_a_text_table_loads_no_heavy_library(tmp_path):
    (path := tmp_path / "a.csv").write_text("a,1")
    code = (
        "import sys, pathlib; from lidarcheck.adapters.tables import read_table;"
        "read_table(pathlib.Path(sys.argv[1])); print({'numpy', 'openpyxl', 'pandas'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code, path], text=True).strip() == "set()"
