"""A complete, sound delivery conforms, and does not once a figure or an attestation is withheld."""

import json

import pytest
from typer.testing import CliRunner

from lidarcheck.checker.cli import app
from lidarcheck.checker.discovery import discover
from lidarcheck.checker.engine.contract import select
from lidarcheck.checker.engine.standard import plan
from lidarcheck.checker.engine.verdicts_and_waivers import Sources
from lidarcheck.checker.measure.run import measure_delivery
from lidarcheck.checker.projects import project_of
from tests.acceptance.contracts import CONTRACTS, rules_of, survey_for


@pytest.fixture(scope="module", params=CONTRACTS)
def standard(request):
    return request.param


@pytest.fixture(scope="module")
def project_file(standard, tmp_path_factory):
    folder = tmp_path_factory.mktemp(standard)
    CONTRACTS[standard].write(survey_for(standard, options=False), folder)
    return folder / "project.yaml"


@pytest.fixture(scope="module")
def judge(project_file):
    """Judges the one set of measurements under a changed project file."""
    project = discover(project_of([str(project_file)])[0]).project
    measured = measure_delivery(project, plan(select(project)[0]), 1, cache=True).measurements
    return project, lambda **changes: select(project.model_copy(update=changes))[0][0].judge(
        Sources(measured)
    )


def unsettled(result):
    return {f.rule: f.verdict.value for f in result.findings if f.verdict not in ("pass", "not-applicable")}


def test_the_command_exits_0_and_each_rule_passes_on_its_own_basis(standard, project_file):
    out = project_file.parent / "out"
    command = ["check", project_file, "--out", out, "--format", "json", "--workers", "1"]
    run = CliRunner().invoke(app, list(map(str, command)), catch_exceptions=False)
    result = json.loads((out / "result.json").read_text(encoding="utf-8"))["standards"][0]
    applying = [f for f in result["findings"] if f["verdict"] != "not-applicable"]
    assert {f["rule"]: f["reason"] for f in applying if f["verdict"] != "pass"} == {}
    assert [f["rule"] for f in applying if f["basis"] != rules_of(standard)[f["rule"]].basis] == []
    assert (result["outcome"], run.exit_code) == ("conforms", 0)


def test_it_conforms_too_when_the_contract_orders_what_is_optional(standard, result_of):
    result = result_of(standard)
    assert unsettled(result) == {}
    assert [f.rule for f in result.findings if f.basis != rules_of(standard)[f.rule].basis] == []


def test_each_attestation_that_is_withheld_leaves_its_own_rule_to_review(judge):
    project, judged = judge
    wanted = [finding for finding in judged().findings if finding.attestation]
    assert wanted
    for finding in wanted:
        result = judged(attestations=[each for each in project.attestations if each.rule != finding.rule])
        assert unsettled(result) == {finding.rule: "review"}
        assert result.outcome == ("incomplete" if finding.obligation == "shall" else "conforms")


def test_an_attestation_of_not_met_fails_the_delivery(judge):
    project, judged = judge
    rule = next(f.rule for f in judged().findings if f.attestation and f.obligation == "shall")
    result = judged(attestations=[a.model_copy(update={"met": a.rule != rule}) for a in project.attestations])
    assert (unsettled(result), result.outcome) == ({rule: "fail"}, "fails")


def test_each_figure_that_is_withheld_leaves_unchecked_only_rules_that_ask_for_it(judge):
    project, judged = judge
    asking = set()
    for name in project.declared:
        result = judged(declared={key: value for key, value in project.declared.items() if key != name})
        open_rules = [finding for finding in result.findings if finding.rule in unsettled(result)]
        assert all(f.verdict == "not-checked" for f in open_rules), name
        assert all(f"'{name}'" in f.reason for f in open_rules if f.basis == "declared"), name
        binding = any(finding.obligation == "shall" for finding in open_rules)
        assert result.outcome == ("incomplete" if binding else "conforms"), name
        asking |= {finding.rule for finding in open_rules}
    assert asking >= {f.rule for f in judged().findings if f.basis == "declared" and f.verdict == "pass"}
