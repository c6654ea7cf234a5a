"""The accuracy claims of a result, also where its rule set names none."""

from collections.abc import Iterator

from ...specs.result import AccuracyClaim, Finding, StandardResult

_KINDS = {
    "Vertical": (
        ("nva-rmse", "nva-95", "vva", "dem-nva-rmse", "dem-vva"),
        ("accuracy.rmse", "accuracy.percentile", "dem.rmse", "dem.percentile"),
    ),
    "Horizontal": (("horizontal-rmse", "horizontal-95"), ("horizontal.rmse",)),
    "Three-dimensional": ((), ("accuracy.rmse_3d",)),
}
"""The topics and the metrics of the rules that state an absolute accuracy."""
_ALWAYS_STATED = ("Vertical", "Horizontal")
_CONTROL_POINTS, _INDEPENDENCE = "checkpoints.control", "checkpoints.reused"


def claims_in(standard: StandardResult) -> Iterator[AccuracyClaim]:
    """Yield the rule set's accuracy claims, then one for each accuracy that they leave out."""
    yield from standard.claims
    claimed = {rule for claim in standard.claims for rule in claim.rules}
    titles = {claim.title for claim in standard.claims}
    for kind, (topics, metrics) in _KINDS.items():
        rules = [f.rule for f in standard.findings if f.topic in topics or f.metric in metrics]
        unclaimed = [rule for rule in rules if rule not in claimed]
        if unclaimed or (kind in _ALWAYS_STATED and not rules and kind not in titles):
            footing = [finding.rule for finding in standard.findings if _may_underpin(finding, kind)]
            yield AccuracyClaim(title=kind, rules=unclaimed, rests_on=footing)


def _may_underpin(finding: Finding, kind: str) -> bool:
    names = f"{finding.metric} {finding.topic} {finding.rule}"
    on_checkpoints = any(word in names for word in ("checkpoint", "test-sites", "horizontal.count"))
    if not on_checkpoints or finding.metric == _CONTROL_POINTS:
        return False
    if kind not in _ALWAYS_STATED or finding.metric == _INDEPENDENCE:
        return True
    return ("horizontal" in names) == (kind == "Horizontal")
