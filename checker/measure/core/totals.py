"""Totals that take in every block's result and still stay small, however large the survey."""

import weakref
from collections.abc import Iterator
from dataclasses import dataclass, field
from tempfile import SpooledTemporaryFile
from typing import Any, Self

import numpy as np

from ....specs.errors import OutputError
from .arrays import Array

MAX_KEPT = 100
_CHUNK_BYTES = 1 << 20


@dataclass
class Worst:
    """The rows that sort last. Their first member says how bad each is."""

    rows: list[tuple[Any, ...]] = field(default_factory=list)

    def __iadd__(self, other: Self) -> Self:
        self.rows = sorted([*self.rows, *other.rows], reverse=True)[:MAX_KEPT]
        return self


class Spool:
    """Records that grow with the survey's area. All but the first megabyte wait on disk."""

    def __init__(self, dtype: np.dtype[Any]) -> None:
        self._dtype, self._count = dtype, 0
        self._file = SpooledTemporaryFile(_CHUNK_BYTES)  # noqa: SIM115
        weakref.finalize(self, self._file.close)

    def __len__(self) -> int:
        return self._count

    def __iadd__(self, parts: list[Array]) -> Self:
        try:
            for records in parts:
                self._file.write(records.tobytes())
                self._count += len(records)
        except OSError as error:
            raise OutputError(
                f"Cannot write a temporary file ({error.strerror}). Set TMPDIR to a larger disk."
            ) from None
        return self

    def __iter__(self) -> Iterator[Array]:
        """The records in chunks, in the order added. Nothing may be added afterwards."""
        step = _CHUNK_BYTES // self._dtype.itemsize * self._dtype.itemsize
        for start in range(0, self._count * self._dtype.itemsize, step):
            self._file.seek(start)
            yield np.frombuffer(self._file.read(step), self._dtype)
