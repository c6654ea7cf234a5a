import math
from contextlib import suppress
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lidarcheck.checker.engine.dimensions import type_of
from lidarcheck.checker.engine.formulas import FormulaError, NotStatedError, evaluate, parse, round_decimal
from lidarcheck.checker.engine.terms import Terms
from lidarcheck.specs.ruleset import RuleSet

RULE_SET = RuleSet(
    id="own",
    version="1",
    title="Own",
    parameters={
        "anpd": {"unit": "pulses/m2", "value": 2},
        "rmse_z": {"unit": "m", "value": 0.1},
        "reach": {"unit": "km", "value": 30},
        "angle": {"unit": "deg", "value": 45},
        "land": {"kind": "text", "value": "Bare earth"},
        "region": {"kind": "text", "value": "east", "choices": ["east", "west"]},
        "open": {"unit": "m"},
    },
    tables={
        "steps": {"match": "up-to", "rows": [[500, 20], [750, 25]]},
        "ramp": {"match": "linear", "rows": [[10, 1], [20, 3]]},
        "by_land": {"rows": [["bare-earth", 1], ["forest", 2]]},
    },
)
TERMS = Terms(RULE_SET)


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("0.8 * rmse_z", 0.08),
        ("0.1 + 0.2 == 0.3", True),
        ("round(1 / sqrt(anpd), 2)", 0.71),
        ("round(1.005, 2)", 1.01),
        ("ceil(0.1 * 3 / 0.3 * 7)", 7),
        ("floor(0.3 / 0.1)", 3),
        ("-2 ** 2", -4),
        ("atan(tan(angle))", 45),
        ("hypot(3, 4) + min(1, 2) - max(1, 2)", 4),
        ("1 < anpd < 2", False),
        ("1 if anpd > 1 else open", 1),
        ("land == 'bare-earth' and land in ['BARE EARTH'] and land not in ['forest']", True),
        ("[anpd, 2 * anpd]", [2, 4]),
        ("stated(open) or not stated(anpd)", False),
        ("open > 1 or true", True),
        ("open > 1 and false", False),
        ("[steps(1), steps(500), steps(500.001), steps(750)]", [20, 20, 25, 25]),
        ("[ramp(10), ramp(12.5), ramp(20)]", [1, 1.5, 3]),
        ("by_land(land)", 1),
    ],
)
def test_a_formula_gives_what_a_person_would_work_out(formula, value):
    type_of(formula, RULE_SET)
    assert evaluate(formula, TERMS) == value


@pytest.mark.parametrize(
    "formula", ["open", "0 * open", "not open > 1", "open > 1 or false", "open > 1 and true", "min(1, open)"]
)
def test_a_missing_value_is_neither_false_nor_zero(formula):
    with pytest.raises(NotStatedError):
        evaluate(formula, TERMS)


@pytest.mark.parametrize(
    "formula",
    [
        *("1 / 0", "sqrt(-1)", "(-8) ** 0.5", "9 ** 9 ** 9 ** 9", "1e999 > 1", "1 / (1e308 * 10)", "9" * 400),
        *("round(1, 1e9)", "'a' * 1000000000", "[1] * 1000000000"),
        *("steps(751)", "ramp(9)", "ramp(21)", "by_land('town')", "steps('a')"),
    ],
)
def test_a_formula_without_a_finite_result_gives_none(formula):
    with pytest.raises(FormulaError, match=r"no result|no row"):
        evaluate(formula, TERMS)


@pytest.mark.parametrize(
    ("formula", "said"),
    [
        *((text, "may hold only") for text in ("anpd.real", "[1][0]", "lambda: 1", "[x for x in [1]]")),
        *((text, "may hold only") for text in ("f'{anpd}'", "(x := 1)", "max(*[1])", "round(1, places=1)")),
        *((text, "may hold only") for text in ("0,8", "1 << 99", "None", "1j")),
        ("2 ^ 3", r"Write a power as '\*\*'"),
        ("(1", "not a formula"),
        ("1 + " * 300 + "1", "longer than 1000"),
        ("-" * 41 + "1", "more than 40 deep"),
        ("(" * 499 + "1" + ")" * 499, "not a formula"),
    ],
)
def test_anything_but_short_arithmetic_is_refused(formula, said):
    with pytest.raises(FormulaError, match=said):
        parse(formula)


