import contextlib
import copy
import functools
import math
import operator
import pickle
import statistics
from collections import Counter
from decimal import Decimal
from fractions import Fraction as F

import numpy as np
import pytest

from verifier.errors import Undecided
from verifier.solvers.regions.affine import Affine
from verifier.solvers.regions.halfspaces import Interval
from verifier.solvers.regions.splitting import explore

SQUARE = [Interval(), Interval()]
GRID = [(F(i, 12), F(j, 12)) for i in range(13) for j in range(13)]

FOLLOWED = {
    "sum": lambda x, y: sum([x, y, F(1, 3), 1]) > 2,
    "difference": lambda x, y: (F(1, 2) - x < y - 1, 1 - x >= y, -x <= +y - 1),
    "scaling": lambda x, y: (F(2, 3) * x > y / 2, x * -3 < y / F(-1, 2), True * x == y),
    "equality": lambda x, y: (x == y, x != F(1, 3), F(1, 2) == y, x == "text", x != None),  # noqa: E711
    "truth": lambda x, y: (bool(x), not x - y),
    "abs": lambda x, y: abs(x - y) < F(1, 4),
    "floor and ceiling": lambda x, y: (math.floor(3 * x - y), math.ceil(2 * y - x)),
    "truncation": lambda x, y: (int(3 * x - 2), math.trunc(2 * y - 1)),
    "round": lambda x, y: (round(6 * x - 3), round(3 * y, 0), round(30 * y, -1)),
    "round to a digit": lambda x, y: round(3 * x / 5, 1),
    "floor division": lambda x, y: (x // F(1, 3), y // F(-1, 2), x % F(1, 4) > F(1, 12), divmod(4 * y, 3)[0]),
    "sorting": lambda x, y: sorted(range(3), key=[x, y, F(1, 2)].__getitem__),
    "min and max": lambda x, y: min(x, y) + max(x, 1 - y) < 1,
    "float literals": lambda x, y: (x < 0.5, y >= 0.25, x == 1 / 3, 0.75 > y),  # noqa: SIM300
    "infinities": lambda x, y: [
        op(x, z) for op in (operator.lt, operator.ne, operator.ge) for z in NOT_FINITE
    ],
    "copies": lambda x, y: copy.copy(x) < copy.deepcopy([y])[0],
    "complex parts": lambda x, y: x.real + x.imag < y.conjugate(),
    "numpy objects": lambda x, y: (int(np.argmax(np.array([x, y]))), bool(np.int64(2) * x > np.int64(1))),
    "numpy on the right": lambda x, y: bool(x * np.int64(3) - np.int64(1) > y),
    "numpy truth": lambda x, y: (int((x < np.int64(1)) + (y <= np.int8(1))), int(~(x > np.int64(0)))),
    "numpy arrays": lambda x, y: (list(x * np.arange(3) > y), bool(np.array([2, 1]) @ [x, y] > 1)),
    "numpy inside a fraction": lambda x, y: x * F(np.int64(3), np.int64(2)) > y + F(np.int8(1), np.int8(4)),
    "construction": lambda x, y: (F(x) > y, F(1 - x) < y, F(x, 2) > y, F(x + y, F(3, 2)) > 1, type(x)(1, 2)),
    "statistics": lambda x, y: (statistics.mean([x, y, 1]) > F(1, 2), statistics.median([x, y]) < F(1, 3)),
}
NOT_FINITE = (math.inf, -math.inf, math.nan)


@pytest.mark.parametrize("name", FOLLOWED)
def test_operations_agree_with_plain_fractions_at_every_grid_point(name):
    function = FOLLOWED[name]
    regions = list(explore(function, SQUARE))
    for point in GRID:
        assert [region.value for region in regions if point in region] == [function(*point)]


class Subclass(F):
    pass


ESCAPES = [
    lambda h: float(h),
    lambda h: complex(h),
    lambda h: h * h,
    lambda h: h / h,
    lambda h: 1 / h,
    lambda h: F(1) // h,
    lambda h: 1 % h,
    lambda h: h % h,
    lambda h: divmod(1, h),
    lambda h: h**2,
    lambda h: 2**h,
    lambda h: F(1, 2) ** h,
    lambda h: h + 0.5,
    lambda h: 0.5 * h,
    lambda h: h / 2.0,
    lambda h: h + 1j,
    lambda h: h.numerator,
    lambda h: h.denominator,
    lambda h: h._numerator,
    lambda h: getattr(h, "_denominator", None),
    lambda h: h.as_integer_ratio(),
    lambda h: h.limit_denominator(10),
    lambda h: h.from_float(0.5),
    lambda h: F(1, h),
    lambda h: F.__add__(F(1), h),
    lambda h: hash(h),
    lambda h: {h: 1},
    lambda h: h in {F(1, 2)},
    lambda h: functools.lru_cache(abs)(h),
    lambda h: str(h),
    lambda h: repr([h]),
    lambda h: f"{h}",
    lambda h: pickle.dumps(h),
    lambda h: math.sqrt(h),
    lambda h: math.isclose(h, 0.5),
    lambda h: h < Decimal("0.5"),
    lambda h: Decimal("0.5") == h,
    lambda h: np.array([h], dtype=float),
    lambda h: np.float64(2) * h,
    lambda h: h * np.float32(2),
    lambda h: h * np.array([0.5]),
    lambda h: statistics.mean([h, 0.5]),
    lambda h: statistics.fmean([h]),
    lambda h: statistics.variance([h, 1]),
    lambda h: Counter([h]),
    lambda h: h + Decimal(1),
    lambda h: h + Subclass(1, 2),
    lambda h: Subclass(h),
]


@pytest.mark.parametrize("caught", [False, True])
@pytest.mark.parametrize("operation", ESCAPES)
def test_every_escape_is_undecided_with_its_line(operation, caught):
    def function(h):
        with contextlib.suppress(*[BaseException] * caught):
            operation(h)

    with pytest.raises(Undecided, match=rf"^test_affine\.py, line {operation.__code__.co_firstlineno}: \w"):
        list(explore(function, [Interval()]))


def test_nothing_that_reads_the_value_is_inherited_from_fraction():
    inherited = {name for name, member in vars(F).items() if hasattr(member, "__get__")} - set(vars(Affine))
    assert inherited == set()


def test_constant_forms_collapse_to_plain_fractions():
    (region,) = explore(lambda x, y: [x - x, 0 * x, (x + y + 1) - y - x, isinstance(x, F)], SQUARE)
    assert region.value == [0, 0, 1, True]
    assert [type(value) for value in region.value[:3]] == [F] * 3


def test_a_fixed_unknown_is_plain():
    (region,) = explore(lambda x: x * x, [Interval(F(1, 3), F(1, 3))])
    assert region.value == F(1, 9)


def test_division_by_zero_is_the_usual_error():
    with pytest.raises(ZeroDivisionError):
        list(explore(lambda x: x / 0, [Interval()]))


def test_the_sample_is_plain_and_splits_nothing():
    (region,) = explore(
        lambda x, y: (2 * x - y / 3).sample, [Interval(F(1, 2), F(1)), Interval(F(1, 5), F(1))]
    )
    assert type(region.value) is F
    assert region.value == 2 * region.sample[0] - region.sample[1] / 3


@pytest.mark.parametrize(
    "use", [lambda old, h: old < F(1, 2), lambda old, h: old + 1, operator.lt, operator.sub]
)
def test_an_unknown_kept_from_another_run_is_undecided(use):
    (earlier,) = explore(lambda h: h, [Interval()])

    def function(h):
        with contextlib.suppress(Undecided):
            use(earlier.value, h)

    with pytest.raises(Undecided, match="kept from another run"):
        list(explore(function, [Interval()]))
