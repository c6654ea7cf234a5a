import pytest

from lidarcheck.checker.planning.differences import compare
from lidarcheck.specs.errors import InputError
from tests.rule_sets import EXAMPLES, rule, write_rule_set


def subjects(*standards, **overrides):
    return {conflict.subject for conflict in compare(standards, overrides).conflicts}


def rows(*standards):
    return {row.topic: row for row in compare(standards, {}).rows}


def test_the_known_conflicts_of_the_shipped_standards_are_derived():
    canadian = subjects("nrcan", "geobc:ql2")
    assert {"las-version", "point-format / las-version", "required-classes / unclassified"} <= canadian
    assert "file-names" in canadian
    assert not {"horizontal-datum", "vertical-datum", "projection"} & canadian
    assert {"overlap-flag", "horizontal-datum", "file-names"} <= subjects("nrcan", "bis:ql1")


def test_a_contract_term_ends_a_conflict():
    assert not any(
        "las-version" in s for s in subjects("nrcan", "geobc:ql2", **{"geobc.las_versions": "1.4"})
    )
    assert "overlap-flag" not in subjects("nrcan", "bis:ql1", overlap_flag=True)


@pytest.mark.parametrize(
    "pair", [("nrcan", "nrcan:flood-high"), ("geobc:ql1", "geobc:ql5"), ("bis:ql0", "bis:ql3")]
)
def test_levels_of_one_standard_do_not_conflict(pair):
    assert subjects(*pair) == set()


def count(classes, withheld, **test):
    return rule("count", "classes.count", {"classes": classes, "withheld": withheld}, **test)


def present(withheld, **test):
    return rule("present", "classes.present", {"withheld": withheld}, **test)


def tiles(size):
    return rule("tiling", "tiles.misfits", {"size": size}, at_most=0)


@pytest.mark.parametrize(
    ("ours", "theirs", "clash"),
    [
        (count([7], True, at_most=0), present(False, includes=[2, 7]), True),
        (count([7], False, at_most=0), present(True, includes=[2, 7]), False),  # withheld noise meets both
        (count([7], True, at_most=5), present(False, includes=[7]), False),
        (count([20], False, at_least=1), present(True, one_of=[1, 2]), True),
        (count([2, 20], False, at_least=1), present(True, one_of=[1, 2]), False),
        (count([8, 9], False, at_least=1), count([8, 9, 10], True, at_most=0), True),
        (rule("a", "swaths.overlap", at_least=50), rule("a", "swaths.overlap", below=50), True),
        (rule("a", "swaths.overlap", at_least=50), rule("a", "swaths.overlap", at_most=50), False),
        (rule("a", "density.mean", at_least=8), rule("a", "density.mean", {"classes": [2]}, below=2), False),
        (rule("a", "raster.finest_cell", at_least=2), rule("b", "raster.coarsest_cell", at_most=1), True),
        (rule("a", "raster.finest_cell", at_most=1), rule("b", "raster.coarsest_cell", at_least=2), False),
        (tiles(1000), tiles(2000), True),
        (tiles(1000), tiles(1000), False),
        (tiles(1000), tiles(2000) | {"when": "false"}, False),
    ],
)
def test_rules_conflict_only_where_no_delivery_meets_both(tmp_path, ours, theirs, clash):
    first, second = write_rule_set(tmp_path, "first", ours), write_rule_set(tmp_path, "second", theirs)
    assert bool(subjects(first, second)) == bool(subjects(second, first)) == clash


def test_the_stricter_limit_is_marked_whichever_way_it_points():
    found = rows("nrcan", "nrcan:flood-high")
    assert [found[topic].strictest for topic in ("density", "nva-rmse", "interswath")] == [[1]] * 3
    assert found["las-version"].same
    assert found["scan-angle-limit"].cells[0] is None


def test_figures_that_are_measured_differently_are_not_ranked():
    found = rows("nrcan", "geobc:ql1", "bis:ql1+city-mapping")
    assert (found["density"].comparable, found["density"].strictest) == (False, [])
    assert "In geobc:ql1, it counts ground points only" in found["density"].methods
    assert found["nva-rmse"].strictest == [1]
    assert found["interswath"].strictest == [1]  # against the first, which alone is measured alike


def test_a_child_is_compared_with_its_parent():
    (revision,) = compare([str(EXAMPLES / "agency.yaml")], {}).revisions
    assert [(edit.kind, edit.name) for edit in revision.edits] == [
        ("changed", "anpd"),
        ("changed", "interswath-rmsd"),
        ("added", "max_offset"),
        ("added", "swath-offset"),
        ("dropped", "tides"),
    ]
    assert revision.edits[0].detail == "value from 2 to 4 pulses/m²"


def test_two_versions_are_told_apart_and_compared(tmp_path):
    old = write_rule_set(tmp_path, "old", rule("a", "swaths.overlap", at_least=10), id="own", version="1.9")
    new = write_rule_set(tmp_path, "new", rule("a", "swaths.overlap", at_least=20), id="own", version="1.10")
    difference = compare([new, old], {})
    assert [standard.name for standard in difference.standards] == ["own@1.10", "own@1.9"]
    assert [edit.detail for r in difference.revisions for edit in r.edits] == ["at_least from 10 to 20"]


def test_one_standard_without_a_parent_is_refused():
    with pytest.raises(InputError, match="Give a second standard"):
        compare(["nrcan"], {})


def test_lists_in_another_order_ask_the_same(tmp_path):
    one, other = (
        write_rule_set(tmp_path, name, rule("geoid", "crs.geoid", one_of=list(name))) for name in ("ab", "ba")
    )
    assert rows(one, other)["geoid"].same
