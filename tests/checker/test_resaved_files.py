"""A project file, rule set, values file or form means the same however it was saved, and wherever it lies."""

import json
import shutil
import unicodedata
from pathlib import Path

import openpyxl
import pytest
import yaml

from lidarcheck.checker import evaluate
from lidarcheck.checker.projects import read_project
from lidarcheck.specs.errors import InputError

STORED = Path(__file__).parents[1] / "formats" / "1"
SAVINGS = {
    **{name: (name, str) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")},
    "windows line ends": ("utf-8", lambda text: text.replace("\n", "\r\n")),
    "old mac line ends": ("utf-8", lambda text: text.replace("\n", "\r")),
    "padded": ("utf-8", lambda text: "\n\n" + text.replace("\n", " \t\n\n")),
    "no last line end": ("utf-8", str.rstrip),
    "marked as a document": ("utf-8", lambda text: f"---\n{text}...\n"),
    "indented with no-break spaces": ("utf-8", lambda text: text.replace("\n  ", "\n\u00a0\u00a0")),
    "french colons": ("utf-8", lambda text: text.replace(": ", "\u00a0:\u00a0")),
    "json": ("utf-8", lambda text: json.dumps(yaml.safe_load(text), indent="\t", default=str)),
}


def judged(folder, figures="values.yaml"):
    result = evaluate(folder / figures, project=folder / "project.yaml")
    return result.name, result.standards


@pytest.fixture(scope="module")
def clean():
    return judged(STORED)


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(STORED, tmp_path / "Rivière Noire [2025] #1")


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


@pytest.mark.parametrize("saving", SAVINGS)
def test_yaml_files_may_be_saved_in_any_way(folder, clean, saving):
    encoding, change = SAVINGS[saving]
    for path in folder.glob("*.yaml"):
        path.write_bytes(change(path.read_text("utf-8")).encode(encoding))
    assert judged(folder) == clean


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Sujet;Valeur;Unité\r\ninterswath;7,5;cm\r\nversion;1,2;\r\n;;\r\n", "cp1252"),
        ("Vendor's figures\n\nTOPIC\tVALUE\nInterswath \t0.075\nversion\t1.2\n", "utf-16"),
        ('sep=,\n"unit","value","topic"\n"mm","75","interswath"\n"","1.2","version"', "utf-8-sig"),
        ("interswath,7.5 cm\nversion,1.2\n", "utf-8"),
    ],
)
def test_a_table_of_values_may_be_saved_in_any_way(folder, clean, text, encoding):
    (folder / "values.csv").write_bytes(text.encode(encoding))
    assert judged(folder, "values.csv") == clean


def test_a_figure_without_a_name_is_not_dropped(folder):
    (folder / "values.csv").write_text("topic,value\ninterswath,0.01\n,0.5\n")
    with pytest.raises(InputError, match="row 3, column 1: the value has no name"):
        judged(folder, "values.csv")


def test_a_form_may_be_retyped_and_rearranged(folder, clean):
    book = openpyxl.load_workbook(folder / "form.xlsx")
    retyped = {2.5: " 2,5 ", "yes": "Oui", "sample.sky": "SAMPLE.Sky ", "Evidence": "EVIDENCE"}
    for sheet in book.worksheets:
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.value in retyped):
            cell.value = retyped[cell.value]
        sheet.insert_rows(1, 2)
        sheet.insert_cols(1)
        sheet.move_range("B1:B99", cols=20)
        sheet.title = f"{sheet.title.upper()} "
    book.create_sheet("Notes", 0).append(["Sent on Monday"])
    book.save(folder / "form.xlsx")
    assert judged(folder) == clean


def test_paths_may_be_written_as_on_windows(folder, clean):
    (inner := folder / unicodedata.normalize("NFD", "Règles du contrat")).mkdir()
    for name in ("rules.yaml", "chapter.yaml", "form.xlsx"):
        (folder / name).rename(inner / name)
    edit(folder / "project.yaml", "[rules.yaml:coarse]", r".\Règles du contrat\Rules.YAML:coarse")
    edit(folder / "project.yaml", "form.xlsx", r"'règles du contrat\FORM.xlsx'")
    edit(inner / "rules.yaml", "[chapter.yaml]", r"['..\Règles du contrat\Chapter.yaml']")
    assert judged(folder) == clean


@pytest.mark.parametrize("path", [r"tiles\new", r"C:\Users\tiles", r"tiles\01"])
def test_a_windows_path_in_double_quotes_is_explained(folder, path):
    edit(folder / "project.yaml", "[tiles]", f'"{path}"')
    with pytest.raises(InputError, match=r"project\.yaml, line 4: .*Windows path in single quotes"):
        read_project(folder / "project.yaml")
