"""Rule sets at a glance."""

from collections import Counter

from ...specs.planning import Listing
from ...specs.ruleset import Profile, RuleSet
from ...specs.verdicts import Basis
from ...specs.wording import show
from ..engine.library import shipped


def shipped_names() -> list[str]:
    """List the shipped rule sets as `NAME@VERSION`."""
    return [f"{name}@{version}" for name, versions in shipped().items() for version in versions]


def listing_of(rule_set: RuleSet) -> Listing:
    """Sum up a rule set: its title, counts of rules, and profiles."""
    groups: dict[str, list[str]] = {}
    for name, profile in rule_set.profiles.items():
        groups.setdefault("level" if name in rule_set.levels else profile.group or "", []).append(name)
    bases = Counter(rule.basis for rule in rule_set.rules)
    return Listing(
        **rule_set.model_dump(include={"title", "publisher", "caution", "default_profile"}),
        name=f"{rule_set.id}@{rule_set.version}",
        rules={basis: bases[basis] for basis in Basis},
        groups=dict(sorted(groups.items(), key=lambda group: not group[0])),
        profiles={name: (p.about, _settings(p, rule_set)) for name, p in rule_set.profiles.items()},
    )


def _settings(profile: Profile, rule_set: RuleSet) -> str:
    return ", ".join(f"{key} {show(v, rule_set.parameters[key].unit)}" for key, v in profile.values.items())
