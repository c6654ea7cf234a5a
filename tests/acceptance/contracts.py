"""Writes a standard's delivery, sound or spoiled, and checks it."""

import copy
import dataclasses
import datetime
from functools import cache

from lidarcheck.checker import check
from lidarcheck.checker.engine.contract import select
from lidarcheck.specs.project import Project
from tests.acceptance import bis, geobc, india_qa, nrcan, usgs

CONTRACTS = {"nrcan": nrcan, "geobc": geobc, "bis": bis, "india-qa": india_qa, "usgs": usgs}


@cache
def rules_of(name):
    standard = select(Project(standards=[CONTRACTS[name].STANDARD]))[0][0]
    return {rule.id: rule for rule in standard.terms.rule_set.rules}


def attestation(rule):
    return {"rule": rule, "by": "Contract manager", "date": datetime.date(2024, 12, 9), "evidence": "Reports"}


@cache
def _sound(name):
    return CONTRACTS[name].survey()


def survey_for(name, options=True):
    """With `options` the contract also orders what the standard leaves optional, so that more rules apply."""
    contract, survey = CONTRACTS[name], copy.copy(_sound(name))
    survey.project = {
        "standards": contract.STANDARD,
        "set": contract.TERMS | (contract.OPTIONS if options else {}),
        "declared": dict(contract.DECLARED),
        "attestations": [attestation(rule.id) for rule in rules_of(name).values() if rule.attest],
    }
    return survey


def checked(name, folder, faults=(), options=True):
    survey = survey_for(name, options)
    if plan := {key: value for fault in faults for key, value in fault.flown.items()}:
        survey.fly(dataclasses.replace(survey.flight, **plan))
    for fault in faults:
        fault.before(survey)
    CONTRACTS[name].write(survey, folder)
    for fault in faults:
        fault.after(folder / "delivery")
    return check(folder / "project.yaml", workers=1).standards[0]
