"""The words that the terminal and the workbooks share."""

import re

from ...specs.planning import Conflict, Offer, Requirement, Side, Specification
from ...specs.result import ParameterValue
from ...specs.verdicts import Basis, Obligation
from ...specs.wording import sentences, show

CATEGORIES = {
    "quality": "Data quality",
    "format": "Format",
    "acquisition": "Acquisition",
    "paperwork": "Paperwork",
}
FITS = {
    "as published": "Guaranteed as published",
    "with terms": "Guaranteed if the contract states these terms",
    "general": "The values are guaranteed, but no profile is for this application",
}
NO_CONFLICT = "No conflict follows from the measured rules. Attested rules are not compared."
NO_OFFER = "No profile guarantees that. Relax a need, or write a rule set of your own."
STRICTER = "The stricter of the limits that are measured alike; of equal ones, the mandatory."
ELSE_REVIEW = "'Else review': a miss is left to a person to decide."
_CODES = re.compile(r"(?<![\w.,])(?:0|[1-9]\d{0,2})(?:, [1-9]\d{0,2}){5,}(?!\w|[.,]\d)")
_SOURCES = {"profile": "from the profile", "contract": "set by the contract"}


def with_ranges(text: str) -> str:
    """Shorten long runs of codes in a text, such as classes, to '23 to 63'."""
    return _CODES.sub(_as_ranges, text)


def _as_ranges(codes: re.Match[str]) -> str:
    runs: list[list[int]] = []
    for code in map(int, codes[0].split(", ")):
        if runs and code == runs[-1][-1] + 1:
            runs[-1].append(code)
        else:
            runs.append([code])
    parts = []
    for run in runs:
        if len(run) > 3:
            parts.append(f"{run[0]} to {run[-1]}")
        else:
            parts.extend(map(str, run))
    return ", ".join(parts)


def method(requirement: Requirement) -> str:
    """Say how a requirement is tested."""
    review = "A miss is left to a person to decide." if requirement.left_to_review else ""
    screen = "A screen: lidarcheck's own test, since the text gives none." if requirement.screen else ""
    return with_ranges(sentences(screen, requirement.method, *requirement.remarks, review))


def side(one: Side) -> str:
    """Describe one rule of a conflict."""
    rule = one.requirement
    return f"{one.standard}, {rule.clause.split(',')[0]}: {rule.title}" + (
        f" ({one.wants})" if one.wants else ""
    )


def demand(requirement: Requirement) -> str:
    """Write what a rule demands, with the standard's own limit if the contract changed it."""
    own = f" (the standard: {requirement.standard_demand})" if requirement.standard_demand else ""
    return with_ranges((requirement.demand or "attested") + own)


def cell(requirement: Requirement | None) -> str:
    """Write what a rule demands for a table, with tags such as 'should' and 'declared'."""
    if not requirement:
        return "-"
    tags = {
        "should": requirement.obligation is Obligation.SHOULD,
        "declared": requirement.basis is Basis.DECLARED,
        "screen": requirement.screen,
        "else review": requirement.left_to_review and not requirement.screen,
        "conditional": requirement.applies is None,
    }
    shown = ", ".join(tag for tag, holds in tags.items() if holds)
    return with_ranges(requirement.demand or "attested") + (f" ({shown})" if shown else "")


def brief(requirement: Requirement | None) -> str:
    """Write the same as `cell` for a narrow column, with signs such as '≥'."""
    text = cell(requirement).replace("reported, with no limit", "no limit")
    for phrase, sign in (("at least", "≥"), ("more than", ">"), ("at most", "≤"), ("less than", "<")):
        text = text.replace(phrase, sign)
    return text


def condition(requirement: Requirement) -> str:
    """Say when a rule applies, unless it is known to apply."""
    if requirement.applies is None:
        return f"Only if {requirement.condition}."
    return "" if requirement.applies else f"Not under these terms: only if {requirement.condition}."


def value(parameter: ParameterValue) -> str:
    """Write a parameter's value, or else its formula, or else 'not stated'."""
    unsettled = f"= {parameter.formula}" if parameter.formula else "not stated"
    return with_ranges(show(parameter.value, parameter.unit)) or unsettled


def origin(parameter: ParameterValue) -> str:
    """Say where a parameter's value comes from."""
    if parameter.source == "contract" and parameter.standard_value is not None:
        return f"set by the contract; the standard has {show(parameter.standard_value, parameter.unit)}"
    if parameter.source == "formula":
        return with_ranges(f"= {parameter.formula}")
    return _SOURCES.get(parameter.source, "")


def described(parameter: ParameterValue) -> str:
    """Write a parameter's description with its unit."""
    unit = show(0, parameter.unit).removeprefix("0").strip()
    return parameter.about.rstrip(".") + (f" ({unit})" if unit else "")


def profiles(standard: Specification) -> str:
    """List the chosen profiles, with what each is for."""
    return "; ".join(f"{name} ({about})" if about else name for name, about in standard.profiles.items())


def choose_level(standard: Specification) -> str:
    """Ask for a quality level, if the standard needs one and none is chosen."""
    if not standard.levels:
        return ""
    example = f"{standard.id}:{standard.levels[0]}"
    return f"No quality level is chosen. Add one of {', '.join(standard.levels)}, as in {example}."


def gravity(conflict: Conflict) -> list[str]:
    """Say why a conflict need not fail a delivery: one rule is advice, or is left to a person."""
    return [
        f"{side.standard} only recommends it."
        if side.requirement.obligation is Obligation.SHOULD
        else f"{side.standard} leaves a miss to a person."
        for side in conflict.sides
        if not side.requirement.binding
    ]


def options(offer: Offer) -> str:
    """Write the `--set` options that an offer needs."""
    return " ".join(f"--set {name}={number:.12g}" for name, number in offer.settings.items())


def contract(standard: Specification) -> list[str]:
    """List the terms that the contract sets."""
    return [f"{term.name} = {value(term)}" for term in standard.terms if term.source == "contract"]
