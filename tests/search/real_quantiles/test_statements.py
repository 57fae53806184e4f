from fractions import Fraction as F

import pytest

from verifier import Domain, InputError, Instance, Interval, Lottery, Witness, for_all_reals, meeting, rank
from verifier.search.real_quantiles import Limits
from verifier.solvers.linear.problem import Constraint

DOMAIN = Domain("a test")
WITNESS = Witness(Instance.of("ab", 0))


def decided(check, unknowns=("[0,1]",), **options):
    return for_all_reals("claim", check, unknowns, domain=DOMAIN, **options)


def unless(holds):
    return None if holds else WITNESS


def test_lottery_entries_can_be_unknowns():
    def rank_falls_with_quantile(a, b, low, high):
        lottery = Lottery(a=a, b=b, c=1 - a - b)
        timid, bold = Instance.of("abc abc", [low, high]).agents
        return unless(rank(lottery, bold) <= rank(lottery, timid))

    unknowns = ["[0,1]", Interval(), "all", "all"]
    result = decided(rank_falls_with_quantile, unknowns, where=lambda a, b, x, y: a + b <= 1 and x <= y)
    assert (result.verdict, result.method, result.regions, result.assumptions) == (
        "verified",
        "symbolic",
        6,
        (),
    )
    wrong = decided(rank_falls_with_quantile, unknowns, where=[Constraint({0: 1, 1: 1}, "<=", 1)])
    assert wrong.verdict == "refuted"
    assert rank_falls_with_quantile(*map(F, wrong.data["point"].values())) is WITNESS


def test_ends_are_open_or_closed_as_written():
    assert decided(lambda p: unless(p < 1), ["[0,1)"]).verdict == "verified"
    result = decided(lambda *p: unless(p[0] < 1))
    assert (result.witness.axiom, result.witness.region) == ("claim", ("p1 = 1",))


def test_a_witness_may_be_worded_with_its_numbers():
    result = decided(lambda p: Witness(WITNESS.instance, note=f"p is {p}") if 3 * p == 1 else None)
    assert (result.verdict, result.witness.note, result.witness.region) == ("refuted", "p is 1/3", None)


@pytest.mark.parametrize(
    ("check", "options", "reason"),
    [
        (lambda p: unless(p * p <= 1), {}, "two unknowns are multiplied"),
        (lambda p: unless(type(p) is not F), {}, "disagree"),
        (lambda p: unless(int(50 * p) < 99), {"limits": Limits(regions=9)}, "more than 9 regions"),
    ],
)
def test_what_cannot_be_followed_is_undecided(check, options, reason):
    result = decided(check, **options)
    assert result.verdict == "undecided"
    assert reason in result.reason


def test_leaning_on_a_linear_program_is_stated():
    result = decided(lambda h: unless(meeting(Instance.of("ab ba", h), [1, 1])), ["[1/2,1)"])
    assert (result.verdict, len(result.assumptions)) == ("verified", 1)


@pytest.mark.parametrize(
    ("check", "unknowns", "where", "message"),
    [
        (lambda p: None, ["[0,1]"], lambda p: p > 1, "empty"),
        (lambda p: None, ["(1,1)"], None, "empty"),
        (lambda p: None, ["0..1"], None, "no range"),
        (lambda p: None, "[0,1]", None, "list of ranges"),
        (lambda p: None, [Interval(0, 0.5)], None, "float"),
        (lambda p: None, ["all", "all"], None, "2 unknowns"),
        (lambda p: p < 2, ["all"], None, "returned bool"),
    ],
)
def test_bad_input_is_refused(check, unknowns, where, message):
    with pytest.raises(InputError, match=message):
        decided(check, unknowns, where=where)
