"""Identifiers and marks that a writer leaves in a point file."""

from ....adapters.las.vlrs import matching
from ....specs.measurement import Measurement
from ..core.evidence import faulty_files, found_in, summed_over
from ..core.registry import metric
from ..core.scanning import FileScan
from ..core.survey import Survey

COMPATIBILITY_RECORD = ("lascompatible", 22204)


@metric("las.system", reads="headers")
def system(survey: Survey) -> Measurement:
    return found_in(survey.readable, lambda file: [file.las.system or "(blank)"])


@metric("las.numbered_tiles", reads="headers")
def numbered_tiles(survey: Survey) -> Measurement:
    def fault(file: FileScan) -> str | None:
        return f"Its file source ID is {number}." if (number := file.las.file_source_id) else None

    if tiles := [file for file in survey.readable if not file.raw]:
        return faulty_files(tiles, fault)
    return Measurement.missing("There are only raw swaths. Supply the tiles.")


@metric("las.compatibility_mode", reads="headers")
def compatibility_mode(survey: Survey) -> Measurement:
    note = "Its LAS 1.4 fields are packed into the extra bytes of an older format."
    return faulty_files(
        survey.readable, lambda file: note if matching(file.las.records, *COMPATIBILITY_RECORD) else None
    )


@metric("flags.lacking", reads="points")
def lacking(survey: Survey, flag: str, classes: tuple[int, ...]) -> Measurement:
    def unflagged(file: FileScan) -> int:
        counts = file.tally.classes.sum(axis=0) - file.tally.flags[flag]
        return int(counts[list(classes or range(256))].sum())

    return summed_over(survey.filled, unflagged)
