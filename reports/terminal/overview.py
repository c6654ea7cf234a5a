"""What is said of the run as a whole."""

from rich.text import Text

from ...specs.result import Result, StandardResult
from ...specs.ruleset import Category
from ...specs.verdicts import Outcome
from .. import actions, outcome_basis, outcome_words, phrases, queries
from ..console import Screen
from ..queries import Status
from . import verdicts

_MAX_SUBJECTS = 3
_CHANGE_STYLES = {"newly failing": "bold red", "still failing": "red", "mended": "green"}


def outcomes(screen: Screen, result: Result) -> None:
    screen.paragraph((result.name, "bold"))
    screen.paragraph(phrases.scope(result))
    screen.console.print()
    label_width = max((len(standard.label) for standard in result.standards), default=0)
    outcome_width = max((len(standard.outcome) for standard in result.standards), default=0)
    for standard in result.standards:
        counts = phrases.tally(standard, without=Status.NOT_APPLICABLE)
        lead = standard.outcome.upper().ljust(outcome_width + 1), verdicts.OUTCOME_STYLES[standard.outcome]
        screen.paragraph((standard.label.ljust(label_width + 1), "bold"), counts, lead=lead)
        for heading, words in outcome_basis.lines(standard).items():
            screen.paragraph(f"{heading}: {words}.", lead=" " * (outcome_width + 1))


def categories(screen: Screen, result: Result) -> None:
    rows: list[list[str | Text]] = [
        [name, *(_category_cell(screen, standard, category) for standard in result.standards)]
        for category, name in outcome_words.CATEGORY_NAMES.items()
        if any(category in standard.categories for standard in result.standards)
    ]
    if any(map(outcome_words.has_levels, result.standards)):
        names = [
            outcome_words.level_name(s) if outcome_words.has_levels(s) else "-" for s in result.standards
        ]
        rows.insert(1, ["Best level", *names])
    if rows:
        screen.console.print()
        labels = [queries.short_label(result, standard) for standard in result.standards]
        screen.abreast(["", *labels], rows)


def _category_cell(screen: Screen, standard: StandardResult, category: Category) -> Text:
    if category not in standard.categories:
        return screen.text("-")
    outcome, words = (
        standard.categories[category],
        outcome_words.category_words(standard, category, _MAX_SUBJECTS),
    )
    if outcome is Outcome.FAILS:
        return screen.text(verdicts.of_status(Status.FAIL), f" {words}")
    return screen.text((words, "green" if outcome is Outcome.CONFORMS else ""))


def levels(screen: Screen, result: Result) -> None:
    graded = [standard for standard in result.standards if outcome_words.has_levels(standard)]
    if graded:
        screen.heading("Best quality level, whatever the format and paperwork")
    names = [
        queries.short_label(result, standard).removesuffix(f" {standard.profile}") for standard in graded
    ]
    # Two profiles of one standard share their levels.
    for name, words in dict.fromkeys(zip(names, map(outcome_words.level_words, graded), strict=True)):
        screen.paragraph(words, lead=(f"  {name:<{max(map(len, names))}}  ", "bold"))


def changes(screen: Screen, result: Result) -> None:
    if not result.comparison:
        return
    screen.heading(outcome_words.since(result))
    if defects := actions.defect_changes(result):
        screen.paragraph(defects, lead="  ")
    labels = {standard.label: queries.short_label(result, standard) for standard in result.standards}
    for kind, found in queries.changes(result).items():
        screen.paragraph((outcome_words.change_name(kind), _CHANGE_STYLES.get(kind, "yellow")), lead="  ")
        for change in found:
            name = f"{labels[change.standard]}, {phrases.main_clause(change)}: {change.title.rstrip('.')}. "
            screen.paragraph(name, outcome_words.change_words(change), lead="    - ")


def missing_inputs(screen: Screen, result: Result, most: int | None, lines: int | None = None) -> None:
    """With `lines` for each it is brief, and leaves the attestations to another list."""
    wants = [(want.count, want.supply) for want in queries.wants(result)]
    if most and len(wants) > most:
        wants[most - 1 :] = [(sum(count for count, _ in wants[most - 1 :]), "Other inputs and declarations.")]
    if not lines and (reviews := sum(len(queries.to_attest(standard)) for standard in result.standards)):
        wants.append((reviews, phrases.ATTEST))
    if wants:
        screen.heading("Missing inputs")
    for count, words in wants:
        screen.paragraph(words, lead=f"{count:>5} {'rule' if count == 1 else 'rules':<7}", most=lines)


def notes(screen: Screen, result: Result, most: int | None = None, lines: int | None = None) -> None:
    shown = result.notes[:most]
    if shown:
        screen.heading("Notes" if shown == result.notes else f"Notes, {len(shown)} of {len(result.notes)}")
    for note in shown:
        screen.paragraph(note, lead="  - ", most=lines)
