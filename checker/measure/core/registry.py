"""Ties each metric of the catalogue to the function that measures it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import Path
from pkgutil import walk_packages
from typing import Literal, TypeVar

from ....specs.measurement import Measurement
from ....specs.project import Project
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
_READS_ONLY = {
    "accuracy.horizontal_errors": "horizontal_pairs",
    "classification.reference": "reference",
    "classification.sample": "review_sheet",
    "rasters.breaklines": "breaklines",
    "trajectories.matching": "trajectories",
    "trajectories.metrics": "base_stations",
}
"""Modules whose reader has work only if the project has this key. Any other is always imported."""


def input_reader(function: Reader) -> Reader:
    """Marks a function of the survey that reads a small input.

    It is called before the points are read, so that a slip in the input does not cost a long run.
    """
    _INPUT_READERS.append(function)
    return function


def implementation_of(name: str) -> Implementation:
    """Imports only the metric's own module, since all of them take seconds."""
    if name not in _IMPLEMENTATIONS:
        _import(module for module, source in _sources().items() if f'@metric("{name}"' in source)
    return _IMPLEMENTATIONS.get(name) or implementations()[name]


@cache
def implementations() -> dict[str, Implementation]:
    """Imports every subject, which registers its metrics."""
    for module in walk_packages(measure.__path__, f"{measure.__name__}."):
        # The compiled loops hold no metric, and numba takes a second to start.
        if not module.name.endswith("kernels"):
            import_module(module.name)
    return _IMPLEMENTATIONS


def input_readers(project: Project) -> list[Callable[..., object]]:
    """At least those that have something to read."""
    idle = {module for module, key in _READS_ONLY.items() if not getattr(project, key)}
    _import(
        module for module, source in _sources().items() if "\n@input_reader" in source and module not in idle
    )
    return sorted(_INPUT_READERS, key=lambda reader: reader.__module__)


@cache
def _sources() -> dict[str, str]:
    """By the module's name within this package."""
    root = Path(measure.__file__).parent
    return {
        ".".join(path.relative_to(root).with_suffix("").parts): path.read_text(encoding="utf-8")
        for path in sorted(root.rglob("*.py"))
    }


def _import(modules: Iterable[str]) -> None:
    for module in modules:
        import_module(f"{measure.__name__}.{module}")
