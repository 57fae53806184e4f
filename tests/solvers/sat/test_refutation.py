from itertools import product

from hypothesis import given, settings
from hypothesis import strategies as st

from verifier.recheck.impossibility import Propagation
from verifier.solvers.sat.refutation import needed_groups, short_proof
from verifier.solvers.sat.solver import Sat

LITERALS = st.integers(1, 5).flatmap(lambda v: st.sampled_from([v, -v]))
FORMULAS = st.lists(st.lists(LITERALS, min_size=1, max_size=3), min_size=8, max_size=40)


def satisfiable(clauses):
    models = product(*([v, -v] for v in range(1, 6)))
    return any(all(set(clause) & set(model) for clause in clauses) for model in models)


@settings(max_examples=80, deadline=None, derandomize=True)
@given(FORMULAS)
def test_cores_and_proofs_agree_with_truth_tables(clauses):
    needed = needed_groups(clauses, [[k] for k in range(len(clauses))], tries=100)
    assert (needed is None) == satisfiable(clauses)
    if needed is None:
        return
    assert not satisfiable([clauses[k] for k in needed])
    assert all(satisfiable([clauses[k] for k in needed - {dropped}]) for dropped in needed)
    used, lemmas = short_proof(clauses)
    formula = Propagation()
    for k in used:
        formula.add(clauses[k])
    for lemma in lemmas:
        assert formula.implies(lemma)
        formula.add(lemma)
    assert lemmas[-1] == []


@settings(max_examples=150, deadline=None, derandomize=True)
@given(FORMULAS, st.lists(st.lists(LITERALS, max_size=2), max_size=6))
def test_propagation_accepts_only_consequences(clauses, lemmas):
    formula = Propagation()
    for clause in clauses[:12]:
        formula.add(clause)
    for lemma in lemmas:
        assert not (formula.implies(lemma) and satisfiable([*clauses[:12], *([-x] for x in lemma)]))


def test_an_empty_clause_is_a_contradiction():
    with Sat([[1], []]) as sat:
        assert sat.solve() is False
    assert short_proof([[1], []]) == ([1], [[]])
