"""The agreement in height of overlapping swaths."""

from collections.abc import Iterator

from ....specs.measurement import Figure, Measurement, Place
from ....specs.wording import counted, sentences, show
from ..core.evidence import largest_first, place_at, worst_of
from ..core.registry import metric
from ..core.survey import Survey
from .boresight import height_pattern
from .pair_tables import method_of, pair_evidence
from .pairs import PairResult, PairSite, SwathComparison, compare_swaths, require_overlap

Classes = tuple[int, ...]
NO_OPEN_OVERLAP = "No open, level ground lies in any overlap. Supply such areas with --test-areas."
NOT_WIDE = "No step of this size holds over a wide stretch of the line, so a person must decide."


def _compared(survey: Survey, noise: Classes, buffer: float, cell: float, slope: float) -> SwathComparison:
    require_overlap(survey)
    return compare_swaths(survey, survey.points("all", noise=noise), buffer, cell, slope)


def _judged(survey: Survey, found: SwathComparison, statistic: str) -> Measurement:
    """The value is the standard's statistic. All else in the overlaps is held to the same limit."""
    sites = [site for pair in found.pairs for site in pair.sites if site.by_user or not pair.sliver]
    suspects = largest_first(place for pair in found.pairs for place in _suspects(pair, statistic))
    evidence, whole = pair_evidence(survey, found), sum(pair.area for pair in found.pairs)
    if not sites:
        return Measurement(status="missing", note=NO_OPEN_OVERLAP, suspects=suspects, evidence=evidence)
    worst = max(sites, key=lambda site: getattr(site, statistic))
    compared = 100 * sum(pair.compared_area for pair in found.pairs) / whole
    changes = sum(len(pair.changes) + pair.unlisted_changes for pair in found.pairs)
    return worst_of(
        (_place(site, statistic) for site in sites),
        note=sentences(
            f"{method_of(found)}; the worst of {counted(len(sites), 'site')}.",
            f"In all, {compared:.0f} % of the overlap was compared.",
            f"{counted(changes, 'spot')} that changed between passes did not count." * bool(changes),
            survey.swaths.note,
        ),
        suspects=[*suspects, *(place for pair in found.pairs for place in _untested(pair))],
        remedy=height_pattern(survey, found.pairs),
        figures=[
            Figure(name="mean offset", value=worst.mean, unit="m"),
            Figure(name="cells", value=worst.cells, unit="count"),
            Figure(name="overlap compared", value=compared, unit="%"),
        ],
        evidence=evidence,
    )


def _place(site: PairSite, statistic: str) -> Place:
    note = f"Mean offset {site.mean:+.3f} m."
    return Place(name=site.name, value=getattr(site, statistic), x=site.x, y=site.y, note=note)


def _suspects(pair: PairResult, statistic: str) -> Iterator[Place]:
    for stretch in pair.offsets:
        note = f"An offset of {stretch.height:+.2f} m along {show(stretch.length, 'm')} of the line."
        yield place_at(pair.outline(stretch), pair.name, stretch.at_least, note)
    for change in (change for change in pair.changes if not change.established):
        note = f"{show(change.area, 'm2')} differ by {change.height:+.2f} m. The ground may have changed."
        yield place_at(change.shape, pair.name, abs(change.height), note)
    yield from (_place(site, statistic) for site in pair.sites if pair.sliver and not site.by_user)


def _untested(pair: PairResult) -> Iterator[Place]:
    for stretch in pair.untested:
        note = f"Nothing could be compared along {show(stretch.length, 'm')} of the line."
        yield place_at(pair.outline(stretch), pair.name, note=note)


@metric("interswath.rmsd")
def rmsd(survey: Survey, noise: Classes, buffer: float, cell: float, slope: float) -> Measurement:
    return _judged(survey, _compared(survey, noise, buffer, cell, slope), "rmsd")


@metric("interswath.max")
def largest_difference(
    survey: Survey, noise: Classes, buffer: float, cell: float, slope: float, wide: float
) -> Measurement:
    found = _compared(survey, noise, buffer, cell, slope)
    measurement = _judged(survey, found, "largest")
    if not wide:
        return measurement
    steps = [s.at_least or 0 for pair in found.pairs for s in pair.offsets if s.area >= wide]
    return measurement.model_copy(update={"doubts_fail": NOT_WIDE, "sure_value": max(steps, default=None)})


@metric("interswath.offset")
def offset(survey: Survey, noise: Classes, buffer: float, cell: float, slope: float) -> Measurement:
    return _judged(survey, _compared(survey, noise, buffer, cell, slope), "offset")


@metric("interswath.deviation")
def deviation(survey: Survey, noise: Classes, buffer: float, cell: float, slope: float) -> Measurement:
    return _judged(survey, _compared(survey, noise, buffer, cell, slope), "deviation")
