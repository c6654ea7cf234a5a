"""Judges what a quick check has measured: as a result of its own, or as a warning before a full check."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from ..specs.measurement import Measurement, Request
from ..specs.result import StandardResult
from ..specs.verdicts import Obligation, Outcome, Verdict
from ..specs.wording import counted, listed, sentences
from .engine.standard import Standard
from .engine.verdicts_and_waivers import Sources

if TYPE_CHECKING:
    from .measure.running.forecast import Forecast

QUICK = (
    "This was a quick check: only headers, names and paperwork were read. It can show that a delivery fails, "
    "but never that it conforms."
)
MAX_ANNOUNCED, MAX_BEFORE_SHORT_RUN = 12, 3


def at_best_incomplete(result: StandardResult) -> StandardResult:
    """Even with every rule on the points waived, nobody has seen that the files decode."""
    if result.outcome is not Outcome.CONFORMS:
        return result
    return result.model_copy(update={"outcome": Outcome.INCOMPLETE})


def forewarn(
    standards: Sequence[Standard],
    announce: Callable[[str], None],
    measurements: Mapping[Request, Measurement],
    forecast: "Forecast",
) -> None:
    most = MAX_ANNOUNCED if forecast.is_worth_saying else MAX_BEFORE_SHORT_RUN
    for line in _early_failures(standards, Sources(measurements), most):
        announce(line)
    if forecast.is_worth_saying:
        announce(str(forecast))


def _early_failures(standards: Sequence[Standard], sources: Sources, most: int) -> Iterator[str]:
    """Lines that name the mandatory rules that already fail."""
    failures = [
        (standard.terms.rule_set.id, finding)
        for standard in standards
        for finding in standard.findings(standard.terms.rule_set.rules, sources)
        if finding.verdict is Verdict.FAIL and finding.obligation is Obligation.SHALL
    ]
    if not failures:
        return
    # A wrong export is what is worth stopping a long run for.
    failures.sort(key=lambda failure: failure[1].category != "format")
    yield f"Before any point is read, the delivery fails {counted(len(failures), 'rule')}. The check goes on."
    for name, finding in failures[:most]:
        where = listed(dict.fromkeys(place.name for place in finding.places), 1)
        yield f"  {name} {finding.rule}: {sentences(finding.reason, where and f'In {where}.')}"
    if more := failures[most:]:
        yield f"  And {len(more)} more, which a quick check lists."
