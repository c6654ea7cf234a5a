"""What goes on paper: each kind of evidence once, whichever standards measured it."""

from collections.abc import Sequence

from ...specs.evidence import EvidenceTable
from ...specs.evidence_ids import EvidenceId
from ...specs.result import Result
from ...specs.verdicts import Verdict
from .. import evidence
from ..figures.drawing import Figure

_SURVEYED = (EvidenceId.CHECKPOINTS, EvidenceId.ACCURACY_BY_LAND_COVER)
_TABLES = (*_SURVEYED, EvidenceId.HORIZONTAL_CHECKPOINTS, EvidenceId.SWATH_PAIRS, EvidenceId.DENSITY_BY_SWATH)
"""What the standards ask of a quality assessment report."""
_DRAWN = (*_TABLES, EvidenceId.SWATHS, EvidenceId.SWATH_DIFFERENCES, EvidenceId.DENSITY, EvidenceId.VOIDS)
_SHOWN_OTHERWISE = (EvidenceId.OVERLAP_STRETCHES, EvidenceId.OVERLAP_TESTED, EvidenceId.VOIDS)
"""The map of differences and the list of defects tell the same."""


def printed_tables(result: Result) -> list[str]:
    """Choose the tables to print: the usual ones, those behind a failure, and those on class accuracy."""
    keys = []
    for id, tables in evidence.tables_by_id(result).items():
        wanted = [
            key
            for key, table in tables.items()
            if table.rows and (id in _TABLES or _tests_classes(result, key) or _shows_failure(result, key))
        ]
        keys += [_foremost(result, wanted)] if wanted else []
    return keys


def printed_figures(result: Result, figures: Sequence[Figure]) -> list[Figure]:
    """Choose the figures to print, by the same test as the tables."""
    keys: dict[str, list[str]] = {}
    for key in dict.fromkeys(figure.evidence for figure in figures if figure.evidence):
        id = result.evidence[key].id
        if id in _DRAWN or _tests_classes(result, key) or _shows_failure(result, key):
            keys.setdefault(id, []).append(key)
    chosen = {_foremost(result, own) for own in keys.values()}
    return [figure for figure in figures if figure.evidence in chosen]


def _foremost(result: Result, keys: list[str]) -> str:
    """Choose the evidence behind the most failures, or else the surface with the most checkpoints."""

    def weight(key: str) -> tuple[int, int, int]:
        item = result.evidence[key]
        verdicts = [finding.verdict for _, finding in evidence.uses(result, key)]
        rows = len(item.rows) if isinstance(item, EvidenceTable) and item.id in _SURVEYED else 0
        return verdicts.count(Verdict.FAIL), rows, len(verdicts)

    return max(keys, key=weight)


def _shows_failure(result: Result, key: str) -> bool:
    failing = any(finding.verdict is Verdict.FAIL for _, finding in evidence.uses(result, key))
    return failing and result.evidence[key].id not in _SHOWN_OTHERWISE


def _tests_classes(result: Result, key: str) -> bool:
    findings = (finding for _, finding in evidence.uses(result, key))
    return any(f.topic == "classification-accuracy" and f.measured is not None for f in findings)
