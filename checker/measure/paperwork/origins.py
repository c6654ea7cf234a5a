"""Whose word an input is."""

from ....specs.measurement import Measurement
from ..core.registry import metric
from ..core.survey import Survey


@metric("inputs.from_vendor", reads="nothing")
def from_vendor(survey: Survey, role: str) -> Measurement:
    return Measurement(value=role in survey.from_vendor)
