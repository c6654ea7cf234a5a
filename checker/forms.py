"""Adds the entries of a filled-in form to those of the project file."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..adapters.forms import FormEntry, read_form
from ..specs.base import Value
from ..specs.errors import InputError
from ..specs.project import Attestation, Project, Waiver
from .engine.contract import select


def with_form(project: Project) -> Project:
    """Return the project with its form's entries added. Raises InputError where the two disagree."""
    if not project.form:
        return project
    form = read_form(Path(project.form))
    bare = Project(standards=project.standards)
    select(bare)  # so that a fault in the standards is not blamed on a row

    def same_figure(ours: tuple[str, Value], theirs: tuple[str, Value]) -> bool:
        first, second = (select(bare.model_copy(update={"declared": dict([e])}))[0] for e in (ours, theirs))
        pairs = ((a.terms.facts, b.terms.facts) for a, b in zip(first, second, strict=True))
        return all(
            str(a[name]).casefold() == str(b[name]).casefold() for a, b in pairs for name in a.keys() & b
        )

    _try_rows(bare, "declared", form.figures, lambda rows: {row.key: row.entry for row in rows})
    for key, rows in (("attestations", form.attestations), ("waivers", form.waivers)):
        _try_rows(bare, key, rows, lambda rows: [row.entry for row in rows])
    figures = _new(form.figures, project.set | project.declared, same_figure)
    attestations = _new(form.attestations, {a.rule: a for a in project.attestations}, _same_record)
    waivers = _new(form.waivers, {w.rule: w for w in project.waivers}, _same_record)
    return project.model_copy(
        update={
            "declared": project.declared | {row.key: row.entry for row in figures},
            "attestations": [*project.attestations, *(row.entry for row in attestations)],
            "waivers": [*project.waivers, *(row.entry for row in waivers)],
        }
    )


def _try_rows(
    bare: Project,
    key: str,
    rows: Sequence[FormEntry[Any]],
    gather: Callable[[Sequence[FormEntry[Any]]], object],
) -> None:
    """Refuses an unknown name or an unfit value here, where its row is still known."""
    with suppress(InputError):
        select(bare.model_copy(update={key: gather(rows)}))
        return
    for row in rows:
        try:
            select(bare.model_copy(update={key: gather([row])}))
        except InputError as error:
            raise InputError(f"{row.place}: {error}") from None


def _same_record(ours: tuple[str, Attestation | Waiver], theirs: tuple[str, Attestation | Waiver]) -> bool:
    return ours[1].model_dump(exclude={"rule"}) == theirs[1].model_dump(exclude={"rule"})


def _new(
    rows: Sequence[FormEntry[Any]], own: Mapping[str, Any], same: Callable[[Any, Any], bool]
) -> list[FormEntry[Any]]:
    known = [FormEntry(key.strip().lower(), entry, "the project file") for key, entry in own.items()]
    for row in rows:
        # NAME and STANDARD.NAME both speak for that standard.
        rivals = [k for k in known if f".{k.key}".endswith(f".{row.key}") or row.key.endswith(f".{k.key}")]
        for rival in rivals:
            if not same((rival.key, rival.entry), (row.key, row.entry)):
                raise InputError(f"{row.place}: '{row.key}' is given differently in {rival.place}. Keep one.")
        if all(rival.key != row.key for rival in rivals):
            known.append(row)
    return known[len(own) :]
