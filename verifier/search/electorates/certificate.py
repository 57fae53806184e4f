"""A table and its lemmas, in the form that `recheck/every_electorate.py` reads."""

from collections.abc import Sequence

from verifier.execution import Json
from verifier.results.result import Domain
from verifier.search.electorates.table import Table, Weights
from verifier.solvers.integers.branching import Farkas, Proof
from verifier.solvers.integers.conditions import Fact
from verifier.solvers.integers.forms import Form
from verifier.solvers.integers.trees import Branch, Tree


def certificate(axiom: str, rule: str, domain: Domain, proofs: Sequence[Json]) -> Json:
    """`proofs` has one entry for each number of options."""
    statement = {
        "axiom": axiom,
        "rule": rule,
        "agents": domain.sizes[0][0],
        "step": domain.step,
        "options": [options for _, options in domain.sizes],
        "quantiles": None if domain.quantiles is None else str(domain.quantiles),
        "most_quantiles": domain.most_quantiles,
    }
    return {"format": 2, "kind": "every-electorate", "statement": statement, "proofs": list(proofs)}


def proof(table: Table, lemmas: Sequence[Proof]) -> Json:
    forms: dict[Form, int] = {}
    lotteries: dict[Weights, int] = {}

    def form(terms: Form) -> int:
        return forms.setdefault(terms, len(forms))

    def tree(node: Tree[Weights]) -> Json:
        if not isinstance(node, Branch):
            return lotteries.setdefault(node, len(lotteries))
        terms, number = node.question
        kind = "reaches" if isinstance(node.question, Fact) else "modulo"
        return [form(terms), kind, number, *map(tree, node.subtrees)]

    def lemma(node: Proof) -> Json:
        if isinstance(node, Farkas):
            return [[weight, form(terms), low] for (terms, low), weight in node.weights]
        return {
            "split": [form(node.fact.terms), node.fact.low],
            "holds": lemma(node.holds),
            "fails": lemma(node.fails),
        }

    trees, written = list(map(tree, table.trees.values())), list(map(lemma, lemmas))
    weights = [list(map(form, lottery)) for lottery in lotteries]
    return {
        "slots": table.shape.slots,
        "forms": [dict(sorted(terms)) for terms in forms],
        "lotteries": weights,
        "trees": trees,
        "lemmas": written,
    }
