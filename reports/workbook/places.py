"""A row for each place where a rule fails or is in doubt, and the links from a finding to its detail."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...specs.measurement import Place
from ...specs.result import Finding, Result, StandardResult
from ...specs.wording import counted
from .. import phrases, queries
from .cells import Entry, Link, entry, linked, number
from .findings import limit_cell, verdict_cell
from .sheets import Sheet, fitted

_HEADERS = ["Standard", "Clause", "Topic", "Verdict", "Place", "Value", "Limit"]
_HEADERS += ["Easting (m)", "Northing (m)", "Note"]


@dataclass(frozen=True)
class DetailLinks:
    """The rows that findings link to."""

    evidence: Mapping[str, Link]
    places: Mapping[tuple[str, str], Link]
    """By the standard's label and the rule."""
    files: Mapping[str, Link]

    def of(self, standard: StandardResult, finding: Finding) -> list[Entry]:
        """The most telling first."""
        targets = [self.evidence.get(key) for key in finding.evidence]
        targets.append(self.places.get((standard.label, finding.rule)))
        targets += [self.files[place.name] for place in finding.places if place.name in self.files][:1]
        return [linked(target.sheet, target) for target in targets if target]


def has_places(result: Result) -> bool:
    """Whether any finding names a place."""
    return any(finding.places for standard in result.standards for finding in standard.findings)


def write_places(sheet: Sheet, result: Result) -> dict[tuple[str, str], Link]:
    """Write the Places sheet. Returns each finding's first row, by its standard's label and its rule."""
    located = [(s, f) for s in result.standards for f in s.findings if f.places]
    located.sort(key=lambda pair: list(queries.Status).index(queries.status(pair[1])))
    rows: list[list[Entry]] = []
    starts = {}
    for standard, finding in located:
        starts[standard.label, finding.rule] = len(rows)
        names = queries.short_label(result, standard), phrases.main_clause(finding), queries.subject(finding)
        lead = [*map(entry, names), verdict_cell(finding)]
        rows += [[*lead, *_place(finding, place)] for place in finding.places]
        if finding.more_places:
            rows.append(
                [*lead, entry(f"And {counted(finding.more_places, 'more place')}"), *[Entry(None)] * 5]
            )
    sheet.columns(fitted(_HEADERS, rows, most=85))
    sheet.title("Places")
    sheet.prose("Where a rule fails or is in doubt. The Files sheet marks every file that a failure lies in.")
    first = sheet.table(_HEADERS, rows)
    return {key: Link(sheet.name, first + start) for key, start in starts.items()}


def _place(finding: Finding, place: Place) -> list[Entry]:
    return [
        entry(place.name),
        entry(place.value, finding.unit, finding.bounds).styled(align="left"),
        limit_cell(finding),
        *(Entry(None) if axis is None else number(axis, 1) for axis in (place.x, place.y)),
        entry(place.note),
    ]
