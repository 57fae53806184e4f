from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import verifier
from verifier import Agent, Instance, requirements_certificate
from verifier.axioms import AXIOMS
from verifier.model.encoding import instance_to_json, outcome_to_json
from verifier.recheck import Rejected, check_certificate
from verifier.recheck.witness import ENVY_AXIOMS, LOTTERY_AXIOMS, WITNESSED
from verifier.results.certificates import certificate_for


@st.composite
def instances(draw):
    """With ties, counts, and spare or scarce items. Each lottery mixes a few deterministic outcomes."""
    setting, options = draw(st.sampled_from(["matching", "voting"])), "abcd"[: draw(st.integers(1, 4))]
    agents = []
    for name in range(draw(st.integers(1, 4))):
        places = {option: draw(st.integers(0, 3)) for option in options}
        tiers = [[o for o in options if places[o] == k] for k in range(4)]
        count = draw(st.integers(1, 3)) if setting == "voting" else 1
        agents.append(Agent(str(name), Fraction(draw(st.integers(0, 5)), 6), tiers, count))
    rows = 1 if setting == "voting" else len(agents)

    def lottery():
        slots = [*options, *["unassigned"] * (rows - len(options))]
        outcomes = draw(st.lists(st.permutations(slots), min_size=1, max_size=3))
        mixed = [
            {o: Fraction(sum(x[r] == o for x in outcomes), len(outcomes)) for o in slots} for r in range(rows)
        ]
        return mixed[0] if setting == "voting" else mixed

    return Instance(agents, options, setting, lottery(), lottery())


@settings(max_examples=120, deadline=None, derandomize=True)
@given(instances())
def test_the_checker_accepts_a_witness_exactly_when_the_axiom_fails(instance):
    for axiom in (*LOTTERY_AXIOMS, *(ENVY_AXIOMS if instance.setting == "matching" else ())):
        (result,) = verifier.check(instance, axiom)
        certificate = certificate_for(result)
        assert (certificate is not None) == (result.verdict == "refuted" or axiom == "efficient")
        if result.verdict == "verified":
            forged = {
                "instance": instance_to_json(instance),
                "agent": instance.agents[0].name,
                "envied": instance.agents[-1].name,
                "better_lottery": outcome_to_json(instance.endowment, instance),
            }
            statement = {"axiom": axiom, "rule": None}
            with pytest.raises(Rejected):
                check_certificate({"format": 1, "kind": "witness", "statement": statement, "witness": forged})


@settings(max_examples=80, deadline=None, derandomize=True)
@given(instances(), st.data())
def test_requirements_are_certified_either_way(instance, data):
    ranks = [data.draw(st.integers(1, 5)) for _ in instance.agents]
    feasible = verifier.meeting(instance, ranks, "simplex") is not None
    assert check_certificate(requirements_certificate(instance, ranks)).startswith(
        "Some" if feasible else "No"
    )


def arbitrary(instance):
    """A rule with no virtue at all, for any instance."""
    key = "".join(f"{a.quantile}{a.tiers}" * a.count for a in instance.agents)
    turn = sum(k * ord(c) for k, c in enumerate(key)) // 7
    slots = [*instance.options, *["unassigned"] * (len(instance.agents) - len(instance.options))]
    if instance.setting == "voting":
        return {instance.options[turn % len(instance.options)]: 1}
    return [{slots[(turn + k) % len(slots)]: 1} for k in range(len(instance.agents))]


@settings(max_examples=60, deadline=None, derandomize=True)
@given(instances())
def test_each_witness_against_a_rule_is_accepted(instance):
    for axiom in (name for name in WITNESSED if AXIOMS[name].scope == "rule"):
        (result,) = verifier.check(instance, axiom, arbitrary, reportable="1/2")
        assert (certificate_for(result) is not None) == (result.verdict == "refuted")


def test_only_the_axioms_about_all_profiles_lack_a_witness():
    assert set(AXIOMS) - set(WITNESSED) == {"non-dictatorial", "no-top-guarantee"}
    (result,) = verifier.hunt("dictatorship", "non-dictatorial", agents=2, options=2, quantiles=0)
    assert (result.verdict, certificate_for(result)) == ("refuted", None)
