"""The sample of cells that a person reviews, and the answers that come back.

Cells are drawn at random, and those alone give the error rate. More are added where a screen found something.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import shapely

from ....adapters.review_sheet import STEERED, Answer, cell_name, read_review_sheet
from ....specs.wording import counted, sentences
from ..core.arrays import Array, Ints
from ..core.blocks import Analysis, Block
from ..core.memoising import once
from ..core.points import PointFilter
from ..core.regions import Clip, Region, areal
from ..core.registry import input_reader
from ..core.store import units
from ..core.survey import Survey, missing
from ..coverage.data_outline import covered
from ..coverage.tested_area import project_area
from ..coverage.water import water_polygons
from ..screens.defects import Suspect
from .error_counts import KILOMETRE, ClassTest, ClassTestDesign, ErrorCounts, Key
from .nearby import Nearby

MIN_CELLS = 20
"""However small the project."""
MAX_STEERED = 20
SPARES = 5
"""Drawn in each square kilometre beyond twice its share, to stand in for cells without points."""


@dataclass(frozen=True)
class SampleCell:
    """A sampled cell's name and its points by class."""

    name: str
    classes: dict[int, int]
    """Points that are not withheld."""


@dataclass(frozen=True)
class ReviewSample:
    """The cells to review, and the answers so far."""

    cells: dict[Key, SampleCell]
    """Those that were drawn, and any more that the sheet has."""
    answers: dict[Key, list[Answer]]
    outdated: int
    """Answered rows whose cell no longer has the points that were reviewed."""
    steered: dict[Key, SampleCell]
    """Added where a screen found something. They need no answer, and are in no rate."""

    @property
    def open(self) -> list[Key]:
        answers = self.answers
        return [key for key in self.cells if key not in answers or any(a.wrong is None for a in answers[key])]


def mixed(*columns: Array) -> Array:
    """SplitMix64 of the columns in turn. Unlike numpy's generators, it is the same in every release."""
    state = np.zeros(len(columns[0]), np.uint64)
    for column in columns:
        state = state + column.astype(np.int64).view(np.uint64) + np.uint64(0x9E3779B97F4A7C15)
        for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
            state = (state ^ (state >> np.uint64(shift))) * np.uint64(factor)
    return state


@dataclass(frozen=True)
class DescribeCells(Analysis[dict[Key, SampleCell]]):
    """Names the chosen cells and counts their points."""

    cells: Nearby[Key]
    side: float

    def empty(self) -> dict[Key, SampleCell]:
        return {}

    def measure(self, block: Block) -> dict[Key, SampleCell]:
        step, found = units(self.side), {}
        for column, row in self.cells.touching(block.bounds()):
            if not block.owns(west := column * self.side, south := row * self.side):
                continue
            points = block.read((column * step, row * step, (column + 1) * step, (row + 1) * step))
            if len(points := points.take(points.matching(PointFilter()))):
                east, north = (block.origin[i] - corner * step for i, corner in enumerate((column, row)))
                codes = points["classification"]
                digest = mixed(points.ix + east, points.iy + north, points["z"], codes).sum()
                classes = {code: count for code, count in enumerate(np.bincount(codes).tolist()) if count}
                found[column, row] = SampleCell(cell_name(west, south, int(digest)), classes)
        return found


@input_reader
@once
def sheet_answers(survey: Survey) -> list[Answer]:
    """Read the project's review sheet, if it names one."""
    path = survey.project.review_sheet
    return read_review_sheet(Path(path)) if path else []


def kilometre_squares(region: Region) -> list[Key]:
    """List the whole-kilometre squares that a region touches."""
    west, south, east, north = (math.floor(edge / KILOMETRE) for edge in region.geometry.bounds)
    columns, rows = (axis.ravel() for axis in np.mgrid[west : east + 1, south : north + 1])
    shapely.prepare(region.geometry)
    boxes = shapely.box(*(KILOMETRE * edge for edge in (columns, rows, columns + 1, rows + 1)))
    touched = shapely.intersects(region.geometry, boxes)
    return list(zip(columns[touched].tolist(), rows[touched].tolist(), strict=True))


def _ranked(land: Region, square: Key, side: float, seed: int) -> Ints:
    """The columns and rows of a square's cells on land, in an order that only the seed decides."""
    west, south = (index * KILOMETRE for index in square)
    columns, rows = (
        np.arange(math.ceil(low / side - 0.5), math.ceil((low + KILOMETRE) / side - 0.5))
        for low in (west, south)
    )
    clip = Clip(land, (west, south, west + KILOMETRE, south + KILOMETRE))
    north, east = np.nonzero(clip.contains((columns[None, :] + 0.5) * side, (rows[:, None] + 0.5) * side))
    cells = np.column_stack([columns[east], rows[north]])
    return cells[mixed(np.full(len(cells), seed), *cells.T).argsort()]


@once
def sampled_land(survey: Survey) -> Region:
    """Return the land in the project's area that the points cover."""
    land = areal((project_area(survey, 0).geometry & covered(survey).geometry) - water_polygons(survey))
    if land.is_empty:
        raise missing("The points cover no land in the AOI. Check the AOI and the water polygons.")
    return Region(land)


