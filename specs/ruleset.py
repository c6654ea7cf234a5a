"""A standard written as data: parameters, profiles, tables and rules."""

from typing import Annotated, Literal, Self

from pydantic import ConfigDict, Field, StrictFloat, model_validator

from .base import Scalar, StrictModel, Value
from .units import Unit
from .verdicts import Basis, Obligation, Verdict

Slug = Annotated[str, Field(pattern=r"^[a-z0-9][a-z0-9.-]*$")]
Name = Annotated[str, Field(pattern=r"^[a-z][a-z0-9_]*$")]
Formula = str
Kind = Literal["number", "flag", "text", "numbers", "texts"]
Rounding = Literal["none", "half-even", "half-up"]
Category = Literal["quality", "format", "acquisition", "paperwork"]

NUMERIC_TESTS = ("at_least", "above", "at_most", "below")
SET_TESTS = ("one_of", "none_of", "includes")
Test = Literal["at_least", "above", "at_most", "below", "equals", "one_of", "none_of", "matches"]
TESTS = (*NUMERIC_TESTS, "equals", *SET_TESTS, "matches")


class Measure(StrictModel):
    """A metric of the catalogue. Every other key is one of its arguments."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Value] = Field(init=False)
    metric: str

    @property
    def arguments(self) -> dict[str, Value]:
        return self.__pydantic_extra__


class Parameter(StrictModel):
    """A named value. With no value, formula or measure, a profile or the project must state it."""

    about: str = ""
    kind: Kind = "number"
    unit: Unit | None = None
    value: Value | None = None
    formula: Formula | None = None
    measure: Measure | None = None
    """Taken from the delivery, such as its area. For limits and conditions, not for arguments."""
    declared: bool = False
    """A fact that the vendor states, not a term of the contract."""
    choices: list[Scalar] | None = None
    positive: bool = False
    """Zero is refused too."""
    signed: bool = False
    """It may be negative, which no other number may."""
    at_most: Formula | None = None
    """A value beyond this cannot be true of the delivery, and counts as not stated."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if sum((self.value is not None, bool(self.formula), bool(self.measure), self.declared)) > 1:
            raise ValueError("give only one of value, formula, measure and declared")
        if self.positive and self.signed:
            raise ValueError("give only one of positive and signed")
        return self


class Profile(StrictModel):
    """Values for parameters. Every key but `about` and `group` names one."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Value] = Field(init=False)
    about: str = ""
    group: str | None = None
    """Profiles of one group exclude each other, as quality levels do."""

    @property
    def values(self) -> dict[str, Value]:
        return self.__pydantic_extra__


class Table(StrictModel):
    """A lookup table, which a formula calls by its name: `checkpoints_by_area(area)`."""

    about: str = ""
    unit: Unit | None = None
    match: Literal["exact", "up-to", "linear"] = "exact"
    """`up-to` takes the first row whose key is not below the argument; `linear` interpolates."""
    rows: list[tuple[float | str, float]] = Field(min_length=1)

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        keys = [key for key, _ in self.rows]
        if len(set(keys)) < len(keys):
            raise ValueError("a key is repeated")
        if self.match != "exact" and keys != sorted(key for key in keys if not isinstance(key, str)):
            raise ValueError(f"the keys of a table matched '{self.match}' must be rising numbers")
        return self


class Rule(StrictModel):
    """One requirement. It is settled by exactly one of `measure`, `declared` and `attest`."""

    id: Slug
    clause: str
    topic: Slug | None = None
    """Rules that share it are shown side by side across standards."""
    title: str
    obligation: Obligation
    category: Category = "quality"
    when: Formula | None = None

    measure: Measure | None = None
    declared: Formula | None = None
    """A formula over declared parameters."""
    attest: str | None = None
    """What a person confirms, where no data can show it."""
    or_declared: Name | None = None
    """A declared parameter that stands in where the files are silent."""
    or_attest: str | None = None
    """What a person confirms, where the files give nothing to measure."""
    quotes: list[Name] = []
    """Parameters whose values are shown to the person who attests."""
    unit: Unit | None = None
    """Of a `declared` formula that is more than one name."""

    at_least: StrictFloat | Formula | None = None
    above: StrictFloat | Formula | None = None
    at_most: StrictFloat | Formula | None = None
    below: StrictFloat | Formula | None = None
    equals: bool | float | Formula | None = None
    one_of: list[Scalar] | Formula | None = None
    """Everything found is in this list."""
    none_of: list[Scalar] | Formula | None = None
    includes: list[Scalar] | Formula | None = None
    """Everything in this list is found."""
    matches: str | None = None
    """A regular expression for the whole text."""
    in_words: str | None = None
    """What `matches` asks for, as findings should put it."""
    reported: bool = False
    """The standard wants the figure and sets no limit."""

    places: int | None = Field(default=None, ge=0, le=9)
    """Decimals with which the text prints the limit. Only such a rule is rounded."""
    otherwise: Literal["fail", "review", "review-unless-sure"] = "fail"
    """`review` where missing the test may have an innocent cause. `review-unless-sure` still fails
    where the measurement rules that out."""
    review_if: dict[Test, Value] = {}
    """Looser tests. A miss that meets them is `review`."""
    min_sample: StrictFloat | Formula | None = None
    """The fewest observations, such as checkpoints, on which the value may pass."""
    screen: bool = False
    """A test of lidarcheck's own, for a defect that the text forbids without a method. It never fails."""
    reading: str | None = None
    """How an unclear clause was taken."""
    remedy: str | None = None

    @property
    def basis(self) -> Basis:
        if self.measure:
            return Basis.MEASURED
        return Basis.DECLARED if self.declared else Basis.ATTESTED

    @property
    def on_miss(self) -> Verdict:
        return Verdict.FAIL if self.otherwise == "fail" and not self.screen else Verdict.REVIEW

    @property
    def tests(self) -> dict[str, Value]:
        return {name: getattr(self, name) for name in TESTS if getattr(self, name) is not None}

    @property
    def tolerance(self) -> Self:
        """The rule with the tests of `review_if` in the place of its own."""
        looser = {str(test): limit for test, limit in self.review_if.items()}
        return self.model_copy(update={**dict.fromkeys(TESTS), **looser, "review_if": {}})

    @model_validator(mode="after")
    def _can_be_settled(self) -> Self:
        if sum(map(bool, (self.measure, self.declared, self.attest))) != 1:
            raise ValueError("give exactly one of measure, declared and attest")
        if self.attest and (self.tests or self.reported):
            raise ValueError("an attested rule takes no test")
        if not self.attest and bool(self.tests) == self.reported:
            raise ValueError(f"give either a test ({', '.join(TESTS)}) or 'reported: true'")
        if self.in_words and not self.matches:
            raise ValueError("in_words goes with matches")
        if self.screen and (self.reported or not self.measure):
            raise ValueError("a screen needs a measure and a test")
        for key in ("or_declared", "or_attest", "min_sample"):
            if getattr(self, key) and not self.measure:
                raise ValueError(f"{key} goes with measure")
        if self.review_if and not self.tests:
            raise ValueError("review_if goes with a test")
        return self


