import pytest

from lidarcheck.checker import evaluate
from lidarcheck.checker.planning.shortlist import shortlist
from lidarcheck.specs.errors import InputError
from tests.rule_sets import rule, write_rule_set

SHIPPED = ["bis", "geobc", "nrcan"]


def published(found):
    return [s for o in found.offers if o.fit == "as published" for s in (o.selection, *o.alike)]


def test_every_offer_fails_a_delivery_that_just_misses_a_need():
    found = shortlist(SHIPPED, {"anpd": 8, "rmse_z": "5 cm"}, "flood")
    assert published(found) == ["bis:ql0+urban-flood"]
    offers = {offer.selection: offer for offer in found.offers}
    assert offers["nrcan:flood-high"].settings == {"anpd": 8, "rmse_z": 0.05}
    assert offers["geobc:ql1"].fit == "general"
    assert "ground points" in offers["geobc:ql1"].figures[0].remarks[0]
    for offer in found.offers:
        result = evaluate({"density": 7.9, "nva-rmse": 0.051}, offer.selection, overrides=offer.settings)
        failed = {finding.topic for finding in result.standards[0].findings if finding.verdict == "fail"}
        assert failed == {"density", "nva-rmse"}, offer.selection


def test_the_least_demanding_level_comes_first():
    assert published(shortlist(["geobc"], {"rmse_z": 0.25})) == ["geobc:ql3", "geobc:ql2", "geobc:ql1"]
    assert published(shortlist(["nrcan"], {"anpd": 7})) == [
        "nrcan:urban-buildings",
        "nrcan:urban",
        "nrcan:urban-utilities",
    ]


def test_an_application_alone_lists_its_profiles():
    assert {"nrcan:flood-low", "nrcan:flood-high"} <= set(published(shortlist(SHIPPED, {}, "Floods")))
    assert all("rail-hilly" in name for name in published(shortlist(SHIPPED, {}, "rail hills")))


def test_a_figure_without_a_limit_guarantees_nothing():
    offered = published(shortlist(SHIPPED, {"rmse_r": 5}))
    assert offered
    assert not [name for name in offered if name.startswith("geobc")]
    with pytest.raises(InputError, match="Leave it out"):
        shortlist(["geobc"], {"rmse_r": 5})


@pytest.mark.parametrize("weakness", [{"obligation": "should"}, {"otherwise": "review"}, {"when": "false"}])
def test_a_rule_that_cannot_fail_the_delivery_guarantees_nothing(tmp_path, weakness):
    firm = rule("density", "density.mean", at_least=10)
    assert shortlist([write_rule_set(tmp_path, "own", firm)], {"anpd": 8}).offers
    assert not shortlist([write_rule_set(tmp_path, "own", firm | weakness)], {"anpd": 8}).offers


@pytest.mark.parametrize(
    ("needs", "application", "said"),
    [
        ({"rmsez": 1}, "", "Did you mean 'rmse_z'?"),
        ({"anpd": "many"}, "", "not a number"),
        ({"anpd": 0}, "", "above 0"),
        ({}, "flod", "Did you mean 'flood'?"),
    ],
)
def test_a_bad_need_is_explained(needs, application, said):
    with pytest.raises(InputError, match=said):
        shortlist(SHIPPED, needs, application)
