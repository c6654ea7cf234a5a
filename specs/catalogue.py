"""The catalogue of metrics: all that a rule may name, with units and arguments."""

from functools import cache
from importlib.resources import files
from typing import Any

import yaml

from .base import Scalar, StrictModel, Value
from .ruleset import Kind
from .units import Unit
from .wording import counted


class Argument(StrictModel):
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
    """Every metric by name. The files name their arguments; `arguments.yaml` defines each once."""
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    documents: dict[str, dict[str, Any]] = {
        file.name: yaml.load(file.read_text(encoding="utf-8"), loader)
        for file in sorted(files(__package__).joinpath("metrics").iterdir(), key=lambda file: file.name)
        if file.name.endswith(".yaml") and file.name != "relations.yaml"
    }
    shared = documents.pop("arguments.yaml")
    metrics = {}
    for document in documents.values():
        arguments = shared | document.get("arguments", {})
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
