"""What is said of the run as a whole."""

from rich.text import Text

from ...specs.result import Result, StandardResult
from ...specs.ruleset import Category
from ...specs.verdicts import Outcome
from .. import actions, outcome_basis, outcome_words, phrases, queries
from ..console import Printer
from ..queries import Status
from . import verdicts

_MAX_SUBJECTS = 3
_CHANGE_STYLES = {"newly failing": "bold red", "still failing": "red", "mended": "green"}


def outcomes(printer: Printer, result: Result) -> None:
    """Print each standard's outcome, and what it rests on."""
    printer.paragraph((result.name, "bold"))
    printer.paragraph(phrases.scope(result))
    printer.console.print()
    label_width = max((len(standard.label) for standard in result.standards), default=0)
    outcome_width = max((len(standard.outcome) for standard in result.standards), default=0)
    for standard in result.standards:
        counts = phrases.tally(standard, without=Status.NOT_APPLICABLE)
        lead = standard.outcome.upper().ljust(outcome_width + 1), verdicts.OUTCOME_STYLES[standard.outcome]
        printer.paragraph((standard.label.ljust(label_width + 1), "bold"), counts, lead=lead)
        for heading, words in outcome_basis.lines(standard).items():
            printer.paragraph(f"{heading}: {words}.", lead=" " * (outcome_width + 1))


def categories(printer: Printer, result: Result) -> None:
    """Print the outcome of each category, and the best quality level."""
    rows: list[list[str | Text]] = []
    for category, name in outcome_words.CATEGORY_NAMES.items():
        if any(category in standard.categories for standard in result.standards):
            cells = [_category_cell(printer, standard, category) for standard in result.standards]
            rows.append([name, *cells])
    if any(map(outcome_words.has_levels, result.standards)):
        rows.insert(1, ["Best level", *map(_best_level, result.standards)])
    if rows:
        printer.console.print()
        labels = [queries.short_label(result, standard) for standard in result.standards]
        printer.abreast(["", *labels], rows)


def _best_level(standard: StandardResult) -> str:
    return outcome_words.level_name(standard) if outcome_words.has_levels(standard) else "-"


def _category_cell(printer: Printer, standard: StandardResult, category: Category) -> Text:
    if category not in standard.categories:
        return printer.text("-")
    outcome, words = (
        standard.categories[category],
        outcome_words.category_words(standard, category, _MAX_SUBJECTS),
    )
    if outcome is Outcome.FAILS:
        return printer.text(verdicts.of_status(Status.FAIL), f" {words}")
    return printer.text((words, "green" if outcome is Outcome.CONFORMS else ""))


def levels(printer: Printer, result: Result) -> None:
    """Print the level that each standard reaches, and what blocks the next."""
    graded = [standard for standard in result.standards if outcome_words.has_levels(standard)]
    if graded:
        printer.heading("Best quality level, whatever the format and paperwork")
    names = [
        queries.short_label(result, standard).removesuffix(f" {standard.profile}") for standard in graded
    ]
    # Two profiles of one standard share their levels.
    for name, words in dict.fromkeys(zip(names, map(outcome_words.level_words, graded), strict=True)):
        printer.paragraph(words, lead=(f"  {name:<{max(map(len, names))}}  ", "bold"))


def changes(printer: Printer, result: Result) -> None:
    """Print what has changed since the earlier result."""
    if not result.comparison:
        return
    printer.heading(outcome_words.since(result))
    if defects := actions.defect_changes(result):
        printer.paragraph(defects, lead="  ")
    labels = {standard.label: queries.short_label(result, standard) for standard in result.standards}
    for kind, found in queries.changes(result).items():
        printer.paragraph((outcome_words.change_name(kind), _CHANGE_STYLES.get(kind, "yellow")), lead="  ")
        for change in found:
            name = f"{labels[change.standard]}, {phrases.main_clause(change)}: {change.title.rstrip('.')}. "
            printer.paragraph(name, outcome_words.change_words(change), lead="    - ")


def missing_inputs(printer: Printer, result: Result, most: int | None, lines: int | None = None) -> None:
    """Print at most `most` missing inputs. With `lines`, each is cut short and attestations are left out."""
    wants = [(want.count, want.supply) for want in queries.missing_inputs(result)]
    if most and len(wants) > most:
        wants[most - 1 :] = [(sum(count for count, _ in wants[most - 1 :]), "Other inputs and declarations.")]
    if not lines and (reviews := sum(len(queries.to_attest(standard)) for standard in result.standards)):
        wants.append((reviews, phrases.ATTEST))
    if wants:
        printer.heading("Missing inputs")
    for count, words in wants:
        printer.paragraph(words, lead=f"{count:>5} {'rule' if count == 1 else 'rules':<7}", most=lines)


def notes(printer: Printer, result: Result, most: int | None = None, lines: int | None = None) -> None:
    """Print at most `most` notes on the run, each in at most `lines` lines."""
    shown = result.notes[:most]
    if shown:
        printer.heading("Notes" if shown == result.notes else f"Notes, {len(shown)} of {len(result.notes)}")
    for note in shown:
        printer.paragraph(note, lead="  - ", most=lines)
