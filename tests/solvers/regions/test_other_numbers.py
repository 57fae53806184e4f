"""An unknown that meets another library's number behaves as a plain fraction does, or is undecided."""

import operator
import subprocess
import sys
from contextlib import suppress
from fractions import Fraction as F
from importlib import import_module

import pytest

from verifier.errors import Undecided
from verifier.solvers.regions.halfspaces import Interval
from verifier.solvers.regions.splitting import explore

NUMBERS = [
    "sympy.Rational(3, 7)", "sympy.Integer(1)", "sympy.Float(0.5)", "sympy.sqrt(2) / 2", "sympy.oo",
    "numpy.int64(1)", "numpy.uint8(1)", "numpy.True_", "numpy.float64(0.5)", "numpy.float32(0.5)",
    "numpy.longdouble(0.5)", "numpy.array(1)", "numpy.array([1])", "numpy.array([0.5])",
    "decimal.Decimal('0.5')", "flint.fmpq(3, 7)", "flint.fmpz(1)", "flint.arb(0.5)",
    "gmpy2.mpq(3, 7)", "gmpy2.mpz(1)", "gmpy2.mpfr(0.5)", "mpmath.mpf(0.5)", "mpmath.mpc(0.5)",
]  # fmt: skip
OPERATIONS = "add sub mul truediv floordiv mod pow lt le eq ne gt ge"
CONVERSIONS = [
    "sympy.sympify", "sympy.Rational", "sympy.nsimplify", "sympy.floor", "numpy.float64", "numpy.int64",
    "numpy.floor", "numpy.sign", "numpy.isscalar", "decimal.Decimal", "flint.fmpq", "flint.arb", "gmpy2.mpq",
    "gmpy2.mpfr", "gmpy2.mpz", "mpmath.mpf", "mpmath.mpmathify", "copy.copy", "copy.deepcopy", "pickle.dumps",
    "marshal.dumps", "json.dumps",
]  # fmt: skip
GRID = [F(k, 14) for k in range(15)]


def evaluated(text):
    library = text.partition(".")[0]
    pytest.importorskip(library)
    return eval(text, {library: import_module(library)})


def observed(function, h):
    """What a rule could tell about the result, having caught any error."""
    try:
        value = function(h)
        return type(value).__name__, bool(value == 0), bool(value == 1), bool(value == F(1, 2))
    except Exception as error:
        return type(error)


def assert_followed_or_undecided(function):
    with suppress(Undecided):
        regions = list(explore(lambda h: observed(function, h), [Interval()]))
        for h in GRID:
            assert [region.value for region in regions if (h,) in region] == [observed(function, h)], h


@pytest.mark.parametrize("text", NUMBERS)
def test_operations_on_either_side(text):
    number = evaluated(text)
    for name in OPERATIONS.split():
        operation = getattr(operator, name)
        assert_followed_or_undecided(lambda h, operation=operation: operation(h, number))
        assert_followed_or_undecided(lambda h, operation=operation: operation(number, h))


@pytest.mark.parametrize("text", CONVERSIONS)
def test_conversions(text):
    assert_followed_or_undecided(evaluated(text))


def test_fixed_width_integers_inside_a_fraction_do_not_overflow():
    large = F(evaluated("numpy.int64(2**62)"), evaluated("numpy.int64(3)"))
    regions = explore(lambda h: h * large * large >= F(2**123, 9), [Interval()])
    assert [(region.value, region.describe("h")) for region in regions] == [
        (False, ("0 ≤ h < 1/2",)),
        (True, ("1/2 ≤ h ≤ 1",)),
    ]


def test_the_first_run_that_meets_the_constructor_or_the_mean_is_followed_too():
    script = """
from fractions import Fraction
from statistics import mean
import verifier

def rule(instance):
    h = mean(agent.quantile for agent in instance.agents)
    return {instance.agents[0].ranking[h == Fraction(3, 7)]: 1}

print(*verifier.hunt(rule, "efficient", agents=2, options=2, quantiles="[1/4,1/2)").witness.region)
print(repr(mean([Fraction(1, 2), 1])), mean([1, 3]), mean([0.5]), Fraction("2/4"), Fraction(denominator=3))
"""
    done = subprocess.run([sys.executable, "-Xutf8", "-c", script], capture_output=True, encoding="utf-8")
    assert "h1 + h2 = 6/7" in done.stdout, done.stderr
    assert done.stdout.endswith("Fraction(3, 4) 2 0.5 1/2 0\n")
