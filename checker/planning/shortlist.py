"""Finds the profiles under which a conforming delivery has the wanted density, accuracy or other figure."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ...specs.base import Value
from ...specs.errors import InputError, suggest
from ...specs.planning import Offer, Requirement, Shortlist
from ...specs.relations import relations
from ...specs.ruleset import NUMERIC_TESTS, Rule, RuleSet
from ...specs.verdicts import Obligation
from ..engine.coercion import check_range, coerce
from ..engine.criteria import Criterion
from ..engine.library import Selection
from ..engine.loading import load
from ..engine.rule_structure import kind_and_unit, limit_formulas, uses
from ..engine.strictness import implies
from ..engine.terms import Terms, choose_profiles
from .requirements import limits_of, requirement_of

_FITS = ("as published", "with terms", "general")
_MIN_STEM = 5


@dataclass(frozen=True)
class _Need:
    topic: str
    test: str
    figure: float
    unit: str | None

    def guaranteed(self, terms: Terms) -> bool:
        rule = _rule_on(self.topic, terms.rule_set)
        if not rule or _unit(rule, terms.rule_set) != _kind_of(self.unit):
            return False
        return requirement_of(rule, terms).binding and implies(
            limits_of(rule, terms) or {}, {self.test: self.figure}
        )


def shortlist(sources: Sequence[str], wanted: Mapping[str, Value], application: str = "") -> Shortlist:
    """Find the profiles of these rule sets that guarantee the wanted values, and suit the application."""
    rule_sets = {source: load(source) for source in sources}
    needs = [_need(name, value, list(rule_sets.values())) for name, value in wanted.items()]
    topics = list(dict.fromkeys([*(need.topic for need in needs), *relations().needs.values()]))
    suited = {source: _suited(rule_set, application) for source, rule_set in rule_sets.items()}
    if application and not any(suited.values()):
        hint = suggest(application, _applications(list(rule_sets.values())))
        raise InputError(f"--application: no profile is for '{application}'. {hint}")

    offers = []
    for source, rule_set in rule_sets.items():
        general = bool(application and not suited[source])
        for terms in _choices(rule_set, needs, suited[source], bool(application)):
            offers.append(_offer(source, terms, topics, general))
    offers.sort(key=lambda offer: (_FITS.index(offer.fit), *_demands(offer, len(needs))))

    in_words = [f"{need.topic} {Criterion({need.test: need.figure}, need.unit).words}" for need in needs]
    if application:
        return Shortlist(needs=[*in_words, f"for {application}"], topics=topics, offers=offers)
    return Shortlist(needs=in_words, topics=topics, offers=_folded(offers))


def _applications(rule_sets: list[RuleSet]) -> set[str]:
    """Collect the words that say what the profiles are for."""
    words: set[str] = set()
    for rule_set in rule_sets:
        for profile in rule_set.profiles:
            words.update(_about(rule_set, profile))
    return words


def _rule_on(topic: str, rule_set: RuleSet) -> Rule | None:
    return next((rule for rule in rule_set.rules if rule.topic == topic), None)


def _kind_of(unit: str | None) -> str | None:
    """Pulses and points are both counted per square metre; the remarks tell them apart."""
    return unit and unit.replace("pulses", "points")


def _unit(rule: Rule, rule_set: RuleSet) -> str | None:
    return _kind_of(kind_and_unit(rule, rule_set)[1])


def _need(name: str, value: Value, rule_sets: Sequence[RuleSet]) -> _Need:
    bounded = {
        rule.topic: (rule, rule_set)
        for rule_set in reversed(rule_sets)
        for rule in rule_set.rules
        if rule.topic and len(rule.tests) == 1 and rule.tests.keys() <= set(NUMERIC_TESTS)
    }
    topic = relations().needs.get(name, name)
    if topic not in bounded:
        known = [*relations().needs, *bounded]
        hint = "Leave it out, or search more standards." if name in known else suggest(name, known)
        raise InputError(f"--need: none of these standards sets a numeric limit on '{name}'. {hint}")
    rule, rule_set = bounded[topic]
    unit = kind_and_unit(rule, rule_set)[1]
    try:
        figure = coerce(value, "number", unit)
        check_range(figure, None, positive=name in relations().needs)
    except InputError as error:
        raise InputError(f"--need {name}: {error}") from None
    assert isinstance(figure, int | float)
    return _Need(topic, "at_least" if rule.tests.keys() & {"at_least", "above"} else "at_most", figure, unit)


def _about(rule_set: RuleSet, name: str) -> list[str]:
    return _words(f"{name} {rule_set.profiles[name].about}")


def _words(text: str) -> list[str]:
    return re.findall(r"\w+(?:\.\d+)?", text.casefold())


def _suited(rule_set: RuleSet, application: str) -> list[str]:
    """Profiles whose name or description has each of the words, so that 'floods' finds 'flood' and back."""

    def has(profile: str, wanted: str) -> bool:
        return any(
            word == wanted
            or (wanted.isalpha() and word.startswith(wanted))
            or (len(word) >= _MIN_STEM and wanted.startswith(word))
            for word in _about(rule_set, profile)
        )

    wanted = _words(application)
    return [name for name in rule_set.profiles if wanted and all(has(name, word) for word in wanted)]


def _choices(rule_set: RuleSet, needs: Sequence[_Need], suited: list[str], purposed: bool) -> Iterator[Terms]:
    if purposed and not suited and not needs:
        return
    for extra in suited or [""]:
        yield from _at_levels(rule_set, extra, needs)
    if not purposed:
        rules = filter(None, (_rule_on(need.topic, rule_set) for need in needs))
        bearing = set(uses((text for rule in rules for text in limit_formulas(rule)), rule_set))
        for name, profile in rule_set.profiles.items():
            if name not in rule_set.levels and bearing & profile.values.keys():
                # Nobody asked for this application, so it is offered once and only as it stands.
                yield from [terms for terms in _at_levels(rule_set, name, needs) if not terms.overrides][-1:]


def _at_levels(rule_set: RuleSet, extra: str, needs: Sequence[_Need]) -> list[Terms]:
    """The levels that meet the needs, strictest first; failing that, the one that takes the fewest terms."""
    levels = rule_set.levels
    if not levels or extra in levels or (extra and rule_set.default_profile):
        levels = [""]
    meeting = []
    for level in levels:
        profiles = choose_profiles(rule_set, list(filter(None, [level, extra])))
        if terms := _meeting(Terms(rule_set, profiles), needs):
            meeting.append(terms)
    fewest = min((len(terms.overrides) for terms in meeting), default=0)
    best = []
    for terms in meeting:
        # Overriding what a level sets would leave its other limits, which go with that value, behind.
        overrides_level = any(_set_by_level(name, rule_set) for name in terms.overrides)
        if len(terms.overrides) == fewest and not overrides_level:
            best.append(terms)
    return best


def _set_by_level(name: str, rule_set: RuleSet) -> bool:
    return len(rule_set.levels) > 1 and any(
        name in rule_set.profiles[level].values for level in rule_set.levels
    )


def _meeting(terms: Terms, needs: Sequence[_Need]) -> Terms | None:
    """The terms with what the contract must state for the needs, where a limit is one parameter."""
    for need in needs:
        rule = _rule_on(need.topic, terms.rule_set)
        if rule and rule.obligation is Obligation.SHALL and not need.guaranteed(terms):
            names = [text.strip() for text in limit_formulas(rule)]
            if len(names) == 1 and names[0] in terms.rule_set.parameters:
                terms = replace(terms, overrides={**terms.overrides, names[0]: need.figure})
    return terms if all(need.guaranteed(terms) for need in needs) else None


def _offer(source: str, terms: Terms, topics: Sequence[str], general: bool) -> Offer:
    rule_set = terms.rule_set
    fit = "with terms" if terms.overrides else "as published"
    requirements = []
    for topic in topics:
        rule = _rule_on(topic, rule_set)
        requirements.append(requirement_of(rule, terms) if rule and terms.may_apply(rule) else None)
    return Offer.model_validate(
        {
            "selection": ":".join(filter(None, [source, "+".join(terms.profiles)])),
            "about": "; ".join(filter(None, (rule_set.profiles[name].about for name in terms.profiles))),
            "caution": rule_set.caution,
            "fit": "general" if general else fit,
            "settings": terms.overrides,
            "figures": requirements,
        }
    )


def _folded(offers: Sequence[Offer]) -> list[Offer]:
    """Dozens of applications with one density would bury the other standards."""
    groups: dict[str, list[Offer]] = {}
    for offer in offers:
        limits = [figure and figure.limits for figure in offer.figures]
        groups.setdefault(repr((Selection.parse(offer.selection).source, offer.settings, limits)), []).append(
            offer
        )
    return [
        first.model_copy(update={"alike": [o.selection for o in rest]}) for first, *rest in groups.values()
    ]


def _demands(offer: Offer, needed: int) -> tuple[float, ...]:
    """By the needed figures, where twice the density weighs as much as half the error; then by the rest."""
    weights = [_weight(figure) for figure in offer.figures]
    remarks = (relations().remarks_on(f.metric or "", f.arguments) for f in offer.figures if f)
    return round(sum(weights[:needed]), 9), *weights[needed:], sum(map(len, remarks)), len(offer.settings)


def _weight(figure: Requirement | None) -> float:
    for test, limit in (figure.limits or {} if figure else {}).items():
        if isinstance(limit, int | float) and limit > 0:
            return math.log(limit) if test in ("at_least", "above") else -math.log(limit)
    return -math.inf
