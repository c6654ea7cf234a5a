"""The assessment itself, subject by subject: the rules, how each was measured, the figures and the tables.

A rule belongs to a chapter by its metric or its topic, and evidence follows the rules that cite it. So a new
metric of a known family needs no code here, and any other lands in the last chapter.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...specs.result import Finding, Result, StandardResult
from ...specs.verdicts import Basis, Verdict
from ...specs.wording import counted, sentences
from .. import phrases, queries
from ..figures.drawing import Figure
from .blocks import (
    MAX_ABREAST,
    Block,
    Cell,
    Figures,
    Prose,
    Section,
    Table,
    found_cell,
    required_cell,
    rule_cell,
    section,
    value_cell,
    verdict_cell,
)
from .shared_findings import Judged, subject_key


@dataclass(frozen=True)
class SubjectChapter:
    """A chapter of the report, and the metrics and topics that belong in it."""

    key: str
    title: str
    starts: tuple[str, ...] = ()
    """How the names of its metrics and topics begin."""
    about: str = ""
    always: bool = True
    """Readers look for it, so it says that nothing was assessed where nothing was."""


_CHAPTERS = (
    SubjectChapter(
        "altimetric",
        "Altimetric accuracy",
        ("accuracy.", "dem.rmse", "dem.percentile", "bathymetry.within", "nva", "vva", "dem-nva", "dem-vva"),
        "Heights of the data less those surveyed at checkpoints: the non-vegetated vertical accuracy (NVA) "
        "and the vegetated vertical accuracy (VVA). No outlier is dropped.",
    ),
    SubjectChapter(
        "planimetric",
        "Planimetric accuracy",
        ("horizontal.", "horizontal-rmse", "horizontal-95", "horizontal-calculated"),
        "Positions of features in the data less their surveyed positions. A value calculated from the "
        "instruments is a forecast, not a test.",
    ),
    SubjectChapter(
        "checkpoints",
        "Checkpoints",
        ("checkpoints.", "checkpoint"),
        "The accuracy values are only as good as the number, spread and siting of the checkpoints.",
        always=False,
    ),
    SubjectChapter(
        "relative",
        "Relative accuracy",
        ("intraswath", "interswath", "test_areas.", "swaths.overlap", "swaths.gaps", "swath-overlap"),
        "How smooth each swath is on flat ground, how far neighbouring swaths overlap, and how well they "
        "agree in height there.",
    ),
    SubjectChapter(
        "density",
        "Spacing and density",
        ("density", "spacing", "regularity"),
        "How many points there are, and how evenly they lie. Standards differ in the points that they count.",
    ),
    SubjectChapter(
        "voids",
        "Voids and coverage",
        ("void", "coverage"),
        "Ground without points. A void is counted once, however many files it crosses.",
    ),
    SubjectChapter("classes", "Classification", ("classification", "classes.", "unclassified")),
    SubjectChapter("rasters", "Elevation models and rasters", ("dem.", "raster.", "hydro."), always=False),
)
_OTHER = SubjectChapter("other", "Other measurements", always=False)
_MAX_ROWS_IN_CHAPTER = 6


def chapter_of(finding: Finding) -> SubjectChapter | None:
    """Return the chapter of a finding, by its metric or else its topic. Paperwork has none."""
    if finding.category == "paperwork":
        return None
    for name in filter(None, (finding.metric, finding.topic)):
        if chapter := next((c for c in _CHAPTERS if name.startswith(c.starts)), None):
            return chapter
    return None


def chapters(
    result: Result, figures: Sequence[Figure], tables: Sequence[Table], on_paper: bool
) -> tuple[list[Section], list[Table]]:
    """Build a section for each subject. Also returns the evidence tables that are too long for one."""
    rules, home = _sorted_into_chapters(result)
    brief = [t for t in tables if len(t.rows) <= _MAX_ROWS_IN_CHAPTER and home[t.evidence] is not _OTHER]
    sections = []
    for chapter, own in rules.items():
        blocks: list[Block | None]
        if on_paper:
            blocks = [*_side_by_side(result, own), _unchecked(own), _main_methods(result, own)]
        else:
            blocks = [_rules(result, own), _unchecked(own), _methods(result, own)]
        blocks.append(Figures([figure for figure in figures if home.get(figure.evidence) is chapter]))
        if chapter.key == "classes":
            blocks.append(_classes(result))
        blocks += [table for table in brief if home[table.evidence] is chapter]
        if chapter.always or section("", "", *blocks).blocks:
            lead = chapter.about
            if not own:
                lead = "No rule of the selected standards applies, so this was not assessed."
            sections.append(section(chapter.key, chapter.title, Prose(lead), *blocks))
    return sections, [table for table in tables if table not in brief]


def _sorted_into_chapters(
    result: Result,
) -> tuple[dict[SubjectChapter, list[Judged]], dict[str, SubjectChapter]]:
    """Return each chapter's rules, and for each item of evidence the first chapter that cites it."""
    order = [*_CHAPTERS, _OTHER]
    rules: dict[SubjectChapter, list[Judged]] = {chapter: [] for chapter in order}
    home = dict.fromkeys(result.evidence, _OTHER)
    for standard in result.standards:
        for finding in standard.findings:
            chapter = chapter_of(finding)
            if not chapter and _measures_quality(finding):
                chapter = _OTHER
            if chapter and finding.verdict is not Verdict.NOT_APPLICABLE:
                rules[chapter].append((standard, finding))
            for key in finding.evidence:
                home[key] = min(home.get(key, _OTHER), chapter or _OTHER, key=order.index)
    return rules, home


