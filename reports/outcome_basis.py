"""What an outcome rests on: whose word each pass is, and what was excused or loosened on the way."""

from collections import Counter

from ..specs.evidence_ids import FigureId
from ..specs.result import Finding, StandardResult
from ..specs.verdicts import Basis
from ..specs.wording import counted, listed, show
from . import phrases, queries
from .queries import Status

_MAX_NAMED = 6


def passes_by_basis(standard: StandardResult) -> dict[Basis, int]:
    """Count a standard's passes as measured, declared and attested."""
    counts = Counter(finding.basis for finding in queries.having(standard, Status.PASS))
    return {basis: counts[basis] for basis in Basis}


def lines(standard: StandardResult) -> dict[str, str]:
    """Say what an outcome rests on, by heading. Headings with nothing to say are left out."""
    found = {
        "Passes": _passes(standard),
        "Misses attested away": _some([_miss(finding) for finding in queries.attested_away(standard)]),
        "Loosened by the contract": _some([_loosening(finding) for finding in queries.loosened(standard)]),
        "Measured on the contract's terms": _method_terms(standard),
        "Area set aside": _set_aside(standard),
    }
    return {heading: words for heading, words in found.items() if words}


def _passes(standard: StandardResult) -> str:
    words = ", ".join(f"{count} {basis}" for basis, count in passes_by_basis(standard).items())
    screens = sum(f.screen and f.basis is Basis.MEASURED for f in queries.having(standard, Status.PASS))
    return words.replace(",", f" ({counted(screens, 'screen')}),", 1) if screens else words


def _some(items: list[str]) -> str:
    more = [f"and {len(items) - _MAX_NAMED} more"] if len(items) > _MAX_NAMED else []
    return "; ".join([*items[:_MAX_NAMED], *more])


def _miss(finding: Finding) -> str:
    limit = phrases.short_limit(finding, finding.unit)
    by = f"by {finding.attestation.by}" if finding.attestation else ""
    aside = "; ".join(filter(None, [limit and f"needs {limit}", by]))
    return f"{queries.subject(finding)} {phrases.value_text(finding, finding.measured)} ({aside})"


def _loosening(finding: Finding) -> str:
    terms = listed(finding.overrides)
    if finding.switched_off:
        return f"{queries.subject(finding)} does not apply ({terms})"
    limit = phrases.short_limit(finding, finding.unit)
    own = phrases.value_text(finding, finding.standard_limit)
    return f"{queries.subject(finding)} {limit}, not {own} ({terms})"


def _method_terms(standard: StandardResult) -> str:
    """Name the contract terms that changed a method. Whether they are lenient is not known."""
    changed = [finding for finding in standard.findings if finding.method_changed]
    terms = dict.fromkeys(term for finding in changed for term in finding.overrides)
    return f"{counted(len(changed), 'rule')} ({listed(terms)})" if changed else ""


def _set_aside(standard: StandardResult) -> str:
    figures = (figure for f in standard.findings if f.topic == "voids" for figure in f.figures)
    area = next((figure for figure in figures if figure.id == FigureId.SET_ASIDE and figure.value), None)
    return f"{show(area.value, area.unit)} of water and acceptable voids" if area else ""
