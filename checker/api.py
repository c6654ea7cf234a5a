"""The Python interface. The command line is a thin layer over it."""

import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..adapters.decisions import read_decisions
from ..adapters.declared_values import StatedValue, read_values
from ..adapters.results import read_result
from ..specs.base import Value
from ..specs.defects import Decision
from ..specs.errors import InputError
from ..specs.evidence import Evidence
from ..specs.project import Project
from ..specs.result import InputFile, Result
from .comparing import compared
from .engine.contract import select
from .engine.formulas import FormulaError
from .engine.levels import find_best_level
from .engine.standard import Standard, plan
from .engine.verdicts_and_waivers import Sources
from .forms import with_form
from .projects import PathLike, as_list, project_of, read_project, with_options
from .quick import QUICK, forewarn
from .results import input_file, judged, unjudged

if TYPE_CHECKING:
    from .discovery import Choose, Discovery

PICTURES = 200


def check(
    paths: Project | PathLike | Iterable[PathLike],
    standards: str | Iterable[str] = (),
    *,
    checkpoints: PathLike | None = None,
    aoi: PathLike | None = None,
    water: PathLike | Iterable[PathLike] | None = None,
    test_areas: PathLike | None = None,
    dem: PathLike | Iterable[PathLike] | None = None,
    decisions: PathLike | None = None,
    form: PathLike | None = None,
    review_sheet: PathLike | None = None,
    pictures: int = PICTURES,
    overrides: Mapping[str, Value] | None = None,
    quick: bool = False,
    compare: Result | PathLike | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    cache: bool = True,
    grids: PathLike | None = None,
    progress: Callable[[str, int, int], None] | None = None,
    announce: Callable[[str], None] | None = None,
    choose: "Choose | None" = None,
) -> Result:
    """Measures a delivery and judges it. Raises `LidarcheckError` where it cannot run.

    `paths` are a `Project`, a project file, delivery folders or LAS/LAZ files; the other arguments override
    the project. `compare` is an earlier result. `pictures` is the most defects that get close views.
    `grids` is a folder for the maps that are too large for the result to hold cell by cell.
    `progress` is called with a stage's name, the steps done and their total.
    `quick` reads no points: it judges headers, names and paperwork, and leaves the rest not checked.
    `announce` is called before the points are read, with lines on early failures and on time and disk.
    `choose` is called with each doubt about a file in the delivery folder, and may give a candidate.
    """
    from .discovery import discover  # slow to import, and `evaluate` does without it

    if workers is not None and workers < 1:
        raise InputError(f"`workers` cannot be {workers}. Give 1 or more.")
    if pictures < 0:
        raise InputError(f"`pictures` cannot be {pictures}. Give 0 or more.")
    project, project_file = project_of(paths)
    project = with_options(
        project,
        overrides,
        standards=as_list(standards),
        checkpoints=checkpoints and os.fspath(checkpoints),
        aoi=aoi and os.fspath(aoi),
        test_areas=test_areas and os.fspath(test_areas),
        decisions=decisions and os.fspath(decisions),
        form=form and os.fspath(form),
        review_sheet=review_sheet and os.fspath(review_sheet),
        water=as_list(water),
        dem=as_list(dem),
    )
    selected, notes = select(with_form(project))
    decided = read_decisions(Path(project.decisions)) if project.decisions else {}
    selected = [replace(standard, decisions=decided) for standard in selected]
    found = discover(project, choose)
    if compare and not isinstance(compare, Result):
        compare = load_result(compare)
    inputs = [*([("project", str(project_file))] if project_file else []), *found.project.inputs]
    if quick:
        result = _quick_check(selected, found, [*notes, *found.notes], inputs)
    else:
        result = _full_check(
            selected,
            found,
            [*notes, *found.notes],
            inputs,
            decided,
            pictures,
            workers=workers,
            progress=progress,
            forewarn=partial(forewarn, selected, announce) if announce else None,
            scheduler=scheduler,
            cache=cache,
            grids=Path(grids) if grids else None,
        )
    return compared(result, compare) if isinstance(compare, Result) else result


