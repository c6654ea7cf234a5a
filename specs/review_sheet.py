"""The classification review sheet: the names that its writer and its reader share."""

from .evidence_ids import ColumnId

FILE_NAME = "classification-review.csv"

CELL = "Cell"
WRONG = "Wrong points"
FOUND = "Found in class"
RIGHT = "Right class"
NOTE = "Note"
ANSWERS = {
    ColumnId.WRONG_POINTS: WRONG,
    ColumnId.FOUND_IN_CLASS: FOUND,
    ColumnId.RIGHT_CLASS: RIGHT,
    ColumnId.NOTE: NOTE,
}
"""The headings of the columns that a person fills in, by their ids in the evidence."""
