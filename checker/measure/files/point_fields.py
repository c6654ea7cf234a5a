"""Returns, classes and flags, from the tallies of each file."""

import numpy as np

from ....specs.measurement import Measurement, Place
from ....specs.wording import listed
from ..core.arrays import Ints
from ..core.evidence import count_of, found_in, summed_over
from ..core.registry import metric
from ..core.scanning import FileScan
from ..core.survey import Survey

SIZEABLE = 10_000
"""Points. A smaller file may well hold only one kind of cover."""
COMMON_SHARE = 0.02


def _sizeable(survey: Survey) -> list[FileScan]:
    return [file for file in survey.filled if file.tally.count >= SIZEABLE]


def _classes(file: FileScan, withheld: bool) -> Ints:
    counts: Ints = file.tally.classes[: 1 + withheld].sum(axis=0)
    return counts


@metric("returns.invalid", reads="points")
def invalid_returns(survey: Survey) -> Measurement:
    return summed_over(survey.filled, lambda file: file.tally.count - np.triu(file.tally.returns)[1:].sum())


@metric("classes.present", reads="points")
def classes_present(survey: Survey, withheld: bool) -> Measurement:
    return found_in(survey.filled, lambda file: np.flatnonzero(_classes(file, withheld)).tolist())


@metric("classes.count", reads="points")
def class_count(survey: Survey, classes: tuple[int, ...], withheld: bool) -> Measurement:
    chosen = np.isin(np.arange(256), classes or range(256))
    return summed_over(survey.filled, lambda file: _classes(file, withheld)[chosen].sum())


@metric("classes.odd_tiles", reads="points")
def odd_tiles(survey: Survey) -> Measurement:
    files = _sizeable(survey)
    if len(survey.filled) == 1:
        return Measurement.not_applicable("There is only one file.")
    files = files if len(files) > 1 else survey.filled
    shares = np.array([_classes(file, True) / file.tally.count for file in files])
    common = (shares >= COMMON_SHARE).sum(axis=0) > 0.75 * (len(files) - 1)
    lacking = {
        file.name: np.flatnonzero(common & (row == 0)) for file, row in zip(files, shares, strict=True)
    }
    return count_of(
        Place(name=n, note=f"No class {listed(codes)}.") for n, codes in lacking.items() if len(codes)
    )


@metric("flags.count", reads="points")
def flag_count(survey: Survey, flag: str) -> Measurement:
    return summed_over(survey.filled, lambda file: file.tally.flags[flag].sum())


@metric("flags.outside_classes", reads="points")
def flags_outside_classes(survey: Survey, flag: str, classes: tuple[int, ...]) -> Measurement:
    others = ~np.isin(np.arange(256), classes)
    return summed_over(survey.filled, lambda file: file.tally.flags[flag][others].sum())
