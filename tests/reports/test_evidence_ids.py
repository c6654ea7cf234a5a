"""Reports find evidence by its id, and the metrics give every id that a report asks for."""

import json
from collections import defaultdict

import pytest

from lidarcheck.checker import check
from lidarcheck.checker.demo import example
from lidarcheck.reports import evidence, outcome_basis, review_sheet
from lidarcheck.reports.assessment import assess
from lidarcheck.reports.figures import draw_figures
from lidarcheck.reports.gis.layers import table_layer
from lidarcheck.reports.html.review_data import review_data
from lidarcheck.reports.workbook.chart_data import plots
from lidarcheck.specs import evidence as models
from lidarcheck.specs.evidence import EvidenceTable
from lidarcheck.specs.evidence_ids import ColumnId, EvidenceId, FigureId, id_from_label
from lidarcheck.specs.result import Result


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    """The demo, in which a label gives no id that a report knows: as if every label were reworded."""
    project = example.write_example(tmp_path_factory.mktemp("demo"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(models, "id_from_label", lambda label: f"other-{id_from_label(label)}")
        return check(project, workers=1, cache=False, pictures=2)


def tables_of(result):
    return [item for item in result.evidence.values() if isinstance(item, EvidenceTable)]


def drawn(result):
    """How much each report makes of the evidence."""
    page, paper = json.loads(review_data(result)), assess(result, 50, on_paper=True)
    return {
        "figures": [(figure.evidence, len(figure.marks)) for figure in draw_figures(result)],
        "charts": [(plot.labels, list(plot.bars.values())) for plot in plots(result)],
        "page": {key: page[key] for key in ("swaths", "areas", "grids", "cells")},
        "paper": [len(section.blocks) for section in paper.chapters + paper.annexes],
        "layers": [table_layer(table) is not None for table in tables_of(result)],
        "sheet": review_sheet.render(result).splitlines()[1:],
        "set aside": [outcome_basis._set_aside(standard) for standard in result.standards],
    }


def changed(result, change):
    """With each table, grid, column and figure passed through `change`, as its stored fields."""
    stored = result.model_dump(mode="json")
    figures = [f for s in stored["standards"] for finding in s["findings"] for f in finding["figures"]]
    columns = [column for item in stored["evidence"].values() for column in item.get("columns", ())]
    for fields in (*stored["evidence"].values(), *columns, *figures):
        change(fields)
    return Result.model_validate(stored)


def test_the_metrics_give_every_id_that_reports_know(result):
    findings = [finding for standard in result.standards for finding in standard.findings]
    assert set(EvidenceId) - {item.id for item in result.evidence.values()} == set()
    assert set(ColumnId) - {column.id for table in tables_of(result) for column in table.columns} == set()
    assert set(FigureId) - {figure.id for finding in findings for figure in finding.figures} == set()
    assert all(len({c.id for c in table.columns}) == len(table.columns) for table in tables_of(result))


def test_each_table_has_the_columns_that_reports_ask_it_for(result, monkeypatch):
    lacking = defaultdict(set)

    class Watched(dict):
        def get(self, key, default=None):
            if key not in self:
                lacking[self.table.id].add(key)
            return super().get(key, default)

    def watched(table, records=evidence.records):
        rows = [Watched(row) for row in records(table)]
        for row in rows:
            row.table = table
        return rows

    monkeypatch.setattr(evidence, "records", watched)
    drawn(result)
    # Any table without shapes is asked for a position, and some have none.
    placeless = [table.id for table in tables_of(result) if table_layer(table) is None]
    assert {id: wanted for id, wanted in lacking.items() if id not in placeless} == {}
    assert all(lacking[id] <= {ColumnId.EASTING, ColumnId.NORTHING} for id in placeless)
    assert not {EvidenceId.SWATH_PAIRS, EvidenceId.SWATH_OVERLAPS} & set(placeless)


def test_rewording_every_label_costs_no_report_anything(result):
    def reword(fields):
        label = "title" if "title" in fields else "name"
        fields[label] = fields[label][::-1]

    before = drawn(result)
    assert all(before.values())
    assert all(before["page"].values())
    assert drawn(changed(result, reword)) == before


def test_the_review_lists_a_defect_by_name_where_its_cause_tells_places_apart_by_name(result):
    listed = json.loads(review_data(result))["defects"]
    named = {defect.kind: row["named"] for defect, row in zip(result.defects, listed, strict=True)}
    assert (named["swath-offset"], named["void"], named["duplicates"]) == (True, False, False)


def test_a_result_without_ids_gives_all_its_charts(result):
    def as_in_format_1(fields):
        if not (id := fields.pop("id")).startswith("other-"):
            fields["title" if "title" in fields else "name"] = id.replace("-", " ").capitalize()

    assert drawn(changed(result, as_in_format_1)) == drawn(result)
