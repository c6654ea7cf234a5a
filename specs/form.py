"""The workbook in which a manager gives declared figures, attestations and waivers."""

from typing import Literal, NamedTuple

from .base import Scalar, StrictModel, Value
from .planning import Requirement, Specification
from .project import Attestation, Waiver
from .ruleset import Kind


class SheetLayout(NamedTuple):
    """A sheet's name and the headers of the columns that are read back. The first holds each row's key."""

    sheet: str
    columns: tuple[str, ...]


FORMAT = 1
ABOUT = SheetLayout("About", ("Form format",))
FIGURES = SheetLayout("Declared figures", ("Figure", "Value", "Unit"))
ATTESTATIONS = SheetLayout("Attestations", ("Rule", "Met", "By", "Date", "Evidence"))
WAIVERS = SheetLayout("Waivers", ("Rule", "By", "Reason"))


class Answers(StrictModel):
    """The same entries as report.html saves them."""

    format: Literal[1] = 1
    declared: dict[str, Value] = {}
    attestations: list[Attestation] = []
    waivers: list[Waiver] = []


class Question(StrictModel):
    """A figure for the vendor to declare."""

    key: str
    """`NAME`, or `STANDARD.NAME` where standards mean different things by the name."""
    about: str
    kind: Kind
    unit: str | None
    choices: list[Scalar] | None
    clauses: list[str]


class Form(StrictModel):
    """All that the form asks for the selected standards."""

    name: str
    standards: list[Specification]
    questions: list[Question]
    rules: dict[str, Requirement]
    """All that may apply, by `STANDARD.RULE`."""
