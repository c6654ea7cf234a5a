"""Reads a rule set with its chapters and its parent, and makes one of them."""

import hashlib
import os
from functools import cache
from pathlib import Path
from typing import Any

from ...adapters.paths import named_path
from ...adapters.validation import refusal, validate
from ...adapters.yaml_documents import Document, read_document
from ...specs.errors import InputError, suggest
from ...specs.ruleset import TESTS, Chapter, Claim, Parameter, Profile, Rule, RuleSet
from .library import SHIPPED, locate, natural_order
from .validation import Origins, find_faults

MAX_PARENTS = 8
MAX_CHAPTERS = 100
_SOURCES = {"value", "formula", "measure", "declared"}
_INHERITED = {"default_profile", "levels", "rounding", "publisher", "note", "caution"}
_MEASURED_ONLY = {"measure", "or_declared", "or_attest", "min_sample", "screen"}
_REPLACED_BY = {
    "measure": {"declared", "attest"},
    "declared": {"attest", *_MEASURED_ONLY},
    "attest": {"declared", "reported", "review_if", *TESTS, *_MEASURED_ONLY},
}
"""An amendment that says how a rule is settled holds even if a later revision settles it otherwise."""


def load(source: str, base: Path = Path()) -> RuleSet:
    """Load a rule set by `NAME[@VERSION]` or by path. Raises InputError with each fault's file and line."""
    path = locate(source, base)
    return _load_shipped(path) if path.is_relative_to(SHIPPED) else load_traced(path)[0]


@cache
def _load_shipped(path: Path) -> RuleSet:
    return load_traced(path)[0]


def load_traced(path: Path) -> tuple[RuleSet, Origins]:
    """Load a rule set, with the file and line of each of its parts."""
    origins = Origins()
    rule_set = _assemble(path, origins, ())
    if faults := find_faults(rule_set, origins):
        raise refusal(faults)
    return rule_set, origins


def digest(rule_set: RuleSet) -> str:
    """Return the SHA-256 of a rule set's content, which comments, line ends and paths do not change."""
    content = rule_set.model_dump_json(exclude={"extends", "include"}, exclude_defaults=True)
    return hashlib.sha256(content.encode()).hexdigest()


def _assemble(path: Path, origins: Origins, children: tuple[Path, ...]) -> RuleSet:
    document = read_document(path)
    main = validate(document, RuleSet)
    parent = _parent(main, document, origins, (*children, path.resolve()))
    whole = _Whole(parent, origins)
    whole.revise(main, document)
    whole.add(main, document)
    for chapter in map(read_document, chapter_paths(main, document)):
        whole.add(validate(chapter, Chapter), chapter)
    if parent:
        whole.uncover_values(parent, main.default_profile or parent.default_profile)
    for key in ("default_profile", "levels", "defaults", "rules"):
        origins.record(key, "", document, key)
    inherited = {key: getattr(parent, key) for key in _INHERITED - main.model_fields_set if parent}
    defaults = (parent.defaults if parent else {}) | main.defaults
    added = [*whole.added, *main.added]
    return main.model_copy(update=inherited | whole.parts() | {"defaults": defaults, "added": added})


def chapter_paths(main: RuleSet, document: Document) -> list[Path]:
    """Return the files that a rule set includes."""
    try:
        if len(main.include) > MAX_CHAPTERS:
            raise InputError(f"more than {MAX_CHAPTERS} files. Merge some.")
        paths = [named_path(name, document.path.parent) for name in main.include]
        if len(set(map(os.path.realpath, paths))) < len(paths):
            raise InputError("a file is included twice. Keep one.")
    except InputError as error:
        raise InputError(f"{document.at('include')}: {error}") from None
    return paths


def _parent(main: RuleSet, document: Document, origins: Origins, line: tuple[Path, ...]) -> RuleSet | None:
    if not main.extends:
        return None
    try:
        path = locate(main.extends, document.path.parent, from_file=True)
    except InputError as error:
        raise InputError(f"{document.at('extends')}: {error}") from None
    if path.resolve() in line:
        raise InputError(f"{document.at('extends')}: the rule sets extend each other in a circle. Break it.")
    if len(line) > MAX_PARENTS:
        raise InputError(f"{document.at('extends')}: more than {MAX_PARENTS} parents. Shorten the chain.")
    return _assemble(path, origins, line)


def _in_clause_order(rules: list[Rule]) -> list[Rule]:
    """Numbered clauses by number. Headings follow them, in the order in which they are first cited."""
    first = {rule.id: rule.clause.split(",")[0] for rule in rules}
    headings = [clause for clause in dict.fromkeys(first.values()) if not any(map(str.isdigit, clause))]
    ranks = {heading: rank for rank, heading in enumerate(headings, 1)}
    return sorted(rules, key=lambda rule: (ranks.get(first[rule.id], 0), natural_order(first[rule.id])))


