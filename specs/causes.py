"""What lies behind a missed rule, and what the vendor must do about it."""

from functools import cache
from importlib.resources import files
from typing import Literal

import yaml

from .base import StrictModel
from .defects import Action
from .ruleset import Category


class Cause(StrictModel):
    """A kind of fault, the metrics that show it, and what the vendor must do."""

    title: str
    action: Action
    metrics: list[str] = []
    category: Category | None = None
    """Of the rules without a metric that fail for it."""
    defect: str | None = None
    """The kind of defect that each of its places is."""
    same: Literal["outline", "name", "both"] = "outline"


@cache
def causes() -> list[Cause]:
    """Load `causes.yaml`, the gravest cause first."""
    text = files(__package__).joinpath("causes.yaml").read_text(encoding="utf-8")
    return [
        Cause.model_validate(entry)
        for entry in yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    ]


def cause_of(metric: str | None, category: Category) -> Cause:
    """Return the cause of a missed rule: by its metric, or by its category if it has none."""
    if metric is None:
        return next(cause for cause in causes() if cause.category == category)
    return next(cause for cause in causes() if metric.startswith(tuple(cause.metrics)))
