"""report.html: one file that needs no network. Only the review and the filters need its script."""

from base64 import b64encode
from hashlib import sha256
from importlib.resources import files

from jinja2 import Environment, FunctionLoader, StrictUndefined
from markupsafe import Markup

from ...specs.result import Result
from .. import assessment, outcome_words, phrases, queries
from ..assessment import blocks
from ..safe_text import printable
from .review_data import review_data
from .svg import svg

_MAX_ROWS = 500
_SCRIPTS = ("report.js", "drawing.js", "close_view.js", "map.js", "saving.js", "questions.js", "review.js")


def render(result: Result) -> bytes:
    """Return the bytes of report.html."""
    environment = Environment(
        loader=FunctionLoader(_asset),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_as_text,
    )
    environment.globals |= {
        "anchors": _anchors(result),
        "assessment": assessment,
        "blocks": blocks,
        "phrases": phrases,
        "outcome_words": outcome_words,
        "queries": queries,
        "svg": svg,
    }
    environment.tests["a"] = isinstance
    script = "\n".join(map(_asset, _SCRIPTS))
    tones = (f".{name}{{color:{ink};background:{ground}}}" for name, (ink, ground) in blocks.TONES.items())
    page = environment.get_template("report.html").render(
        result=result,
        report=assessment.assess(result, _MAX_ROWS),
        style=Markup(_asset("report.css") + _asset("review.css") + "".join(tones)),
        review_data=Markup(review_data(result)) if result.mode == "check" else "",
        script=Markup(script),
        script_digest=b64encode(sha256(script.encode()).digest()).decode(),
    )
    return page.encode()


def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _as_text(value: object) -> object:
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def _anchors(result: Result) -> dict[tuple[str, str], str]:
    """Number the rules for links, since a user's rule ids may not be valid anchors."""
    rules = [(standard.label, f.rule) for standard in result.standards for f in standard.findings]
    return {rule: f"rule-{number}" for number, rule in enumerate(rules, 1)}
