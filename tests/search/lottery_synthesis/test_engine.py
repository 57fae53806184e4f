import json
import re
from pathlib import Path
from random import Random

import pytest

from tests.search.lottery_synthesis.z3_twin import can_be_met
from verifier import InputError, Instance, Lottery, Note, hunt, recheck, synthesize, synthesize_sizes
from verifier.cli.main import main
from verifier.search.lottery_synthesis import attempt, growth, premises

PUBLISHED = Path(__file__).parents[4] / "shared" / "data" / "published" / "sd-impossibility-47.json"
BOTH = ["ex-post-efficient", "sd-strategyproof"]
NESTEROV = [*BOTH, "sd-envy-free"]
KATTA = ["sd-efficient", "weak-sd-strategyproof", "sd-envy-free"]
THEOREM_2 = ["sd-efficient", "sd-strategyproof", "equal-treatment"]
BRANDL = ["anonymous", "neutral", "sd-efficient", "weak-sd-strategyproof"]


def levels(text):
    rank = {o: k for k, tier in enumerate(text.split(" > ")) for o in tier.split(" = ")}
    return tuple(rank[o] for o in sorted(rank))


def text(ranking):
    tiers = ([o for o, x in zip("abcd", ranking, strict=False) if x == k] for k in sorted(set(ranking)))
    return " > ".join(map(" = ".join, tiers))


def as_levels(profiles):
    return [tuple(map(levels, profile)) for profile in profiles]


@pytest.mark.parametrize(
    ("axioms", "question", "most"),
    [
        (NESTEROV, {"agents": 3}, 2),
        (KATTA, {"agents": 3, "rankings": "weak"}, 2),
        (THEOREM_2, {"agents": 4}, 10),
        (["sd-strategyproof", "condorcet-consistent"], {"agents": 3}, 4),
    ],
)
def test_an_impossibility_has_a_least_core_on_which_z3_agrees(axioms, question, most):
    answer = synthesize(axioms, **question)
    core = answer.core_profiles
    assert answer.verdict == "impossible" and len(core) <= most
    assert not can_be_met(axioms, answer.domain.setting, as_levels(core))
    assert synthesize(axioms, profiles=core).verdict == "impossible"
    for k in range(len(core)):
        fewer = synthesize(axioms, profiles=core[:k] + core[k + 1 :], **question)
        assert fewer.verdict == "undecided" and "says nothing of the others" in fewer.reason


@pytest.mark.skipif(not PUBLISHED.exists(), reason="the published profiles are not beside the project")
def test_the_47_published_profiles():
    answer = synthesize(BRANDL, profiles=PUBLISHED)
    assert (answer.verdict, answer.cases, answer.certificate["statement"]["rankings"]) == (
        "impossible",
        47,
        "weak",
    )
    listed = json.loads(PUBLISHED.read_text())["profiles"]
    for name, *rankings in answer.proof.profiles:
        assert rankings == listed[int(name[1:]) - 1]
    assert synthesize(BRANDL[:-1], profiles=PUBLISHED).verdict == "undecided"


def varied(core, random):
    """A core with one change: a ranking, a further agent, or a further option that all rank last."""
    profiles, m = [list(profile) for profile in as_levels(core)], len(levels(core[0][0]))
    any_ranking = levels(text([random.randrange(m) for _ in range(m)]))
    match random.choice(["ranking", "agent", "option", "nothing"]):
        case "ranking":
            agent = random.randrange(len(core[0]))
            old = random.choice(profiles)[agent]
            profiles = [
                [any_ranking if (i, r) == (agent, old) else r for i, r in enumerate(p)] for p in profiles
            ]
        case "agent":
            profiles = [[*profile, any_ranking] for profile in profiles]
        case "option":
            profiles = [[(*ranking, max(ranking) + 1) for ranking in profile] for profile in profiles]
    return sorted(set(map(tuple, profiles)))


@pytest.mark.parametrize(
    ("axioms", "rankings"),
    [(NESTEROV, "strict"), (KATTA, "weak"), (["sd-strategyproof", "condorcet-consistent"], "strict")],
)
def test_questions_near_a_core_agree_with_z3(axioms, rankings):
    random, seen, found = Random(1), set(), synthesize(axioms, agents=3, rankings=rankings)
    swaps = [("sd-efficient", "ex-post-efficient"), ("sd-strategyproof", "weak-sd-strategyproof")]
    swaps = dict([*swaps, *map(reversed, swaps), ("sd-envy-free", "equal-treatment")])
    for _ in range(16):
        profiles, setting = varied(found.core_profiles, random), found.domain.setting
        asked = [swaps.get(name, name) if random.random() < 0.25 else name for name in axioms]
        asked += random.choice([[], [], ["anonymous"], ["neutral"]])
        answer = synthesize(asked, setting=setting, profiles=[list(map(text, p)) for p in profiles])
        assert can_be_met(asked, setting, profiles) == (answer.verdict != "impossible"), (asked, profiles)
        assert answer.verdict == "impossible" or "can be met" in answer.reason
        seen.add(answer.verdict)
    assert seen == {"impossible", "undecided"}


