"""Joins the places that the rules raise into defects: each physical thing once, under an id that lasts."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from shapely.geometry.base import BaseGeometry
from xxhash import xxh3_64_hexdigest

from ..specs.catalogue import with_noun
from ..specs.causes import Cause, cause_of, causes
from ..specs.defects import Decision, Defect
from ..specs.measurement import Place
from ..specs.result import PointFile
from ..specs.wording import counted, listed, sentences, show
from .engine.standard import Standard
from .engine.verdicts_and_waivers import Sources
from .measure.pictures.close_ups import CloseUp, CloseUpSpot

TOUCHING = 1.0
MIN_REACH, MAX_REACH = 15.0, 100.0
"""Metres from a defect to the edge of its pictures."""
MAX_CORNERS = 60


@dataclass(frozen=True)
class Breach:
    """One place under one rule."""

    place: Place
    rule: str
    fails: bool
    unit: str | None
    metric: str | None

    @property
    def size(self) -> float:
        """A share of the whole area says nothing of one place."""
        value = self.place.value
        return (
            round(value, 3)
            if isinstance(value, int | float) and not (self.unit == "%" and self.place.outline)
            else 0
        )

    @property
    def words(self) -> str:
        if not self.size:
            return self.place.note
        return sentences(
            f"{with_noun(self.metric, self.size) or show(self.size, self.unit)}.", self.place.note
        )

    @cached_property
    def shape(self) -> BaseGeometry:
        place = self.place
        return shapely.from_wkt(place.outline) if place.outline else shapely.Point(place.x or 0, place.y or 0)


@dataclass
class Candidate:
    """The breaches that make up one defect, before its points are read for its id and pictures."""

    cause: Cause
    breaches: list[Breach]
    spot: CloseUpSpot = field(init=False)

    @cached_property
    def main(self) -> Breach:
        """The breach with the widest outline, or else the worst value. Ties go by position."""
        return max(self.breaches, key=lambda b: (round(b.shape.area, 1), b.size, b.place.x, b.place.y))

    @property
    def fails(self) -> bool:
        return any(breach.fails for breach in self.breaches)

    def aim(self, pictured: bool) -> None:
        """Choose the centre, size and profile direction of the defect's pictures."""
        place, shape = self.main.place, self.main.shape
        x, y = place.x or 0, place.y or 0
        offsets = shapely.get_coordinates(shape) - (x, y)
        reach = float(np.clip(1.2 * np.abs(offsets).max() + 8, MIN_REACH, MAX_REACH))
        east, north = np.linalg.eigh(offsets.T @ offsets)[1][:, 1] if shape.area else (1, 0)
        bearing = round(math.degrees(math.atan2(east, north))) % 180
        self.spot = CloseUpSpot(x, y, self.cause.action == "reclassify", round(reach) * pictured, bearing)


def find_candidates(standards: Sequence[Standard], sources: Sources, pictures: int) -> list[Candidate]:
    """Group the places of all findings into defects, the worst first.

    Each kind gets its share of the `pictures`, or a thousand voids would take them all.
    """
    by_cause = _breaches_by_cause(standards, sources)
    ranked = []
    for gravity, cause in enumerate(causes()):
        if not cause.defect:
            continue
        found = [Candidate(cause, group) for group in _same_thing(by_cause.get(cause.title, []), cause)]
        found.sort(key=lambda c: (not c.fails, -c.main.shape.area, -c.main.size, c.main.place.x))
        for rank, candidate in enumerate(found):
            ranked.append((rank, gravity, candidate))
    # The worst of every kind gets a picture before the second worst of any.
    ranked.sort(key=lambda item: item[:2])
    for number, (_, _, candidate) in enumerate(ranked):
        candidate.aim(pictured=number < pictures)
    ranked.sort(key=lambda item: (not item[2].fails, item[1], item[0]))
    return [candidate for _, _, candidate in ranked]


def _breaches_by_cause(standards: Sequence[Standard], sources: Sources) -> dict[str, list[Breach]]:
    by_cause: dict[str, list[Breach]] = {}
    for standard in standards:
        for judgement in standard.judgements(standard.terms.rule_set.rules, sources):
            finding, raised = judgement.finding, judgement.raised
            rule = f"{standard.terms.rule_set.id}.{finding.rule}"
            failing = set(raised.failing)
            breaches = by_cause.setdefault(cause_of(finding.metric, finding.category).title, [])
            for place in raised.places:
                if place.x is not None:
                    breaches.append(Breach(place, rule, place in failing, finding.unit, finding.metric))
    return by_cause


