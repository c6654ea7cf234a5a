"""Prints text as it is, never as markup or escapes, in whatever encoding the stream has."""

import unicodedata
from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from .safe_text import one_line

Piece = str | tuple[str, str]
"""Text, or text and its style."""

_STAND_INS = {"≤": "<=", "≥": ">=", "°": " deg", "±": "+/-", "×": "x", "σ": "sigma", "µ": "u", "’": "'"}
_STAND_INS |= dict.fromkeys("–—−", "-")
_COLUMN_WIDTH = 20


class Printer:
    """Prints headings, wrapped paragraphs and tables to a terminal."""

    def __init__(self, console: Console) -> None:
        self.console = console

    def text(self, *pieces: Piece) -> Text:
        styled = [(piece, "") if isinstance(piece, str) else piece for piece in pieces]
        return Text.assemble(*((self._encodable(one_line(words)), style) for words, style in styled))

    def heading(self, *pieces: Piece) -> None:
        self.console.print()
        self.paragraph(*((piece, "bold") if isinstance(piece, str) else piece for piece in pieces))

    def line(self, text: str) -> None:
        """Print a line unwrapped, so that a path in it can be copied or searched for."""
        self.console.print(self.text(text), soft_wrap=True)

    def paragraph(self, *pieces: Piece, lead: Piece = "", most: int | None = None) -> None:
        """Print wrapped lines that hang to the right of `lead`. Beyond `most` lines they end in dots."""
        margin = self.text(lead)
        width = max(self.console.width - margin.cell_len, 10)
        lines = list(self.text(*pieces).wrap(self.console, width, overflow="fold"))
        if most and len(lines) > most:
            last = lines[most - 1]
            # At a space, since a number that is cut short reads as another.
            lines[most - 1 :] = [last[: max(0, last.plain.rfind(" ", 0, width - 3))].append(" ...")]
        for line in lines:
            line.rstrip()
            self.console.print(Text.assemble(margin, line), soft_wrap=True)
            margin = Text(" " * margin.cell_len)

    def table(self, headers: Sequence[str], rows: Iterable[Sequence[Piece | Text]]) -> None:
        cells = [list(map(self._cell, row)) for row in rows]
        needed = -2  # no gap follows the last column
        for column in zip(*cells, strict=True):
            needed += max(cell.cell_len for cell in column) + 2
        # Columns stand closer together where that alone spares every row a second line.
        gap = 0 if 0 < needed - self.console.width < len(headers) else 1
        table = Table(
            box=_RULED_HEAD, safe_box=False, show_edge=False, pad_edge=False, padding=(0, gap, 0, 0)
        )
        for header in headers:
            # Folded, since an ellipsis hides digits and not every stream can encode it.
            table.add_column(self.text(header), overflow="fold")
        for row in cells:
            table.add_row(*row)
        self.console.print(table)

    def _cell(self, content: Piece | Text) -> Text:
        return content if isinstance(content, Text) else self.text(content)

    def abreast(self, headers: Sequence[str], rows: Sequence[Sequence[Piece | Text]]) -> None:
        """Print a wide table as several, each of which repeats the first column."""
        count = max(1, self.console.width // _COLUMN_WIDTH - 1)
        for first in range(1, len(headers), count):
            part = slice(first, first + count)
            self.table([headers[0], *headers[part]], ([row[0], *row[part]] for row in rows))

    def _encodable(self, text: str) -> str:
        return text if text.isascii() else "".join(map(self._character, text))

    def _character(self, character: str) -> str:
        try:
            character.encode(self.console.encoding)
        except UnicodeEncodeError:
            bare = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
            return _STAND_INS.get(character) or bare or "?"
        return character


_RULED_HEAD = box.Box("    \n    \n -  \n    \n    \n    \n    \n    \n", ascii=True)
