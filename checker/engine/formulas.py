"""Formulas: a whitelisted part of Python's expression syntax, walked here and never given to `eval`.

There are no loops, attributes or big integers, so the time that one takes is bounded by its length.
"""

import ast
import math
import operator
import re
import warnings
from collections.abc import Callable
from decimal import ROUND_HALF_EVEN, ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from typing import Any, Protocol

from ...specs.base import Value
from ...specs.errors import InputError

MAX_LENGTH = 1000
MAX_DEPTH = 40


class FormulaError(InputError):
    """A formula is malformed, or has no result for these values."""


class NotStatedError(FormulaError):
    """A formula needs a parameter that has no value. That never counts as false or zero."""

    def __init__(self, name: str) -> None:
        super().__init__(f"'{name}' has no value")
        self.name = name


class ImpossibleError(NotStatedError):
    """A parameter's value cannot be true of the delivery, so it has none."""

    def __init__(self, name: str, cure: str) -> None:
        super().__init__(name)
        self.cure = cure


class Scope(Protocol):
    """Where a formula finds its parameters and tables."""

    def value(self, name: str) -> Value: ...

    def look_up(self, table: str, key: Value) -> float: ...


def snap(number: float) -> float:
    """Round away floating-point error, so that 0.8 * 0.10 is 0.08."""
    return float(f"{number:.12g}")


def plain(item: Any) -> Any:
    """Text without case, spaces and punctuation, so that a typed 'nad83 csrs' is 'NAD83(CSRS)'."""
    if isinstance(item, list):
        return [plain(each) for each in item]
    # A version or epoch that was typed as a number has lost its '.0'.
    return re.sub(r"[\s()_-]|(?<=\d)\.0+$", "", item).casefold() if isinstance(item, str) else item


def round_decimal(number: float, places: int, method: str = "half-up") -> float:
    """Round as on paper, half up or half to even, without binary error."""
    rounding = ROUND_HALF_EVEN if method == "half-even" else ROUND_HALF_UP
    step = Decimal(1).scaleb(-places)
    return float(Decimal(repr(snap(number))).quantize(step, rounding, Context(prec=400)))


FUNCTIONS: dict[str, Callable[..., float]] = {
    "abs": abs,
    "atan": lambda x: math.degrees(math.atan(x)),
    "ceil": lambda x: math.ceil(snap(x)),
    "cos": lambda x: math.cos(math.radians(x)),
    "floor": lambda x: math.floor(snap(x)),
    "hypot": math.hypot,
    "max": lambda *numbers: max(numbers),
    "min": lambda *numbers: min(numbers),
    "radians": math.radians,
    "round": lambda x, places=0: round_decimal(x, int(places)),
    "sin": lambda x: math.sin(math.radians(x)),
    "sqrt": math.sqrt,
    "tan": lambda x: math.tan(math.radians(x)),
}
CONSTANTS = {"true": True, "false": False}
_ARITHMETIC: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}
_COMPARISONS: dict[type, Callable[[Any, Any], bool]] = {
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.In: lambda item, items: item in items,
    ast.NotIn: lambda item, items: item not in items,
}
_SYNTAX = (
    *(ast.BinOp, ast.BoolOp, ast.Call, ast.Compare, ast.Constant, ast.IfExp, ast.List, ast.Name, ast.UnaryOp),
    *(ast.And, ast.Load, ast.Not, ast.Or, ast.USub, *_ARITHMETIC, *_COMPARISONS),
)


