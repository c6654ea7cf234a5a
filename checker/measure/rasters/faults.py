"""Faulty places, of which some may have an innocent cause."""

from collections.abc import Iterable
from typing import NamedTuple

from ....specs.measurement import Measurement, Place
from ....specs.wording import sentences
from ..core.evidence import count_of


class FaultyPlace(NamedTuple):
    """A place that is at fault, with any doubt about that."""

    place: Place
    doubt: str = ""
    """Why it may be no fault."""


def count_faults(faults: Iterable[FaultyPlace], **fields: object) -> Measurement:
    """Count the faults. If all are doubtful, the fail is in doubt."""
    found = sorted(faults, key=lambda fault: bool(fault.doubt))
    doubts = sentences(*dict.fromkeys(fault.doubt for fault in found))
    sure = sum(not fault.doubt for fault in found)
    return count_of((fault.place for fault in found), doubts_fail=doubts, sure_value=sure, **fields)