@pytest.mark.parametrize(
    ("axioms", "question"),
    [
        (THEOREM_2, {"agents": 3}),
        (KATTA, {"agents": 3}),
        (KATTA[::2], {"agents": 3, "rankings": "weak"}),
        (NESTEROV, {"agents": 3, "options": 2}),
        (THEOREM_2, {"agents": 2, "options": 3}),
        (["sd-efficient", "sd-strategyproof"], {"agents": 2, "rankings": "weak"}),
        (["condorcet-consistent", "anonymous", "neutral"], {"agents": 6}),
        (["sd-efficient"], {"agents": 1, "options": 1}),
    ],
)
def test_a_table_is_saved_rechecked_and_used_as_a_rule(axioms, question, tmp_path):
    answer = synthesize(axioms, out=tmp_path, **question)
    assert answer.verdict == "exists" and recheck(tmp_path).ok
    others = [axiom for axiom in axioms if axiom not in ("anonymous", "neutral")]
    assert hunt(tmp_path / "rule.json", others, **question).verdict == "verified"


def test_a_rule_with_less_symmetry_is_found_when_there_is_no_other():
    answer = synthesize(BOTH, agents=2, unlike="random-dictatorship")
    assert answer.verdict == "exists" and "anonymous" not in answer.certificate["symmetries"]


@pytest.mark.parametrize("rankings", ["strict", "weak"])
def test_the_smallest_lies_stand_for_all(rankings, monkeypatch):
    monkeypatch.setattr(premises, "_FEW_PROFILES", 0)
    assert synthesize(BOTH, agents=2, rankings=rankings).verdict == "exists"


@pytest.mark.parametrize(
    ("axioms", "agents", "rule", "verdict"),
    [
        ([*BOTH, "anonymous"], 2, "random-dictatorship", "impossible"),
        ([*BOTH, "anonymous"], 3, "random-dictatorship", "impossible"),
        ([*BOTH, "equal-treatment"], 3, "rsd", "impossible"),
        ([*BOTH, "neutral"], 2, "random-dictatorship", "exists"),
        ([*BOTH, "anonymous"], 2, "dictatorship", "exists"),
    ],
)
def test_characterisations(axioms, agents, rule, verdict):
    answer = synthesize(axioms, agents=agents, unlike=rule)
    assert answer.verdict == verdict
    assert ("it is the only one" in str(answer)) == (verdict == "impossible")


def test_the_rival_gives_the_setting_unless_one_is_named():
    assert synthesize_sizes(BOTH, agents=2, unlike="rsd").domain.setting == "matching"
    assert synthesize([*BOTH, "anonymous"], agents=2, setting="voting", unlike="rsd").verdict == "impossible"


def test_a_rival_that_differs_at_one_profile_is_not_the_only_rule():
    def almost(instance):
        tops = [agent.ranking[0] for agent in instance.agents]
        odd = [agent.ranking for agent in instance.agents] == [("c", "b", "a"), ("b", "c", "a")]
        return Lottery({"c": 1}) if odd else Lottery.even(sorted(set(tops)))

    assert synthesize([*BOTH, "anonymous"], agents=2, unlike=almost).verdict == "exists"


def test_a_rival_is_not_called_the_only_rule_where_there_is_none_or_profiles_are_left_out():
    assert "Not even rsd is." in str(synthesize(NESTEROV, agents=3, unlike="rsd"))
    assert synthesize(BOTH, profiles=[["a > b", "a > b"]], unlike="dictatorship").verdict == "undecided"


def test_a_list_of_all_profiles_is_the_whole_domain():
    listed = [["a > b", "a > b"], ["a > b", "b > a"]]
    assert synthesize([*BOTH, "neutral"], profiles=listed).verdict == "exists"
    assert synthesize([*BOTH, "anonymous"], profiles=listed).verdict == "undecided"


def test_no_contradiction_on_a_part_is_undecided(monkeypatch):
    monkeypatch.setattr(growth, "MAX_MULTISETS", 20)
    answer = synthesize(BOTH, agents=3, jobs=1)
    assert answer.verdict == "undecided" and "4 of the 6 rankings" in answer.reason
    assert answer.as_result("exists").verdict == "undecided" and answer.certificate is None


def test_too_many_unknowns_are_undecided(monkeypatch):
    monkeypatch.setattr(attempt, "MAX_UNKNOWNS", 20)
    assert "past the limits" in synthesize(BOTH, agents=3, jobs=1).reason


def test_a_wrong_table_does_not_pass_the_sweep(monkeypatch):
    monkeypatch.delitem(premises._SAYERS, "sd-envy-free")
    assert "sd-envy-free is refuted" in synthesize(NESTEROV, agents=3, jobs=1).reason


