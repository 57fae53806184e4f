from itertools import product
from random import Random

import pytest

from verifier.recheck.impossibility import Propagation
from verifier.solvers.sat.refutation import short_proof


def has_model(clauses, variables):
    models = product(*((v, -v) for v in range(1, variables + 1)))
    return any(all(set(model).intersection(clause) for clause in clauses) for model in models)


def accepts(clauses, lemmas):
    formula = Propagation()
    for clause in clauses:
        formula.add(clause)
    for lemma in lemmas:
        if not formula.implies(lemma):
            return False
        formula.add(lemma)
    return True


@pytest.mark.parametrize("seed", range(8))
def test_lemmas_are_accepted_only_if_true_and_trimmed_proofs_check(seed):
    chance = Random(seed)

    def clause(sizes):
        # With repeats and opposite literals.
        return [chance.choice((1, -1)) * chance.randint(1, 7) for _ in range(chance.choice(sizes))]

    for _ in range(25):
        clauses = [clause((2, 3, 3, 3, 4)) for _ in range(chance.randint(20, 60))]
        lemma = clause((0, 1, 2))
        assert not (accepts(clauses, [lemma]) and has_model([*clauses, *([-x] for x in lemma)], 7))
        if not has_model(clauses, 7):
            used, lemmas = short_proof(clauses)
            assert lemmas[-1] == [] and accepts([clauses[k] for k in used], lemmas)


@pytest.mark.parametrize("spared", [None, 1, 150, 300])
def test_a_long_clause_conflicts_only_when_all_of_it_is_false(spared):
    clauses = [list(range(1, 301)), *([-v] for v in range(1, 301) if v != spared)]
    assert accepts(clauses, [[]]) == (spared is None)
    if spared is None:
        assert short_proof(clauses) == (list(range(301)), [[]])
