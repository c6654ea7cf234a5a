"""The catalogue's knowledge of how metrics bear on each other. `metrics/relations.yaml` explains each key."""

from collections.abc import Mapping
from fnmatch import fnmatchcase
from functools import cache
from importlib.resources import files

import yaml

from .base import StrictModel, Value


class Condition(StrictModel):
    """A metric's value meets these tests."""

    metric: str
    arguments: dict[str, Value | None] = {}
    limits: dict[str, Value]


class Implication(StrictModel):
    """If one condition holds, so does the other."""

    given: Condition
    then: Condition
    because: str


class CodeCount(StrictModel):
    """A metric that counts points by code, and the metric that lists the codes."""

    counter: str
    codes: str
    lister: str
    widener: str
    noun: str


class Remark(StrictModel):
    """A caution on a metric under certain arguments."""

    metrics: list[str]
    arguments: dict[str, Value] = {}
    says: str


class Relations(StrictModel):
    """The content of `relations.yaml`."""

    needs: dict[str, str]
    incidental: dict[str, list[str]]
    empty_means: dict[str, str]
    remarks: list[Remark]
    expressions: list[str]
    name_patterns: dict[str, str]
    exclusive: dict[str, str]
    ordered: list[tuple[str, str]]
    tallies: list[CodeCount]
    implications: list[Implication]

    def is_incidental(self, metric: str, argument: str) -> bool:
        return any(fnmatchcase(metric, key) and argument in names for key, names in self.incidental.items())

    def remarks_on(self, metric: str, arguments: Mapping[str, Value | None]) -> list[str]:
        return [
            remark.says
            for remark in self.remarks
            if metric in remark.metrics and all(arguments.get(k) == v for k, v in remark.arguments.items())
        ]


@cache
def relations() -> Relations:
    """Load `metrics/relations.yaml`."""
    text = files(__package__).joinpath("metrics", "relations.yaml").read_text(encoding="utf-8")
    return Relations.model_validate(yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)))
