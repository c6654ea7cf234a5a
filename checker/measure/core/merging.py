"""Partial results add up, so that files and blocks can be measured apart and in any order."""

from dataclasses import fields, is_dataclass
from typing import Any, TypeVar

P = TypeVar("P")


def merged(total: P, part: P) -> P:
    """Numbers and arrays add, lists join, and dicts and dataclasses merge by key. `total` is used up.

    A type with `__iadd__` merges in its own way.
    """
    target: Any = total
    source: Any = part
    if isinstance(target, dict):
        for key, value in source.items():
            target[key] = merged(target[key], value) if key in target else value
    elif is_dataclass(target) and not hasattr(target, "__iadd__"):
        for field in fields(target):
            setattr(target, field.name, merged(getattr(target, field.name), getattr(source, field.name)))
    else:
        target += source
    result: P = target
    return result
