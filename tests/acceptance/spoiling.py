"""The spoiled deliveries. Each holds a batch of faults, since a check for every fault would take too long."""

from tests.acceptance import (
    india_qa_faults,
    input_faults,
    other_terms,
    paper_faults,
    point_faults,
    screen_faults,
    usgs_faults,
)
from tests.acceptance.contracts import rules_of

STANDARDS = ("nrcan", "geobc", "bis", "usgs", "india-qa")
_PARTS = (
    paper_faults.SPOILED,
    input_faults.SPOILED,
    point_faults.SPOILED,
    other_terms.SPOILED,
    screen_faults.SPOILED,
)
BATCHES = {
    name: [fault for part in _PARTS for fault in part.get(name, ())] for part in _PARTS for name in part
}
_BY_NAME = {fault.name: fault for faults in BATCHES.values() for fault in faults}
# These two take the common faults in fewer, fuller batches, to save time.
OWN_BATCHES = {
    standard: {
        name: [_BY_NAME[f] if isinstance(f, str) else f for f in faults] for name, faults in part.items()
    }
    for standard, part in (("usgs", usgs_faults.SPOILED), ("india-qa", india_qa_faults.SPOILED))
}


def planted(standard, batch):
    return [
        fault
        for fault in OWN_BATCHES.get(standard, BATCHES)[batch]
        if fault.verdicts(standard, rules_of(standard))
    ]


def batches_for(standard):
    return [batch for batch in OWN_BATCHES.get(standard, BATCHES) if planted(standard, batch)]
