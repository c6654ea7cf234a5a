"""The first page. It stands alone: the outcome, what it rests on, what must be done, and the signatures."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import PureWindowsPath

from ...specs.result import Result, StandardResult
from ...specs.verdicts import Basis, Outcome
from ...specs.wording import counted, listed, sentences
from .. import actions, assessment, outcome_basis, outcome_words, phrases, queries
from ..assessment import todo
from ..assessment.blocks import TONES, Cell, Table, lines, outcome_cell, texts
from ..assessment.shared_findings import said_once
from ..figures.colours import MUTED
from ..figures.drawing import WIDTH
from ..queries import Status
from . import defects, sign_off, typesetting
from .pages import BOTTOM, LEFT, Pages
from .tables import set_table

_HEADING = "1  Summary and sign-off"
_ROOMS = ((8, 900, False), (8, 900, True), (6, 330, True), (5, 200, True), (4, 95, True), (1, 40, True))
"""The most standards, the most letters in a cell, and whether in small type. Each is tried until all fits."""
_HEADLINES = ("nva-rmse", "vva", "horizontal-rmse", "density", "interswath")
_LONGEST_NAME = 150
_FONT_SOURCES = "Noto fonts are free; on Debian and Ubuntu, install the package fonts-noto-core."


def cover(result: Result, fonts_wanted: list[str]) -> Pages:
    """Set the first page, shortening its tables until they fit above the signatures."""
    tables = [_outcomes(result), _rests_on(result), _to_do(result)]
    for most_standards, most_letters, dense in _ROOMS:
        pages = Pages()
        pages.bookmark(_HEADING)
        _title(pages, result)
        outcomes, *others = (replace(_abridged(table, most_letters), dense=dense) for table in tables)
        set_table(pages, replace(outcomes, rows=outcomes.rows[:most_standards]))
        if left_out := outcomes.rows[most_standards:]:
            pages.prose(f"Section 2 has {counted(len(left_out), 'more standard')}.", 8, colour=MUTED)
        for table in others:
            set_table(pages, table)
        pages.prose(_footnote([outcomes, *others], fonts_wanted), 7.5, colour=MUTED)
        if len(pages.pages) == 1 and pages.y <= BOTTOM - sign_off.HEIGHT:
            break
    sign_off.set_sign_off(pages)
    return pages


def _title(pages: Pages, result: Result) -> None:
    pages.put(LEFT + WIDTH - typesetting.width(_HEADING, 10), pages.y + 10, _HEADING, 10, colour=MUTED)
    pages.prose(f"{assessment.TITLE} · {phrases.date(result)}", 10, colour=MUTED)
    name = _cut(result.name.replace("\n", " "), _LONGEST_NAME)
    pages.prose(
        name, 20 if typesetting.width(typesetting.settable(name), 20, True) < WIDTH else 12, bold=True
    )
    badge = outcome_cell(result.outcome)
    ink, ground = TONES[badge.tone]
    width = typesetting.width(badge.text, 13, True) + 20
    pages.box(LEFT, pages.y, width, 22, ground, radius=3)
    pages.put(LEFT + 10, pages.y + 15.5, badge.text, 13, True, ink)
    pages.put(LEFT + width + 9, pages.y + 14.5, phrases.OUTCOME_MEANINGS[result.outcome], 9.5)
    pages.y += 28


def _outcomes(result: Result) -> Table:
    """The worst first, in case the page cannot hold them all."""
    order = [Outcome.FAILS, Outcome.INCOMPLETE, Outcome.CONFORMS]
    standards = sorted(result.standards, key=lambda standard: order.index(standard.outcome))
    rows = [
        [
            Cell(standard.label, standard.title, bold=True),
            outcome_cell(standard.outcome),
            Cell(_tally(standard), _failing(standard)),
            Cell(outcome_words.level_name(standard) if outcome_words.has_levels(standard) else "–"),
        ]
        for standard in standards
    ]
    return Table(["Standard", "Outcome", "Rules", "Best quality level"], rows, [34, 11.5, 33.5, 21])


def _tally(standard: StandardResult) -> str:
    """A line breaks between the counts, and never inside one."""
    counts = phrases.tally(standard, without=Status.NOT_APPLICABLE).split(", ")
    return ", ".join(count.replace(" ", "\xa0") for count in counts)


def _failing(standard: StandardResult) -> str:
    names = [
        n.lower() for key, n in outcome_words.CATEGORY_NAMES.items() if queries.failing_in(standard, key)
    ]
    return f"Fails on {', '.join(names)}." if names else ""


def _rests_on(result: Result) -> Table:
    each = [
        (queries.short_label(result, standard), _outcome_basis(standard)) for standard in result.standards
    ]
    found = {"Data": phrases.scope(result), "Other inputs": _inputs(result), "Measured": _headlines(result)}
    for heading in dict.fromkeys(heading for _, own in each for heading in own):
        found[heading] = said_once((label, own.get(heading, "")) for label, own in each)
    lapsed = len(result.lapsed_decisions)
    found["Decisions"] = sentences(
        defects.tally(result), f"{counted(lapsed, 'earlier decision')} lapsed." if lapsed else ""
    )
    found["Earlier result"] = outcome_words.since(result) if result.comparison else ""
    found["Notes"] = lines(*result.notes)
    rows = [[Cell(heading, bold=True), Cell(words)] for heading, words in found.items() if words]
    return Table([], rows, [19, 81], "What it rests on")


def _outcome_basis(standard: StandardResult) -> dict[str, str]:
    return outcome_basis.lines(standard) | {
        "Contract terms": "; ".join(phrases.contract_terms(standard)),
        "Waived": listed(map(queries.subject, queries.having(standard, Status.WAIVED)), 6),
    }


def _headlines(result: Result) -> str:
    """As a range where the standards' methods give different values."""
    parts = []
    for topic in queries.topics(result):
        found = [f for f in topic.present if f.basis is Basis.MEASURED and queries.is_number(f.measured)]
        if topic.key in _HEADLINES and found:
            found.sort(key=lambda finding: float(finding.measured or 0))
            low, high = (phrases.value_text(f, f.measured) for f in (found[0], found[-1]))
            parts.append(f"{topic.name} {low}" + ("" if low == high else f" to {high}, by method"))
    return "; ".join(parts)


