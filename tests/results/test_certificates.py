import re
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import verifier
from tests import strategies
from verifier import requirements_certificate, testing
from verifier.axioms import AXIOMS
from verifier.model.encoding import instance_to_json, outcome_to_json
from verifier.recheck import Rejected, check_certificate
from verifier.recheck.witness import ENVY_AXIOMS, FIELDS, LOTTERY_AXIOMS, WITNESSED
from verifier.results.certificates import certificate_for, write_certificates


@st.composite
def instances(draw):
    """With ties, counts, spare or scarce seats, and short lists."""
    if draw(st.integers(0, 2)):
        unranked, capacity = draw(st.sampled_from(["last", "unacceptable"])), draw(st.integers(1, 2))
        bare = draw(
            testing.instances(
                "matching", "1..4", "1..3", "grid:6", ties=True, max_capacity=capacity, unranked=unranked
            )
        )
    else:
        bare = draw(strategies.instances("voting", counts=True))
    return bare.replace(lottery=draw(testing.lotteries(bare)), endowment=draw(testing.lotteries(bare)))


def applicable(names, instance):
    return [name for name in names if AXIOMS[name].setting in (None, instance.setting)]


def forgeries(instance, axiom):
    """Witnesses of the right shape, about each agent."""
    names = [agent.name for agent in instance.agents]
    choices = dict.fromkeys(("agent", "envied", "twin"), names)
    choices |= {"winner": instance.options, "better_lottery": [outcome_to_json(instance.endowment, instance)]}
    fields = FIELDS[axiom].split()
    for values in product(*map(choices.get, fields)):
        witness = {"instance": instance_to_json(instance), **dict(zip(fields, values, strict=True))}
        yield {
            "format": 2,
            "kind": "witness",
            "statement": {"axiom": axiom, "rule": None},
            "witness": witness,
        }


@settings(max_examples=120, deadline=None, derandomize=True)
@given(instances())
def test_the_checker_accepts_a_witness_exactly_when_the_axiom_fails(instance):
    for axiom in applicable((*LOTTERY_AXIOMS, *ENVY_AXIOMS), instance):
        (result,) = verifier.check(instance, axiom)
        certificate = certificate_for(result)
        assert (certificate is not None) == (result.verdict == "refuted" or axiom == "efficient")
        for forged in forgeries(instance, axiom) if result.verdict == "verified" else ():
            with pytest.raises(Rejected) as fault:
                check_certificate(forged)
            assert not re.search("no meaning|malformed|missing or unknown", str(fault.value))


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
    slots = [item for item, seats in instance.capacities.items() for _ in range(seats)]
    slots += ["unassigned"] * max(len(instance.agents) - len(slots), instance.unranked == "unacceptable")
    if instance.setting == "voting":
        return {instance.options[turn % len(instance.options)]: 1}
    return [{slots[(turn + k) % len(slots)]: 1} for k in range(len(instance.agents))]


@settings(max_examples=60, deadline=None, derandomize=True)
@given(instances())
def test_each_witness_against_a_rule_is_accepted(instance):
    for axiom in applicable((name for name in WITNESSED if AXIOMS[name].scope == "rule"), instance):
        (result,) = verifier.check(instance, axiom, arbitrary, reportable="1/2")
        assert (certificate_for(result) is not None) == (result.verdict == "refuted")


def test_only_the_axioms_about_all_profiles_lack_a_witness():
    assert set(AXIOMS) - set(WITNESSED) == {"non-dictatorial", "no-top-guarantee"}
    (result,) = verifier.hunt("dictatorship", "non-dictatorial", agents=2, options=2, quantiles=0)
    assert (result.verdict, certificate_for(result)) == ("refuted", None)


def test_a_certificate_has_format_2_only_if_the_first_checker_could_not_read_it(tmp_path):
    def certified(axiom, quantiles=0, **fields):
        instance = verifier.Instance.of(
            "ab ab", quantiles, "matching", lottery=[{"a": 1}, {"b": 1}], **fields
        )
        return certificate_for(verifier.check(instance.assuming("it rains"), axiom)[0])

    assert [certified(axiom)["format"] for axiom in ("efficient", "envy-free", "equal-treatment")] == [
        1,
        1,
        2,
    ]
    assert certified("sd-envy-free", None)["format"] == certified("envy-free", capacities=2)["format"] == 2
    crowded = certified("efficient", capacities={"b": 2})
    assert (crowded["format"], crowded["proofs"]) == (2, {"2": {"crowded": ["a"]}})
    write_certificates(tmp_path, {"old": crowded})
    write_certificates(tmp_path, {"new": crowded})
    assert [path.name for path in (tmp_path / "certificates").iterdir()] == ["new.json"]
