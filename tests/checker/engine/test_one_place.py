"""Verdicts are made in `verdicts_and_waivers.py` alone."""

import ast
from dataclasses import fields
from pathlib import Path

from lidarcheck.checker.engine.trial import Asked, Found
from lidarcheck.specs.result import Finding

CHECKER = Path(__file__).parents[3] / "checker"


def makes_a_verdict(tree):
    compared = {part for node in ast.walk(tree) if isinstance(node, ast.Compare) for part in ast.walk(node)}
    for node in set(ast.walk(tree)) - compared:
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", "") == "Verdict":
            return True
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("Finding", "Verdict"):
            return True
    return False


def test_other_modules_only_compare_verdicts():
    makers = [path for path in CHECKER.rglob("*.py") if makes_a_verdict(ast.parse(path.read_text("utf-8")))]
    assert makers == [CHECKER / "engine" / "verdicts_and_waivers.py"]


def test_a_trial_records_only_fields_of_a_finding():
    assert {field.name for field in (*fields(Asked), *fields(Found))} <= Finding.model_fields.keys()
