"""Known answers, and what a verdict on every number of voters says."""

from fractions import Fraction as F

import pytest

from verifier import RULES, InputError, Lottery, axiom, check, hunt, rule
from verifier.recheck import check_certificate
from verifier.results.certificates import certificate_for
from verifier.search.electorates import verdicts


def top_two_with_hurdle(share):
    def with_hurdle(instance):
        votes = instance.first_places
        first, second, _ = sorted(votes, key=lambda option: -votes[option])
        return Lottery.even([first] if 0 < F(votes[second], instance.voters) < share else [first, second])

    return with_hurdle


@pytest.mark.parametrize(
    ("name", "agents", "options", "h", "axiom", "fewest"),
    [
        ("top-two", "all", 3, "1/2", "strategyproof", None),
        ("top-two", "all", 3, "1/2", "participation", None),
        ("top-two", "all", 3, "2/5", "strategyproof", 1),
        ("majority-compromise", "odd", 3, "2/5", "strategyproof", None),
        ("majority-compromise", "odd", 3, "1/4", "strategyproof", 3),
        (top_two_with_hurdle(F(5, 100)), "all", 3, "1/2", "strategyproof", 21),
        (top_two_with_hurdle(F(8, 100)), "all", 3, "1/2", "strategyproof", 13),
        ("borda", "all", 3, "0", "strategyproof", 2),
        ("borda", "all", 3, "0", "participation", None),
        ("maximin", "all", 3, "0", "participation", None),
        ("plurality-runoff", "all", 3, "0", "participation", 4),
        ("maximin", "all", 4, "0", "participation", 3),
        ("all-but-one", "all", 4, "2/3", "strategyproof", None),
        ("all-but-one", "all", 4, "[2/3,3/4)", "efficient", None),
        (top_two_with_hurdle(F(1, 10**6)), "all", 3, "1/2", "strategyproof", 10**6 + 1),
        (top_two_with_hurdle(F(5, 100)), "even", 3, "1/2", "strategyproof", 22),
        (top_two_with_hurdle(F(5, 100)), "5000..", 3, "[1/2,2/3)", "efficient", 5000),
        ("majority-compromise", "odd", 3, "[1/3,1/2)", "anonymous", None),
        ("majority-compromise", "3..", 3, "[1/3,1/2)", "anonymous", 4),
        ("majority-compromise", "all", 3, "[1/3,1/2)", "neutral", None),
        ("majority-compromise", "all", 3, "[1/3,1/2)", "non-dictatorial", 1),
        ("copeland", "all", 3, None, "condorcet-consistent", None),
        ("random-dictatorship", "all", 3, None, "sd-strategyproof", None),
        ("random-dictatorship", "all", 3, None, "sd-participation", None),
        ("random-dictatorship", "all", 3, "all", "strategyproof", None),
    ],
)
def test_known_answers(name, agents, options, h, axiom, fewest):
    (result,) = hunt(name, axiom, agents=agents, options=options, quantiles=h, jobs=1)
    assert result.verdict == ("verified" if fewest is None else "refuted")
    assert fewest is None or result.witness.instance.voters == fewest
    if axiom != "non-dictatorial":
        assert ("meets" if fewest is None else "fails") in check_certificate(certificate_for(result))


def test_a_witness_replays_in_check():
    hurdle = top_two_with_hurdle(F(1, 20))
    witness = hunt(hurdle, "strategyproof", agents="all", quantiles="1/2").witness
    assert check(witness.instance.replace(lottery=None), "strategyproof", hurdle).verdict == "refuted"


def test_margins_of_unequal_parity_never_occur():
    def odd_one_out(instance):
        never = instance.margin("a", "b") == 0 and instance.margin("b", "c") == 1
        return {"c": 1} if never else RULES["borda"](instance)

    assert hunt(odd_one_out, "monotonic", agents="all").verdict == "verified"


