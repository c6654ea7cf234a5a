"""The spoiled deliveries. Each holds a batch of faults, since a check for every fault would take too long."""

from tests.acceptance import input_faults, other_terms, paper_faults, point_faults, screen_faults
from tests.acceptance.contracts import rules_of

STANDARDS = ("nrcan", "geobc", "bis")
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


def planted(standard, batch):
    return [fault for fault in BATCHES[batch] if fault.verdicts(standard, rules_of(standard))]


def batches_for(standard):
    return [batch for batch in BATCHES if planted(standard, batch)]
