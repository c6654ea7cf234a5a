"""The catalogue's knowledge of how metrics bear on each other. `metrics/relations.yaml` explains each key."""

from collections.abc import Mapping
from fnmatch import fnmatchcase
from functools import cache
from importlib.resources import files

import yaml

from .base import StrictModel, Value


class Claim(StrictModel):
    """A metric's value meets these tests."""

    metric: str
    arguments: dict[str, Value | None] = {}
    limits: dict[str, Value]


class Implication(StrictModel):
    given: Claim
    then: Claim
    because: str


class Tally(StrictModel):
    counter: str
    codes: str
    lister: str
    widener: str
    noun: str


class Remark(StrictModel):
    metrics: list[str]
    arguments: dict[str, Value] = {}
    says: str


class Relations(StrictModel):
    needs: dict[str, str]
    incidental: dict[str, list[str]]
    empty_means: dict[str, str]
    remarks: list[Remark]
    expressions: list[str]
    name_patterns: dict[str, str]
    exclusive: dict[str, str]
    ordered: list[tuple[str, str]]
    tallies: list[Tally]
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
    text = files(__package__).joinpath("metrics", "relations.yaml").read_text(encoding="utf-8")
    return Relations.model_validate(yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)))
