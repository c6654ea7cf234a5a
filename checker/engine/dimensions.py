"""Works out a formula's kind and dimension without running it, so that faults show on loading."""

import ast
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from ...specs.errors import suggest
from ...specs.ruleset import Kind, RuleSet
from ...specs.units import DIMENSIONS
from .formulas import CONSTANTS, FUNCTIONS, FormulaError, parse, plain

Powers = dict[str, float]
_ANGLE_FUNCTIONS = {
    "atan": ("ratio", "deg"),
    "cos": ("deg", "ratio"),
    "radians": ("deg", "ratio"),
    "sin": ("deg", "ratio"),
    "tan": ("deg", "ratio"),
}
KIND_WORDS = {
    "number": "a number",
    "flag": "true or false",
    "text": "text",
    "numbers": "a list of numbers",
    "texts": "a list of texts",
}


@dataclass(frozen=True)
class ValueType:
    """The kind of a value, and the powers of its units."""

    kind: Kind | None
    """None for an empty list, which fits either kind of list."""
    powers: Powers | None = None
    """None for a bare number, which fits any unit."""

    @classmethod
    def of(cls, kind: Kind, unit: str | None) -> "ValueType":
        return cls(kind, DIMENSIONS[unit] if unit else None)

    def __str__(self) -> str:
        if self.kind != "number" or self.powers is None:
            return KIND_WORDS.get(self.kind or "", "a list")
        terms = (unit if power == 1 else f"{unit}^{power:g}" for unit, power in self.powers.items())
        return f"a number in {'·'.join(terms)}" if self.powers else "a number without a unit"


NUMBER, FLAG = ValueType("number"), ValueType("flag")


def type_of(formula: str, rule_set: RuleSet) -> ValueType:
    """Return the type of a formula's value. Raises FormulaError if its kinds or units do not agree."""
    return _shape(parse(formula), rule_set)


def common(shapes: Iterable[ValueType]) -> ValueType:
    """Return the one type that all of these have. Raises FormulaError if they differ."""
    first, *rest = shapes
    for other in rest:
        kinds = {first.kind, other.kind}
        same_kind = len(kinds) == 1 or kinds in ({None, "numbers"}, {None, "texts"})
        if not same_kind or (None not in (first.powers, other.powers) and first.powers != other.powers):
            raise FormulaError(f"{other} stands where {first} is wanted.")
        first = ValueType(first.kind or other.kind, other.powers if first.powers is None else first.powers)
    return first


def _shape(node: ast.expr, rule_set: RuleSet) -> ValueType:
    def each(*nodes: ast.expr) -> list[ValueType]:
        return [_shape(inner, rule_set) for inner in nodes]

    match node:
        case ast.Constant(value=value):
            return (
                FLAG if isinstance(value, bool) else ValueType("text") if isinstance(value, str) else NUMBER
            )
        case ast.Name(id=name):
            return _named(name, rule_set)
        case ast.List(elts=items):
            return _list_of(common(each(*items))) if items else ValueType(None)
        case ast.UnaryOp(op=op, operand=operand):
            return common([FLAG if isinstance(op, ast.Not) else NUMBER, *each(operand)])
        case ast.BoolOp(values=operands):
            return common([FLAG, *each(*operands)])
        case ast.IfExp(test=test, body=body, orelse=other):
            common([FLAG, *each(test)])
            return common(each(body, other))
        case ast.Compare(left=left, ops=ops, comparators=others):
            _check_choices(left, others[0], rule_set)
            _check_choices(others[0], left, rule_set)
            return _compared(ops, each(left, *others))
        case ast.BinOp(left=left, right=right):
            return _arithmetic(node, *(common([NUMBER, side]) for side in each(left, right)))
    assert isinstance(node, ast.Call)
    return _called(ast.unparse(node.func), each(*node.args), rule_set)


def _compared(ops: list[ast.cmpop], sides: list[ValueType]) -> ValueType:
    for op, (left, right) in zip(ops, pairwise(sides), strict=True):
        if isinstance(op, ast.In | ast.NotIn):
            left = _list_of(left)
        elif not isinstance(op, ast.Eq | ast.NotEq):
            left = common([NUMBER, left])  # as text, '1.10' would come before '1.4'
        common([left, right])
    return FLAG


def _check_choices(named: ast.expr, other: ast.expr, rule_set: RuleSet) -> None:
    """A misspelt choice would switch a rule off for ever."""
    parameter = rule_set.parameters.get(named.id) if isinstance(named, ast.Name) else None
    choices = [str(choice) for choice in parameter.choices or ()] if parameter else []
    for item in other.elts if isinstance(other, ast.List) else [other]:
        text = item.value if isinstance(item, ast.Constant) else None
        if choices and isinstance(text, str) and plain(text) not in plain(choices):
            raise FormulaError(f"{ast.unparse(named)} is never '{text}'. {suggest(text, choices)}")


def _named(name: str, rule_set: RuleSet) -> ValueType:
    if name in CONSTANTS:
        return FLAG
    if name not in rule_set.parameters:
        raise FormulaError(f"unknown parameter '{name}'. {suggest(name, rule_set.parameters)}")
    return ValueType.of(rule_set.parameters[name].kind, rule_set.parameters[name].unit)


def _list_of(item: ValueType) -> ValueType:
    if item.kind not in ("number", "text"):
        raise FormulaError("a list may hold only numbers or texts.")
    return ValueType("numbers" if item.kind == "number" else "texts")


def _arithmetic(node: ast.BinOp, left: ValueType, right: ValueType) -> ValueType:
    if isinstance(node.op, ast.Add | ast.Sub):
        return common([left, right])
    if isinstance(node.op, ast.Pow):
        if not left.powers:
            return left
        try:
            return _raised(left, float(ast.literal_eval(node.right)))
        except (ValueError, TypeError, OverflowError):
            raise FormulaError("the power of a number with a unit must be a plain number.") from None
    if left.powers is None and right.powers is None:
        return NUMBER
    powers = dict(left.powers or {})
    for unit, power in (right.powers or {}).items():
        powers[unit] = powers.get(unit, 0) + (power if isinstance(node.op, ast.Mult) else -power)
    return ValueType("number", {unit: power for unit, power in powers.items() if power})


def _raised(shape: ValueType, exponent: float) -> ValueType:
    return ValueType(
        "number", shape.powers and {unit: power * exponent for unit, power in shape.powers.items()}
    )


def _called(name: str, arguments: list[ValueType], rule_set: RuleSet) -> ValueType:
    known = [*FUNCTIONS, "stated", *rule_set.tables]
    if name not in known:
        raise FormulaError(f"unknown function or table '{name}'. {suggest(name, known)}")
    most = {"round": 2, "min": 20, "max": 20, "hypot": 20}.get(name, 1)
    if not 1 <= len(arguments) <= most:
        raise FormulaError(f"{name}() cannot take {len(arguments)} arguments.")
    if name == "stated":
        return FLAG
    if name not in FUNCTIONS:
        return ValueType.of("number", rule_set.tables[name].unit)
    if name in _ANGLE_FUNCTIONS:
        takes, gives = _ANGLE_FUNCTIONS[name]
        common([ValueType.of("number", takes), *arguments])
        return ValueType.of("number", gives)
    shape = common([NUMBER, *(arguments[:1] if name == "round" else arguments)])
    return _raised(shape, 0.5) if name == "sqrt" else shape
