"""What a person needs in order to review a delivery: its defects, and pictures of them and of the sample."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..specs.defects import Decision
from ..specs.evidence import EvidenceTable
from ..specs.evidence_ids import EvidenceId
from ..specs.measurement import Measurement, Place, Request
from .defects import Candidate, find_candidates, lapse_notes, named_defects
from .engine.standard import Standard
from .engine.verdicts_and_waivers import Sources
from .measure.measured import Measured
from .measure.pictures.close_ups import CloseUpSpot

CELL_REACH = 13.0
"""Metres from the middle of a cell of the sample to the edge of its pictures."""


@dataclass(frozen=True)
class Reviewed:
    """What the review adds to a result."""

    fields: dict[str, Any]
    """Of the result."""
    defect_of: dict[Place, str]
    notes: list[str]


@dataclass
class Review:
    """Chooses the places to picture during a run, and makes defects of them after it."""

    standards: Sequence[Standard]
    decisions: Mapping[str, Decision]
    pictures: int
    """The most defects that get them. Half as many cells of the sample do."""
    candidates: list[Candidate] = field(default_factory=list)
    cells: dict[str, CloseUpSpot] = field(default_factory=dict)

    def spots(self, measurements: Mapping[Request, Measurement]) -> list[CloseUpSpot]:
        """Choose the places to look at. Decisions do not affect them, so applying those needs no new pass."""
        self.candidates = find_candidates(self.standards, Sources(measurements), self.pictures)
        for table in (item for measurement in measurements.values() for item in measurement.evidence):
            if isinstance(table, EvidenceTable) and table.id == EvidenceId.CLASSIFICATION_SAMPLE:
                for name, x, y, *_ in table.rows:
                    if len(self.cells) < self.pictures // 2:
                        self.cells[str(name)] = CloseUpSpot(float(x or 0), float(y or 0), True, CELL_REACH)
        return [*(candidate.spot for candidate in self.candidates), *self.cells.values()]

    def finished(self, measured: Measured) -> Reviewed:
        defects, defect_of = named_defects(self.candidates, measured.seen, measured.files, self.decisions)
        found = set(defect_of.values())
        lapsed = [decision for name, decision in self.decisions.items() if name not in found]
        cells = {name: seen.view for name, spot in self.cells.items() if (seen := measured.seen.get(spot))}
        fields = {
            "defects": defects,
            "lapsed_decisions": lapsed,
            "overview": measured.overview,
            "cell_views": cells,
        }
        return Reviewed(fields, defect_of, list(lapse_notes(lapsed, defects)))
