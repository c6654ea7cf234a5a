"""The evidence behind findings on classification."""

from collections import Counter

import shapely

from ....specs import review_sheet as layout
from ....specs.evidence import Evidence, EvidenceTable
from ....specs.evidence_ids import ColumnId, EvidenceId
from ....specs.wording import listed, show
from ..core.evidence import POSITION, Row, column, spot, table
from ..screens.defects import Suspect
from .error_counts import ClassTest, ClassTestDesign, ErrorCounts, Key
from .sample import ReviewSample


def cell_box(key: Key, side: float, cells: int = 1) -> shapely.Polygon:
    """Return the square of `cells` by `cells` cells whose south-west cell is `key`."""
    return shapely.box(key[0] * side, key[1] * side, (key[0] + cells) * side, (key[1] + cells) * side)


def artefact_table(artefacts: list[Suspect], unlisted: int, method: str) -> EvidenceTable:
    """Tabulate the likely errors that the screens found."""
    return table(
        "Likely classification errors",
        method,
        ["Kind", *POSITION, "What was found"],
        [[artefact.kind, *spot(artefact.shape), artefact.note] for artefact in artefacts],
        [artefact.shape for artefact in artefacts],
        left_out=unlisted,
    )


def sample_table(sample: ReviewSample, design: ClassTestDesign, artefacts: list[Suspect]) -> EvidenceTable:
    """Tabulate the sample with the answers that still hold, so that a new sheet asks only for the rest."""
    flagged = shapely.STRtree([artefact.shape for artefact in artefacts])
    rows: list[Row] = []
    shapes = []
    for key, cell in (sample.cells | sample.steered).items():
        box = cell_box(key, design.cell)
        hints = listed(sorted({artefacts[index].kind for index in flagged.query(box, "intersects")}))
        classes = " / ".join(f"class {code}: {count}" for code, count in cell.classes.items())
        drawn = "by a screen" if key in sample.steered else "at random"
        facts: Row = [cell.name, *spot(box), sum(cell.classes.values()), classes, drawn, hints or None]
        answers: list[Row] = [
            (a.wrong, a.found, a.right, a.note or None) for a in sample.answers.get(key, ())
        ]
        for answer in answers or [(None,) * len(layout.ANSWERS)]:
            rows.append([*facts, *answer])
            shapes.append(box)
    return table(
        "Classification sample",
        f"cells of {show(design.cell, 'm')} at random in every km², from seed {int(design.sample_seed)}, "
        "and where the screens found something",
        [
            column(ColumnId.CELL, layout.CELL),
            *POSITION,
            column(ColumnId.POINTS, "Points"),
            column(ColumnId.CLASSES, "Classes"),
            "Drawn",
            "Likely errors",
            *(column(id, name) for id, name in layout.ANSWERS.items()),
        ],
        rows,
        shapes,
        most=len(rows),
        id=EvidenceId.CLASSIFICATION_SAMPLE,
    )


def class_counts(counts: ErrorCounts) -> tuple[Counter[int], Counter[int], Counter[int]]:
    """By class: the points that belong in it, those delivered in it, and those that are both."""
    belong, delivered, both = Counter[int](), Counter[int](), Counter[int]()
    for (right, found, wrong), points in counts.confusion.items():
        # Ignored ground is ground, but a point that may stay unclassified has still missed its class.
        found = right if not wrong and min(right, found) > 1 else found
        belong[right] += points
        delivered[found] += points
        both[right] += points * (right == found)
    return belong, delivered, both


def trial_tables(trial: ClassTest, design: ClassTestDesign) -> list[Evidence]:
    """Tabulate one source's confusion matrix, accuracy by class and faulty cells."""
    counts, method = trial.counts, f"against {trial.source}"
    if design.noise:
        method += f", without class {listed(design.noise)}"
    belong, delivered, both = class_counts(counts)
    confusion: list[Row] = []
    for (right, found, is_error), points in sorted(counts.confusion.items()):
        confusion.append([right, found, points, 100 * points / belong[right], is_error])
    by_class: list[Row] = []
    for code in sorted(belong | delivered):
        totals = belong[code], delivered[code]
        by_class.append([code, *totals, _percent(both[code], totals[0]), _percent(both[code], totals[1])])
    faulty = sorted(counts.faulty, key=lambda cell: -cell[3])
    boxes = [cell_box(cell[:2], design.cell) for cell in faulty]
    tables = [
        table(
            "Confusion matrix",
            method,
            ["Right class", "Delivered class", "Points", ("Of the right class", "%"), "An error"],
            confusion,
        ),
        table(
            "Accuracy by class",
            f"{method}: the share found of a class's points, and the share right of those delivered in it",
            ["Class", "Points that belong", "Points delivered", ("Found", "%"), ("Rightly so classed", "%")],
            by_class,
        ),
        table(
            "Cells with classification errors",
            f"{method}; the worst in each neighbourhood",
            [*POSITION, "Points tested", "Wrong points"],
            [[*spot(box), *cell[2:]] for box, cell in zip(boxes, faulty, strict=True)],
            boxes,
            left_out=int(counts.total[-1]) - len(faulty),
        ),
    ]
    return [item for item in tables if item.rows]


def _percent(part: int, whole: int) -> float | None:
    return 100 * part / whole if whole else None