class _Whole:
    """A rule set's parts as they accumulate. What is inherited may be changed; nothing may come twice."""

    def __init__(self, extended: RuleSet | None, origins: Origins) -> None:
        parent = extended or Chapter()
        self.origins = origins
        self.parent_id, self.added = (extended.id, list(extended.added)) if extended else ("", [])
        self.parameters = dict(parent.parameters)
        self.profiles = dict(parent.profiles)
        self.tables = dict(parent.tables)
        self.rules = {rule.id: rule for rule in parent.rules}
        self.claims = dict(parent.claims)
        self.no_requirement = dict(parent.no_requirement)
        self.own: set[tuple[str, str]] = set()
        self.own_values: set[tuple[str | None, str]] = set()
        """Parameters given a value here, each with the profile that gives it, if any."""

    def parts(self) -> dict[str, Any]:
        return {
            "parameters": self.parameters,
            "profiles": self.profiles,
            "tables": self.tables,
            "rules": _in_clause_order(list(self.rules.values())),
            "claims": self.claims,
            "no_requirement": self.no_requirement,
            "examples": [],
        }

    def revise(self, main: RuleSet, document: Document) -> None:
        for key, name in [*(("drop", n) for n in main.drop), *(("amend", n) for n in main.amend)]:
            if name not in self.rules:
                place = document.at(key, name)
                raise InputError(f"{place}: no inherited rule '{name}' to {key}. {suggest(name, self.rules)}")
            if key == "drop":
                del self.rules[name]
                self.claims = {kind: _renamed(claim, name, None) for kind, claim in self.claims.items()}
                continue
            changes = main.amend[name]
            replaced = {old for way, keys in _REPLACED_BY.items() if changes.get(way) for old in keys}
            # A tolerance is set against the inherited limit, and must not soften the child's own.
            replaced |= {"review_if"} if changes.keys() & {*TESTS, "otherwise"} else set()
            kept = self.rules[name].model_dump(exclude_unset=True, exclude=replaced)
            changed = kept | changes | {"id": name}
            self.rules[name] = validate(document.part(changed, key, name), Rule)
            self.origins.record("rules", name, document, key, name)
            self._free_topic(self.rules[name])

    def add(self, chapter: Chapter, document: Document) -> None:
        for section in ("parameters", "profiles", "tables", "claims"):
            known = getattr(self, section)
            for name, entry in getattr(chapter, section).items():
                if (section, name) in self.own:
                    first = self.origins.at(section, name)
                    raise InputError(f"{document.at(section, name)}: '{name}' is also at {first}. Keep one.")
                self.own.add((section, name))
                self.origins.record(section, name, document, section, name)
                known[name] = _overlaid(known.get(name), entry)
        for index, rule in enumerate(chapter.rules):
            self._free_id(rule.id)
            self._free_topic(rule)
            if rule.id in self.rules:
                place, first = document.at("rules", index), self.origins.at("rules", rule.id)
                raise InputError(f"{place}: rule '{rule.id}' is also at {first}. Rename it, or use 'amend'.")
            self.origins.record("rules", rule.id, document, "rules", index)
            self.rules[rule.id] = rule
        self.no_requirement |= chapter.no_requirement
        self.own_values |= {(None, n) for n, p in chapter.parameters.items() if _SOURCES & p.model_fields_set}
        self.own_values |= {(name, key) for name, p in chapter.profiles.items() for key in p.values}

    def _free_id(self, name: str) -> None:
        """The child had the id first. The parent's later rule stays, under a longer one."""
        if name in self.added and name in self.rules:
            longer = f"{self.parent_id}-{name}"
            self.added[self.added.index(name)] = longer
            self.rules[longer] = self.rules.pop(name).model_copy(update={"id": longer})
            self.origins.rename("rules", name, longer)
            self.claims = {kind: _renamed(claim, name, longer) for kind, claim in self.claims.items()}

    def _free_topic(self, own: Rule) -> None:
        for name in self.added:
            if name != own.id and name in self.rules and own.topic and self.rules[name].topic == own.topic:
                self.rules[name] = self.rules[name].model_copy(update={"topic": None})

    def uncover_values(self, parent: RuleSet, default: str | None) -> None:
        """A child's value must not lie hidden under the default profile, or one that repeats the old."""
        for name, profile in parent.profiles.items():
            hiding = {
                key
                for key, value in profile.values.items()
                if (None, key) in self.own_values
                and (name, key) not in self.own_values
                and (name == default or _repeats(value, parent.parameters.get(key)))
            }
            self.profiles[name] = Profile(
                **self.profiles[name].model_dump(exclude_unset=True, exclude=hiding)
            )


def _renamed(claim: Claim, old: str, new: str | None) -> Claim:
    """With no new id, the rule is left out."""

    def ids(names: list[str]) -> list[str]:
        return list(filter(None, (new if name == old else name for name in names)))

    wording = {kept: text for name, text in claim.wording.items() for kept in ids([name])}
    return Claim(title=claim.title, rules=ids(claim.rules), rests_on=ids(claim.rests_on), wording=wording)


def _repeats(value: object, parameter: Parameter | None) -> bool:
    # A profile that sets a flag to its usual value does so on purpose.
    return parameter is not None and parameter.kind == "number" and value == parameter.value


def _overlaid(inherited: object, entry: object) -> object:
    if not isinstance(inherited, Parameter | Profile) or not isinstance(entry, Parameter | Profile):
        return entry
    changes = entry.model_dump(exclude_unset=True)
    replaced = _SOURCES if isinstance(entry, Parameter) and _SOURCES & changes.keys() else None
    return entry.model_validate(inherited.model_dump(exclude_unset=True, exclude=replaced) | changes)
