"""What is known without data: a standard's requirements, how standards differ, and which suit a need."""

from typing import Literal

from .base import StrictModel, Value
from .result import ParameterValue
from .ruleset import Category
from .verdicts import Basis, Obligation


class Requirement(StrictModel):
    """A rule under one profile and one contract."""

    rule: str
    clause: str
    topic: str | None
    title: str
    obligation: Obligation
    category: Category
    basis: Basis
    applies: bool | None
    """Null where that depends on the delivery, or on a term that the contract has not stated."""
    condition: str = ""
    demand: str
    """The test in words, with a formula in the place of a limit that is still open. Empty if attested."""
    standard_demand: str = ""
    """The demand without the contract's overrides, where they changed it."""
    formula: str = ""
    """The test as the rule set writes it, where that is not a plain figure."""
    limits: dict[str, Value] | None = None
    """By test. Null where one is still open, and for an attested rule."""
    parameters: list[ParameterValue] = []
    """Those that it rests on."""
    unit: str | None = None
    to_confirm: str | None = None
    declared: str | None = None
    """The formula over declared figures that is judged."""
    metric: str | None = None
    arguments: dict[str, Value | None] = {}
    """One that is still open is given as its formula."""
    method: str
    remarks: list[str] = []
    """What to know before taking the figure at face value."""
    left_to_review: bool = False
    """A miss is not a failure until a person says so."""
    screen: bool = False
    """The test is lidarcheck's own, for a defect that the clause forbids without a method."""
    reading: str | None = None
    remedy: str | None = None

    @property
    def binding(self) -> bool:
        """A delivery that misses it fails."""
        return bool(self.applies) and self.obligation is Obligation.SHALL and not self.left_to_review


class Specification(StrictModel):
    """A standard under one profile and one contract."""

    id: str
    label: str
    """In full, as `id@version:profile`."""
    name: str
    """As short as will tell it from those that it is shown with."""
    title: str
    publisher: str
    note: str
    caution: str = ""
    revision: int
    digest: str
    profiles: dict[str, str]
    """The chosen ones, each with what it is for."""
    levels: list[str]
    """The quality levels to choose from, where the terms lack one."""
    terms: list[ParameterValue]
    """All that a profile or a contract may set."""
    open_terms: list[ParameterValue]
    """Without a value, so that rules stay not-checked."""
    optional_terms: list[ParameterValue]
    """Without a value, and no rule waits for one."""
    to_declare: list[ParameterValue]
    requirements: list[Requirement]


class TopicRow(StrictModel):
    """What each of several standards requires on one topic."""

    topic: str
    title: str
    category: Category
    cells: list[Requirement | None]
    """One for each standard; null where it has no such rule, or the rule does not apply."""
    same: bool
    strictest: list[int] = []
    """Indices of the cells that ask for more than the others that are measured alike."""
    comparable: bool = True
    methods: str = ""
    """How the ways of measuring differ."""


class Side(StrictModel):
    """One of the two rules in a conflict."""

    standard: str
    requirement: Requirement
    wants: str
    """Empty where the rule's title says it all."""


class Conflict(StrictModel):
    """Two rules that no delivery meets together."""

    subject: str
    sides: tuple[Side, Side]
    because: list[str] = []
    terms: list[str] = []
    """Parameters, as `STANDARD.NAME`, with which a contract can move either rule."""

    @property
    def binding(self) -> bool:
        return all(side.requirement.binding for side in self.sides)


class Edit(StrictModel):
    """One change that a rule set makes to another."""

    kind: Literal["changed", "added", "dropped"]
    part: Literal["setting", "parameter", "profile", "table", "rule"]
    name: str
    detail: str


class Revision(StrictModel):
    """What a rule set does to the one that it extends, or a version to another."""

    before: str
    after: str
    edits: list[Edit]


class Difference(StrictModel):
    """The result of `diff`: standards side by side, with their conflicts."""

    standards: list[Specification]
    revisions: list[Revision]
    conflicts: list[Conflict]
    rows: list[TopicRow]


class Offer(StrictModel):
    """A profile that meets the wanted values."""

    selection: str
    """As `-s` takes it."""
    about: str
    caution: str = ""
    alike: list[str] = []
    """Other selections of the same standard that give the same figures."""
    fit: Literal["as published", "with terms", "general"]
    """`general` meets the figures with no profile for the application."""
    settings: dict[str, float]
    """Terms that the contract must state, as `--set` takes them."""
    figures: list[Requirement | None]
    """One for each of the shortlist's topics."""


class Shortlist(StrictModel):
    """The profiles that meet a buyer's needs."""

    needs: list[str]
    """In words."""
    topics: list[str]
    offers: list[Offer]
    """By fit, then the least demanding first."""


class Listing(StrictModel):
    """A rule set at a glance."""

    name: str
    title: str
    publisher: str
    caution: str = ""
    rules: dict[Basis, int]
    default_profile: str | None
    groups: dict[str, list[str]]
    """Profiles by group; those without one are under an empty name."""
    profiles: dict[str, tuple[str, str]]
    """What each is for, and what it sets."""
