"""Ties each metric of the catalogue to the function that measures it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pkgutil import walk_packages
from typing import Literal, TypeVar

from ....specs.measurement import Measurement
from ... import measure

Function = TypeVar("Function", bound=Callable[..., Measurement])
Reader = TypeVar("Reader", bound=Callable[..., object])
Reads = Literal["nothing", "headers", "points", "ground"]


@dataclass(frozen=True)
class Implementation:
    """The function behind a metric, and what it reads."""

    function: Callable[..., Measurement]
    """Takes the survey, and the catalogue's arguments by name."""
    reads: Reads
    """What it needs of the point files: without it there is no value, and with only part no pass."""


_IMPLEMENTATIONS: dict[str, Implementation] = {}


def metric(name: str, reads: Reads = "ground") -> Callable[[Function], Function]:
    """Register a function as the catalogue's metric `name`."""

    def register(function: Function) -> Function:
        _IMPLEMENTATIONS[name] = Implementation(function, reads)
        return function

    return register


_INPUT_READERS: list[Callable[..., object]] = []


def input_reader(function: Reader) -> Reader:
    """Marks a function of the survey that reads a small input.

    It is called before the points are read, so that a slip in the input does not cost a long run.
    """
    _INPUT_READERS.append(function)
    return function


@cache
def implementations() -> dict[str, Implementation]:
    """Imports every subject, which registers its metrics. A worker imports only those that it runs."""
    for module in walk_packages(measure.__path__, f"{measure.__name__}."):
        # The compiled loops hold no metric, and numba takes a second to start.
        if not module.name.endswith("kernels"):
            import_module(module.name)
    return _IMPLEMENTATIONS


def input_readers() -> list[Callable[..., object]]:
    implementations()
    return _INPUT_READERS