def _measures_quality(finding: Finding) -> bool:
    return finding.category == "quality" and finding.metric is not None


def _rules(result: Result, found: list[Judged]) -> Table:
    rows = [
        [
            Cell(queries.short_label(result, s)),
            rule_cell(s, f),
            found_cell(f),
            required_cell(f),
            verdict_cell(f),
        ]
        for s, f in found
    ]
    return Table(["Standard", "Rule and clause", "Found", "Required", "Verdict"], rows, [11, 44, 15, 18, 12])


def _side_by_side(result: Result, found: list[Judged]) -> list[Table]:
    """A row for each subject that has a value. The matrix has the rest."""
    subjects: dict[object, dict[str, Finding]] = {}
    for standard, finding in found:
        subjects.setdefault(subject_key(finding), {})[standard.label] = finding
    valued = [own for own in subjects.values() if any(f.measured is not None for f in own.values())]
    tables = []
    for first in range(0, len(result.standards), MAX_ABREAST):
        standards = result.standards[first : first + MAX_ABREAST]
        rows = [_abreast(standards, own) for own in valued]
        headers = ["Value (limit)", *(queries.short_label(result, standard) for standard in standards)]
        tables.append(Table(headers, rows, [20, *[80 / len(standards)] * len(standards)], dense=True))
    return tables


def _abreast(standards: list[StandardResult], own: dict[str, Finding]) -> list[Cell]:
    """Set the standards' values side by side, without repeating one that equals its left neighbour."""
    row, before = [Cell(queries.subject(next(iter(own.values()))))], ""
    for standard in standards:
        if standard.label not in own:
            row.append(Cell("", "–"))
            continue
        cell = value_cell(standard, own[standard.label])
        row.append(replace(cell, detail="the same") if before and cell.detail == before else cell)
        before = cell.detail
    return row


def _main_methods(result: Result, found: list[Judged]) -> Table:
    """For each key value, the method of one standard: one that it fails, or else the first."""
    chosen: dict[str, Judged] = {}
    for standard, finding in sorted(found, key=lambda pair: pair[1].verdict is not Verdict.FAIL):
        if finding.topic in queries.KEY_TOPICS and finding.measured is not None:
            chosen.setdefault(finding.topic, (standard, finding))
    return replace(_methods(result, list(chosen.values())), title="")


def _unchecked(found: list[Judged]) -> Prose:
    """Why the measurement that the chapter most lacks was not made."""
    lacking = [f for _, f in found if f.verdict is Verdict.NOT_CHECKED and f.basis is Basis.MEASURED]
    reasons = Counter(finding.supply or finding.reason for finding in lacking).most_common(1)
    return Prose(
        "".join(f"Not checked ({counted(n, 'rule')}): {reason}" for reason, n in reasons), minor=True
    )


def _methods(result: Result, found: list[Judged]) -> Table:
    """Rules that were measured alike share a row."""
    groups: dict[str, dict[str, list[str]]] = {}
    for standard, finding in found:
        if finding.measured is not None and (words := sentences(*phrases.method(finding)[:2])):
            subjects = groups.setdefault(words, {}).setdefault(queries.short_label(result, standard), [])
            subjects.append(queries.subject(finding))
    rows = [
        [Cell("; ".join(f"{label}: {', '.join(subjects)}" for label, subjects in users.items())), Cell(words)]
        for words, users in groups.items()
    ]
    return Table(["Rules", "How it was measured"], rows, [30, 70], "Methods", folded=True)


def _classes(result: Result) -> Table:
    counts: Counter[int] = Counter()
    for file in result.files:
        counts.update(file.classes if file.unreadable is None else {})
    total = counts.total()
    rows = [
        [str(code), f"{count:,}", f"{100 * count / total:.2f}"]
        for code, count in sorted(counts.items())
        if count
    ]
    return Table(
        ["Class", "Points", "Share (%)"], rows, title="Points by class", numeric=(0, 1, 2), folded=True
    )
