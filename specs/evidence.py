"""Tables, outlines and grids that stand behind findings. Coordinates are in the result's CRS."""

import base64
import zlib
from typing import TYPE_CHECKING, Literal, Self

from pydantic import model_validator

from .base import Scalar, StrictModel
from .evidence_ids import id_from_label

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    from numpy.typing import ArrayLike, NDArray

_CELL = [("column", "<i4"), ("row", "<i4"), ("value", "<f4")]


class Identified(StrictModel):
    """Something with a label for people, its `name` or `title`, and an id for programs."""

    id: str = ""
    """Programs find it by this, since the label may be reworded."""

    @model_validator(mode="before")
    @classmethod
    def _with_id(cls, fields: object) -> object:
        if not isinstance(fields, dict) or fields.get("id"):
            return fields
        label = fields.get("title", fields.get("name"))
        return fields | {"id": id_from_label(label)} if isinstance(label, str) else fields


class Column(Identified):
    """A column of an evidence table."""

    name: str
    unit: str | None = None
    group: str = ""
    """A heading over this column and its neighbours of the same group."""


class Total(StrictModel):
    """A line of statistics under a table. Its values stand under the last columns."""

    name: str
    values: list[int | float | None]


class EvidenceTable(Identified):
    """Tables with one id have the same columns, and differ in method."""

    type: Literal["table"] = "table"
    title: str
    method: str
    columns: list[Column]
    rows: list[list[Scalar | None]]
    geometries: list[str | None] = []
    """WKT for each row, where the rows are places."""
    left_out: int = 0
    """Rows beyond those listed. They are in the figures all the same."""
    totals: list[Total] = []

    def __repr_args__(self) -> list[tuple[str, object]]:
        return [("title", self.title), ("method", self.method), ("rows", len(self.rows))]

    def to_dataframe(self) -> "pd.DataFrame":
        """The listed rows, under the ids of their columns."""
        import pandas as pd

        return pd.DataFrame(self.rows, columns=[column.id for column in self.columns])


class EvidenceGrid(Identified):
    """A raster that supports a measurement.

    Square cells anchored to the CRS origin: column c spans c·cell to (c + 1)·cell.
    """

    type: Literal["grid"] = "grid"
    title: str
    method: str
    unit: str
    cell: float
    packed: str
    """Base64 of zlib of little-endian records: int32 column, int32 row, float32 value."""

    def __repr_args__(self) -> list[tuple[str, object]]:
        return [("title", self.title), ("method", self.method), ("unit", self.unit), ("cell", self.cell)]

    @classmethod
    def from_cells(
        cls, columns: "ArrayLike", rows: "ArrayLike", values: "ArrayLike", **fields: str | float
    ) -> Self:
        import numpy as np  # here, so that commands which read no points start quickly

        records = np.rec.fromarrays([columns, rows, values], dtype=np.dtype(_CELL))
        packed = base64.b64encode(zlib.compress(records.tobytes(), 1)).decode()
        return cls.model_validate({"packed": packed, **fields})

    def cells(self) -> "NDArray[np.void]":
        """Records with the fields `column`, `row` and `value`."""
        import numpy as np

        return np.frombuffer(zlib.decompress(base64.b64decode(self.packed)), dtype=np.dtype(_CELL))


Evidence = EvidenceTable | EvidenceGrid
