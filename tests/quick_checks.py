"""Holds a quick check against the full one."""

SETTLED = ("pass", "fail", "not-applicable")


def contradictions(quick, full):
    """By rule, the two verdicts. A file that turns out not to decode may leave the full check in doubt."""
    found = {}
    for early, late in zip(quick.findings, full.findings, strict=True):
        in_doubt = late.verdict == "review" and "could not be measured" in late.reason
        if early.verdict in SETTLED and early.verdict != late.verdict and not in_doubt:
            found[early.rule] = early.verdict.value, late.verdict.value
    return found
