"""Partial results as bytes: JSON, followed by the raw data of arrays and shapes.

Unlike pickle, reading calls nothing that the data names. It only fills in the fields of this package's
own dataclasses.
"""

import json
import sys
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from functools import cache, lru_cache
from pathlib import Path, PurePath
from typing import Any

import numpy as np
import shapely
from numpy.lib.format import descr_to_dtype, dtype_to_descr
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

_PACKAGE = f"{__name__.partition('.')[0]}."
_COLLECTIONS: dict[str, Callable[[Any], Any]] = {"list": list, "tuple": tuple, "dict": dict}


def encode(value: object, stand_in: Callable[[object], bool] = lambda _: False) -> bytes:
    """Raises TypeError for what it cannot store. Objects for which `stand_in` holds are left out."""
    blobs: list[bytes] = []

    def blob(data: bytes) -> int:
        blobs.append(data)
        return len(data)

    def plain(item: Any) -> Any:
        if isinstance(item, np.generic):
            item = item.item()
        if item is None or type(item) in (bool, int, float, str):
            return item
        if stand_in(item):
            return None
        if type(item) in _COLLECTIONS.values():
            return [type(item).__name__, *map(plain, item.items() if isinstance(item, dict) else item)]
        if is_dataclass(item):
            kind: Any = type(item)
            values = [plain(getattr(item, name)) for name in _field_names(kind)]
            return ["class", kind.__module__, kind.__name__, *values]
        return _leaf(item, blob, plain)

    return b"".join([json.dumps(plain(value)).encode(), b"\n", *blobs])


def _leaf(item: object, blob: Callable[[bytes], int], plain: Callable[[object], Any]) -> list[Any]:
    if isinstance(item, np.ndarray) and not item.dtype.hasobject:
        return ["array", blob(_by_byte(item)), _descr(item.dtype), item.shape]
    if isinstance(item, BaseGeometry):
        return ["shape", blob(item.wkb)]
    if isinstance(item, PurePath):
        return ["path", str(item)]
    raise TypeError(f"cannot store a {type(item).__name__}")


def _by_byte(array: NDArray[Any]) -> bytes:
    """The first byte of every item, then the second. Like bytes then lie together, and compress well."""
    return np.frombuffer(array.tobytes(), np.uint8).reshape(array.size, array.itemsize).T.tobytes()


def _from_bytes(data: bytes, kind: np.dtype[Any]) -> NDArray[Any]:
    planes = np.frombuffer(data, np.uint8).reshape(kind.itemsize, -1)
    return planes.T.flatten().view(kind)


def decode(data: bytes) -> Any:
    """Raises ValueError for anything that `encode` did not write."""
    position = data.index(b"\n") + 1

    def blob(size: int) -> bytes:
        nonlocal position
        position += size
        return data[position - size : position]

    def rich(item: Any) -> Any:
        if type(item) is dict:
            raise ValueError("unknown tag")
        if type(item) is not list:
            return item
        kind, *members = item
        if kind in _COLLECTIONS:
            return _COLLECTIONS[kind]([rich(member) for member in members])
        if kind == "class":
            module, name, *values = members
            return _filled(_own_class(module, name), [rich(value) for value in values])
        return _from_leaf(kind, members, blob)

    try:
        return rich(json.loads(data[:position]))
    except (TypeError, AttributeError, RecursionError, shapely.errors.ShapelyError) as error:
        raise ValueError(str(error)) from None


def _from_leaf(kind: str, members: list[Any], blob: Callable[[int], bytes]) -> object:
    if kind == "array":
        size, descr, shape = members
        return _from_bytes(blob(size), _dtype(descr)).reshape(shape)
    if kind == "shape":
        return shapely.from_wkb(blob(*members))
    if kind == "path":
        return Path(*members)
    raise ValueError("unknown tag")


@lru_cache(maxsize=256)
def _descr(dtype: np.dtype[Any]) -> str:
    return encode(dtype_to_descr(dtype)).decode()


@lru_cache(maxsize=256)
def _dtype(descr: str) -> np.dtype[Any]:
    return descr_to_dtype(decode(descr.encode()))


@cache
def _field_names(kind: Any) -> tuple[str, ...]:
    return tuple(field.name for field in fields(kind))


def _own_class(module: str, name: str) -> type:
    kind = getattr(sys.modules.get(module), name, None)
    if not (isinstance(kind, type) and is_dataclass(kind) and kind.__module__.startswith(_PACKAGE)):
        raise ValueError(f"{module}.{name} is not a dataclass of this package")
    return kind


def _filled(kind: type, values: list[object]) -> object:
    instance: object = object.__new__(kind)
    for name, value in zip(_field_names(kind), values, strict=True):
        object.__setattr__(instance, name, value)
    return instance
