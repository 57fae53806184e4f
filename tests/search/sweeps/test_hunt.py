"""Domains, users' code, workers and limits."""

import json
import time
from fractions import Fraction
from itertools import count

import pytest

import verifier
from tests.search.sweeps.plain_sweep import first_top, plain_borda, profile_of
from verifier import InputError, RuleError, hunt


def sizes(witness):
    return len(witness.instance.agents), len(witness.instance.options)


def test_cases_count_every_labelled_profile_and_vector():
    results = hunt(
        "random-dictatorship", "sd-strategyproof", agents="2..3", options=[2, 3], quantiles="grid:3"
    )
    assert (results.verdict, results.cases) == ("verified", 9 * (4 + 36) + 27 * (8 + 216))
    assert str(results.domain) == (
        "every strict ranking as a misreport, at all profiles of strict rankings with 2 to 3 agents and "
        "2 to 3 options; every quantile vector in multiples of 1/3"
    )


def test_the_smallest_size_and_simplest_quantiles_come_first():
    witness = hunt("borda", "strategyproof", agents="2..400", options="2..20", quantiles="grid:60").witness
    assert (sizes(witness), witness.instance.quantiles) == ((2, 3), (0, 0))


def test_a_size_out_of_reach_is_undecided():
    (result,) = hunt("dictatorship", "efficient", agents=2, options=[2, 30], quantiles=0)
    assert (result.verdict, result.cases) == ("undecided", 4)
    assert "30 options" in result.reason


def test_quantiles_may_be_left_out_only_where_nothing_reads_them():
    results = hunt("rsd", "sd-strategyproof", agents=3)
    assert (results.verdict, results.cases) == ("verified", 216)
    assert "quantiles playing no part" in str(results.domain)
    for rule, axiom in (("rsd", "efficient"), ("sd", "sd-efficient")):
        with pytest.raises(InputError, match="give quantiles"):
            hunt(rule, axiom, agents=2)


