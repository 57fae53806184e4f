"""Small results and claims for the tests of the framework."""

from verifier import Domain, Result, claim

MY_CLAIMS = '''\
import verifier


@verifier.claim("uniform-is-efficient", reference="Note 1")
def uniform_is_efficient(effort):
    """The uniform lottery is efficient at 2/3."""
    yield verifier.hunt("uniform", "efficient", agents=effort.pick(2, "2..3", "2..4"), quantiles="2/3")
    yield verifier.hunt("uniform", "efficient", agents=5, quantiles="2/3", samples=effort.pick(5, 9, 9))
    yield verifier.control("h = 1/2", verifier.hunt("uniform", "efficient", agents=2, quantiles="1/2"))


@verifier.claim("borda-is-strategyproof", expected="refuted", cost=5)
def borda_is_strategyproof(effort):
    """Borda's rule is strategyproof."""
    yield verifier.hunt("borda", "strategyproof", agents=3, quantiles="grid:3", samples=200, seed=effort.seed)
'''


def result(verdict="verified", method="exhaustive", cases=10, axiom="efficient", **domain):
    return Result(axiom, verdict, method, Domain(**{"scope": "all profiles", **domain}), cases)


def claim_of(*items, id="sample", **declarations):
    return claim(id, **{"statement": "A statement.", **declarations})(lambda effort: items)


def my_claims(folder, text=MY_CLAIMS):
    path = folder / "my_claims.py"
    path.write_text(text)
    return path
