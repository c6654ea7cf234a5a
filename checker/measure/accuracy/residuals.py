"""Heights of a surface against surveyed checkpoints, and the statistics that standards ask of them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from scipy.spatial import KDTree

from ....adapters.checkpoints import Checkpoint, land_class
from ....specs.evidence import EvidenceTable
from ....specs.evidence_ids import ColumnId, EvidenceId, FigureId
from ....specs.measurement import Figure, Measurement, Place
from ....specs.wording import counted, listed, sentences, show
from ..core.arrays import Floats
from ..core.evidence import POSITION, Row, column, in_metres, largest_first, table
from ..core.points import PointFilter
from ..core.survey import Survey, missing, together
from ..coverage.data_outline import measured_points
from .checkpoints.surroundings import GroundCovers, holds_ground_alone
from .error_distribution import looks_abnormal, normality, rms, skew
from .tin import IN_A_HOLE, OUTSIDE, Height, Spot, TinHeights

NO_CHECKPOINTS = "No checkpoints were given. Supply surveyed points with --checkpoints."
OFF_THE_DATA = "No such checkpoint lies on the data. Check their place and CRS."
COVER_WORDS = {"open": "open-terrain", "all": "vertical"}
COVERS = {"all": ("open", "vegetated"), "horizontal": ("corner", "target")}
METHOD_WORDS = {"tin": "TIN", "idw": "inverse-distance surface", "kriging": "kriged surface"}
UNNAMED = "(class not given)"
SAME_MARK = 0.5
"""Metres within which two surveyed positions are taken as one."""
MIN_CHECKPOINTS = 3
"""Checkpoints that a statistic needs to pass, where no rule sets their number."""
ABNORMAL = "The residuals do not look normal, so 1.96 times their RMSE may not cover 95 % of errors."
DATUM_HINT = 0.25
"""Metres of steady offset from which a wrong datum is likelier than a bad survey."""
COPIED = 0.001
"""Metres. No field survey agrees with the points to this RMSE."""
VEGETATION_SQUARE = 10.0
"""Metres. Wide enough to reach past a gap in the canopy."""


def checkpoints_of(survey: Survey, cover: str) -> list[Checkpoint]:
    """Return the checkpoints of one cover. Raises Unmeasurable if no checkpoint file was given."""
    if not survey.checkpoints:
        raise missing(NO_CHECKPOINTS)
    return [point for point in survey.checkpoints.points if point.cover in COVERS.get(cover, (cover,))]


def required_checkpoints(survey: Survey, cover: str) -> list[Checkpoint]:
    """Return the checkpoints of one cover. Raises Unmeasurable if there are none."""
    if points := checkpoints_of(survey, cover):
        return points
    raise missing(_there_is_no(cover))


def vertical_checkpoints(survey: Survey, cover: str = "all") -> list[Checkpoint]:
    """Return all the checkpoints that share a surface with this cover: on land, or under water."""
    return checkpoints_of(survey, "submerged" if cover == "submerged" else "all")


def _kind(cover: str) -> str:
    return f"{COVER_WORDS.get(cover, cover)} checkpoint"


def _there_is_no(cover: str) -> str:
    return f"There is no {_kind(cover)}. Add some to the file given with --checkpoints."


def class_name(point: Checkpoint) -> str:
    """Name a checkpoint's land-cover class, or else its cover."""
    return land_class(point) or f"{point.cover} {UNNAMED}"


def distinct(spots: Sequence[Spot]) -> int:
    """Count the separate marks among the spots, so that a repeated row adds nothing."""
    repeats = {later for _, later in KDTree(spots).query_pairs(SAME_MARK)} if spots else set()
    return len(spots) - len(repeats)


def place_of(point: Checkpoint, value: float | None = None, note: str = "") -> Place:
    """Make a checkpoint a place that a finding can list."""
    return Place(name=point.id, value=value, x=point.x, y=point.y, note=note)


