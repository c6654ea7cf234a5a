"""The seven verdicts of a rule and the three outcomes of a standard."""

from enum import StrEnum


class Obligation(StrEnum):
    """Whether a rule is mandatory or recommended."""

    SHALL = "shall"
    SHOULD = "should"


class Verdict(StrEnum):
    """How one rule was judged."""

    PASS = "pass"
    FAIL = "fail"
    REVIEW = "review"
    NOT_CHECKED = "not-checked"
    NOT_APPLICABLE = "not-applicable"
    WAIVED = "waived"
    ERROR = "error"


UNRESOLVED = frozenset({Verdict.REVIEW, Verdict.NOT_CHECKED, Verdict.ERROR})
"""The verdicts that leave a standard incomplete."""


class Outcome(StrEnum):
    """How a delivery stands under one standard."""

    CONFORMS = "conforms"
    FAILS = "fails"
    INCOMPLETE = "incomplete"


class Basis(StrEnum):
    """What settles a rule."""

    MEASURED = "measured"
    DECLARED = "declared"
    ATTESTED = "attested"
