"""numba's cache of machine code, made to outlast the empty files that a full disk or a killed run leaves."""

from contextlib import suppress
from pickle import UnpicklingError
from typing import Any

from numba.core import caching

_FunctionCache: Any = caching.FunctionCache


class ForgivingCache(_FunctionCache):  # type: ignore[misc]
    def load_overload(self, signature: object, context: object) -> object:
        try:
            return super().load_overload(signature, context)
        except Exception:  # unpickling can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: object, compiled: object) -> None:
        with suppress(OSError, EOFError, UnpicklingError):
            super().save_overload(signature, compiled)