def _quick_check(
    selected: list[Standard], found: "Discovery", notes: list[str], inputs: list[tuple[str, str]]
) -> Result:
    from .discovery import accounts
    from .measure.quick.run import measure_quickly

    measured = measure_quickly(found.project, plan(selected), found.roles, list(found.unread.values()))
    return judged(
        selected,
        Sources(measured.measurements),
        quick=True,
        name=found.project.name,
        notes=[QUICK, *notes, *measured.notes],
        crs=measured.crs,
        crs_name=measured.crs_name,
        files=measured.files,
        delivered=accounts(found, measured.accounts),
        inputs=[InputFile(role=role, path=str(path)) for role, path in inputs],
    )


def _full_check(
    selected: list[Standard],
    found: "Discovery",
    notes: list[str],
    inputs: list[tuple[str, str]],
    decided: Mapping[str, Decision],
    pictures: int,
    **running: Any,
) -> Result:
    """`running` are further arguments of `measure_delivery`."""
    from .discovery import accounts
    from .measure.running.finished_runs import measure_or_recall
    from .reviewing import Review

    review = Review(selected, decided, pictures)
    measured = measure_or_recall(
        found.project,
        plan(selected),
        follow_up=lambda known: [
            r for standard in selected for r in find_best_level(standard, Sources(known)).wanted
        ],
        look_at=review.spots,
        from_vendor=found.roles,
        unread=list(found.unread.values()),
        datums=[datum for standard in selected for datum in _accepted_datums(standard)],
        **running,
    )
    reviewed = review.finished(measured)
    evidence: dict[str, Evidence] = {"areas": measured.areas} if measured.areas else {}
    return judged(
        selected,
        Sources(measured.measurements, evidence=evidence, defect_of=reviewed.defect_of),
        name=found.project.name,
        notes=notes + measured.notes + reviewed.notes,
        crs=measured.crs,
        crs_name=measured.crs_name,
        files=measured.files,
        delivered=accounts(found, measured.accounts),
        inputs=[input_file(role, path) for role, path in inputs],
        **reviewed.fields,
    )


def _accepted_datums(standard: Standard) -> list[str]:
    """The vertical datums that its rules allow, where its terms settle them."""
    terms, datums = standard.terms, []
    for rule in terms.rule_set.rules:
        with suppress(FormulaError):
            if rule.measure and rule.measure.metric == "crs.vertical_datum" and terms.applies(rule):
                allowed = terms.limits(rule).get("one_of")
                datums += [str(datum) for datum in allowed] if isinstance(allowed, list) else []
    return datums


def evaluate(
    values: PathLike | Mapping[str, Value],
    standards: str | Iterable[str] = (),
    *,
    overrides: Mapping[str, Value] | None = None,
    project: Project | PathLike | None = None,
) -> Result:
    """Judges figures measured elsewhere: a file, or a mapping of topics to values.

    A `project`, or its file, adds its standards, overrides, declarations, attestations and waivers.
    """
    path = None if isinstance(values, Mapping) else Path(values)
    if isinstance(project, Project):
        terms, project_file = project, None
    else:
        terms, project_file = read_project(Path(project)) if project else Project(), project
    name = terms.name or (path.name if path else "Declared values")
    terms = with_options(terms, overrides, name=name, standards=as_list(standards))
    stated = (
        {n: StatedValue(v, "") for n, v in values.items()}
        if isinstance(values, Mapping)
        else read_values(Path(values))
    )
    selected, notes = select(with_form(terms), stated)
    files = {"project": project_file, "values": path, "form": terms.form}
    inputs = [input_file(role, Path(file)) for role, file in files.items() if file]
    result = judged(selected, Sources(has_delivery=False), name=terms.name, inputs=inputs)
    for standard, verdicts in zip(selected, result.standards, strict=True):
        notes += unjudged(standard, verdicts, stated)
    return result.model_copy(update={"notes": notes})


def load_result(path: PathLike) -> Result:
    """Opens the result.json of an earlier run, or the folder that holds one."""
    return read_result(Path(path))
