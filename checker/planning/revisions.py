"""What a rule set changes, adds and drops, against the one that it extends or against another version."""

from collections.abc import Iterator, Mapping
from typing import Any, Literal

from pydantic import BaseModel

from ...specs.planning import Edit, Revision
from ...specs.ruleset import Parameter, Rule, RuleSet
from ...specs.wording import sentences, show, unit_text

Part = Literal["parameter", "profile", "table", "rule"]
_SETTINGS = {"default_profile", "levels", "rounding", "defaults"}
_PROSE = {"about", "attest", "or_attest", "reading", "remedy", "title"}


def revision_of(before: RuleSet, after: RuleSet) -> Revision:
    """List what one rule set changes, adds and drops against another."""
    old, new = (_flat(rule_set.model_dump(include=_SETTINGS)) for rule_set in (before, after))
    edits = [Edit(kind="changed", part="setting", name=key, detail=text) for key, text in _changes(old, new)]
    edits += _edits("parameter", before.parameters, after.parameters)
    edits += _edits("profile", _profiles(before, after), after.profiles)
    edits += _edits("table", before.tables, after.tables)
    edits += _edits("rule", {r.id: r for r in before.rules}, {r.id: r for r in after.rules})
    return Revision(
        before=f"{before.id}@{before.version}",
        after=f"{after.id}@{after.version}",
        edits=sorted(edits, key=lambda edit: ("changed", "added", "dropped").index(edit.kind)),
    )


def _profiles(before: RuleSet, after: RuleSet) -> dict[str, BaseModel]:
    """The earlier profiles, without the values that now follow a changed parameter: that is one edit."""
    profiles: dict[str, BaseModel] = {}
    for name, profile in before.profiles.items():
        kept = after.profiles.get(name, profile).values
        following = {
            key for key in profile.values.keys() - kept if before.parameters[key] != after.parameters.get(key)
        }
        profiles[name] = profile.model_validate(profile.model_dump(exclude=following))
    return profiles


def _edits(part: Part, old: Mapping[str, BaseModel], new: Mapping[str, BaseModel]) -> Iterator[Edit]:
    for name, entry in {**old, **new}.items():
        if name not in old or name not in new:
            kind: Literal["added", "dropped"] = "added" if name in new else "dropped"
            yield Edit(kind=kind, part=part, name=name, detail=_summary(entry))
        elif changes := list(_changes(_flat(old[name].model_dump()), _flat(entry.model_dump()))):
            unit = unit_text(entry.unit) if isinstance(entry, Parameter) and entry.value else ""
            detail = "; ".join(sentences(key, text, unit if key == "value" else "") for key, text in changes)
            yield Edit(kind="changed", part=part, name=name, detail=detail)


def _summary(entry: BaseModel) -> str:
    if isinstance(entry, Rule):
        return f"{entry.clause}: {entry.title} ({entry.obligation})"
    value = show(entry.value, entry.unit) if isinstance(entry, Parameter) else ""
    return ": ".join(filter(None, [getattr(entry, "about", ""), value]))


def _flat(fields: Mapping[str, Any]) -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, value in fields.items():
        flat |= (
            {f"{key}.{inner}": v for inner, v in value.items()} if isinstance(value, dict) else {key: value}
        )
    return flat


def _changes(old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    for key in {**old, **new}:
        before, after = old.get(key), new.get(key)
        if before == after:
            continue
        if key in _PROSE or key == "rows":
            yield key, "rewritten"
        elif before is None or after is None:
            yield key, f"set to {show(after)}" if before is None else f"{show(before)} removed"
        else:
            yield key, f"from {show(before)} to {show(after)}"
