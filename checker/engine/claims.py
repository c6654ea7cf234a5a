"""The accuracies that a rule set claims, with its prescribed sentences filled in from the findings."""

from collections.abc import Sequence
from string import Template

from ...specs.errors import InputError
from ...specs.result import AccuracyClaim, Finding
from ...specs.ruleset import RuleSet
from ...specs.verdicts import Basis
from ...specs.wording import show

_BLANKS = ("value", "limit", "value_cm", "limit_cm")


def check_wording(text: str) -> None:
    """Raise InputError if a prescribed sentence holds an unknown placeholder."""
    try:
        Template(text).substitute(dict.fromkeys(_BLANKS, ""))
    except (KeyError, ValueError):
        raise InputError(f"a wording may hold only ${', $'.join(_BLANKS)}. Write $$ for the sign.") from None


def claims_of(rule_set: RuleSet, findings: Sequence[Finding]) -> list[AccuracyClaim]:
    """Return a rule set's accuracy claims, with their sentences filled in from the findings."""
    by_rule = {finding.rule: finding for finding in findings}
    claims = []
    for claim in rule_set.claims.values():
        filled = {rule: _filled_in(text, by_rule[rule]) for rule, text in claim.wording.items()}
        statements = {rule: text for rule, text in filled.items() if text}
        claims.append(AccuracyClaim(**claim.model_dump(exclude={"wording"}), statements=statements))
    return claims


def _filled_in(text: str, finding: Finding) -> str:
    """Empty unless this run measured the value, since the sentence says that it was tested."""
    value, bounds = finding.measured, finding.bounds
    if finding.basis is Basis.DECLARED or not isinstance(value, int | float) or len(bounds) != 1:
        return ""
    (limit,) = bounds
    return Template(text).substitute(
        value=show(value, finding.unit, bounds),
        limit=show(limit, finding.unit),
        value_cm=_centimetres(value, limit),
        limit_cm=_centimetres(limit, limit),
    )


def _centimetres(metres: float, limit: float) -> str:
    """To the millimetre, unless that would hide on which side of the limit it lies."""
    hides = metres != limit and round(metres, 3) == round(limit, 3)
    return show(100 * metres, apart_from=[100 * limit]) if hides else show(round(100 * metres, 1))
