"""Looks up the tables and grids behind a result's findings."""

from collections.abc import Iterator, Mapping
from typing import Any

from ..specs.evidence import Column, EvidenceGrid, EvidenceTable
from ..specs.evidence_ids import ColumnId, EvidenceId, FigureId
from ..specs.result import Finding, Result, StandardResult
from ..specs.verdicts import Verdict
from ..specs.wording import unit_text

Record = dict[str, Any]
"""A table's row, by the ids of its columns."""


PAIR_STATISTICS = {
    "interswath.rmsd": ColumnId.RMSD,
    "interswath.deviation": ColumnId.STANDARD_DEVIATION,
}
"""The column of the swath pairs that each metric judges. A limit is drawn only over its own statistic."""


def tables_by_id(result: Result) -> dict[str, dict[str, EvidenceTable]]:
    """The tables by id, then by key."""
    groups: dict[str, dict[str, EvidenceTable]] = {}
    for key, item in result.evidence.items():
        if isinstance(item, EvidenceTable):
            groups.setdefault(item.id, {})[key] = item
    return groups


def tables(result: Result, id: EvidenceId) -> dict[str, EvidenceTable]:
    """Return the tables of one kind that have rows, by key."""
    return {key: table for key, table in tables_by_id(result).get(id, {}).items() if table.rows}


def grids(result: Result, id: EvidenceId) -> dict[str, EvidenceGrid]:
    """Return the grids of one kind, by key."""
    return {k: e for k, e in result.evidence.items() if isinstance(e, EvidenceGrid) and e.id == id}


def records(table: EvidenceTable) -> list[Record]:
    """Return a table's rows as dictionaries."""
    ids = [column.id for column in table.columns]
    return [dict(zip(ids, row, strict=True)) for row in table.rows]


def title_of(tables: Mapping[str, EvidenceTable]) -> str:
    """Of tables that have one id."""
    return next(iter(tables.values())).title


def column_name(table: EvidenceTable, id: ColumnId) -> str:
    return next((column.name for column in table.columns if column.id == id), "")


def heading(column: Column) -> str:
    """Write a column's heading, with its unit."""
    name = column.name[:1].upper() + column.name[1:]
    return f"{name} ({unit})" if (unit := unit_text(column.unit)) else name


def uses(result: Result, key: str) -> Iterator[tuple[StandardResult, Finding]]:
    """Yield each standard and finding that cites the evidence `key`."""
    return ((s, f) for s in result.standards for f in s.findings if key in f.evidence)


def citing(result: Result, key: str) -> list[StandardResult]:
    """List the standards that cite the evidence `key`."""
    return list({standard.label: standard for standard, _ in uses(result, key)}.values())


def weightiest(result: Result, keys: list[str]) -> str:
    """Choose the evidence that is behind the most failures, or else the most findings."""

    def weight(key: str) -> tuple[int, int]:
        verdicts = [finding.verdict for _, finding in uses(result, key)]
        return verdicts.count(Verdict.FAIL), len(verdicts)

    return max(keys, key=weight)


def density_targets(result: Result, key: str) -> dict[float, list[str]]:
    """Each density that the cells of a grid must reach, with the standards that ask for it."""
    targets: dict[float, list[str]] = {}
    for standard, finding in uses(result, key):
        for figure in finding.figures:
            if figure.id == FigureId.DENSITY_TO_REACH:
                targets.setdefault(figure.value, []).append(standard.label)
    return {target: list(dict.fromkeys(labels)) for target, labels in targets.items()}


def least_passing(target: float) -> float:
    """Lower a target slightly, so that a float32 cell which just reaches it is not shown as failing."""
    return target * (1 - 1e-7)
