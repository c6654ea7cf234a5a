"""The accuracy of the classification."""

import math
from typing import Any

import numpy as np
from scipy.special import betaincinv

from ....specs import review_sheet as layout
from ....specs.measurement import Figure, Measurement, Place
from ....specs.wording import counted, listed, sentences, show
from ..core.evidence import MAX_ROWS, largest_first, place_at, worst_of
from ..core.registry import metric
from ..core.survey import Survey, missing
from ..coverage.tested_area import project_area
from .artefacts import find_artefacts
from .error_counts import CELLS, KILOMETRE, POINTS, WRONG_CELLS, WRONG_POINTS, ClassTest, ClassTestDesign, Key
from .evidence import artefact_table, cell_box, class_counts
from .sample import kilometre_squares, sampled_land
from .seams import seams_of
from .test_sources import FILL_IN, ClassTests, sample_evidence, tests_of

MIN_POINTS = 300
"""With fewer, even a test that finds no error leaves room for 1 % of them."""
MIN_OF_CLASS = 50
MIN_SQUARES = 3
TOTALS = ("points tested", "wrong points", "cells tested", "cells in error")
SPREAD = 0.9
"""The share of the land that must lie in a square kilometre with a tested cell."""


def _at_least(part: int, whole: int) -> float:
    """The percentage that a small sample shows with 95 % confidence (Clopper and Pearson)."""
    return 100 * float(betaincinv(part, whole - part + 1, 0.05)) if part else 0.0


@metric("classification.error_share")
def error_share(
    survey: Survey, block: float, by: str, noise: tuple[int, ...], **sampling: Any
) -> Measurement:
    design = ClassTestDesign(noise=survey.points(noise=noise).noise, square=block or KILOMETRE, **sampling)
    tests = tests_of(survey, design)
    tested, wrong = (CELLS, WRONG_CELLS) if by == "cells" else (POINTS, WRONG_POINTS)
    places: list[Place] = []
    judged: list[list[int]] = []
    for trial in tests.trials:
        squares = trial.counts.squares(shifted=True) if block else {}
        for key, square in squares.items():
            places.append(_square(trial, key, square[wrong], square[tested], block, by))
            judged.append(square.tolist())
        if not squares:
            judged.append(trial.counts.total.tolist())

    shares, sure_shares = [], []
    for counts in judged:
        shares.append(100 * counts[wrong] / counts[tested])
        if counts[POINTS] >= MIN_POINTS:
            sure_shares.append(shares[-1])
        else:
            sure_shares.append(_at_least(counts[wrong], counts[tested]))
    worst, surely = max(shares), max(sure_shares)

    note, doubts = tests.note, [tests.doubts]
    most = max(counts[POINTS] for counts in judged)
    if most < MIN_POINTS:
        doubts.append(f"A pass needs {MIN_POINTS} tested points{' in one square' * bool(block)}, not {most}.")
    if block:
        note = sentences(note, f"The worst square of {show(block, 'm')} is judged.")
        doubts.append(_too_few_squares(survey, tests, block))
    totals = np.sum([trial.counts.total for trial in tests.trials], axis=0).tolist()
    return Measurement(
        value=worst,
        note=note,
        doubts_pass=sentences(*doubts),
        doubts_fail="It rests on too few tested points to be sure. Test more there." * (surely < worst),
        sure_value=surely,
        places=largest_first(places) + _faulty_cells(tests, design),
        figures=[Figure(name=name, value=value) for name, value in zip(TOTALS, totals, strict=True)],
        evidence=tests.evidence,
    )


def _square(trial: ClassTest, key: Key, wrong: int, tested: int, side: float, by: str) -> Place:
    """Placed in its worst quarter, since there may be no data at its centre."""
    quarters = trial.counts.quarters
    own = [
        part for east in (0, 1) for north in (0, 1) if (part := (key[0] + east, key[1] + north)) in quarters
    ]
    return place_at(
        cell_box(max(own, key=lambda part: quarters[part][WRONG_POINTS]), side / 2),
        f"Square from {key[0] * side / 2:.0f}, {key[1] * side / 2:.0f}",
        float(100 * wrong / tested),
        f"{wrong:,} of {tested:,} {by} are wrong by {trial.source}.",
    )


def _too_few_squares(survey: Survey, tests: ClassTests, block: float) -> str:
    tested = len({key for trial in tests.trials for key in trial.counts.squares()})
    wanted = min(MIN_SQUARES, math.floor(project_area(survey, 0).area / block**2))
    return f"Only {counted(tested, 'square')} had points tested. Test at least {wanted}." * (tested < wanted)


