import io
import re
import shutil
import subprocess
from pathlib import Path

import pymupdf_fonts
import pytest
import uharfbuzz
from pypdf import PdfReader

from lidarcheck.reports import output, pdf
from lidarcheck.reports.pdf import fonts, pages, shaping, typesetting
from tests.reports.defect_cases import close_view, decision, defect
from tests.reports.evidence_cases import HOSTILE, surveyed, table
from tests.reports.results import figure, finding, full_result, full_standard, result, standard, tile


def read(made):
    return PdfReader(io.BytesIO(pdf.render(made)))


def text_of(reader):
    return " ".join(" ".join(page.extract_text() for page in reader.pages).split())


def first_page(made):
    return " ".join(read(made).pages[0].extract_text().split())


@pytest.fixture
def font_folders(monkeypatch):
    """Sets the folders that stand for the system's."""

    def use(*folders):
        monkeypatch.setattr(fonts, "folders", lambda: folders)
        forget()

    def forget():
        for cached in (fonts.face_for, fonts._on_system, fonts._installed, shaping.shaped, typesetting.width):
            cached.cache_clear()

    yield use
    forget()


@pytest.fixture
def noto(font_folders):
    folder = Path("/usr/share/fonts/truetype/noto")
    if not (folder / "NotoSansTamil-Bold.ttf").exists():
        pytest.skip("The Noto fonts are not installed (apt-get install fonts-noto-core)")
    font_folders(folder)
    return folder


@pytest.fixture(scope="module")
def report():
    return read(surveyed())


def test_it_has_the_parts_that_a_quality_assessment_report_needs(report):
    titles = [re.sub(r"^(\d+|Annex .) +", "", entry.title) for entry in report.outline]
    assert titles[:4] == ["Summary and sign-off", "Outcome", "What to do", "Failures"]
    needed = {"Altimetric accuracy", "Planimetric accuracy", "Relative accuracy", "Spacing and density"}
    assert needed | {"Voids and coverage", "Accuracy statement", "Matrix of all rules"} <= set(titles)
    for words in ("Figure 10.", "Approved by", "Signature", "Tested: 0.0875 m; required: at most 0.1 m."):
        assert words in text_of(report)


def test_the_contents_give_the_page_of_each_heading(report):
    front = " ".join(report.pages[1].extract_text().split())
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


def harfbuzz_glyphs(word, font):
    buffer = uharfbuzz.Buffer()
    buffer.add_str(word)
    buffer.guess_segment_properties()
    uharfbuzz.shape(uharfbuzz.Font(uharfbuzz.Face(font)), buffer)
    return [info.codepoint for info in buffer.glyph_infos]


def printed_glyphs(word):
    """Of a title that holds the word, from left to right."""
    text = read(result(standard(), name=f"lot_{word}_end")).pages[0].extract_text
    pieces = []
    text(visitor_text=lambda piece, *_: pieces.append(piece))
    printed = "".join(re.search(r"lot_(.*?)_end", "".join(pieces), re.DOTALL)[1].split())
    return [fonts.face_for(word, True).embedded.face.charToGlyph[ord(letter)] for letter in printed]


@pytest.mark.parametrize("word", ["दिल्ली", "क्षेत्र", "सर्वेक्षण"])
def test_hindi_is_printed_in_the_glyphs_and_order_that_harfbuzz_gives(word, font_folders):
    font_folders()
    assert printed_glyphs(word) == harfbuzz_glyphs(word, pymupdf_fonts.myfont("figbo"))


NAMES = {
    "Tamil": "கோயம்புத்தூர்",
    "Bengali": "কৃষ্ণনগর",
    "Telugu": "తెలంగాణ",
    "Kannada": "ಕರ್ನಾಟಕ",
    "Malayalam": "കേരളം",
    "Gujarati": "ગુજરાત",
    "Gurmukhi": "ਪਟਿਆਲਾ",
    "Oriya": "ଓଡ଼ିଶା",
    "Ol Chiki": "ᱥᱟᱱᱛᱟᱲᱤ",
    "Meetei Mayek": "ꯃꯤꯇꯩ",
    "Canadian Aboriginal": "ᐃᖃᓗᐃᑦ",
}
URDU = "سری نگر ٹیلہ"


@pytest.mark.parametrize("script", NAMES)
def test_other_scripts_are_shaped_in_a_font_of_the_system(script, noto):
    font = (noto / f"NotoSans{script.replace(' ', '')}-Bold.ttf").read_bytes()
    assert printed_glyphs(NAMES[script]) == harfbuzz_glyphs(NAMES[script], font)


def test_names_in_every_script_can_be_searched_for(noto):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed (apt-get install poppler-utils)")
    names = [*NAMES.values(), URDU, "सर्वेक्षण", "xʷməθkʷ"]
    made = result(standard(), files=[tile(name) for name in names])
    text = subprocess.run(["pdftotext", "-", "-"], input=pdf.render(made), capture_output=True, check=True)
    assert [name for name in names if name not in text.stdout.decode()] == []
    assert b"Install" not in text.stdout


