import io
import re

import pymupdf_fonts
import pytest
import uharfbuzz
from pypdf import PdfReader

from lidarcheck.reports import output, pdf
from lidarcheck.reports.pdf import lettering, pages
from tests.reports.evidence_cases import HOSTILE, surveyed, table
from tests.reports.results import finding, full_result, result, standard


def read(made):
    return PdfReader(io.BytesIO(pdf.render(made)))


def text_of(reader):
    return " ".join(" ".join(page.extract_text() for page in reader.pages).split())


@pytest.fixture(scope="module")
def report():
    return read(surveyed())


def test_it_has_the_parts_that_a_quality_assessment_report_needs(report):
    titles = [re.sub(r"^(\d+|Annex .) +", "", entry.title) for entry in report.outline]
    assert titles[:2] == ["Outcome", "Failures"]
    needed = {"Altimetric accuracy", "Planimetric accuracy", "Relative accuracy", "Spacing and density"}
    assert needed | {"Voids and coverage", "Accuracy statement", "Sign-off", "Matrix of all rules"} <= set(
        titles
    )
    for words in ("Figure 11.", "Approved by", "Signature", "Tested: 0.0875 m; required: at most 0.1 m."):
        assert words in text_of(report)


def test_the_contents_give_the_page_of_each_heading(report):
    front = " ".join(report.pages[0].extract_text().split())
    for entry in report.outline:
        title, index = " ".join(entry.title.split()), report.get_destination_page_number(entry)
        assert f"{title} {index + 1}" in front
        assert title in " ".join(report.pages[index].extract_text().split())


def test_every_font_is_embedded(report):
    fonts = [font.get_object() for page in report.pages for font in page["/Resources"]["/Font"].values()]
    assert fonts
    assert all("/FontFile2" in font["/FontDescriptor"] for font in fonts)


def test_the_matrix_accounts_for_every_rule():
    made = full_result()
    matrix = text_of(read(made)).rpartition("Matrix of all rules")[2]
    for rule in made.standards[0].findings:
        name = rule.title if rule.verdict != "not-applicable" else rule.rule.replace("-", " ").capitalize()
        assert len(re.findall(rf"{name}\b(?!-)", matrix)) == 3


def test_french_prints_as_it_is_spelt_even_from_decomposed_letters():
    assert "Rivière-à-l’Œuf, Île d’Orléans" in text_of(
        read(result(standard(), name="Rivie\u0300re-à-l’Œuf, Île d’Orléans"))
    )


@pytest.mark.parametrize("word", ["दिल्ली", "क्षेत्र", "सर्वेक्षण"])
def test_hindi_is_printed_in_the_glyphs_and_order_that_harfbuzz_gives(word):
    buffer = uharfbuzz.Buffer()
    buffer.add_str(word)
    buffer.guess_segment_properties()
    uharfbuzz.shape(uharfbuzz.Font(uharfbuzz.Face(pymupdf_fonts.myfont("figbo"))), buffer)
    wanted = [info.codepoint for info in buffer.glyph_infos]

    page = read(result(standard(), name=f"lot_{word}")).pages[0]
    printed = "".join(re.search(r"lot_(.*?)0 point", page.extract_text(), re.DOTALL)[1].split())
    glyphs = lettering.font(True).face.charToGlyph
    assert wanted != [glyphs[ord(letter)] for letter in word]
    assert [glyphs[ord(letter)] for letter in printed] == wanted
    assert word.encode("utf-16-be").hex().encode() in page.get_contents().get_data()


def test_a_script_that_the_font_lacks_is_spelt_out():
    assert "\\u0b95" in text_of(read(result(standard(), name="க")))


def test_another_partys_text_stays_text():
    text = text_of(read(surveyed(HOSTILE, name=HOSTILE)))
    assert "<b>&amp; {{ 7*7 }} (\\) \\x1b\\xff" in text


def test_nothing_runs_off_the_page(monkeypatch):
    wide = table("Wide", [f"Column {n}" for n in range(30)], [[1_234_567 + n for n in range(30)]])
    wordy = finding("wordy", "fail", title="x" * 3000, reason="word " * 3000, measured="y" * 900)
    spans = []
    write = lettering.write

    def record(canvas, x, y, text, size, bold=False):
        spans.append((x + lettering.width(text, size, bold), y))
        write(canvas, x, y, text, size, bold)

    monkeypatch.setattr(lettering, "write", record)
    standards = [standard(wordy, profile=f"ql{n}") for n in range(6)]
    text = text_of(read(result(*standards, name="N" * 400, evidence={"wide": wide})))
    assert max(right for right, _ in spans) <= pages.PAGE_WIDTH - pages.LEFT + 1
    assert min(y for _, y in spans) >= 30
    assert all(str(1_234_567 + n) in text for n in range(30))


def test_the_same_result_gives_the_same_file():
    assert pdf.render(surveyed()) == pdf.render(surveyed())


def test_both_pages_are_written_for_declared_figures_alone(tmp_path):
    written = output.write_reports(result(standard(finding()), mode="evaluate"), tmp_path, ["html", "pdf"])
    assert [path.name for path in written] == ["result.json", "report.html", "report.pdf"]
    assert "no point file was read" in text_of(PdfReader(written[2]))
    assert "no point file was read" in written[1].read_text(encoding="utf-8")
