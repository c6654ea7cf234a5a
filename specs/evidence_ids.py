"""The ids by which reports find evidence, so that a metric may reword its labels.

Results store them, so none ever changes. Evidence that is given no id takes one from its label. Results of
format 1 have none, which is why each id here is what its label of that time gives.
"""

import re
from enum import StrEnum


def id_from_label(label: str) -> str:
    """'Swath pairs' gives 'swath-pairs'."""
    return re.sub(r"[\W_]+", "-", label.lower()).strip("-")


class EvidenceId(StrEnum):
    """Of tables and grids."""

    ACCURACY_BY_LAND_COVER = "accuracy-by-land-cover"
    ACCURACY_REPORT = "accuracy-report"
    AREAS = "areas"
    CHECKPOINTS = "checkpoints"
    CLASSIFICATION_SAMPLE = "classification-sample"
    DENSITY = "density"
    DENSITY_BY_SWATH = "density-by-swath"
    HORIZONTAL_CHECKPOINTS = "horizontal-checkpoints"
    OVERLAP_STRETCHES = "overlap-stretches"
    OVERLAP_TESTED = "overlap-tested"
    SWATH_DIFFERENCES = "swath-differences"
    SWATH_OVERLAPS = "swath-overlaps"
    SWATH_PAIRS = "swath-pairs"
    SWATHS = "swaths"
    TEST_SITES = "test-sites"
    VOIDS = "voids"


class ColumnId(StrEnum):
    AREA = "area"
    CAUSE = "cause"
    CELL = "cell"
    CHECKPOINT = "checkpoint"
    CLASSES = "classes"
    COVER = "cover"
    EASTING = "easting"
    EXCUSE = "excuse"
    FOUND_IN_CLASS = "found-in-class"
    KIND = "kind"
    LEAST = "least"
    NORTHING = "northing"
    NOT_COUNTED_BECAUSE = "not-counted-because"
    NOTE = "note"
    PAIR = "pair"
    POINTS = "points"
    RESIDUAL = "residual"
    RESIDUAL_X = "residual-x"
    RESIDUAL_Y = "residual-y"
    RIGHT_CLASS = "right-class"
    RMSD = "rmsd"
    STANDARD_DEVIATION = "standard-deviation"
    SWATH = "swath"
    VERDICT = "verdict"
    VOID = "void"
    WRONG_POINTS = "wrong-points"


class FigureId(StrEnum):
    """Of the numbers beside a finding's value."""

    CHECKPOINTS = "checkpoints"
    DENSITY_TO_REACH = "density-to-reach"
    SET_ASIDE = "set-aside"


# The cell values that reports tell rows apart by.


class AreaName(StrEnum):
    AOI = "AOI"
    DATA_OUTLINE = "Data outline"
    WATER = "Water"


class SwathKind(StrEnum):
    LINE = "line"
    CROSS_TIE = "cross-tie"
    SLIVER = "sliver"


class Acceptability(StrEnum):
    """Of a void, the worst first."""

    UNACCEPTABLE = "unacceptable"
    DOUBTFUL = "to review"
    ACCEPTABLE = "acceptable"
