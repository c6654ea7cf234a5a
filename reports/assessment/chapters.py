"""The assessment itself, subject by subject: the rules, how each was measured, the figures and the tables.

A rule belongs to a chapter by its metric or its topic, and evidence follows the rules that cite it. So a new
metric of a known family needs no code here, and any other lands in the last chapter.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from ...specs.result import Finding, Result, StandardResult
from ...specs.verdicts import Basis, Verdict
from ...specs.wording import counted, sentences
from .. import evidence, phrases, views
from ..figures.drawing import Figure
from .blocks import (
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
    verdict_cell,
)
from .records import evidence_table


@dataclass(frozen=True)
class Chapter:
    key: str
    title: str
    starts: tuple[str, ...] = ()
    """How the names of its metrics and topics begin."""
    about: str = ""
    always: bool = True
    """Readers look for it, so it says that nothing was assessed where nothing was."""


_CHAPTERS = (
    Chapter(
        "altimetric",
        "Altimetric accuracy",
        ("accuracy.", "dem.rmse", "dem.percentile", "bathymetry.within", "nva", "vva", "dem-nva", "dem-vva"),
        "Heights of the data less those surveyed at checkpoints, in open terrain (NVA) and under vegetation "
        "(VVA). No outlier is dropped.",
    ),
    Chapter(
        "planimetric",
        "Planimetric accuracy",
        ("horizontal.", "horizontal-rmse", "horizontal-95", "horizontal-calculated"),
        "Positions of features in the data less their surveyed positions. A figure calculated from the "
        "instruments is a forecast, not a test.",
    ),
    Chapter(
        "checkpoints",
        "Checkpoints",
        ("checkpoints.", "checkpoint"),
        "The accuracy figures are only as good as the number, spread and siting of the checkpoints.",
        always=False,
    ),
    Chapter(
        "relative",
        "Relative accuracy",
        ("intraswath", "interswath", "test_areas.", "swaths.overlap", "swaths.gaps", "swath-overlap"),
        "How smooth each swath is on flat ground, how far neighbouring swaths overlap, and how well they "
        "agree in height there.",
    ),
    Chapter(
        "density",
        "Spacing and density",
        ("density", "spacing", "regularity"),
        "How many points there are, and how evenly they lie. Standards differ in the points that they count.",
    ),
    Chapter(
        "voids",
        "Voids and coverage",
        ("void", "coverage"),
        "Ground without points. A void is counted once, however many files it crosses.",
    ),
    Chapter("classes", "Classification", ("classification", "classes.", "unclassified")),
    Chapter("rasters", "Elevation models and rasters", ("dem.", "raster.", "hydro."), always=False),
)
_OTHER = Chapter("other", "Other measurements", always=False)
_MOST_ROWS_IN_CHAPTER = 6


def chapter_of(finding: Finding) -> Chapter | None:
    if finding.category == "paperwork":
        return None
    for name in filter(None, (finding.metric, finding.topic)):
        if chapter := next((c for c in _CHAPTERS if name.startswith(c.starts)), None):
            return chapter
    return None


def chapters(result: Result, figures: Sequence[Figure], most_rows: int) -> tuple[list[Section], list[Table]]:
    """With the evidence tables that are too long to stand in a chapter."""
    rules: dict[Chapter, list[tuple[StandardResult, Finding]]] = {c: [] for c in (*_CHAPTERS, _OTHER)}
    homes: dict[str, list[Chapter]] = {key: [] for key in result.evidence}
    for standard in result.standards:
        for finding in standard.findings:
            chapter = chapter_of(finding) or (_OTHER if _measures_quality(finding) else None)
            if chapter and finding.verdict is not Verdict.NOT_APPLICABLE:
                rules[chapter].append((standard, finding))
            for key in finding.evidence:
                homes.setdefault(key, []).append(chapter or _OTHER)
    home = {key: min(citing, key=list(rules).index, default=_OTHER) for key, citing in homes.items()}
    titles = evidence.tables_by_title(result)
    tables = [evidence_table(result, key, most_rows) for group in titles.values() for key in group]
    brief = [t for t in tables if len(t.rows) <= _MOST_ROWS_IN_CHAPTER and home[t.evidence] is not _OTHER]
    sections = []
    for chapter, own in rules.items():
        blocks: list[Block | None] = [
            _rules(result, own) if own else None,
            _unchecked(own),
            _methods(result, own),
            Figures([figure for figure in figures if home.get(figure.evidence) is chapter]),
            _classes(result) if chapter.key == "classes" else None,
            *(table for table in brief if home[table.evidence] is chapter),
        ]
        if chapter.always or section("", "", *blocks).blocks:
            lead = (
                chapter.about
                if own
                else "No rule of the selected standards applies, so this was not assessed."
            )
            sections.append(section(chapter.key, chapter.title, Prose(lead), *blocks))
    return sections, [table for table in tables if table not in brief]


def _measures_quality(finding: Finding) -> bool:
    return finding.category == "quality" and finding.metric is not None


def _rules(result: Result, found: list[tuple[StandardResult, Finding]]) -> Table:
    rows = [
        [
            Cell(views.short_label(result, s)),
            rule_cell(s, f, beside=True),
            found_cell(f),
            required_cell(f),
            verdict_cell(f),
        ]
        for s, f in found
    ]
    return Table(["Standard", "Rule and clause", "Found", "Required", "Verdict"], rows, [11, 44, 15, 18, 12])


def _unchecked(found: list[tuple[StandardResult, Finding]]) -> Prose:
    """Why the measurement that the chapter most lacks was not made."""
    lacking = [f for _, f in found if f.verdict is Verdict.NOT_CHECKED and f.basis is Basis.MEASURED]
    reasons = Counter(finding.supply or finding.reason for finding in lacking).most_common(1)
    return Prose(
        "".join(f"Not checked ({counted(n, 'rule')}): {reason}" for reason, n in reasons), minor=True
    )


def _methods(result: Result, found: list[tuple[StandardResult, Finding]]) -> Table:
    """Rules that were measured alike share a row."""
    groups: dict[str, dict[str, list[str]]] = {}
    for standard, finding in found:
        if finding.measured is not None and (words := sentences(*phrases.method(finding)[:2])):
            subjects = groups.setdefault(words, {}).setdefault(views.short_label(result, standard), [])
            subjects.append(views.subject(finding))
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
