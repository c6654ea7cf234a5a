"""What an independent check of the classes would bring back: a corrected cloud, or a filled-in sheet."""

import csv
import dataclasses
from pathlib import Path

from ...specs import review_sheet as layout
from .las_writer import DEFAULT_FORMAT, Format, write_file
from .point_cloud import Cloud


def write_reference(truth: Cloud, path: Path, format: Format = DEFAULT_FORMAT) -> Path:
    """Write the cloud with its true classes as a reference. Keep it outside the folders of the points."""
    return write_file(truth, path, dataclasses.replace(format, software="lidarcheck demo reference"))


def fill_review_sheet(blank: Path, filled: Path, wrong: int = 0) -> Path:
    """Answers every cell with the same number of wrong points."""
    with blank.open(newline="", encoding="utf-8-sig") as stream:
        rows = list(csv.DictReader(stream))
    with filled.open("w", newline="", encoding="utf-8") as stream:
        sheet = csv.DictWriter(stream, list(rows[0]))
        sheet.writeheader()
        sheet.writerows(row | {layout.WRONG: wrong} for row in rows)
    return filled