@once
def _draw(
    survey: Survey, side: float, density: float, seed: int
) -> tuple[list[tuple[int, list[Key]]], DescribeCells]:
    """Each square kilometre's share of the sample with its candidates, and the analysis of those."""
    land = sampled_land(survey)
    wanted = max(MIN_CELLS, density * project_area(survey, 0).area / KILOMETRE**2)
    squares = []
    for square in kilometre_squares(land):
        ranked = _ranked(land, square, side, seed)
        most = math.ceil(2 * wanted * len(ranked) * side**2 / land.area) + SPARES
        squares.append((len(ranked), [(column, row) for column, row in ranked[:most].tolist()]))
    total = max(1, sum(size for size, _ in squares))
    draws = [(math.ceil(wanted * size / total - 1e-9), keys) for size, keys in squares]
    answered = {_key(answer, side) for answer in sheet_answers(survey)}
    return draws, _described(survey, frozenset(key for _, keys in draws for key in keys) | answered, side)


@once
def _described(survey: Survey, keys: frozenset[Key], side: float) -> DescribeCells:
    corners = [shapely.Point(column * side, row * side) for column, row in sorted(keys)]
    return DescribeCells(Nearby(sorted(keys), corners), side)


def _steered(defects: Sequence[Suspect], side: float) -> list[Key]:
    """A cell for each defect. The kinds take turns, so that a common one does not crowd out the rest."""
    turns, ranked = Counter[str](), []
    for defect in defects:
        turns[defect.kind] += 1
        ranked.append((turns[defect.kind], defect))
    ranked.sort(key=lambda entry: entry[0])
    spots = [defect.spot for _, defect in ranked[:MAX_STEERED]]
    return [(math.floor(x / side), math.floor(y / side)) for x, y in spots]


def _key(answer: Answer, side: float) -> Key:
    return round(answer.corner[0] / side), round(answer.corner[1] / side)


def sample_of(survey: Survey, design: ClassTestDesign, defects: Sequence[Suspect]) -> ReviewSample:
    """Draw the random cells, add cells at the screens' findings, and match them with the sheet's answers."""
    draws, analysis = _draw(survey, design.cell, design.sample_density, int(design.sample_seed))
    flagged = frozenset(_steered(defects, design.cell))
    analyses = [analysis, *([_described(survey, flagged, design.cell)] if flagged else [])]
    survey.prepare(*analyses)
    described = {key: cell for each in analyses for key, cell in survey.result(each).items()}
    drawn = {key for share, keys in draws for key in [key for key in keys if key in described][:share]}
    steered, answers, outdated = flagged & described.keys(), defaultdict(list), 0
    for answer in sheet_answers(survey):
        key = _key(answer, design.cell)
        if key in described and answer.cell.endswith(STEERED):
            steered |= {key}
        elif key in described:
            drawn.add(key)
        if key in described and described[key].name == answer.cell.removesuffix(STEERED):
            answers[key].append(answer)
        elif not answer.cell.endswith(STEERED):
            outdated += answer.wrong is not None
    added = {
        key: replace(described[key], name=described[key].name + STEERED) for key in sorted(steered - drawn)
    }
    return ReviewSample({key: described[key] for key in sorted(drawn)}, dict(answers), outdated, added)


def _in_steered_cells(sample: ReviewSample) -> str:
    wrong = [sum(answer.wrong or 0 for answer in sample.answers.get(key, ())) for key in sample.steered]
    if not any(wrong):
        return ""
    return (
        f"Beside the random cells, {counted(sum(wrong), 'wrong point')} lay in "
        f"{counted(sum(map(bool, wrong)), 'cell')} that the screens chose. Those are in no rate."
    )


def by_review(sample: ReviewSample, design: ClassTestDesign) -> ClassTest:
    """Count the errors in a sample of which every cell is answered."""
    counts, unattributed = ErrorCounts(), 0
    for key, cell in sample.cells.items():
        left = Counter({code: count for code, count in cell.classes.items() if code not in design.noise})
        points = left.total()
        errors = [a for a in sample.answers[key] if a.wrong and a.found not in design.noise]
        # A count beyond the cell's points can only mean all of them.
        wrong = placeless = min(points, sum(answer.wrong or 0 for answer in errors))
        for answer in errors:
            if answer.found is not None and answer.right is not None:
                moved = min(answer.wrong or 0, left[answer.found])
                counts.add_pair(answer.right, answer.found, True, moved)
                left[answer.found] -= moved
                placeless -= moved
        for code, count in left.items():
            counts.add_pair(code, code, False, count)
        unattributed += placeless
        if points:
            counts.add_cell(design.quarter_of(*key), points, wrong)
        counts.faulty += [(*key, points, wrong)] * bool(wrong)
    note = f"{counted(sample.outdated, 'row')} on the sheet spoke of cells that are now empty."
    note = sentences(note * bool(sample.outdated), _in_steered_cells(sample))
    return ClassTest("the review sheet", counts, note, unattributed=unattributed)
