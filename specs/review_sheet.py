"""The classification review sheet: the names that its writer and its reader share."""

FILE_NAME = "classification-review.csv"
TITLE = "Classification sample"
"""Of the evidence table that the sheet is written from."""

CELL = "Cell"
WRONG = "Wrong points"
FOUND = "Found in class"
RIGHT = "Right class"
NOTE = "Note"
ANSWERS = (WRONG, FOUND, RIGHT, NOTE)