def test_an_abstainer_leaves_an_even_number_behind():
    def tied_or_not(instance):
        ab, bc = instance.margin("a", "b"), instance.margin("b", "c")
        return {"a" if ab == 0 and bc == 0 else "b": 1}

    assert hunt(tied_or_not, "sd-strategyproof", agents="odd").verdict == "verified"
    (result,) = hunt(tied_or_not, "sd-participation", agents="odd")
    assert result.witness.instance.voters == 3


def test_the_ends_of_a_range_matter():
    """Two opposed voters can both have their tops when their quantiles add up to 1."""

    def leaning(instance):
        return {"a": F(3, 4), "b": F(1, 4)} if all(instance.ballots.values()) else RULES["borda"](instance)

    def efficient(quantiles):
        return hunt(leaning, "efficient", agents="all", options=2, quantiles=quantiles)

    assert efficient("1/3").verdict == "verified"
    assert efficient("[1/4,1/2)").verdict == "verified"
    assert efficient("[1/4,1/2]").witness.instance.quantiles == (F(1, 2),) * 2


def test_the_domain_is_stated():
    (result,) = hunt("top-two", "monotonic", agents="odd 3..", options="2..3")
    assert "every odd number of agents from 3 and 2 to 3 options" in str(result.domain)
    domain = result.to_json()["domain"]
    assert (domain["agents"], domain["step"], domain["most_quantiles"]) == ([3], 2, None)
    assert "2 or 3 options" in check_certificate(result.certificate)


def test_a_rule_that_reads_quantiles_is_covered_for_so_many():
    (result,) = hunt("q-plurality", "strategyproof", agents="all", quantiles="all")
    assert result.verdict == "verified" and "at most 4 distinct values" in str(result.domain)
    (listed,) = hunt("q-plurality", "efficient", agents="all", quantiles="grid:3")
    assert listed.verdict == "verified" and listed.domain.most_quantiles is None


def test_one_shared_quantile_is_not_called_verified(monkeypatch):
    monkeypatch.setattr(verdicts, "SWEPT_VOTERS", 1)

    def by_first_quantile(instance):
        first = instance.agents[0]
        return {first.ranking[0]: 1 - first.quantile, first.ranking[1]: first.quantile}

    (result,) = hunt(by_first_quantile, "monotonic", agents="all", options=4, quantiles="[0,1/2]")
    assert result.verdict == "undecided" and "share one quantile" in result.reason


def test_a_loop_over_four_options_is_swept_and_then_undecided(monkeypatch):
    monkeypatch.setattr(verdicts, "SWEPT_VOTERS", 2)

    @rule(counts=True)
    def plurality(instance):
        votes = {o: sum(a.count for a in instance.agents if a.ranking[0] == o) for o in instance.options}
        return {max(votes, key=votes.get): 1}

    manipulable, monotonic = hunt(plurality, ["sd-strategyproof", "monotonic"], agents="all", options=4)
    assert manipulable.witness.instance.voters == 2
    assert monotonic.verdict == "undecided" and "instance.ballots" in monotonic.reason


def test_only_built_in_axioms_are_covered():
    own = axiom(lambda instance, lottery: False, name="efficient")
    for asked in (own, "quantile-strategyproof"):
        (result,) = hunt("uniform", asked, agents="all", quantiles="2/3")
        assert result.verdict == "undecided" and "the axioms covered" in result.reason


def test_a_time_limit_is_undecided():
    def endless(instance):
        while True:
            pass

    assert hunt(endless, "monotonic", agents="all", time_limit=0.3).verdict == "undecided"
    assert hunt("borda", "monotonic", agents="all", time_limit=60).verdict == "verified"


@pytest.mark.parametrize(
    ("name", "keywords", "message"),
    [
        ("sd", {"quantiles": 0, "options": 3}, "voting only"),
        ("borda", {"quantiles": "all", "distinct": True}, "no --distinct"),
        ("borda", {"rankings": "weak"}, "strict rankings"),
        (lambda i: {"a": 1 - i.agents[0].quantile, "b": i.agents[0].quantile}, {}, "give quantiles"),
    ],
)
def test_what_is_not_covered_is_refused(name, keywords, message):
    with pytest.raises(InputError, match=message):
        hunt(name, "monotonic", agents="all", **keywords)