def test_the_time_limit(tmp_path):
    answer = synthesize(BRANDL, agents=4, options=4, rankings="weak", time_limit=1, out=tmp_path)
    assert answer.verdict == "undecided" and "time limit" in answer.reason and not list(tmp_path.iterdir())


def test_the_proof_cites_only_earlier_steps_and_keeps_names_as_text():
    core = synthesize(KATTA, agents=3, rankings="weak").core_profiles
    names = {"a": "<b>&", "b": "50%", "c": "x_y"}
    tiers = [[[[names[o] for o in t.split(" = ")] for t in r.split(" > ")] for r in p] for p in core]
    answer = synthesize(KATTA, profiles={"options": list(names.values()), "profiles": tiers})
    for number, step in enumerate(answer.proof.steps, 1):
        own, *cited = map(int, re.findall(r"\((\d+)\)", step))
        assert own == number > max(cited, default=0)
    assert "Contradiction" in answer.proof.steps[-1]
    assert (
        "<b>&" not in answer._repr_html_() and r"50\%" in answer.to_latex() and "U+" not in answer.to_latex()
    )


def test_a_range_of_sizes():
    assert [a.verdict for a in synthesize_sizes(NESTEROV, agents="2..3").answers] == ["exists", "impossible"]


def test_quantiles_that_nothing_reads_are_noted():
    with pytest.warns(Note, match="ignored"):
        assert synthesize(NESTEROV, agents=3, quantiles="1/2").domain.quantiles is None


@pytest.mark.parametrize(
    ("axioms", "question", "message"),
    [
        (BOTH, {}, "number of agents"),
        (BOTH, {"agents": 13}, "too large"),
        (BOTH, {"agents": 2, "options": 6}, "too large"),
        (NESTEROV, {"agents": 6, "options": 2}, "too large"),
        (THEOREM_2, {"agents": 4, "unlike": "rsd"}, "331,776 profiles"),
        (["efficient", "sd-strategyproof"], {"agents": 2, "quantiles": 0}, "together with 'efficient'"),
        (["efficient"], {"agents": 2}, "pass --quantiles"),
        (["pc-efficient"], {"agents": 2}, "cannot synthesize"),
        (["sd-envy-free"], {"agents": 2, "setting": "voting"}, "matching"),
        (BOTH, {"agents": 2, "setting": "voting", "unlike": "probabilistic-serial"}, "is for matching"),
        (BOTH, {"agents": 2, "options": 2, "unlike": "q-plurality"}, "reads quantiles"),
        (NESTEROV, {"agents": 2, "rankings": "weak", "unlike": "rsd"}, "needs strict"),
        ([*BOTH, "anonymous"], {"agents": 2, "quantiles": "0,1/2"}, "alike"),
        (BOTH, {"agents": 2, "endowment": "uniform"}, "endowment"),
        (BOTH, {"agents": 2, "rankings": "wek"}, "did you mean 'weak'"),
        (BOTH, {"profiles": []}, "list of profiles"),
        (BOTH, {"profiles": ["a > b"]}, "profile 1"),
        (BOTH, {"profiles": [["a > b"], ["a > b", "b > a"]]}, "profile 2.*has 2 rankings"),
        (BOTH, {"profiles": [["a > b > c", "a > b"]]}, "ranking 2.*'c' is missing"),
        (BOTH, {"profiles": [["a > b", "a > b > z"]]}, "unknown option 'z'"),
        (BOTH, {"profiles": [["a > b", 7]]}, "ranking 2"),
        (BOTH, {"profiles": {"profile": []}}, "did you mean 'profiles'"),
        (BOTH, {"profiles": [["a = b"]], "rankings": "strict"}, "have ties"),
        (BOTH, {"profiles": [Instance.of("ab ba", 0)], "agents": 3}, "have 2 agents"),
    ],
)
def test_refusals(axioms, question, message):
    with pytest.raises(InputError, match=message):
        synthesize(axioms, **question)


def test_the_command_replaces_an_earlier_answer(tmp_path, capsys):
    for agents, name in ((2, "rule.json"), (3, "certificate.json")):
        assert (
            main(["synthesize", "--agents", str(agents), "--axiom", *NESTEROV, "--out", str(tmp_path)]) == 0
        )
        assert {path.name for path in tmp_path.glob("*.json")} == {name, "result.json"}
        assert main(["recheck", str(tmp_path)]) == 0
    assert "does not envy" in (tmp_path / "index.html").read_text()


@pytest.mark.parametrize(("agents", "rule"), [(2, "random-dictatorship"), (1, "rsd")])
def test_with_one_option_there_is_no_other_rule(agents, rule):
    answer = synthesize(["sd-strategyproof"], agents=agents, options=1, unlike=rule)
    assert answer.verdict == "impossible" and "only one rule" in str(answer)
