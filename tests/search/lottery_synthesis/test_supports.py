from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from verifier import AXIOMS
from verifier.formats.lottery_table import outcome_of
from verifier.model.domains import WEAK
from verifier.model.renamings import Shape
from verifier.search.lottery_synthesis.supports import improvements, outcomes

SIZES = [("voting", 4, 4), ("voting", 5, 5), *(("matching", *size) for size in [(4, 4), (3, 4), (4, 3)])]


@given(st.sampled_from(SIZES), st.data())
def test_a_support_is_ruled_out_exactly_if_the_axiom_refutes_it(size, data):
    shape = Shape(*size, ties=True)
    profile = data.draw(st.tuples(*[st.sampled_from(shape.orders)] * shape.agents))
    ruled_out = improvements(shape, profile)
    optimal = [filled for filled in outcomes(shape).values() if not any(map(filled.issuperset, ruled_out))]
    pool = data.draw(st.sampled_from([optimal, list(outcomes(shape).values())]))
    mixed = data.draw(st.lists(st.sampled_from(pool), min_size=1, max_size=4))
    grid = [
        Fraction(sum(e in filled for filled in mixed), len(mixed)) for e in range(shape.rows * shape.width)
    ]
    instance = shape.instance(profile)
    witness = AXIOMS["sd-efficient"].judge(instance, instance.read_outcome(outcome_of(shape, grid)))
    assert (witness is not None) == any(map(frozenset().union(*mixed).issuperset, ruled_out))


def test_options_that_nobody_dominates_can_be_ruled_out_together():
    profile = (
        ((0,), (2,), (1,), (3,)),
        ((0,), (3,), (1,), (2,)),
        ((1,), (2,), (0,), (3,)),
        ((1,), (3,), (0,), (2,)),
    )
    assert list(improvements(Shape("voting", 4, 4), profile)) == [{2, 3}]


def test_the_orders_are_the_weak_domain():
    assert [len(set(Shape("voting", 1, m, True).orders)) for m in range(1, 6)] == [
        *map(WEAK.count, range(1, 6))
    ]
