"""The axioms on listed profiles, written for z3 with none of the engine's code.

Efficiency is by utilities and prices, where the engine lists supports.
"""

from itertools import permutations, product

import z3


def can_be_met(axioms, setting, profiles):
    """A profile is a tuple of rankings, and a ranking gives each option's level: 0 is best."""
    n, m = len(profiles[0]), len(profiles[0][0])
    rows = 1 if setting == "voting" else n
    solver = z3.SolverFor("QF_LRA")
    solver.set(timeout=60_000)
    lotteries = {}
    for profile in profiles:
        lottery = [[z3.FreshReal() for _ in range(m)] for _ in range(rows)]
        solver.add(*_on_one(axioms, profile, lottery, setting))
        for agents, names in product(_orders(n, "anonymous" in axioms), _orders(m, "neutral" in axioms)):
            image = tuple(tuple(profile[i][o] for o in names) for i in agents)
            moved = [[lottery[i % rows][o] for o in names] for i in agents[:rows]]
            known = lotteries.setdefault(image, moved)
            if known is not moved:
                solver.add(
                    *(x == y for a, b in zip(known, moved, strict=True) for x, y in zip(a, b, strict=True))
                )
    for profile, other, i in product(profiles, lotteries, range(n)):
        if profile != other and profile[:i] + profile[i + 1 :] == other[:i] + other[i + 1 :]:
            leads = _leads(profile[i], lotteries[profile][i % rows], lotteries[other][i % rows])
            truth_dominates = z3.And([lead >= 0 for lead in leads])
            if "sd-strategyproof" in axioms:
                solver.add(truth_dominates)
            if "weak-sd-strategyproof" in axioms:
                solver.add(z3.Or(truth_dominates, *(lead > 0 for lead in leads)))
    return {"sat": True, "unsat": False}[str(solver.check())]


def _orders(size, free):
    return list(permutations(range(size))) if free else [tuple(range(size))]


def _leads(levels, own, other):
    return [z3.Sum([own[o] - other[o] for o, x in enumerate(levels) if x <= level]) for level in set(levels)]


def _on_one(axioms, profile, lottery, setting):
    n, m, rows = len(profile), len(profile[0]), len(lottery)
    yield from (p >= 0 for row in lottery for p in row)
    yield from (z3.Sum(row) <= 1 if rows > m else z3.Sum(row) == 1 for row in lottery)
    yield from (z3.Sum(column) <= 1 for column in zip(*lottery, strict=True))
    for i, j in permutations(range(rows), 2):
        if "sd-envy-free" in axioms:
            yield from (lead >= 0 for lead in _leads(profile[i], lottery[i], lottery[j]))
        if "equal-treatment" in axioms and profile[i] == profile[j]:
            yield from (x == y for x, y in zip(lottery[i], lottery[j], strict=True))
    for a in range(m) if "condorcet-consistent" in axioms else ():
        if all(
            sum(r[a] < r[b] for r in profile) > sum(r[b] < r[a] for r in profile) for b in range(m) if b != a
        ):
            yield lottery[0][a] == 1
    if "sd-efficient" in axioms:
        yield from _maximises_some_utilities(profile, lottery, setting)
    if "ex-post-efficient" in axioms:
        seats = [*range(m), *[m] * (rows - m)]
        levels = {s: [(*profile[i], m)[s[i % rows]] for i in range(n)] for s in permutations(seats, rows)}
        weights = {
            s: z3.FreshReal()
            for s, own in levels.items()
            if not any(other != own and all(map(int.__le__, other, own)) for other in levels.values())
        }
        yield from (weight >= 0 for weight in weights.values())
        yield z3.Sum(list(weights.values())) == 1
        for row, o in product(range(rows), range(m)):
            yield lottery[row][o] == z3.Sum([w for s, w in weights.items() if s[row] == o])


def _maximises_some_utilities(profile, lottery, setting):
    m = len(profile[0])
    steps = [{level: z3.FreshReal() for level in set(levels)} for levels in profile]
    yield from (step >= 1 for own in steps for step in own.values())
    utility = [
        [z3.Sum([step for level, step in own.items() if x <= level]) for x in levels]
        for levels, own in zip(profile, steps, strict=True)
    ]
    if setting == "voting":
        utility = [[z3.Sum(column) for column in zip(*utility, strict=True)]]
    prices = [z3.FreshReal() if setting == "matching" else z3.RealVal(0) for _ in range(m)]
    for price, column in zip(prices, zip(*lottery, strict=True), strict=True):
        yield z3.And(price >= 0, z3.Or(price == 0, z3.Sum(column) == 1))
    for row, values in zip(lottery, utility, strict=True):
        best = z3.FreshReal()
        if len(lottery) > m:
            yield z3.And(best >= 0, z3.Or(best == 0, z3.Sum(row) == 1))
        for p, value, price in zip(row, values, prices, strict=True):
            yield z3.And(value - price <= best, z3.Or(p == 0, value - price == best))
