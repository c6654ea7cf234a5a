"""The worst defects, with pictures of the first and what the buyer decided of each."""

from base64 import b64decode

import shapely

from ...specs.defects import Decision, Defect
from ...specs.result import Result
from ...specs.wording import counted, listed, sentences, show
from .. import actions
from ..assessment.blocks import Cell, Figures, Prose, Section, Table, lines, section
from ..figures.colours import LAND, MUTED
from ..figures.drawing import WIDTH, ClippedMarks, Figure, Label, Mark, Picture, Shape, rectangle

_WORST, _PICTURED = 15, 4
_GAP = 8
_SIDE = (WIDTH - _GAP * (_PICTURED - 1)) / _PICTURED
_OUTLINE = "#e0301e"
_DECIDED = {"accept": ("Accepted", "pass"), "reject": ("Rejected", "fail"), "waive": ("Waived", "waived")}


def defects(result: Result, most_rows: int) -> Section:
    """Build the section on defects.

    It lists the worst, and all with a decision, since the signature covers those.
    """
    numbered = list(enumerate(result.defects, 1))
    shown = [(n, defect) for n, defect in numbered if n <= _WORST or defect.decision][:most_rows]
    rows = [_row(number, defect) for number, defect in shown]
    lapsed = [[Cell(each.defect), _decision(each)] for each in result.lapsed_decisions[:most_rows]]
    lead = "Each is listed once, however many standards it breaks, and the worst come first."
    return section(
        "defects",
        "Defects and decisions",
        Prose(sentences(tally(result), lead) if rows else ""),
        Table(
            ["No.", "Defect", "Place", "Verdict", "Decision"],
            rows,
            [5.5, 33, 29, 9.5, 23],
            more=len(numbered) - len(shown),
        ),
        Figures(_close_views([(n, defect) for n, defect in shown if defect.view][:_PICTURED])),
        Table(
            ["Defect", "Decision"],
            lapsed,
            [40, 60],
            "Lapsed decisions",
            "These have no effect: the defect is gone, or its ground has changed.",
            more=len(result.lapsed_decisions) - len(lapsed),
        ),
    )


def tally(result: Result) -> str:
    """Count the defects by decision: '3 defects: 1 accepted, 2 without a decision.'"""
    if not result.defects:
        return ""
    made = [defect.decision.decision if defect.decision else "" for defect in result.defects]
    words = {key: word.lower() for key, (word, _) in _DECIDED.items()} | {"": "without a decision"}
    counts = ", ".join(f"{made.count(key):,} {word}" for key, word in words.items() if key in made)
    return f"{counted(len(made), 'defect')}: {counts}."


def _row(number: int, defect: Defect) -> list[Cell]:
    # The note often gives the cause and the area itself.
    told = defect.cause == "unknown" or defect.cause in f"{defect.note} {defect.name}".lower()
    cause = "" if told else f"Likely cause: {defect.cause}."
    area = f", {show(defect.area, 'm2')}" if defect.area and "m²" not in defect.note else ""
    spot = f"{defect.x:.0f} E {defect.y:.0f} N{area}"
    standards = listed(dict.fromkeys(rule.partition(".")[0] for rule in defect.rules))
    note = f"{defect.note.rstrip('.')}." if defect.note else ""
    action = actions.ACTION_NAMES[defect.action].lower()
    undecided = "The buyer must decide." if defect.verdict == "review" else f"The vendor must {action}."
    return [
        Cell(str(number)),
        Cell(_name(defect), sentences(note, cause, f"Under {standards}.")),
        Cell(spot, defect.id),
        Cell(defect.verdict.capitalize(), tone=defect.verdict),
        _decision(defect.decision) if defect.decision else Cell("None", undecided),
    ]


def _name(defect: Defect) -> str:
    """'Void 3' tells its kind, and 'Swath 7' does not."""
    kind = actions.kind_name(defect.kind)
    if defect.name and kind.startswith(defect.name.rstrip(" 0123456789")) and not defect.name.isdigit():
        return defect.name
    return f"{kind}: {defect.name}" if defect.name else kind


def _decision(decision: Decision) -> Cell:
    word, tone = _DECIDED[decision.decision]
    return Cell(word, lines(f"{decision.by}, {decision.date}", decision.note), tone)


def _close_views(pictured: list[tuple[int, Defect]]) -> list[Figure]:
    marks = [
        mark for index, each in enumerate(pictured) for mark in _close_view(index * (_SIDE + _GAP), *each)
    ]
    caption = "Hillshade, north up, with the defect in red."
    return [Figure("The worst defects", caption, "", _SIDE + 14, marks)] if marks else []


def _close_view(left: float, number: int, defect: Defect) -> list[Mark]:
    assert defect.view
    west, south, east, north = defect.view.bounds
    scale = _SIDE / max(east - west, north - south)
    box = (left, 0.0, (east - west) * scale, (north - south) * scale)
    shape = shapely.from_wkt(defect.outline) if defect.outline else shapely.Point(defect.x, defect.y)
    shape = shape if shape.area else shape.buffer(5 / scale)
    paths = [
        [(left + (x - west) * scale, (north - y) * scale) for x, y in shapely.get_coordinates(ring).tolist()]
        for ring in shapely.get_rings(shapely.get_parts(shape.simplify(0.25 / scale)))
    ]
    ground: list[Mark] = [Shape([rectangle(*box)], LAND), Picture(box, b64decode(defect.view.hillshade))]
    return [
        ClippedMarks(box, [*ground, Shape(paths, stroke=_OUTLINE, width=1)]),
        Shape([rectangle(*box)], stroke=MUTED),
        Label(left, _SIDE + 11, f"No. {number}, {east - west:,.0f} m across", size=8.5),
    ]