def _inputs(result: Result) -> str:
    paths: dict[str, list[str]] = {}
    for item in result.inputs:
        paths.setdefault(item.role, []).append(item.path)
    # A Windows path splits at either slash, so this suits a result made on any system.
    names = (
        PureWindowsPath(own[0]).name if len(own) == 1 else f"{len(own):,} files" for own in paths.values()
    )
    return ", ".join(f"{role} ({name})" for role, name in zip(paths, names, strict=True))


def _to_do(result: Result) -> Table:
    by_action: dict[str, list[str]] = {}
    for task in actions.tasks(result):
        by_action.setdefault(task.action, []).append(_task(result, task))
    found = {action: lines(*own) for action, own in by_action.items()}
    found |= {"Decide": actions.to_decide(result), "Resolve": todo.unresolved(result)}
    rows = [[Cell(action, bold=True), Cell(words)] for action, words in found.items() if words]
    return Table([], rows or [[Cell(""), Cell(todo.NOTHING_TO_DO)]], [19, 81], "What must be done")


def _task(result: Result, task: actions.Task) -> str:
    where = counted(len(task.files), "tile") if task.files else "whole delivery"
    if len({standard.id for standard, _ in task.findings}) < len({each.id for each in result.standards}):
        where += f"; {task.standards}"
    extent = todo.extent(task)
    return f"{task.cause.title} ({where})" + (f": {extent}" if extent else ".")


def _footnote(tables: list[Table], fonts_wanted: list[str]) -> str:
    said = " ".join(text for table in tables for text in texts(table))
    return sentences(*_remarks(said, fonts_wanted))


def _remarks(said: str, fonts_wanted: list[str]) -> Iterator[str]:
    if assessment.ABBREVIATED.search(said):
        yield assessment.ABBREVIATIONS
    if "provisional" in said:
        yield f"Provisional: {outcome_words.PROVISIONAL_MEANS}"
    if "…" in said:
        yield "What ends in … is given in full from section 2 on."
    if fonts_wanted:
        yield "Some letters are printed as codes, because this computer has no font for them."
        yield f"Install {', '.join(fonts_wanted)}, then run 'lidarcheck report' on result.json."
        yield _FONT_SOURCES if any("Noto" in name for name in fonts_wanted) else ""


def _abridged(table: Table, most: int) -> Table:
    def shortened(cell: Cell | str) -> Cell:
        assert isinstance(cell, Cell)
        return replace(cell, text=_cut(cell.text, most), detail=_cut(cell.detail, most))

    return replace(table, rows=[list(map(shortened, row)) for row in table.rows])


def _cut(text: str, most: int) -> str:
    """Shorten a text at a space where there is one, so that no number loses its last digits."""
    if len(text) <= most and text.count("\n") <= most // 100:
        return text
    text = text.replace(".\n", ". ").replace("\n", "; ")
    return text if len(text) <= most else f"{text[:most].rpartition(' ')[0] or text[:most]} …"
