"""Verdicts and outcomes as words. Colour only repeats what the word says."""

from ...specs.result import Finding
from ...specs.verdicts import Basis, Outcome
from ..queries import Status, status

Mark = tuple[str, str]
"""A word and its style."""

OUTCOME_STYLES = {
    Outcome.FAILS: "bold red",
    Outcome.INCOMPLETE: "bold yellow",
    Outcome.CONFORMS: "bold green",
}
_STYLES = {
    Status.FAIL: "bold red",
    Status.ADVICE: "yellow",
    Status.ERROR: "bold magenta",
    Status.REVIEW: "yellow",
    Status.WAIVED: "cyan",
    Status.PASS: "green",
}
_WORDS = {Status.FAIL: "FAIL", Status.ERROR: "ERROR", Status.NOT_APPLICABLE: "n/a"}
CLOSE = "close", "yellow"
ATTESTED = "attested", "cyan"


def of_status(shown: Status) -> Mark:
    """Return the word and style of a status."""
    return _WORDS.get(shown, shown.lower()), _STYLES.get(shown, "dim")


def of_finding(finding: Finding) -> Mark:
    """Return the word and style of a finding, marking attested and close passes."""
    if status(finding) is Status.PASS and finding.basis is Basis.ATTESTED:
        return ATTESTED
    return CLOSE if finding.close else of_status(status(finding))


def lead(mark: Mark) -> Mark:
    """Indent a verdict's word to lead a paragraph."""
    return f"  {mark[0]} ", mark[1]
