import time
from collections import Counter
from fractions import Fraction
from itertools import combinations, permutations
from random import Random

import pytest

import verifier
from tests.search.sweeps.plain_sweep import first_top, plain_borda
from verifier import hunt
from verifier.results.quantiles import parse_quantiles
from verifier.rules import RULES
from verifier.search.question import Question
from verifier.search.sweeps import distributions
from verifier.search.sweeps.sampling import Sampler

DRAWS = 6000


def is_near(observed, probability):
    """Within four standard deviations."""
    return (observed - DRAWS * probability) ** 2 <= 16 * DRAWS * probability * (1 - probability)


def test_impartial_rankings_are_equally_likely():
    seen = Counter(distributions.impartial(Random(1), DRAWS, "abc"))
    assert all(is_near(seen[ranking], Fraction(1, 6)) for ranking in permutations("abc"))


def test_mallows_probabilities_fall_with_each_swapped_pair():
    seen = Counter(distributions.mallows(Random(1), DRAWS, "abc", Fraction(1, 2)))
    centre = seen.most_common(1)[0][0]
    for ranking in permutations("abc"):
        swaps = sum(centre.index(x) > centre.index(y) for x, y in combinations(ranking, 2))
        assert is_near(seen[ranking], Fraction(8, 21) / 2**swaps)


def test_the_urn_copies_earlier_rankings():
    random = Random(1)
    equal = sum(len(set(distributions.urn(random, 2, "abc", Fraction(1, 2)))) == 1 for _ in range(DRAWS))
    assert is_near(equal, Fraction(1, 3) + Fraction(2, 3) / 6)


def test_single_peaked_rankings_share_an_axis():
    seen = Counter(distributions.single_peaked(Random(1), DRAWS, "abcd"))

    def fits(axis):
        return all("".join(sorted(r[:k], key=axis.index)) in axis for r in seen for k in (2, 3))

    assert any(fits("".join(axis)) for axis in permutations("abcd"))
    assert all(is_near(times, Fraction(1, 8)) for times in seen.values())


@pytest.mark.parametrize("distinct", [False, True])
@pytest.mark.parametrize("spec", ["all", "(1/3,1/2)", "[0.1234,0.1235]", "grid:4", "grid:50", "0,1/2,1/3"])
def test_drawn_quantiles_stay_in_the_set(spec, distinct):
    asked = parse_quantiles(spec)
    how = {"samples": 100, "distributions": ("impartial",)}
    space = Question(RULES["random-dictatorship"], (), "voting", ((3, 3),), asked, distinct, **how)
    sampler = Sampler(space)
    for vector in (sampler.sample(number).quantiles for number in range(100)):
        assert all(h in getattr(asked, "values", asked) for h in vector)
        assert not distinct or len(set(vector)) == 3


@pytest.mark.parametrize(
    "on_boundary",
    [
        lambda h, p: h[0] == Fraction(3, 7),
        lambda h, p: h[0] == Fraction(1, 101),
        lambda h, p: h[0] + h[1] == 1 and h[0].denominator > 12,
        lambda h, p: h[0] == h[1] != h[2],
        lambda h, p: 1 - h[0] == p["a"],
    ],
)
def test_boundaries_are_hit(on_boundary):
    def fixed(instance):
        return {"a": Fraction(37, 113), "b": Fraction(76, 113)}

    def off_boundary(instance, lottery):
        return not on_boundary(instance.quantiles, lottery)

    results = hunt(fixed, off_boundary, agents=7, quantiles="[1/101,1)", samples=2000)
    assert results.verdict == "refuted"


def test_a_sample_is_never_a_proof_and_says_what_it_drew():
    (result,) = hunt("sd", "strategyproof", agents=8, quantiles="all", samples=5, distribution="urn", seed=3)
    assert (result.verdict, result.method, result.cases) == ("unrefuted", "random", 5)
    assert "24 random misreports an agent, at 5 samples (urn; seed 3) drawn from" in str(result.domain)


def test_equal_seeds_give_equal_results_and_others_do_not():
    def run(seed):
        results = hunt("borda", "strategyproof", agents=5, options=5, quantiles="all", samples=99, seed=seed)
        return results.witness.to_json()

    assert run(1) == run(1) != run(2)


@pytest.mark.parametrize("seed", range(4))
def test_witnesses_shrink_within_the_domain(seed):
    domain = {"agents": "3..9", "options": "4..8", "quantiles": "(1/3,1/2)"}
    instance = hunt(plain_borda, "strategyproof", samples=500, seed=seed, **domain).witness.instance
    assert (len(instance.agents), len(instance.options)) == (3, 4)
    assert instance.quantiles == (Fraction(2, 5),) * 3


def test_shrinking_keeps_quantiles_distinct():
    witness = hunt("sd", "proportional", agents="2..6", quantiles="all", distinct=True, samples=500).witness
    assert witness.instance.quantiles == (0, Fraction(1, 2))


@pytest.mark.parametrize("options", [6, 12])
def test_a_sampled_misreport_is_a_real_gain(options):
    witness = hunt("borda", "strategyproof", agents=4, options=options, quantiles=0, samples=50).witness
    liar = witness.subject
    lied = RULES["borda"](
        witness.instance.with_agent(witness.index(), liar.replace(ranking=witness.misreport))
    )
    assert verifier.rank(lied, liar) < verifier.rank(RULES["borda"](witness.instance), liar)


@pytest.mark.parametrize("agents", ["2..3", 5])
def test_false_quantiles_are_drawn_too(agents):
    (result,) = hunt("sdef", "quantile-strategyproof", agents=agents, quantiles="all", samples=200)
    assert result.witness.misreported_quantile is not None
    assert "random draws as a false quantile" in str(result.domain)


def test_an_unshrunk_witness_beats_running_out_of_time():
    def hangs_at_zero(instance):
        time.sleep(0 if any(instance.quantiles) else 600)
        return first_top(instance)

    def never(instance, lottery):
        return False

    results = hunt(hangs_at_zero, never, agents=5, quantiles="all", samples=1, time_limit=3)
    assert results.verdict == "refuted"
    assert any(results.witness.instance.quantiles)
