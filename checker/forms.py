"""Adds the entries of a filled-in form to those of the project file."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from ..adapters.forms import FormEntry, T, read_form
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
    _try_rows(bare, "declared", form.figures, _by_key)
    _try_rows(bare, "attestations", form.attestations, _entries)
    _try_rows(bare, "waivers", form.waivers, _entries)

    figures = _new(form.figures, project.set | project.declared, partial(_same_value, bare))
    attestations = _new(form.attestations, {a.rule: a for a in project.attestations}, _same_record)
    waivers = _new(form.waivers, {w.rule: w for w in project.waivers}, _same_record)
    return project.model_copy(
        update={
            "declared": project.declared | _by_key(figures),
            "attestations": [*project.attestations, *_entries(attestations)],
            "waivers": [*project.waivers, *_entries(waivers)],
        }
    )


def _by_key(rows: Sequence[FormEntry[T]]) -> dict[str, T]:
    return {row.key: row.entry for row in rows}


def _entries(rows: Sequence[FormEntry[T]]) -> list[T]:
    return [row.entry for row in rows]


def _same_value(bare: Project, ours: tuple[str, Value], theirs: tuple[str, Value]) -> bool:
    """Whether two declarations give every standard the same fact, as '7 cm' and 0.07 do."""
    with_ours, _ = select(bare.model_copy(update={"declared": dict([ours])}))
    with_theirs, _ = select(bare.model_copy(update={"declared": dict([theirs])}))
    for first, second in zip(with_ours, with_theirs, strict=True):
        for name in first.terms.facts.keys() & second.terms.facts:
            if str(first.terms.facts[name]).casefold() != str(second.terms.facts[name]).casefold():
                return False
    return True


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
