"""CSV, TXT, TSV and XLSX files as rows of cells, and the finding of their headers."""

from .headers import Heading, TableHeader, find_header, name_key, name_words
from .reading import read_table, read_tables
from .table import Cell, Row, Table

__all__ = [
    "Cell",
    "Heading",
    "Row",
    "Table",
    "TableHeader",
    "find_header",
    "name_key",
    "name_words",
    "read_table",
    "read_tables",
]
