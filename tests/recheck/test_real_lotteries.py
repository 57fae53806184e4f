import json
from copy import deepcopy
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from pathlib import Path
from random import Random

import pytest

from verifier import RULES, InputError, Instance, hunt, recheck, synthesize, write_folder
from verifier.formats.lottery_table import LotteryTable
from verifier.recheck import Rejected, check_certificate
from verifier.recheck.lottery_impossibility import LotteryProof

FIXTURES = Path(__file__).parents[1] / "fixtures" / "format-2"
BOTH = ["ex-post-efficient", "sd-strategyproof"]
QUESTIONS = {
    "ties": (["sd-efficient", "weak-sd-strategyproof", "sd-envy-free"], {"agents": 3, "rankings": "weak"}),
    "envy": ([*BOTH, "sd-envy-free"], {"agents": 3}),
    "equals": (["sd-efficient", "sd-strategyproof", "equal-treatment"], {"agents": 4}),
    "condorcet": (["sd-strategyproof", "condorcet-consistent"], {"agents": 3}),
    "gibbard": ([*BOTH, "anonymous"], {"agents": 2, "unlike": "random-dictatorship"}),
    "table": (["sd-efficient", *BOTH, "equal-treatment"], {"agents": 3}),
}


@cache
def answer(name):
    axioms, question = QUESTIONS[name]
    return synthesize(axioms, **question)


def certificate(name):
    return deepcopy(answer(name).certificate)


def accepts(data):
    try:
        return bool(check_certificate(data))
    except Rejected:
        return False


@pytest.mark.parametrize("name", ["ties", "envy", "equals", "condorcet", "gibbard"])
def test_a_proof_needs_each_axiom_each_weight_and_its_end(name):
    whole = certificate(name)
    assert accepts(whole) and not accepts(whole | {"steps": whole["steps"][:-1]})
    for axiom in whole["statement"]["axioms"]:
        fewer = [other for other in whole["statement"]["axioms"] if other != axiom]
        assert not accepts(whole | {"statement": whole["statement"] | {"axioms": fewer}})
    for step in [step for step in whole["steps"] if step[0] == "sum"][:8]:
        for k, weight in enumerate(step[3]):
            step[3][k] = -weight
            # That an entry is 0 may enter a sum needlessly.
            zero = k < len(step[2]) and whole["steps"][step[2][k]][0] == "ex-post-efficient"
            assert weight == 0 or zero or not accepts(whole)
            step[3][k] = weight


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("ties", {"rankings": "strict"}),
        ("envy", {"agents": 4}),
        ("envy", {"setting": "voting"}),
        ("envy", {"quantiles": "1/2"}),
        ("gibbard", {"unlike": None}),
        ("gibbard", {"rankings": "weak"}),
        ("table", {"rankings": "weak"}),
        ("table", {"axioms": ["sd-efficient", *BOTH, "sd-envy-free"]}),
    ],
)
def test_another_statement_is_rejected(name, change):
    data = certificate(name)
    data["statement"] |= change
    assert not accepts(data)


def test_each_lottery_of_the_rival_matters():
    data = certificate("gibbard")
    choices = data["rival"]["choices"]
    for k, choice in enumerate(choices):
        choices[k] = (choice + 1) % len(data["rival"]["lotteries"])
        assert not accepts(data)
        choices[k] = choice


def steps_of_any_kind(proof, p, random):
    agents, columns, ranks = range(proof.n), proof.outcomes, range(5)
    cells = list(product(range(proof.height + 1), columns))
    yield from (["row", p, row] for row in range(proof.height + 1))
    yield from ([name, p, o] for name in ("column", "condorcet-consistent") for o in columns)
    yield from (["equal-treatment", p, *rest] for rest in product(agents, agents, columns))
    yield from (["sd-envy-free", p, *rest] for rest in product(agents, agents, ranks))
    for name in ("sd-strategyproof", "weak-sd-strategyproof"):
        yield from ([name, p, *rest] for rest in product(agents, proof.rankings, ranks))
    for (i, a), (j, b) in combinations(cells, 2):
        yield ["sd-efficient", p, [[i, a, -1], [j, b, 1]]]
        by = random.choice([1, -1])
        yield ["sd-efficient", p, [[i, a, -by], [i, b, by], [j, b, -by], [j, a, by]]]