@lru_cache(maxsize=4096)
def parse(formula: str) -> ast.expr:
    """Parse a formula. Raises FormulaError for any syntax that is not allowed."""
    if len(formula) > MAX_LENGTH:
        raise FormulaError(f"the formula is longer than {MAX_LENGTH} characters. Split it into parameters.")
    try:
        with warnings.catch_warnings(action="ignore"):  # Python's advice on style is not for a user
            tree = ast.parse(" ".join(formula.split()), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise FormulaError(f"'{formula}' is not a formula. Check its brackets and operators.") from None
    _check_syntax(tree, formula, 0)
    return tree


def _check_syntax(node: ast.AST, formula: str, depth: int) -> None:
    if depth > MAX_DEPTH:
        raise FormulaError(f"the formula nests more than {MAX_DEPTH} deep. Split it into parameters.")
    if isinstance(node, ast.BitXor):
        raise FormulaError(f"'{formula}' uses '^'. Write a power as '**'.")
    if (
        not isinstance(node, _SYNTAX)
        or (isinstance(node, ast.Constant) and not isinstance(node.value, int | float | str))
        or (isinstance(node, ast.Call) and not isinstance(node.func, ast.Name))
    ):
        raise FormulaError(f"'{formula}' may hold only numbers, text, names, operators and functions.")
    for child in ast.iter_child_nodes(node):
        _check_syntax(child, formula, depth + 1)


@lru_cache(maxsize=4096)
def names(formula: str) -> tuple[str, ...]:
    """The parameters that a formula mentions."""
    nodes = list(ast.walk(parse(formula)))
    called = {id(node.func) for node in nodes if isinstance(node, ast.Call)}
    found = (node.id for node in nodes if isinstance(node, ast.Name) and id(node) not in called)
    return tuple(name for name in dict.fromkeys(found) if name not in CONSTANTS)


def evaluate(formula: str, scope: Scope) -> Value:
    """Return a formula's value. Raises NotStatedError if it needs a parameter that has none."""
    try:
        value: Value = _tidy(_walk(parse(formula), scope))
    except (ArithmeticError, TypeError, ValueError) as error:
        raise FormulaError(f"'{formula}' has no result ({error}). Check the values that it uses.") from None
    return value


def _tidy(value: Any) -> Any:
    if isinstance(value, list):
        return [_tidy(item) for item in value]
    return value if isinstance(value, bool | str) else snap(_number(value))


def _number(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise TypeError(f"{value!r} is not a number")
    if not math.isfinite(value):
        raise OverflowError("the number is too large")
    return float(value)


def _walk(node: ast.expr, scope: Scope) -> Any:
    match node:
        case ast.Constant(value=value):
            return value
        case ast.Name(id=name):
            return CONSTANTS[name] if name in CONSTANTS else scope.value(name)
        case ast.List(elts=items):
            return [_walk(item, scope) for item in items]
        case ast.UnaryOp(op=op, operand=operand):
            inner = _walk(operand, scope)
            return not inner if isinstance(op, ast.Not) else -_number(inner)
        case ast.BinOp(left=left, op=op, right=right):
            return _ARITHMETIC[type(op)](_number(_walk(left, scope)), _number(_walk(right, scope)))
        case ast.BoolOp():
            return _logic(node, scope)
        case ast.Compare(left=left, ops=ops, comparators=others):
            sides = [plain(_tidy(_walk(side, scope))) for side in (left, *others)]
            return all(_COMPARISONS[type(op)](*sides[i : i + 2]) for i, op in enumerate(ops))
        case ast.IfExp(test=test, body=body, orelse=other):
            return _walk(body if _walk(test, scope) else other, scope)
    assert isinstance(node, ast.Call)
    return _call(ast.unparse(node.func), node.args, scope)


def _logic(node: ast.BoolOp, scope: Scope) -> bool:
    """A missing value matters only where the other operands leave the answer open."""
    decisive = isinstance(node.op, ast.Or)
    missing = None
    for operand in node.values:
        try:
            if bool(_walk(operand, scope)) == decisive:
                return decisive
        except NotStatedError as error:
            missing = missing or error
    if missing:
        raise missing
    return not decisive


def _call(name: str, arguments: list[ast.expr], scope: Scope) -> float | bool:
    if name in FUNCTIONS:
        return FUNCTIONS[name](*(_number(_walk(argument, scope)) for argument in arguments))
    (argument,) = arguments
    if name != "stated":
        return scope.look_up(name, _tidy(_walk(argument, scope)))
    try:
        _walk(argument, scope)
    except NotStatedError:
        return False
    return True
