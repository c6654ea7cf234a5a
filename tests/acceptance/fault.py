"""One thing wrong with a delivery, and what the rules should say of it."""

import dataclasses
import shutil
from collections.abc import Callable
from dataclasses import dataclass, field

MISSED = "missed"
"""A rule's own verdict for a value beyond its limit: `fail`, or `review` where the cause may be innocent."""
ANY = "*"
"""As the side effects of a fault that leaves little of the survey."""


def _nothing(_):
    pass


@dataclass(frozen=True)
class Fault:
    """Rules are named as `RULE` for each standard that has it, or as `STANDARD.RULE`."""

    name: str
    before: Callable = _nothing
    """Changes the survey."""
    after: Callable = _nothing
    """Changes the delivery folder."""
    flown: dict = field(default_factory=dict)
    """Changes to the flight plan. The survey is flown again before anything else is changed."""
    misses: str = ""
    fails: str = ""
    """Rules that fail only where their metric is sure."""
    unchecked: str = ""
    review: str = ""
    passes: str = ""
    """Rules that did not apply before."""
    also: str = ""
    """Rules that may change as a side effect. All others must stay as they were."""
    only: str = ""
    """The standards that it is planted for, if not all that have one of its rules."""

    def verdicts(self, standard, rules):
        if self.only and standard not in self.only.split():
            return {}
        lists = {
            MISSED: self.misses,
            "fail": self.fails,
            "not-checked": self.unchecked,
            "review": self.review,
            "pass": self.passes,
        }
        return {
            rule: rules[rule].on_miss if verdict == MISSED else verdict
            for verdict, names in lists.items()
            for rule in named(names, standard)
            if rule in rules and not (verdict == MISSED and rules[rule].reported)
        }


def named(names, standard):
    return [name.removeprefix(f"{standard}.") for name in names.split()]


def together(*changes):
    def apply(survey):
        for change in changes:
            change(survey)

    return apply


def changed(name, **fields):
    """Replaces fields of one of the survey's frozen parts."""
    return lambda survey: setattr(survey, name, dataclasses.replace(getattr(survey, name), **fields))


def given(**fields):
    return lambda survey: vars(survey).update(fields)


def in_project(key, **entries):
    return lambda survey: survey.project[key].update(entries)


def left_out(key):
    return lambda survey: survey.project.update({key: None})


def points(change, *arguments, **options):
    def apply(survey):
        survey.cloud = change(survey.cloud, *arguments, **options)

    return apply


def found(folder, pattern):
    paths = sorted(folder.glob(pattern))
    assert paths, f"the delivery has no {pattern}"
    return paths


def removed(*patterns):
    """Each standard names its files in its own way, so one pattern that matches is enough."""

    def apply(folder):
        paths = [path for pattern in patterns for path in folder.glob(pattern)]
        assert paths, f"the delivery has none of {patterns}"
        for path in paths:
            shutil.rmtree(path) if path.is_dir() else path.unlink()

    return apply


def renamed(pattern, old, new):
    def apply(folder):
        path = found(folder, pattern)[0]
        assert old in path.name
        for part in list(path.parent.glob(f"{path.stem}.*")):
            part.rename(part.with_name(part.name.replace(old, new)))

    return apply