@dataclass(frozen=True)
class Residuals:
    """The surface's height less the surveyed height, at each checkpoint. No outlier is dropped."""

    heights: Mapping[Checkpoint, Height]
    """Of every checkpoint that the surface suits, so that all the rules on it share one table."""
    cover: str
    surface: str
    lost: tuple[Checkpoint, ...] = ()
    """Inside the data, and yet without a height."""
    bare: tuple[Checkpoint, ...] = ()
    """Listed as vegetated, where the points show no vegetation."""
    from_vendor: bool = False

    @property
    def points(self) -> list[Checkpoint]:
        return [point for point in self.heights if self.cover in (point.cover, "all")]

    def residual(self, point: Checkpoint) -> float | None:
        height = self.heights[point].z
        return None if height is None or point.z is None else height - point.z

    @property
    def each(self) -> list[float | None]:
        return [self.residual(point) for point in self.points]

    @property
    def used(self) -> list[Checkpoint]:
        return [point for point in self.points if self.residual(point) is not None]

    def by_class(self, cover: str = "all") -> dict[str, Floats]:
        classes: dict[str, list[float | None]] = {}
        for point in (point for point in self.heights if cover in (point.cover, "all")):
            classes.setdefault(class_name(point), []).append(self.residual(point))
        return {name: np.array([dz for dz in each if dz is not None]) for name, each in classes.items()}

    @property
    def values(self) -> Floats:
        return np.array([residual for residual in self.each if residual is not None])

    def rmse(self, factor: float = 1) -> Measurement:
        return self.accuracy(lambda values: factor * rms(values), factor)

    def percentile(self, percentile: float) -> Measurement:
        return self.accuracy(lambda values: float(np.percentile(np.abs(values), percentile)))

    def accuracy(self, statistic: Callable[[Floats], float], factor: float = 1) -> Measurement:
        """The statistic, with all that keeps it from speaking for the whole survey."""
        if not len(self.values):
            return self.judged(None)
        shown = self.judged(statistic(self.values), factor)
        tested = [point for point in self.used if point not in self.bare]
        suspects = [place_of(point, note=f"No height: {self._lack(point)}.") for point in self.lost]
        if len(self.bare) > len(tested):
            suspects += [place_of(point, note="The points show no vegetation.") for point in self.bare]
        elif self.bare:
            alone = statistic(np.array([self.residual(point) for point in tested]))
            suspects.append(Place(name="The checkpoints in vegetation alone", value=alone))
        changes = {
            "sample": distinct([(point.x, point.y) for point in tested]),
            "suspects": suspects,
            "doubts_pass": self._doubts(),
        }
        return shown.model_copy(update=changes)

    def _lack(self, point: Checkpoint) -> str:
        lack = self.heights[point].lack
        return "the surface stops short of it" if lack == OUTSIDE else lack

    def _doubts(self) -> str:
        used = self.used
        doubts = []
        if 2 * len(used) < len(self.points):
            doubts.append("Most of the checkpoints could not be used.")
        if distinct([(point.x, point.y) for point in used]) < MIN_CHECKPOINTS:
            doubts.append(f"Fewer than {MIN_CHECKPOINTS} checkpoints say little of a whole survey.")
        elif self.from_vendor and rms(self.values) < COPIED:
            doubts.append("The surveyed heights equal those of the data, as if read from it.")
        return sentences(*doubts)

    def judged(self, value: float | None, factor: float = 1) -> Measurement:
        kind = _kind(self.cover)
        if not self.points:
            return Measurement.missing(_there_is_no(self.cover))
        if value is None:
            lack = f"Too few {kind}s have a height in the {self.surface}. Check their place and CRS."
            return Measurement(status="missing", note=lack, evidence=[self._table()])
        unused = [
            point.id for point, residual in zip(self.points, self.each, strict=True) if residual is None
        ]
        places = [
            place_of(point, factor * abs(dz), f"Residual {dz:+.3f} m.")
            for point, dz in zip(self.points, self.each, strict=True)
            if dz is not None
        ]
        note = sentences(
            f"{counted(len(self.values), kind)} against the {self.surface}.",
            f"Not counted, for want of a height: {listed(unused)}." if unused else "",
            f"No vegetation shows at: {listed(point.id for point in self.bare)}." if self.bare else "",
            "The checkpoints came with the delivery." if self.from_vendor else "",
            self._datum_hint(),
            ABNORMAL if self.cover == "open" and looks_abnormal(self.values) else "",
        )
        return Measurement(
            value=value if isinstance(value, int) else float(value),
            note=note,
            places=largest_first(places),
            figures=self._figures(),
            evidence=[self._table(), self._class_table()],
        )

    def _datum_hint(self) -> str:
        values = self.values
        if len(values) < 3 or abs(values.mean()) < max(DATUM_HINT, 3 * values.std(ddof=1)):
            return ""
        return f"A steady offset of {show(float(values.mean()), 'm')} hints at different vertical datums."

    def _figures(self) -> list[Figure]:
        values = self.values
        figures = [Figure(id=FigureId.CHECKPOINTS, name="checkpoints", value=len(values), unit="count")]
        if len(values) > 1:
            figures.append(Figure(name="mean", value=values.mean(), unit="m"))
            figures.append(Figure(name="standard deviation", value=values.std(ddof=1), unit="m"))
        if (skewness := skew(values)) is not None:
            figures.append(Figure(name="skew", value=skewness, unit="ratio"))
        if errors := [error for point in self.used if (error := self.heights[point].error) is not None]:
            figures.append(Figure(name="interpolation error", value=rms(np.array(errors)), unit="m"))
        return figures

    def _class_table(self) -> EvidenceTable:
        lengths = in_metres(
            "RMSE", "95th percentile", "Mean", "Median", "Least", "Greatest", "Standard deviation"
        )
        shape = [("Skew", "ratio"), ("Shapiro-Wilk p", "ratio")]
        rows = [(name, *_statistics(values)) for name, values in self.by_class().items() if len(values)]
        columns = ["Land cover", ("Checkpoints", "count"), *lengths, *shape, "Warning"]
        return table(
            "Accuracy by land cover", self.surface, columns, rows, id=EvidenceId.ACCURACY_BY_LAND_COVER
        )

    def _table(self) -> EvidenceTable:
        columns = [
            column(ColumnId.CHECKPOINT, "Checkpoint"),
            column(ColumnId.COVER, "Cover"),
            *POSITION,
            *in_metres("Surveyed height", "Measured height"),
            column(ColumnId.RESIDUAL, "Residual", "m"),
            column(ColumnId.NOT_COUNTED_BECAUSE, "Not counted because"),
        ]
        rows = [
            (p.id, p.label or p.cover, p.x, p.y, p.z, height.z, self.residual(p), height.lack)
            for p, height in self.heights.items()
        ]
        return table(
            "Checkpoints",
            self.surface,
            columns,
            rows,
            [shapely.Point(point.x, point.y) for point in self.heights],
            most=len(rows),
            id=EvidenceId.CHECKPOINTS,
        )


