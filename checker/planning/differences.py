"""Lays selected standards side by side."""

from collections.abc import Mapping, Sequence
from itertools import permutations
from pathlib import Path

from ...specs.base import Value
from ...specs.errors import InputError
from ...specs.planning import Difference, Revision
from ...specs.project import Project
from ...specs.ruleset import RuleSet
from ..engine.library import Selection, locate, natural_order
from ..engine.loading import load
from .conflicts import conflicts_among
from .revisions import revision_of
from .specifications import specify, terms_of
from .topics import topic_rows


def compare(names: Sequence[str], overrides: Mapping[str, Value]) -> Difference:
    """Compare the named standards. One name alone is compared with the rule set that it extends."""
    by_selection = {Selection.parse(name): name for name in names}
    names = list(by_selection.values())
    if len(names) == 1:
        names.insert(0, _parent_selection(names[0]))
    lineages = [_lineage(Selection.parse(name).source) for name in names]
    selected = terms_of(Project(standards=names, set=dict(overrides)))
    rule_sets = {lineage[0]: terms.rule_set for lineage, terms in zip(lineages, selected, strict=True)}
    standards = specify(selected)
    return Difference(
        standards=standards,
        revisions=_revisions(rule_sets, {lineage[0]: lineage[1:] for lineage in lineages}),
        conflicts=conflicts_among(standards),
        rows=topic_rows(standards, [load(str(lineage[-1])).id for lineage in lineages]),
    )


def _lineage(source: str) -> list[Path]:
    """The main files of a rule set, its parent, and so on."""
    paths = [locate(source, Path()).resolve()]
    while parent := load(str(paths[-1])).extends:
        paths.append(locate(parent, paths[-1].parent).resolve())
    return paths


def _parent_selection(name: str) -> str:
    selection = Selection.parse(name)
    _, *ancestors = _lineage(selection.source)
    if not ancestors:
        raise InputError(f"{name} extends no rule set. Give a second standard or profile to compare it with.")
    shared = [profile for profile in selection.profiles if profile in load(str(ancestors[0])).profiles]
    return f"{ancestors[0]}:{'+'.join(shared)}"


def _revisions(rule_sets: Mapping[Path, RuleSet], ancestors: Mapping[Path, list[Path]]) -> list[Revision]:
    def precedes(earlier: Path, later: Path) -> bool:
        old, new = rule_sets[earlier], rule_sets[later]
        older = (natural_order(old.version), old.revision) < (natural_order(new.version), new.revision)
        return earlier in ancestors[later] or (old.id == new.id and older and later not in ancestors[earlier])

    return [revision_of(rule_sets[a], rule_sets[b]) for a, b in permutations(rule_sets, 2) if precedes(a, b)]
