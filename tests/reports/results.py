"""Results built by hand, so that the reports are tested apart from measuring and judging."""

import datetime

from lidarcheck.checker.comparing import compared
from lidarcheck.specs.evidence import Column, EvidenceTable
from lidarcheck.specs.measurement import Figure, Place
from lidarcheck.specs.project import Waiver
from lidarcheck.specs.result import (
    Finding,
    InputFile,
    Level,
    ParameterValue,
    PointFile,
    Result,
    StandardResult,
)

SUPPLY_DEM = "Give the elevation model with --dem."


def finding(rule="rule", verdict="pass", **fields):
    usual = {"clause": "1.1", "topic": None, "title": f"Title of {rule}", "obligation": "shall"}
    return Finding(rule=rule, verdict=verdict, **usual | {"reason": ""} | fields)


def figure(rule, verdict, measured, limit, unit="m", test="at_most", **fields):
    requirement = f"{test.replace('_', ' ')} {limit} {unit}"
    stated = {
        "topic": rule,
        "requirement": requirement,
        "bounds": [] if isinstance(limit, str | None) else [limit],
    } | fields
    return finding(rule, verdict, measured=measured, limit=limit, unit=unit, test=test, **stated)


def standard(*findings, **fields):
    usual = {
        "id": "alpha",
        "version": "1.0",
        "profile": "ql1",
        "outcome": "fails",
        "title": "Alpha guideline",
    }
    return StandardResult(findings=list(findings), revision=2, digest="ab" * 32, **usual | fields)


def result(*standards, **fields):
    usual = {"name": "Rivière Noire 2025", "mode": "check", "software": {"lidarcheck": "0.1.0"}}
    created = datetime.datetime(2025, 6, 1, 9, 30, tzinfo=datetime.UTC)
    return Result(standards=list(standards), created=created, **usual | fields)


def residuals(method, *rows, **fields):
    columns = [Column(name="id"), Column(name="x", unit="m"), Column(name="error", unit="m")]
    return EvidenceTable(method=method, columns=columns, rows=list(rows), **{"title": "Checkpoints"} | fields)


def tile(name, **fields):
    usual = {
        "size": 52_400_000,
        "sha256": "cd" * 32,
        "version": "1.4",
        "point_format": 6,
        "points": 1_200_000,
    }
    bounds = (500000.0, 5400000.0, 501000.0, 5401000.0)
    return PointFile(name=name, bounds=bounds, classes={1: 5, 2: 7}, source_ids=[11, 12], **usual | fields)


def full_standard(evidence="tin", **fields):
    """A hundred rules, with every verdict among them."""
    pairs = [Place(name=f"swaths {n} and {n + 1}", value=0.113 - n / 1000) for n in range(5)]
    findings = [
        figure("density", "pass", 10.4137, 2, "pulses/m2", "at_least", clause="6.1"),
        figure(
            "nva-rmse",
            "pass",
            0.1188,
            0.15,
            clause="6.2",
            overrides=["rmse_z = 0.15"],
            standard_limit=0.1,
            evidence=[evidence],
            figures=[Figure(name="mean", value=-0.012, unit="m")],
        ),
        figure("horizontal-rmse", "pass", 0.21, 0.35, clause="6.3", basis="declared"),
        figure(
            "interswath", "fail", 0.113, 0.08, clause="6.4", places=pairs, more_places=7, remedy="Adjust."
        ),
        figure("swath-overlap", "fail", 14.0, 20, "%", "at_least", clause="6.5", obligation="should"),
        figure(
            "voids", "review", 3, 0, "count", clause="6.6", requirement="none", reason="They may be water."
        ),
        figure(
            "vva",
            "waived",
            0.41,
            0.3,
            clause="6.7",
            waiver=Waiver(rule="vva", by="Contract manager", reason="Dense brush"),
            reason="Waived by Contract manager: Dense brush.",
        ),
        finding("broken", "error", clause="6.8", reason="The surface could not be built."),
        finding("las-version", clause="7.1", topic="las-version", category="format", measured="1.4"),
        *(finding(f"dem-{n}", "not-checked", reason=SUPPLY_DEM, supply=SUPPLY_DEM) for n in range(10)),
        *(
            finding(f"stated-{n}", "not-checked", basis="declared", supply=f"Declare 'p{n}'.")
            for n in range(8)
        ),
        *(
            finding(f"paper-{n}", "review", basis="attested", reason="A person must confirm.")
            for n in range(50)
        ),
        *(finding(f"sound-{n}", category="format", measured=0) for n in range(20)),
        *(finding(f"moot-{n}", "not-applicable") for n in range(3)),
    ]
    term = ParameterValue(name="rmse_z", unit="m", value=0.15, source="contract", standard_value=0.1)
    return standard(*findings, parameters=[term], **fields)


def graded_standard(**fields):
    """Accurate enough for its level, but in the wrong LAS version."""
    blocker = figure("nva-rmse", "fail", 0.07, 0.05, clause="7.1")
    usual = {
        "profile": "ql2",
        "categories": {"quality": "conforms", "format": "fails"},
        "best_level": Level(profile="ql2", outcome="conforms", blockers=[], unsettled=0),
        "next_level": Level(profile="ql1", outcome="fails", blockers=[blocker], unsettled=0),
    }
    version = finding("las-version", "fail", topic="las-version", category="format", measured="1.4")
    return standard(figure("nva-rmse", "pass", 0.07, 0.1), version, **usual | fields)


def changed_result():
    """With one change of each kind."""
    voids = figure("voids", "fail", 2, 0, "count")
    before = [figure("interswath", "fail", 0.11, 0.08), figure("vva", "fail", 0.4, 0.3)]
    now = [figure("interswath", "pass", 0.02, 0.08), figure("vva", "not-checked", None, 0.3)]
    return compared(
        result(standard(*now, voids, figure("density", "fail", 1, 2))),
        result(standard(*before, voids, figure("density", "pass", 3, 2))),
    )


def full_result():
    return result(
        full_standard(),
        full_standard(profile="ql2"),
        full_standard("nearest", id="beta"),
        notes=["The tiles state no geoid."],
        files=[
            tile("a.laz"),
            tile("b.laz", unreadable="It ends early."),
            tile("c.laz", faults=["Bad bounds."]),
        ],
        inputs=[InputFile(role="checkpoints", path="survey/points.csv", sha256="ef" * 32)],
        evidence={
            "tin": residuals("TIN of ground", ["007", 500100.125, -0.031], ["CP2", 500200.5, None]),
            "nearest": residuals("Nearest point", ["007", 500100.125, 0.044], left_out=12),
        },
    )