def _statistics(values: Floats) -> Row:
    spread = np.percentile(np.abs(values), 95), values.mean(), np.median(values), values.min(), values.max()
    deviation = float(values.std(ddof=1)) if len(values) > 1 else None
    shape = skew(values), normality(values), "not normal" if looks_abnormal(values) else ""
    return len(values), rms(values), *map(float, spread), deviation, *shape


def surface_heights(
    survey: Survey, checkpoints: list[Checkpoint], points: PointFilter, interpolation: str = "tin"
) -> dict[Checkpoint, Height]:
    """Interpolate the chosen points at each checkpoint."""
    spots = tuple((point.x, point.y) for point in checkpoints)
    heights = survey.result(TinHeights(points, spots, interpolation)) if spots else []
    found = dict(heights)
    return {point: found.get((point.x, point.y), Height(lack=OUTSIDE)) for point in checkpoints}


def point_residuals(
    survey: Survey,
    cover: str,
    returns: str,
    classes: tuple[int, ...],
    noise: tuple[int, ...],
    interpolation: str = "tin",
) -> Residuals:
    """Return the residuals of the chosen returns and classes at the checkpoints of one cover."""
    # Only the whole ground suits every cover. Under trees, a surface of single returns lies on the treetops.
    serves_all = bool(classes) and returns == "all"
    checkpoints = vertical_checkpoints(survey, cover) if serves_all else checkpoints_of(survey, cover)
    points = measured_points(survey, returns, classes, noise)
    if classes and not any(map(survey.count_in_class, classes)):
        raise missing(f"There are no {points}, which the surface is made of. Supply classified points.")
    heights, _ = together(
        lambda: surface_heights(survey, checkpoints, points, interpolation),
        lambda: _without_vegetation(survey, cover),
    )
    return residuals_of(survey, heights, cover, f"{METHOD_WORDS[interpolation]} of {points}")


def residuals_of(survey: Survey, heights: Mapping[Checkpoint, Height], cover: str, surface: str) -> Residuals:
    """Make residuals of heights, noting the checkpoints lost inside the data, and bare 'vegetated' ones."""
    found = Residuals(heights, cover, surface, from_vendor="checkpoints" in survey.from_vendor)
    without_height = (point for point in found.points if heights[point].z is None)
    lost = [p for p in without_height if heights[p].lack.startswith(IN_A_HOLE) or _in_the_data(survey, p)]
    bare = _without_vegetation(survey, cover)
    return replace(found, lost=tuple(lost), bare=tuple(point for point in found.used if point in bare))


def _in_the_data(survey: Survey, point: Checkpoint) -> bool:
    spot = shapely.Point(point.x, point.y)
    if survey.aoi is not None and survey.aoi.covers(spot):
        return True
    return any(survey.placed[index].hull.covers(spot) for index in survey.extents.query(spot))


def _without_vegetation(survey: Survey, cover: str) -> set[Checkpoint]:
    points = checkpoints_of(survey, cover) if cover == "vegetated" else []
    # A cloud that was filtered to its ground shows vegetation nowhere. The rules on siting say so.
    if not points or all(holds_ground_alone(file, ()) for file in survey.placed):
        return set()
    spots = tuple((point.x, point.y) for point in points)
    footings = survey.result(GroundCovers(measured_points(survey, "all", (), ()), spots, VEGETATION_SQUARE))
    bare = {spot for spot, footing in footings if footing.is_bare}
    return {point for point in points if (point.x, point.y) in bare}
