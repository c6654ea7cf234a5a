"""The sign-off block. It is left blank: only a person accepts a delivery."""

from ...specs.result import Result
from .. import phrases
from ..figures.colours import INK, MUTED, WHITE
from ..figures.drawing import WIDTH
from . import lettering
from .pages import LEFT, Pages

HEIGHT = 270
_ROLES = ("Assessed by", "Reviewed by", "Approved by")
_FIELDS = {"Name and organisation": (70, 190), "Signature": (272, 140), "Date": (424, 76)}
_DECISIONS = ("Accepted", "Accepted with conditions", "Returned for correction")


def set_sign_off(pages: Pages, result: Result) -> None:
    outcomes = "; ".join(f"{standard.label}: {standard.outcome}" for standard in result.standards)
    pages.prose(
        f"Signed for the assessment of {result.name}, made {phrases.date(result)}. Outcome under {outcomes}."
    )
    pages.need(HEIGHT - 70)
    pages.y += 18
    pages.put(LEFT, pages.y, "Decision", 9, bold=True)
    x = LEFT + 70.0
    for decision in _DECISIONS:
        pages.box(x, pages.y - 8, 10, 10, INK, radius=1.5)
        pages.box(x + 0.8, pages.y - 7.2, 8.4, 8.4, WHITE, radius=0.8)
        pages.put(x + 14, pages.y, decision, 9)
        x += lettering.width(decision, 9) + 36
    pages.y += 28
    pages.put(LEFT, pages.y, "Conditions", 9, bold=True)
    pages.box(LEFT + 70, pages.y + 2, WIDTH - 70, 0.5, MUTED)
    for role in _ROLES:
        pages.y += 44
        pages.put(LEFT, pages.y, role, 9, bold=True)
        for name, (start, width) in _FIELDS.items():
            pages.box(LEFT + start, pages.y + 2, width, 0.5, MUTED)
            pages.put(LEFT + start, pages.y + 11, name, 7, colour=MUTED)
    pages.y += 16