class Claim(StrictModel):
    """A kind of accuracy that the accuracy statement speaks of."""

    title: str
    rules: list[Slug]
    """The rules that test it."""
    rests_on: list[Slug] = []
    """The rules that must be met for the test to count, such as those on its checkpoints."""
    wording: dict[Slug, str] = {}
    """By rule, a prescribed sentence with `$value` and `$limit`, or `$value_cm` and `$limit_cm`."""


class Example(StrictModel):
    """A case that `lint` runs: figures as for `evaluate`, and the verdicts that they must get."""

    about: str = ""
    profile: str = ""
    """`PROFILE[+PROFILE]`."""
    set: dict[str, Value] = {}
    values: dict[str, Value] = {}
    expect: dict[str, Verdict] = Field(min_length=1)
    """By topic or rule."""


class Chapter(StrictModel):
    """A file that a rule set includes."""

    parameters: dict[Name, Parameter] = {}
    profiles: dict[Slug, Profile] = {}
    tables: dict[Name, Table] = {}
    rules: list[Rule] = []
    claims: dict[Slug, Claim] = {}
    no_requirement: dict[str, str] = {}
    """Sections of the text that hold no requirement, each with what it holds instead."""
    examples: list[Example] = []
    """They stay with their file: loading leaves them out, so no child inherits them."""


class RuleSet(Chapter):
    """The main file of a rule set; after loading, the whole of it."""

    format: Literal[1, 2] = 2
    id: Slug
    version: str
    """The standard's own version."""
    revision: int = 1
    """The rule set's, raised whenever a verdict could change."""
    added: list[Slug] = []
    """Rules whose id or topic is newer than the first revision, so that a child may already be using it."""
    title: str
    publisher: str = ""
    note: str = ""
    """What a reader of the matrix should know about the text, such as that it is a draft."""
    caution: str = ""
    """What whoever selects the standard must be told, such as that later editions differ."""
    extends: str | None = None
    """`NAME[@VERSION]`, or the path of a rule set."""
    include: list[str] = []
    amend: dict[Slug, dict[str, object]] = {}
    """Keys to change in inherited rules, by rule id. `null` removes a key."""
    drop: list[Slug] = []
    """Ids of inherited rules to leave out."""
    default_profile: Slug | None = None
    levels: list[Slug] = []
    """The profiles that are quality levels, strictest first."""
    rounding: Rounding = "none"
    defaults: dict[Name, Value] = {}
    """Arguments for every metric that takes them, unless the rule gives its own."""