def _faulty_cells(tests: ClassTests, design: ClassTestDesign) -> list[Place]:
    cells = sorted(
        (cell for trial in tests.trials for cell in trial.counts.faulty), key=lambda cell: -cell[3]
    )
    return [
        place_at(
            cell_box((column, row), design.cell),
            f"Cell from {column * design.cell:.0f}, {row * design.cell:.0f}",
            note=f"{wrong:,} of {counted(points, 'tested point')} are wrong.",
        )
        for column, row, points, wrong in cells[:MAX_ROWS]
    ]


@metric("classification.class_accuracy")
def class_accuracy(survey: Survey, classes: tuple[int, ...], **sampling: Any) -> Measurement:
    if not classes:
        return Measurement.not_applicable("No class is named.")
    tests = tests_of(survey, ClassTestDesign(**sampling))
    places, sure, tested = [], [], dict.fromkeys(map(int, classes), 0)
    for trial in tests.trials:
        belong, _, both = class_counts(trial.counts)
        for code in (code for code in tested if belong[code]):
            points, share = belong[code], 100 * both[code] / belong[code]
            note = f"{both[code]:,} of its {counted(points, 'point')} are in it, by {trial.source}."
            places.append(Place(name=f"Class {code}", value=share, note=note))
            sure.append(share if points >= MIN_OF_CLASS else 100 - _at_least(points - both[code], points))
            tested[code] = max(tested[code], points)
    if not places:
        note = f"No tested point belongs in class {listed(tested)}. Add a 'reference' that has some."
        return Measurement(status="missing", note=note, evidence=tests.evidence)
    scarce = [code for code, points in tested.items() if points < MIN_OF_CLASS]
    unattributed = sum(trial.unattributed for trial in tests.trials)
    return worst_of(
        places,
        least=True,
        note=tests.note,
        doubts_pass=sentences(
            tests.doubts,
            f"Fewer than {MIN_OF_CLASS} points of class {listed(scarce)} were tested." * bool(scarce),
            f"The sheet does not give '{layout.FOUND}' and '{layout.RIGHT}' for "
            f"{counted(unattributed, 'wrong point')}." * bool(unattributed),
        ),
        doubts_fail="It rests on too few points of the class to be sure. Test more." * bool(scarce),
        sure_value=min(sure),
        evidence=tests.evidence,
    )


@metric("classification.sampling")
def sampling(survey: Survey, **sampling: Any) -> Measurement:
    design = ClassTestDesign(**sampling)
    tests, area, land = tests_of(survey, design), project_area(survey, 0), sampled_land(survey)
    cells = max(int(trial.counts.total[CELLS]) for trial in tests.trials)
    reached = {(column // 2, row // 2) for trial in tests.trials for column, row in trial.counts.quarters}
    squares = [cell_box(key, KILOMETRE) for key in kilometre_squares(land) if key not in reached]
    untested = [part for square in squares if (part := square & land.geometry).area]
    missed = sum(part.area for part in untested) / land.area
    value, bunched = cells / (area.area / KILOMETRE**2), missed > 1 - SPREAD
    wanting = (bunched or value < design.sample_density) and not survey.project.review_sheet
    return Measurement(
        value=value,
        note=sentences(f"{counted(cells, 'cell')} in {area.words}.", tests.note, FILL_IN * wanting),
        doubts_pass=sentences(
            tests.doubts, f"{missed:.0%} of the land is in square kilometres without a tested cell." * bunched
        ),
        places=[place_at(part, "Untested square kilometre") for part in untested],
        evidence=sample_evidence(survey, design) if wanting else tests.evidence,
    )


@metric("classification.ground_artefacts")
def ground_artefacts(survey: Survey, classes: tuple[int, ...], kinds: tuple[str, ...]) -> Measurement:
    if not (present := tuple(code for code in classes if survey.count_in_class(code))):
        raise missing(f"No point is in class {listed(classes)}. Supply tiles with the ground classified.")
    artefacts, search = find_artefacts(survey, present, kinds)
    edges = counted(len(seams_of(survey).items), "tile edge")
    words = {
        "spikes": "spikes and pits",
        "gaps": "land without ground",
        "class steps": f"steps in the classes along {edges}",
        "height steps": f"steps in height along {edges}",
    }
    sought = listed(words[kind] for kind in kinds)
    return Measurement(
        value=len(artefacts) + search.unlisted,
        doubts_pass="Most of the ground is too sparse to show a spike or a pit. Look at a hillshade."
        * ("spikes" in kinds and 2 * search.searched <= search.cells),
        note=f"Sought: {sought}.",
        places=[artefact.place for artefact in artefacts],
        evidence=[artefact_table(artefacts, search.unlisted, f"class {listed(present)}: {sought}")]
        if artefacts
        else [],
    )
