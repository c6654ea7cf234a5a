"""Finds what loading lets through: parts that nothing uses, and faults that show only under some profile."""

import ast
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice, product
from pathlib import Path

from ...adapters.regexes import Expression
from ...adapters.validation import validate
from ...adapters.yaml_documents import Document, read_document
from ...specs.errors import InputError
from ...specs.relations import relations
from ...specs.ruleset import Chapter, Measure, Rule, RuleSet
from ...specs.wording import listed, show
from .combined_profiles import tighter
from .formulas import FormulaError, NotStatedError, parse
from .library import locate
from .lint_examples import example_faults
from .loading import chapter_paths, load_traced
from .rule_structure import argument_formulas, rule_formulas, uses
from .terms import Terms, choose_profiles
from .validation import Origins

MAX_COMBINATIONS = 500
OwnFile = tuple[Document, Chapter]


@dataclass(frozen=True)
class Lint:
    """The faults of a rule set, and how much of it was examined."""

    faults: list[str]
    """Each starts with its file and line."""
    rules: int = 0
    profiles: int = 0
    examples: int = 0


def lint(source: str) -> Lint:
    """Check a rule set and run its examples. Raises InputError only if there is no such rule set."""
    path = locate(source, Path())
    if not path.is_file():
        raise InputError(f"{path}: no such file. Give a rule set's main file, or a shipped standard's name.")
    try:
        rule_set, origins = load_traced(path)
    except InputError as error:
        return Lint(str(error).split("\n"))
    files = _own_files(path)
    faults = [
        *_unused(rule_set, files),
        *_unworkable(rule_set, origins),
        *_undercut(rule_set, files),
        *(fault for document, chapter in files for fault in example_faults(path, document, chapter)),
    ]
    examples = sum(len(chapter.examples) for _, chapter in files)
    return Lint(list(dict.fromkeys(faults)), len(rule_set.rules), len(rule_set.profiles), examples)


def _own_files(path: Path) -> list[OwnFile]:
    main = validate(document := read_document(path), RuleSet)
    chapters = map(read_document, chapter_paths(main, document))
    return [(document, main), *((chapter, validate(chapter, Chapter)) for chapter in chapters)]


def _formulas_at_work(rule_set: RuleSet) -> list[str]:
    texts = [formula for rule in rule_set.rules for formula in rule_formulas(rule, rule_set)]
    measures = (rule_set.parameters[name].measure for name in uses(texts, rule_set))
    texts += [formula for measure in measures if measure for formula in argument_formulas(measure, rule_set)]
    return texts + [rule_set.parameters[name].formula or name for name in uses(texts, rule_set)]


def _unused(rule_set: RuleSet, files: Sequence[OwnFile]) -> Iterator[str]:
    """Of the rule set's own parts only: dropping a rule may well leave a parent's parameter idle."""
    trees = map(parse, _formulas_at_work(rule_set))
    used = {node.id for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Name)}
    for document, chapter in files:
        for section, noun in (("parameters", "parameter"), ("tables", "table")):
            for name in (name for name in getattr(chapter, section) if name not in used):
                yield f"{document.at(section, name)}: {name}: no rule uses this {noun}. Use it or remove it."


def _unworkable(rule_set: RuleSet, origins: Origins) -> Iterator[str]:
    known: dict[tuple[str, ...], Terms] = {}
    for rule in rule_set.rules:
        faults: dict[str, list[tuple[str, ...]]] = {}
        for profiles in _combinations(rule, rule_set):
            if profiles not in known:
                known[profiles] = Terms(rule_set, choose_profiles(rule_set, profiles))
            for fault in _rule_faults(rule, known[profiles]):
                faults.setdefault(fault, []).append(profiles)
        for fault, under in faults.items():
            scope = "" if () in under else f"under {listed(map('+'.join, under), 3)}, "
            yield f"{origins.at('rules', rule.id)}: {rule.id}: {scope}{fault}"


def _combinations(rule: Rule, rule_set: RuleSet) -> Iterator[tuple[str, ...]]:
    """The choices of profiles that give the rule different values, starting with none."""
    used = uses(rule_formulas(rule, rule_set), rule_set)
    groups: dict[str, dict[str, str]] = {}
    for name, profile in rule_set.profiles.items():
        if bearing := [(key, profile.values[key]) for key in used if key in profile.values]:
            groups.setdefault(profile.group or name, {}).setdefault(repr(bearing), name)
    yield ()
    yield from ((name,) for members in groups.values() for name in members.values())
    mixed = (tuple(filter(None, names)) for names in product(*(["", *g.values()] for g in groups.values())))
    yield from (names for names in islice(mixed, MAX_COMBINATIONS) if len(names) > 1)


def _rule_faults(rule: Rule, terms: Terms) -> Iterator[str]:
    if not terms.may_apply(rule):
        return
    rule_set = terms.rule_set
    measured = (rule_set.parameters[name].measure for name in uses(rule_formulas(rule, rule_set), rule_set))
    steps: list[Callable[[], object]] = [partial(terms.applies, rule), partial(terms.limits, rule)]
    steps += [partial(_check_expressions, measure, terms) for measure in (rule.measure, *measured) if measure]
    for step in steps:
        try:
            with suppress(NotStatedError):  # a term that is left to the contract or the vendor
                step()
        except FormulaError as error:
            yield str(error)


def _check_expressions(measure: Measure, terms: Terms) -> None:
    for name, value in terms.request(measure).arguments:
        for pattern in value if name in relations().expressions and isinstance(value, tuple) else ():
            try:
                Expression(str(pattern))
            except InputError as error:
                raise FormulaError(f"{name}: {error}") from None


def _undercut(rule_set: RuleSet, files: Sequence[OwnFile]) -> Iterator[str]:
    """Inherited profiles that would quietly relax a figure which the rule set tightened."""
    restated = {
        (name, key) for _, c in files for name, profile in c.profiles.items() for key in profile.values
    }
    for document, chapter in files:
        for key in (key for key, p in chapter.parameters.items() if p.value is not None or p.formula):
            relaxing = [
                f"{name} ({show(profile.values[key])})"
                for name, profile in rule_set.profiles.items()
                if key in profile.values and (name, key) not in restated and _relaxes(name, key, rule_set)
            ]
            if relaxing:
                yield (
                    f"{document.at('parameters', key)}: {key}: inherited profiles set it more leniently, and "
                    f"outrank this: {', '.join(relaxing)}. Set it for each of them under 'profiles'."
                )


def _relaxes(name: str, key: str, rule_set: RuleSet) -> bool:
    own = Terms(rule_set).value_or_none(key)
    if own is None or rule_set.parameters[key].kind != "number":
        return False
    inherited = Terms(rule_set, (name,))
    return tighter(inherited, key, own, inherited.value(key))
