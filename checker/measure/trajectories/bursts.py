"""The points' times and places, from the tallies of the files: a few seconds of one swath at a time."""

import numpy as np

from ..core.arrays import Array
from ..core.scanning import FileScan
from ..core.survey import Survey
from ..core.tallies import SLOT

BURST = np.dtype([*SLOT.descr, ("lowest", "<f8"), ("file", "<i4"), ("swath", "<i4")])
"""A slot, with the lowest height in its file, and the indexes of its file and its swath."""


def bursts_of(survey: Survey) -> Array:
    """Return a BURST record for every few seconds of each swath in each file."""
    bursts = np.concatenate([_of_file(survey, file, index) for index, file in enumerate(survey.placed)])
    bursts["swath"] = survey.swaths.of(bursts["source_id"].astype(np.intp), lambda: bursts["start"])
    return bursts


def _of_file(survey: Survey, file: FileScan, index: int) -> Array:
    slots = np.concatenate(file.tally.slots)
    bursts = np.zeros(len(slots), BURST)
    bursts[list(SLOT.names or ())] = slots
    bursts["lowest"] = file.las.mins[2] * survey.frame.placements[file.name].metres_per_z_unit
    bursts["file"] = index
    return bursts