def _same_thing(breaches: list[Breach], cause: Cause) -> Iterable[list[Breach]]:
    if not breaches:
        return []
    labels = names = np.unique([breach.place.name for breach in breaches], return_inverse=True)[1]
    if cause.same != "name":
        shapes = [breach.shape for breach in breaches]
        a, b = shapely.STRtree(shapes).query(shapes, "dwithin", distance=TOUCHING)
        rules = np.unique([breach.rule for breach in breaches], return_inverse=True)[1]
        # Two places of one rule are two things, however close.
        linked = names[a] == names[b] if cause.same == "both" else rules[a] != rules[b]
        links = coo_array((np.ones(linked.sum()), (a[linked], b[linked])), shape=(len(shapes), len(shapes)))
        labels = connected_components(links, directed=False)[1].astype(np.intp)
    groups: dict[int, list[Breach]] = {}
    for label, breach in zip(labels.tolist(), breaches, strict=True):
        groups.setdefault(label, []).append(breach)
    return groups.values()


def named_defects(
    candidates: list[Candidate],
    seen: Mapping[CloseUpSpot, CloseUp],
    files: Sequence[PointFile],
    decisions: Mapping[str, Decision],
) -> tuple[list[Defect], dict[Place, str]]:
    """Give each candidate its id, files and decision. Returns the defects, and the id of each place."""
    tiles = shapely.STRtree(
        [shapely.box(*file.bounds) if file.bounds else shapely.Polygon() for file in files]
    )
    defects, defect_of = dict[str, Defect](), dict[Place, str]()
    for each in candidates:
        place, shape, ground = each.main.place, each.main.shape, seen.get(each.spot)
        name = _id(each, ground.digest if ground else 0)
        while name in defects:
            name += "x"
        defect_of |= dict.fromkeys((breach.place for breach in each.breaches), name)
        whole = shapely.union_all([breach.shape for breach in each.breaches])
        defects[name] = Defect(
            id=name,
            kind=str(each.cause.defect),
            x=each.spot.x,
            y=each.spot.y,
            cause=place.cause or "unknown",
            action=each.cause.action,
            rules=list(dict.fromkeys(breach.rule for breach in each.breaches)),
            verdict="fail" if each.fails else "review",
            name=place.name,
            note=each.main.words,
            area=round(shape.area, 1) or None,
            outline=shapely.to_wkt(_simple(shape), rounding_precision=2) if shape.area else None,
            files=[files[number].name for number in sorted(tiles.query(whole, "dwithin", distance=TOUCHING))],
            decision=decisions.get(name),
            view=ground.view if ground else None,
        )
    return list(defects.values()), defect_of


def _id(candidate: Candidate, digest: int) -> str:
    """The size counts too, since a large defect may change far from its middle."""
    size = round(candidate.main.shape.area), round(candidate.main.size, 2)
    ground = xxh3_64_hexdigest(repr((digest, size)).encode())[:6]
    return f"{candidate.cause.defect}-{round(candidate.spot.x)}-{round(candidate.spot.y)}-{ground}"


def _simple(shape: BaseGeometry) -> BaseGeometry:
    if shapely.get_num_coordinates(shape) <= MAX_CORNERS:
        return shape
    return shape.simplify(shape.length / (10 * MAX_CORNERS))


def lapse_notes(lapsed: Sequence[Decision], defects: Sequence[Defect]) -> Iterator[str]:
    """Yield notes on the decisions whose defect has changed or gone."""
    still_there = set(at_a_defect((decision.defect for decision in lapsed), defects))
    changed = [decision.defect for decision in lapsed if decision.defect in still_there]
    if changed:
        yield (
            f"{counted(len(changed), 'decision')} lapsed, since the points at the defect, or the "
            f"standards that outline it, have changed ({listed(changed, 3)}). Decide again."
        )
    if gone := [decision.defect for decision in lapsed if decision.defect not in still_there]:
        yield f"{counted(len(gone), 'decision')} lapsed, since no such defect is found ({listed(gone, 3)})."


def at_a_defect(ids: Iterable[str], defects: Sequence[Defect]) -> dict[str, str]:
    """Map earlier defect ids to the present defect of the same kind at that position, if there is one."""
    shapes = [shapely.from_wkt(d.outline) if d.outline else shapely.Point(d.x, d.y) for d in defects]
    tree, found = shapely.STRtree(shapes), {}
    for parts in filter(
        None, (re.fullmatch(r"([a-z-]+?)-(-?\d{1,10})-(-?\d{1,10})-\w+", name) for name in ids)
    ):
        near = tree.query(shapely.Point(float(parts[2]), float(parts[3])), "dwithin", distance=5)
        if alike := [defects[number] for number in sorted(near) if defects[number].kind == parts[1]]:
            found[parts[0]] = alike[0].id
    return found