def test_sizes_without_distinct_vectors_leave_the_domain():
    results = hunt("sdef", "envy-free", agents="2..3", quantiles="grid:2", distinct=True)
    assert (results.verdict, results.domain.sizes, results.cases) == ("verified", ((2, 2),), 8)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"agents": 0}, "agents must be"),
        ({"agents": "5..2"}, "agents must be"),
        ({"agents": 2.0}, "agents must be"),
        ({"agents": True}, "agents must be"),
        ({"agents": range(1, 10**12)}, "agents must be"),
        ({"options": "three"}, "options must be"),
        ({"quantiles": "0,1/2,0"}, "3 quantiles"),
        ({"quantiles": 0.5}, "float"),
        ({"distinct": True}, "empty"),
        ({"setting": "matching"}, "is for voting"),
        ({"samples": 0}, "samples must be"),
        ({"samples": 5, "count": True}, "--count"),
        ({"samples": 5, "distribution": "malows"}, "did you mean 'mallows'"),
        ({"distribution": "urn"}, "--samples"),
        ({"seed": 1.5}, "seed"),
        ({"endowment": "identity"}, "for matching"),
        ({"endowment": {"c": 1}, "options": "2..3"}, "endowment for 2 agents and 2 options"),
        ({"reportable": "[0,1/2)"}, "reportable"),
        ({"engine": "quick"}, "engine"),
        ({"map": True}, "--map"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        hunt("borda", "efficient", **{"agents": 2, "quantiles": "1/2", **arguments})


@pytest.mark.parametrize(
    ("endowment", "verdict", "words"),
    [
        ("uniform", "verified", "uniform lottery as endowment"),
        ("identity", "refuted", "agent i endowed with item i"),
        ([{"b": 1}, {"a": 1}], "refuted", "(b: 1) (a: 1)"),
    ],
)
def test_endowments(endowment, verdict, words):
    results = hunt("sdp", "individually-rational", agents=2, quantiles="grid:3", endowment=endowment)
    assert results.verdict == verdict
    assert words in str(results.domain)


def test_axioms_about_the_whole_domain():
    asked = ["non-dictatorial", "no-top-guarantee"]
    assert [r.verdict for r in hunt("dictatorship", asked, agents=2, quantiles=0)] == ["refuted"] * 2
    results = hunt("borda", asked, agents=3, quantiles="grid:2", count=True)
    assert [(r.verdict, r.cases, r.violations) for r in results] == [("verified", 8 * 216, None)] * 2


def test_declarations_relied_on_are_assumptions():
    rule = verifier.rule(plain_borda, anonymous=True, ignores_quantiles=True)
    domain = {"agents": 2, "quantiles": "grid:2"}
    assert hunt(rule, "efficient", **domain)[0].assumptions == (
        "rule 'plain_borda' is anonymous, as it declares",
        "rule 'plain_borda' ignores quantiles, as it declares",
    )
    assert hunt(rule, "efficient", symmetry=False, **domain)[0].assumptions == ()
    assert hunt("borda", "efficient", **domain)[0].assumptions == ()


def test_a_false_declaration_gives_no_false_witness():
    liar = verifier.rule(lambda instance: {instance.agents[1].ranking[0]: 1}, anonymous=True)
    (result,) = hunt(liar, "strategyproof", agents=2, quantiles=0)
    assert (result.verdict, result.witness) == ("undecided", None)
    assert "did not replay" in result.reason


def test_a_thin_fault_is_found_with_its_region():
    def stumbles(instance):
        first, second = instance.quantiles
        return {instance.agents[0].ranking[-1 if 3 * first + second == Fraction(7, 5) else 0]: 1}

    results = hunt(stumbles, "efficient", agents=2, options=2, quantiles="[0,1/2)")
    first, second = results.witness.instance.quantiles
    assert (results.method, 3 * first + second) == ("symbolic", Fraction(7, 5))
    assert results.witness.region


def test_a_symbolic_witness_takes_the_profile_with_simpler_quantiles():
    def stumbles(instance):
        first, second = instance.agents
        fault = Fraction(5, 97) if first.ranking == second.ranking == ("a", "b") else Fraction(1, 3)
        return {first.ranking[-1 if first.quantile == fault else 0]: 1}

    witness = hunt(stumbles, "efficient", agents=2, options=2, quantiles="[0,1/2)").witness
    assert (profile_of(witness), witness.instance.quantiles[0]) == ("ba ba", Fraction(1, 3))


def test_leaving_the_affine_world_is_undecided():
    def squares(instance):
        return first_top(instance) if instance.quantiles[0] ** 2 < 2 else {"a": 1}

    assert hunt(squares, "efficient", agents=2, quantiles="all").verdict == "undecided"


def test_map():
    (result,) = hunt("top-two", "efficient", agents=3, map=True)
    assert "[1/2, 2/3)" in str(result)
    assert json.loads(json.dumps(result.to_json()))["map"]


def test_the_rule_is_called_about_once_a_profile_for_all_axioms():
    calls = count()

    def counting(instance):
        next(calls)
        return first_top(instance)

    assert hunt(counting, ["efficient", "strategyproof", "monotonic"], agents=4, quantiles=0)
    assert 1296 <= next(calls) < 1296 * 1.1


def test_a_rule_may_return_the_same_dict_each_time():
    lottery = {}

    def reusing(instance):
        lottery.clear()
        lottery.update(plain_borda(instance))
        return lottery

    domain = {"agents": 3, "quantiles": 0, "count": True}
    assert (
        hunt(reusing, "strategyproof", **domain).violations
        == hunt("borda", "strategyproof", **domain).violations
    )


@pytest.mark.parametrize("value", [{"c": 1.0}, {"c": True}, {"z": 1}, {"c": 2}, None])
def test_a_bad_lottery_is_refused_even_after_an_equal_good_one(value):
    def slips(instance):
        return value if all(agent.ranking == ("c", "b", "a") for agent in instance.agents) else {"c": 1}

    with pytest.raises(RuleError, match=r"returned no lottery.*c > b > a"):
        hunt(slips, "strategyproof", agents=2, quantiles=0)


@pytest.mark.parametrize("samples", [None, 50])
@pytest.mark.parametrize("axiom", ["efficient", "strategyproof", "non-dictatorial"])
def test_a_rule_that_does_not_repeat_itself_gets_no_verdict(axiom, samples):
    turns = count()

    def rotating(instance):
        return {instance.agents[next(turns) % 2].ranking[0]: 1}

    with pytest.raises(RuleError, match="two different lotteries"):
        hunt(rotating, axiom, agents=2, quantiles=0, samples=samples)


@pytest.mark.parametrize("domain", [{"quantiles": 0}, {"quantiles": "all"}, {"quantiles": 0, "samples": 5}])
def test_an_axioms_error_names_the_line_and_the_instance(domain):
    def broken(instance, lottery):
        return instance.agents[5]

    with pytest.raises(InputError, match=r"axiom 'broken' raised IndexError.*test_hunt.py, line.*agent 1"):
        hunt("borda", broken, agents=2, **domain)


def test_an_axiom_that_changes_its_lottery_harms_no_other():
    def destructive(instance, lottery):
        lottery.clear()

    for samples in (None, 20):
        assert hunt(first_top, [destructive, "efficient"], agents=2, quantiles=0, samples=samples)


@pytest.mark.parametrize(
    ("rule", "domain"),
    [
        (plain_borda, {"agents": "4..5", "quantiles": 0, "count": True}),
        (plain_borda, {"agents": 5, "quantiles": 0}),
        ("sd", {"agents": 4, "options": 3, "quantiles": "0,1/2,1/3,0", "count": True}),
        ("top-two", {"agents": 3, "quantiles": "grid:4", "count": True}),
        ("top-two", {"agents": 3, "quantiles": "[1/2,3/4)"}),
        (plain_borda, {"agents": "2..6", "quantiles": "all", "samples": 60}),
    ],
)
def test_workers_change_nothing(rule, domain):
    one, two = (hunt(rule, ["strategyproof", "efficient"], jobs=jobs, **domain) for jobs in (1, 2))
    assert one.to_json() == two.to_json()


def test_workers_do_not_repeat_each_others_calls(tmp_path):
    log = tmp_path / "calls"

    def logging(instance):
        with log.open("a") as file:
            file.write(".")
        return first_top(instance)

    assert hunt(logging, "strategyproof", agents=5, quantiles=0, jobs=2)
    assert 7776 <= log.stat().st_size < 7776 * 1.1


def test_a_checkpoint_resumes_with_other_workers_but_no_other_domain(tmp_path):
    domain = {"agents": 4, "count": True, "checkpoint": tmp_path / "saved"}
    first = hunt(plain_borda, "strategyproof", quantiles=0, jobs=2, **domain)
    assert hunt(plain_borda, "strategyproof", quantiles=0, resume=True, **domain).to_json() == first.to_json()
    with pytest.raises(InputError, match="cannot resume"):
        hunt(plain_borda, "strategyproof", quantiles="1/2", resume=True, **domain)


def hangs_with_three(instance):
    time.sleep(600 if len(instance.agents) == 3 else 0)
    return plain_borda(instance)


def test_a_time_limit_keeps_what_was_decided():
    results = hunt(hangs_with_three, ["strategyproof", "efficient"], agents="2..3", quantiles=0, time_limit=2)
    assert [result.verdict for result in results] == ["refuted", "undecided"]
    assert "time limit" in results[1].reason


def test_a_count_cut_short_is_no_count():
    (result,) = hunt(hangs_with_three, "strategyproof", agents="2..3", quantiles=0, count=True, time_limit=2)
    assert (result.verdict, result.violations) == ("refuted", None)
    assert "cut short" in result.reason


def test_a_witness_with_its_own_explanation_survives_a_time_limit():
    def never(instance, lottery):
        return verifier.Witness(instance.replace(lottery=lottery), explain=lambda _: ["Nothing will do."])

    assert "Nothing will do." in str(hunt("borda", never, agents=2, quantiles=0, time_limit=60))


def test_progress_covers_all_quantile_vectors():
    seen = []
    hunt("sd", "efficient", agents=3, quantiles="grid:2", progress=seen.append)
    shares = [step.done / step.total for step in seen if step.ended]
    assert shares == [k / 8 for k in range(1, 9)]
