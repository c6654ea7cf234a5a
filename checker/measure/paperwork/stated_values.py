"""Compares the values of a table's fields with the points."""

import re
from collections.abc import Callable

import numpy as np

from ....specs.wording import listed, show
from ..core.survey import Survey
from ..files.naming_conventions import Unsure
from ..files.returns import highest_return
from ..trajectories.matching import GEOID_RANGE
from ..trajectories.metrics import flown_height

_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_THOUSANDS = re.compile(r"(?<=\d)[ ,\u00a0\u202f](?=\d{3}\b)")
_RANGE = re.compile(r"(\d{1,3})\s*(?:-|–|to|à)\s*(\d{1,3})")
ROLL = 10.0
"""Degrees that the aircraft's roll may add to the scanner's own angle."""


def disagreement(survey: Survey, meaning: str, text: str) -> str | None:
    """Say how a field's value contradicts the points, or return None. `Unsure` marks an innocent cause."""
    if not _NUMBER.search(text):
        # A sensor may have no limit on its returns, and classes may be given by name.
        kind = Unsure if meaning in ("returns", "classes") else str
        return kind(f"is '{text[:40]}', which gives no number")
    return _CHECKS[meaning](survey, text) if meaning != "number" and survey.filled else None


def _numbers(text: str) -> list[float]:
    return [float(number.replace(",", ".")) for number in _NUMBER.findall(_THOUSANDS.sub("", text))]


def _version(survey: Survey, text: str) -> str | None:
    found = sorted({file.las.version for file in survey.filled})
    if all(float(version) in _numbers(text) for version in found):
        return None
    return f"is '{text[:40]}', but the files are LAS {listed(found)}"


def _returns(survey: Survey, text: str) -> str | None:
    most = highest_return(survey)
    return f"is '{text[:40]}', but a pulse has {most} returns" if max(_numbers(text)) < most else None


def _classes(survey: Survey, text: str) -> str | None:
    stated = {int(code) for code in re.findall(r"\d{1,3}", text)}
    stated.update(code for low, high in _RANGE.findall(text) for code in range(int(low), int(high) + 1))
    used = np.flatnonzero(sum(file.tally.classes.sum(axis=0) for file in survey.filled)).tolist()
    unlisted = [code for code in used if code not in stated]
    return Unsure(f"leaves out class {listed(unlisted)}, which the points use") if unlisted else None


def _scan_angle(survey: Survey, text: str) -> str | None:
    widest = survey.swaths.widest_angle
    if max(_numbers(text)) + ROLL >= widest:
        return None
    return Unsure(f"is '{text[:40]}', but the points reach {show(round(widest), 'deg')} from nadir")


def _height(survey: Survey, text: str) -> str | None:
    flown = flown_height(survey).value
    if not isinstance(flown, float) or max(_numbers(text)) >= 0.75 * flown - GEOID_RANGE / 2:
        return None
    return Unsure(f"is '{text[:40]}', but the trajectory gives about {show(round(flown), 'm')}")


_CHECKS: dict[str, Callable[[Survey, str], str | None]] = {
    "LAS version": _version,
    "returns": _returns,
    "classes": _classes,
    "scan angle": _scan_angle,
    "flying height": _height,
}
MEANINGS = ("number", *_CHECKS)