def test_urdu_runs_leftward_and_its_numbers_and_brackets_read_rightly():
    first, second, third = URDU.split()
    seen = "".join(run for run, _ in shaping.runs_as_seen(f"Lot {first} {second} ({third} 12.5) east"))
    assert seen == f"Lot (12.5 {third}) {second} {first} east"


def test_without_a_font_the_letters_are_spelt_out_and_the_first_page_names_the_font(font_folders, tmp_path):
    (tmp_path / "NotoSansTamil-Regular.ttf").write_bytes(b"damaged")
    (tmp_path / "gone.ttf").mkdir()
    font_folders(tmp_path, tmp_path / "absent")
    text = first_page(result(standard(), name=f"க {URDU}", files=[tile(NAMES["Canadian Aboriginal"])]))
    assert "\\u0b95" in text
    assert "Install Noto Sans Canadian Aboriginal, Noto Sans Tamil, then" in text


def test_the_first_page_stands_alone():
    voids = figure("voids", "fail", 1, 0, "count", metric="voids.count")
    defects = [
        defect(1, files=["a.laz"]),
        defect(2, verdict="review"),
        defect(3, decision=decision(3, "waive")),
    ]
    made = result(full_standard(), standard(voids, id="beta"), files=[tile("a.laz")], defects=defects)
    text = first_page(made)
    for words in (
        "Fails At least one mandatory",
        "beta@1.0:ql1",
        "1 point file, 1,200,000 points",
        "NVA RMSEz 0.1188 m",
        "non-vegetated vertical accuracy",
        "rmse_z = 0.15 m (standard: 0.1 m)",
        "Waived alpha ql1: VVA",
        "3 defects: 1 waived, 2 without a decision.",
        "Fly again Voids (1 tile; beta): 1 ",
        "Decide 1 place",
        "18 mandatory rules not checked",
        "Approved by",
    ):
        assert words in text
    assert "RMSEr" not in text, "a declared value is not among those measured"


def test_the_signatures_stay_on_the_first_page_however_much_there_is_to_say():
    standards = [full_standard(profile=f"ql{n}", outcome="incomplete") for n in range(9)]
    made = result(*standards, standard(id="worst"), name="Name " * 200, notes=["A long note. " * 40] * 30)
    text = first_page(made)
    assert all(words in text for words in ("worst@1.0", "more standard", "What must be done", "Approved by"))


def test_the_worst_defects_are_listed_and_so_is_every_decision():
    defects = [defect(n, view=close_view()) for n in range(1, 6)] + [defect(n) for n in range(6, 60)]
    defects.append(defect(60, verdict="review", decision=decision(60, "accept", note=HOSTILE)))
    reader = read(result(standard(), defects=defects, lapsed_decisions=[decision(99, "waive")]))
    text = text_of(reader)
    assert [int(n) for n in re.findall(r"void-(\d+)-id", text)] == [*range(1, 16), 60, 99]
    assert "Accepted A. Buyer, 2025-06-02" in text
    assert "<b>&amp;" in text
    assert "Not listed here: 44 more" in text
    assert re.findall(r"No\. (\d), 60 m across", text) == list("1234")


def test_a_defect_gives_its_kind_cause_and_area_once():
    told = defect(1, name="Void 1", cause="perhaps water", note="144 m²: perhaps water")
    text = text_of(read(result(standard(), defects=[told, defect(2, name="Swath 7", cause="cloud")])))
    assert "1 Void 1 144 m²: perhaps water. Under alpha, beta, gamma. 500001 E 5400000 N void-1" in text
    assert "Voids: Swath 7 Likely cause: cloud. Under alpha, beta, gamma. 500002 E 5400000 N, 144 m²" in text


def test_three_standards_that_agree_add_only_their_matrices():
    one = surveyed()
    three = [one.standards[0].model_copy(update={"id": name}) for name in ("alpha", "beta", "gamma")]
    texts = [text_of(read(made)) for made in (one, one.model_copy(update={"standards": three}))]
    alone, together = (text.rpartition("Matrix of all rules")[0] for text in texts)
    for words in ("0.0875 m", "0.11 m", "Title of voids", "Density map", "Fly again"):
        assert together.count(words) == alone.count(words) > 0


def test_another_partys_text_stays_text():
    text = text_of(read(surveyed(HOSTILE, name=HOSTILE)))
    assert "<b>&amp; {{ 7*7 }} (\\) \\x1b\\xff" in text


def test_nothing_runs_off_the_page(monkeypatch):
    wide = table("Wide", [f"Column {n}" for n in range(30)], [[1_234_567 + n for n in range(30)]])
    wordy = finding(
        "wordy", "fail", title="x" * 3000, reason="word " * 3000, measured="y" * 900, evidence=["wide"]
    )
    spans = []
    write = typesetting.write

    def record(canvas, x, y, text, size, bold=False):
        spans.append((x + typesetting.width(text, size, bold), y))
        write(canvas, x, y, text, size, bold)

    monkeypatch.setattr(typesetting, "write", record)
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
