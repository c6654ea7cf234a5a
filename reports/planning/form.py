"""The form, with shaded cells to fill in and drop-downs."""

from collections.abc import Iterable

from openpyxl.utils import quote_sheetname
from openpyxl.worksheet.datavalidation import DataValidation

from ...specs import form as layout
from ...specs.form import Form, Question
from ...specs.planning import Requirement
from ...specs.verdicts import Basis
from ...specs.wording import sentences, show
from ..workbook.cells import CellStyle, Content, Entry, lines
from ..workbook.sheets import Book, Sheet
from . import words
from .workbook_parts import new_book

_BLANK = Entry(None, CellStyle(fill="FFF9E5"))
_BLANK_DATE = _BLANK.styled(number_format="yyyy-mm-dd")
_SPARE_ROWS = 15
_LONGEST_LIST = 255
_RULES = "Rules"
_GUIDE = {
    "How": "Fill in the shaded cells, and leave a row alone where you have nothing to say. Keep the sheets' "
    "names and headers. Then name this file under 'form' in the project file, and run the check.",
    layout.FIGURES.sheet: "Facts from the vendor that no file shows. Each is judged against its limit, and "
    "reported as declared.",
    layout.ATTESTATIONS.sheet: "A named person's word on a rule that is left to review. It cannot overrule a "
    "measurement, nor stand in for a missing input.",
    layout.WAIVERS.sheet: "Rules that the contract sets aside. They are reported as waived, never as passed, "
    "with the measured value, the name and the reason.",
}


def render(form: Form) -> bytes:
    """Return the bytes of the form's workbook."""
    book = new_book(sentences("Form", form.name and f"for {form.name}"))
    _write_about(book.add(layout.ABOUT.sheet), form)
    figures, attestations, waivers = (
        book.add(each.sheet) for each in (layout.FIGURES, layout.ATTESTATIONS, layout.WAIVERS)
    )
    rules = _write_rules(book.add(_RULES), form)
    _write_figures(book, figures, form)
    _write_attestations(book, attestations, form, rules)
    _write_waivers(book, waivers, rules)
    return book.content()


def _write_about(sheet: Sheet, form: Form) -> None:
    sheet.columns([22, 128])
    sheet.title(sentences("Declared values, attestations and waivers", form.name and f"for {form.name}"))
    sheet.row([])
    standards = (
        f"{s.label}: {sentences(s.title + '.', '; '.join(words.contract(s)))}" for s in form.standards
    )
    for label, text in {"Standards": lines(*standards), **_GUIDE}.items():
        sheet.row([Entry(label, CellStyle(bold=True)), text])
    sheet.row([Entry(layout.ABOUT.columns[0], CellStyle(bold=True)), Entry(layout.FORMAT)])


def _write_rules(sheet: Sheet, form: Form) -> str:
    """Gives the range of their keys, for the drop-downs."""
    sheet.columns([36, 20, 56, 10, 34])
    sheet.title("Rules, for look-up")
    rows = ((key, r.clause, r.title, r.obligation, words.demand(r)) for key, r in form.rules.items())
    first = sheet.table(("Rule", "Clause", "Requirement", "Force", "Limit"), rows)
    return f"{quote_sheetname(sheet.name)}!$A${first}:$A${max(first, sheet.rows)}"


def _write_figures(book: Book, sheet: Sheet, form: Form) -> None:
    key, value, unit = layout.FIGURES.columns
    sheet.columns([26, 60, 18, 10, 40])
    sheet.title("Declared figures")
    sheet.prose("Give each value in the unit beside it.")
    rows = ([q.key, q.about, _BLANK, _unit(q), ", ".join(q.clauses)] for q in form.questions)
    first = sheet.table((key, "What to declare", value, unit, "Asked by"), rows)
    for row, question in enumerate(form.questions, first):
        if choices := ["yes", "no"] if question.kind == "flag" else question.choices:
            _offer(book, sheet, f"C{row}", map(show, choices))
        elif question.kind == "number":
            rule = DataValidation(
                "decimal", "0", operator="greaterThanOrEqual", error="Give a number from 0."
            )
            _validate(book, sheet, f"C{row}", rule)


def _unit(question: Question) -> str | None:
    return None if question.unit in ("count", "ratio") else question.unit


def _write_attestations(book: Book, sheet: Sheet, form: Form, rules: str) -> None:
    key, *answers = layout.ATTESTATIONS.columns
    sheet.columns([30, 14, 9, 62, 9, 22, 13, 36])
    sheet.title("Attestations")
    sheet.prose(
        "Say whether each is met, who says so, when, and on which evidence. "
        "The empty rows at the end are for measured rules that a check left to review."
    )
    blanks: list[Content] = [_BLANK, _BLANK, _BLANK_DATE, _BLANK]
    attested = [(name, rule) for name, rule in form.rules.items() if rule.basis is Basis.ATTESTED]
    rows = [[name, rule.clause, rule.obligation, _statement(rule), *blanks] for name, rule in attested]
    rows += [[_BLANK, None, None, None, *blanks]] * _SPARE_ROWS
    first = sheet.table((key, "Clause", "Force", "What to confirm", *answers), rows)
    _offer(book, sheet, f"E{first}:E{sheet.rows}", ["yes", "no"])
    dates = DataValidation(
        "date", "32874", operator="greaterThanOrEqual", error="Give a date, as YYYY-MM-DD."
    )
    _validate(book, sheet, f"G{first}:G{sheet.rows}", dates)
    _offer_rules(book, sheet, f"A{first + len(attested)}:A{sheet.rows}", rules)


def _statement(rule: Requirement) -> str:
    return lines(f"{rule.title}.", rule.to_confirm, words.condition(rule))


def _write_waivers(book: Book, sheet: Sheet, rules: str) -> None:
    sheet.columns([38, 32, 80])
    sheet.title("Waivers")
    sheet.prose(f"Choose the rule (the sheet '{_RULES}' describes each), and say who waived it and why.")
    first = sheet.table(layout.WAIVERS.columns, [[_BLANK] * len(layout.WAIVERS.columns)] * _SPARE_ROWS)
    _offer_rules(book, sheet, f"A{first}:A{sheet.rows}", rules)


def _offer_rules(book: Book, sheet: Sheet, cells: str, rules: str) -> None:
    _validate(book, sheet, cells, DataValidation("list", rules, error="Choose a rule from the list."))


def _offer(book: Book, sheet: Sheet, cells: str, choices: Iterable[str]) -> None:
    """Excel's inline lists are short, and cannot hold a comma or a quote. Reading checks the value anyway."""
    items = list(choices)
    if len(joined := ",".join(items)) <= _LONGEST_LIST and not set("".join(items)) & set(',"'):
        _validate(book, sheet, cells, DataValidation("list", f'"{joined}"', error="Choose from the list."))


def _validate(book: Book, sheet: Sheet, cells: str, validation: DataValidation) -> None:
    validation.allowBlank = validation.showErrorMessage = True
    validation.add(cells)
    book.workbook[sheet.name].add_data_validation(validation)
