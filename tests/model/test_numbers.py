from decimal import Decimal
from fractions import Fraction

import numpy
import pytest

from verifier.errors import InputError
from verifier.model import exact, quantile, scaled


@pytest.mark.parametrize(
    "value", ["0.3", "3/10", "30%", " 3 / 10 ", ".3", "3e-1", "30 %", Decimal("0.3"), Fraction(3, 10)]
)
def test_spellings_of_three_tenths(value):
    assert exact(value) == Fraction(3, 10)


@pytest.mark.parametrize("value", [0.3, 1.0, numpy.float32(0.5)])
def test_a_float_is_refused_with_advice(value):
    with pytest.raises(InputError, match=r"float.*Fraction"):
        exact(value)


@pytest.mark.parametrize(
    "value", ["", "x", "1/0", "nan", "inf", "1/2/3", "1_0", True, None, [1], Decimal("NaN")]
)
def test_what_is_no_number_is_refused(value):
    with pytest.raises(InputError):
        exact(value)


@pytest.mark.parametrize("value", ["1e999999999", "1e-2000", "1e-999999999", "9" * 5000, "1/" + "9" * 5000])
def test_huge_numbers_are_refused(value):
    with pytest.raises(InputError, match="digits"):
        exact(value)


@pytest.mark.parametrize("value", [1, "100%", "-0.1", "3/2"])
def test_a_quantile_lies_below_one(value):
    with pytest.raises(InputError, match=r"outside \[0, 1\)"):
        quantile(value)


def test_scaling_gives_integers():
    assert scaled([Fraction(1, 4), Fraction(5, 6)]) == (12, [3, 10])
