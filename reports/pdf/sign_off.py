"""The sign-off block, at the foot of the first page. It is left blank: only a person accepts a delivery."""

from ..figures.colours import INK, MUTED, WHITE
from ..figures.drawing import WIDTH
from . import typesetting
from .pages import BOTTOM, LEFT, Pages

HEIGHT = 150
_ROLES = ("Assessed by", "Reviewed by", "Approved by")
_FIELDS = {"Name and organisation": (70, 190), "Signature": (272, 140), "Date": (424, 76)}
_DECISIONS = ("Accepted", "Accepted with conditions", "Returned for correction")


def set_sign_off(pages: Pages) -> None:
    """Add the decision boxes and signature lines at the foot of the page."""
    pages.need(HEIGHT)
    pages.y = BOTTOM - HEIGHT + 4
    pages.box(LEFT, pages.y, WIDTH, 0.9, INK)
    pages.y += 19
    pages.put(LEFT, pages.y, "The delivery is", 9, bold=True)
    x = LEFT + 70.0
    for decision in _DECISIONS:
        pages.box(x, pages.y - 8, 10, 10, INK, radius=1.5)
        pages.box(x + 0.8, pages.y - 7.2, 8.4, 8.4, WHITE, radius=0.8)
        pages.put(x + 14, pages.y, decision, 9)
        x += typesetting.width(decision, 9) + 36
    pages.y += 23
    pages.put(LEFT, pages.y, "Conditions", 9, bold=True)
    pages.box(LEFT + 70, pages.y + 2, WIDTH - 70, 0.5, MUTED)
    for role in _ROLES:
        pages.y += 33
        pages.put(LEFT, pages.y, role, 9, bold=True)
        for name, (start, width) in _FIELDS.items():
            pages.box(LEFT + start, pages.y + 2, width, 0.5, MUTED)
            pages.put(LEFT + start, pages.y + 10, name, 6.5, colour=MUTED)
    pages.y = BOTTOM
