"""The slow, obvious twin of synthesis: z3 chooses real probabilities, with no classes and no orbits."""

from fractions import Fraction
from itertools import combinations, permutations, product

import z3

from verifier import RULES, Agent, Instance, improvement, ranks
from verifier.axioms.dictatorship import dictated_ranks, dictatorships
from verifier.model import option_names
from verifier.model.domains import read_domain


def rule_exists(
    axioms, setting, vector, options, reportable=(), endowment=None, rankings="strict", unlike=None
):
    n, names = len(vector), option_names(options)
    rows = 1 if setting == "voting" else n
    words = [tuple(map(frozenset, ranking)) for ranking in read_domain(rankings).over(names)]

    def worst(word):
        return len(word) + (rows > options)

    solver, lotteries = z3.Solver(), {}

    def lottery(quantiles, profile):
        if (quantiles, profile) not in lotteries:
            x = lotteries[quantiles, profile] = [{o: z3.FreshReal() for o in names} for _ in range(rows)]
            for row in x:
                total = z3.Sum(*row.values(), 0)
                solver.add(*(p >= 0 for p in row.values()), total <= 1 if rows > options else total == 1)
            solver.add(*(z3.Sum(*(row[o] for row in x), 0) <= 1 for o in names))
        return lotteries[quantiles, profile]

    def rank(row, word, h):
        needed = z3.RealVal(str(Fraction(1 - h)))
        return z3.Sum(
            1,
            *(
                z3.If(z3.Sum(*(row[o] for t in word[:k] for o in t), 0) < needed, 1, 0)
                for k in range(1, worst(word))
            ),
            z3.IntVal(0),
        )

    def changed(values, i, value):
        return (*values[:i], value, *values[i + 1 :])

    given, instances = {}, {}
    for p in product(words, repeat=n):
        x = lottery(vector, p)
        instance = instances[p] = Instance(
            [Agent(str(i + 1), vector[i], map(sorted, p[i])) for i in range(n)],
            names,
            setting,
            endowment=endowment,
        )
        own = given[p] = [rank(x[i % rows], p[i], vector[i]) for i in range(n)]
        for other in product(*(range(1, worst(word) + 1) for word in p)) if "efficient" in axioms else ():
            if improvement(instance, other, "simplex") is not None:
                solver.add(z3.Or([own[i] != other[i] for i in range(n)]))
        for axiom, owed in (
            ("proportional", instance.uniform()),
            ("individually-rational", instance.endowment),
        ):
            if axiom in axioms:
                solver.add(
                    *(mine <= least for mine, least in zip(own, ranks(owed, instance.agents), strict=True))
                )
        for i in range(n):
            if {"strategyproof", "quantile-strategyproof"} & set(axioms):
                for h, lie in product({vector[i], *reportable}, words):
                    reached = lottery(changed(vector, i, h), changed(p, i, lie))
                    solver.add(own[i] <= rank(reached[i % rows], p[i], vector[i]))
            if "envy-free" in axioms:
                solver.add(*(own[i] <= rank(row, p[i], vector[i]) for row in x))
        for i, j in combinations(range(n), 2) if "anonymous" in axioms else ():
            if vector[i] == vector[j]:
                y = lottery(vector, changed(changed(p, i, p[j]), j, p[i]))
                source = changed(changed(tuple(range(n)), i, j), j, i)
                solver.add(*(y[r][o] == x[source[r] % rows][o] for r in range(rows) for o in names))
        for i, j in combinations(range(n), 2) if "equal-treatment" in axioms else ():
            if (vector[i], p[i]) == (vector[j], p[j]):
                solver.add(*(x[i][o] == x[j][o] for o in names))
        for winner in names if "condorcet-consistent" in axioms else ():
            if all(instance.margin(winner, o) > 0 for o in names if o != winner):
                solver.add(x[0][winner] == 1)
        for word in permutations(names) if "neutral" in axioms else ():
            name = dict(zip(names, word, strict=True))
            y = lottery(
                vector, tuple(tuple(frozenset(map(name.get, tier)) for tier in ranking) for ranking in p)
            )
            solver.add(*(y[r][name[o]] == x[r][o] for r in range(rows) for o in names))
    for i in range(n) if "no-top-guarantee" in axioms else ():
        solver.add(z3.Or([own[i] > 1 for own in given.values()]))
    for order in dictatorships(instance) if "non-dictatorial" in axioms else ():
        pairs = (
            pair for p in given for pair in zip(given[p], dictated_ranks(instances[p], order), strict=True)
        )
        solver.add(z3.Or([mine != dictated for mine, dictated in pairs]))
    if unlike is not None:
        theirs = {p: ranks(RULES[unlike](instance), instance.agents) for p, instance in instances.items()}
        solver.add(
            z3.Or([mine != other for p in given for mine, other in zip(given[p], theirs[p], strict=True)])
        )
    answer = solver.check()
    assert answer != z3.unknown
    return answer == z3.sat