@pytest.mark.parametrize(
    ("rule", "agents", "options", "axioms"),
    [
        ("probabilistic-serial", 3, 3, ["sd-efficient", "sd-envy-free", "weak-sd-strategyproof", "neutral"]),
        ("rsd", 3, 2, ["sd-efficient", "sd-strategyproof", "equal-treatment", "anonymous", "neutral"]),
        ("rsd", 2, 3, ["sd-efficient", "sd-strategyproof", "anonymous"]),
        ("maximal-lottery", 3, 3, ["sd-efficient", "condorcet-consistent", "anonymous", "neutral"]),
    ],
)
def test_whatever_premise_is_accepted_is_true_of_a_rule_with_the_axioms(rule, agents, options, axioms):
    names, setting, random = list("abc"[:options]), RULES[rule].setting, Random(0)
    statement = {"setting": setting, "agents": agents, "options": names, "axioms": axioms}
    empty = {"profiles": [], "unknowns": [], "conditions": [], "rival": None}
    empty["statement"] = statement | {"rankings": "strict", "unlike": None}
    everything = [list(profile) for profile in LotteryProof(empty).all_ballots(False)]
    proof, used = LotteryProof(empty | {"profiles": everything}), set()

    @cache
    def value(profile, row, option):
        outcome = RULES[rule](Instance.of([ranking.split(" > ") for ranking in profile], 0, setting))
        rows = [outcome] if setting == "voting" else outcome
        if row == len(rows):
            return 1 - sum(each[option] for each in rows) if option in names else 0
        return rows[row][option] if option in names else 1 - rows[row].mass(names)

    def holds(terms, relation, bound):
        excess = sum(c * value(*unknown) for unknown, c in terms) - bound
        return {">": excess > 0, ">=": excess >= 0, "==": excess == 0}[relation]

    for p in random.sample(range(len(everything)), min(25, len(everything))):
        for step in steps_of_any_kind(proof, p, random):
            try:
                cases = proof.follow(*step)
            except Rejected:
                continue
            used.add(step[0])
            assert any(holds(*case) for case in cases), step
    assert used >= set(axioms) - {"anonymous", "neutral"}


@pytest.mark.parametrize(
    "axiom", ["sd-strategyproof", "weak-sd-strategyproof", "sd-envy-free", "equal-treatment"]
)
def test_the_checker_and_the_sweep_agree_on_altered_tables(axiom):
    base, random, seen = (
        synthesize(["sd-envy-free", "sd-strategyproof"], agents=2, options=3),
        Random(0),
        set(),
    )
    for _ in range(25):
        data = deepcopy(base.certificate)
        data["statement"]["axioms"] = [axiom]
        first, second = random.sample("abc", 2)
        k = random.randrange(len(data["choices"]))
        rows = [{first: "1/2", second: "1/2"}, random.choice([{first: "1/2", second: "1/2"}, None])]
        rows = [rows[0], rows[1]] if rows[1] else [{first: "1"}, {second: "1"}]
        data["lotteries"].append(dict(zip("12", rows, strict=True)))
        data["choices"][k] = random.choice([data["choices"][k], *[len(data["lotteries"]) - 1] * 4])
        try:
            rule = LotteryTable.from_json(data).as_rule()
            expected = hunt(rule, axiom, agents=2, options=3, symmetry=False).verdict == "verified"
        except InputError:
            expected = False
        assert accepts(data) == expected
        seen.add(expected)
    assert seen == {True, False}


@pytest.mark.parametrize(
    ("axiom", "evidence"), [("sd-efficient", "utilities"), ("ex-post-efficient", "mixtures")]
)
def test_no_evidence_makes_the_uniform_lottery_efficient(axiom, evidence):
    data = certificate("table")
    data["statement"]["axioms"] = [axiom]
    data |= {"utilities": [], "mixtures": [], evidence: data[evidence]}
    assert accepts(data)
    data["lotteries"] = [dict.fromkeys("123", dict.fromkeys("abc", str(Fraction(1, 3))))]
    data["choices"] = [0] * len(data["choices"])
    assert not accepts(data)
    flat = {"utilities": [[0, 0]] * 3, "mixtures": [[list(m), "1/3"] for m in ("abc", "bca", "cab")]}
    assert not accepts(data | {evidence: [flat[evidence]] * len(data["choices"])})


def test_a_table_must_cover_every_orbit():
    data = certificate("table")
    assert not accepts(
        data | {key: data[key][1:] for key in ("profiles", "choices", "utilities", "mixtures")}
    )
    assert not accepts(data | {"symmetries": ["neutral"]})


@pytest.mark.parametrize(
    "change",
    [{"verdict": "exists"}, {"axioms": BOTH}, {"rankings": "weak"}, {"unlike": None}, {"unlike": "borda"}],
)
def test_a_result_is_held_to_its_certificate(change, tmp_path):
    write_folder(answer("gibbard"), tmp_path)
    assert recheck(tmp_path).ok
    path = tmp_path / "result.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    assert not recheck(tmp_path).ok


def test_stored_files_still_open():
    assert recheck(FIXTURES / "lottery-impossibility.json").ok and recheck(FIXTURES / "lottery-table.json").ok
    assert hunt(FIXTURES / "lottery-table.json", "sd-strategyproof", agents=3).verdict == "verified"
