"""The catalogue of metrics: all that a rule may name, with units and arguments."""

from functools import cache
from importlib.resources import files
from importlib.resources.abc import Traversable
from typing import Any

import yaml

from .base import Scalar, StrictModel, Value
from .ruleset import Kind
from .units import Unit
from .wording import counted


class Argument(StrictModel):
    """An argument that a rule may give to a metric."""

    about: str
    kind: Kind = "number"
    unit: Unit | None = None
    choices: list[Scalar] | None = None
    default: Value | None = None
    optional: bool = False
    """Left out when its parameter is not stated, where other arguments make the rule `not-checked`."""
    positive: bool = False
    signed: bool = False
    settable: bool = False
    """For text with choices: anything but a choice is a formula, so that a contract can choose."""


class Metric(StrictModel):
    """A quantity that can be measured, as rule sets see it."""

    about: str
    kind: Kind = "number"
    unit: Unit | None = None
    noun: str | tuple[str, str] | None = None
    """What a count counts, in the singular; with the plural where an s does not make it."""
    arguments: dict[str, Argument] = {}
    presence: bool = False
    """Tells whether an input is supplied. For `evaluate`, a figure for a rule that waits on it says so."""


@cache
def catalogue() -> dict[str, Metric]:
    """Return every metric by name, from all the subjects' folders in `metrics/`."""
    metrics: dict[str, Metric] = {}
    for subject in by_subject().values():
        metrics |= subject
    return metrics


@cache
def by_subject() -> dict[str, dict[str, Metric]]:
    """Return the metrics of each folder in `metrics/`. It is named as their folder in `checker/measure/`."""
    root = files(__package__).joinpath("metrics")
    shared = _read(root.joinpath("arguments.yaml"))
    subjects: dict[str, dict[str, Metric]] = {}
    for folder in _entries(root):
        if not folder.is_dir():
            continue
        for file in _entries(folder):
            if file.name.endswith(".yaml"):
                subjects.setdefault(folder.name, {}).update(_metrics_in(_read(file), shared))
    return subjects


def _entries(folder: Traversable) -> list[Traversable]:
    return sorted(folder.iterdir(), key=lambda entry: entry.name)


def _read(file: Traversable) -> dict[str, Any]:
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    document: dict[str, Any] = yaml.load(file.read_text(encoding="utf-8"), loader)
    return document


def _metrics_in(document: dict[str, Any], shared: dict[str, Any]) -> dict[str, Metric]:
    """A file's own definition of an argument replaces the shared one."""
    arguments = shared | document.get("arguments", {})
    metrics = {}
    for name, entry in document["metrics"].items():
        own = {argument: arguments[argument] for argument in entry.get("arguments", [])}
        metrics[name] = Metric.model_validate(entry | {"arguments": own})
    return metrics


def with_noun(metric: str | None, value: Value | None) -> str | None:
    """A count with what it counts, such as '4 voids'. None for any other value."""
    noun = entry.noun if (entry := catalogue().get(metric or "")) else None
    if not noun or not isinstance(value, int | float) or value % 1:
        return None
    return counted(int(value), noun) if isinstance(noun, str) else counted(int(value), *noun)
