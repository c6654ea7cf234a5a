"""A run's measurements in a form that the cache takes: its pydantic models become JSON."""

import logging
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from ....specs.base import StrictModel
from ....specs.defects import View
from ....specs.evidence import EvidenceGrid, EvidenceTable
from ....specs.measurement import Measurement
from ....specs.result import FileAccount, PointFile
from ..measured import Measured

log = logging.getLogger(__name__)

Entry = tuple[str, str, tuple[int, ...]]
"""A model's class, its JSON, and the numbers of the entries that it cites as evidence."""
_MODELS: dict[str, type[StrictModel]] = {
    model.__name__: model
    for model in (Measurement, EvidenceTable, EvidenceGrid, PointFile, FileAccount, View)
}


@dataclass(frozen=True)
class Packed:
    outline: Measured
    """With the number of an entry in the place of each model."""
    entries: list[Entry]

    def unpacked(self) -> Measured:
        models: list[StrictModel] = []
        for name, text, cited in self.entries:
            model = _MODELS[name].model_validate_json(text)
            evidence = [models[number] for number in cited]
            models.append(model.model_copy(update={"evidence": evidence}) if cited else model)
        return _with_models(self.outline, models.__getitem__)


def pack(measured: Measured) -> Packed | None:
    """None if it would not come back as it is. Evidence that many measurements cite is kept once."""
    numbers: dict[Entry, int] = {}

    def number_of(model: StrictModel) -> int:
        cited = tuple(map(number_of, getattr(model, "evidence", ())))
        entry = type(model).__name__, model.model_dump_json(exclude={"evidence"}), cited
        return numbers.setdefault(entry, len(numbers))

    measured = replace(measured, files_decoded=0, squares_measured=0)
    try:
        packed = Packed(_with_models(measured, number_of), list(numbers))
        if packed.unpacked() == measured:
            return packed
    except ValueError:  # as for a file's name that is not Unicode
        log.debug("The measurements cannot be written as JSON", exc_info=True)
    log.debug("The measurements are not kept whole")
    return None


def _with_models(measured: Measured, change: Callable[[Any], Any]) -> Measured:
    return replace(
        measured,
        measurements={request: change(each) for request, each in measured.measurements.items()},
        files=list(map(change, measured.files)),
        areas=None if measured.areas is None else change(measured.areas),
        overview=None if measured.overview is None else change(measured.overview),
        accounts={path: change(each) for path, each in measured.accounts.items()},
    )