@pytest.mark.parametrize(
    ("formula", "shape"),
    [
        ("1 / sqrt(anpd)", "a number in m"),
        ("(4 * rmse_z) ** 2", "a number in m^2"),
        ("rmse_z / rmse_z", "a number without a unit"),
        ("round(reach, 1) + 1", "a number in km"),
        ("atan(1)", "a number in deg"),
    ],
)
def test_units_follow_the_arithmetic(formula, shape):
    assert str(type_of(formula, RULE_SET)) == shape


@pytest.mark.parametrize(
    ("formula", "said"),
    [
        *((text, "stands where") for text in ("reach + rmse_z", "reach > rmse_z", "max(reach, rmse_z)")),
        *((text, "stands where") for text in ("tan(rmse_z)", "1 if anpd else 2", "land + 1", "not anpd")),
        *((text, "stands where") for text in ("land < '1.4'", "land in 'bare'", "'a' == land in 'bare'")),
        ("rmse_z ** anpd", "plain number"),
        ("rmsez", "Did you mean 'rmse_z'"),
        ("exec('1')", "unknown function"),
        ("sqrt(1, 2)", "cannot take 2"),
        ("region == 'eats'", "never 'eats'. Did you mean 'east'"),
        ("region in ['east', 'north']", "never 'north'"),
    ],
)
def test_a_mix_up_of_units_kinds_or_names_shows_without_running(formula, said):
    with pytest.raises(FormulaError, match=said):
        type_of(formula, RULE_SET)


def _joined(parts):
    (left, a), sign, (right, b) = parts
    return f"({left} {sign} {right})", a + b if sign == "+" else a * b if sign == "*" else a / b


_HUNDREDTHS = st.integers(1, 9999).map(lambda n: (str(n / 100), Fraction(n, 100)))
_SUMS = st.recursive(
    _HUNDREDTHS, lambda inner: st.tuples(inner, st.sampled_from("+*/"), inner).map(_joined), max_leaves=8
)


@given(_SUMS)
def test_arithmetic_agrees_with_exact_fractions(case):
    formula, exact = case
    assert evaluate(formula, TERMS) == pytest.approx(float(exact), rel=1e-11)


@given(st.integers(1, 9999), st.integers(1, 9999))
def test_a_product_of_decimals_is_exactly_the_decimal_one_would_type(a, b):
    assert evaluate(f"{a / 100} * {b / 1000}", TERMS) == float(Fraction(a * b, 100_000))


@given(st.integers(0, 10**6), st.sampled_from([0, 4, 5, 6]), st.integers(0, 4))
def test_rounding_agrees_with_exact_fractions(kept, dropped, places):
    scaled = Fraction(10 * kept + dropped, 10)
    number = float(scaled / 10**places)
    assert round_decimal(number, places, "half-even") == round(scaled) / 10**places
    assert round_decimal(number, places, "half-up") == math.floor(scaled + Fraction(1, 2)) / 10**places


_TOKENS = [*"()[],+-*/<0", "**", "1e308", "'a'", " in ", " if ", " else ", " or ", "round(", "steps("]


@given(st.lists(st.sampled_from([*_TOKENS, *RULE_SET.parameters]), max_size=7).map("".join))
def test_any_text_gives_a_finite_value_or_a_plain_fault(formula):
    with suppress(FormulaError):
        type_of(formula, RULE_SET)
        value = evaluate(formula, TERMS)
        assert not isinstance(value, float) or math.isfinite(value)
