"""No rule meets the axioms.

A variable says that, at one profile, one row of the rule's lottery gives a set of options at least 1 − h.
Any rule with the axioms would satisfy every clause, and the lemmas show that nothing does. Quantiles and
lotteries are forms in h1, …, hn, so a proof holds wherever the inequalities that it has assumed do.
A cover assigns such a proof to each part of the stated quantiles.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import permutations, product

from .definitions import KINDS, Json, at, integer, listed, mass, need, number, only, pick
from .definitions.questions import Cell, Form, Profile, Statement, Vector, faces, value_at

# The number of the reported quantile vector, and the rankings.
Report = tuple[int, Profile]
# A row, the number of a quantile, and a set of options as a sorted word.
Bit = tuple[int, int, str]
Trade = tuple[tuple[int, ...], dict[str, str]]
# The reasons for a clause, with the number of fields that single it out.
DETAILS = {"class": 0, "lottery": 1, "non-dictatorial": 1, "no-top-guarantee": 1}
DETAILS |= {"proportional": 2, "individually-rational": 2}
DETAILS |= {"efficient": 3, "envy-free": 3, "strategyproof": 3, "quantile-strategyproof": 3}


class Propagation:
    """Clauses, each watched by its first two literals, and the literals that they force."""

    def __init__(self) -> None:
        self.watching: dict[int, list[list[int]]] = defaultdict(list)
        self.true: set[int] = set()
        self.contradictory = False

    def add(self, literals: Iterable[int]) -> None:
        clause = [literal for literal in dict.fromkeys(literals) if -literal not in self.true]
        if len(clause) > 1:
            self.watching[clause[0]].append(clause)
            self.watching[clause[1]].append(clause)
        elif not clause or self.conflicts(clause):
            self.contradictory = True

    def implies(self, clause: Iterable[int]) -> bool:
        """Does denying every literal of the clause lead to a conflict?"""
        before: list[int] = []
        follows = self.contradictory or self.conflicts([-literal for literal in clause], before)
        self.true.difference_update(before)
        return follows

    def conflicts(self, forced: list[int], made_true: list[int] | None = None) -> bool:
        true = self.true
        for literal in forced:
            if -literal in true:
                return True
            if literal in true:
                continue
            true.add(literal)
            if made_true is not None:
                made_true.append(literal)
            for clause in self.watching.pop(-literal, ()):
                if clause[0] == -literal:
                    clause[0], clause[1] = clause[1], clause[0]
                if clause[0] not in true:
                    for k in range(2, len(clause)):
                        if -clause[k] not in true:
                            clause[1], clause[k] = clause[k], clause[1]
                            if k > 64:  # Do not pass the same false literals again and again.
                                clause[2:] = clause[k:] + clause[2:k]
                            break
                    else:
                        forced.append(clause[0])
                self.watching[clause[1]].append(clause)
        return False


class Proof:
    def __init__(self, statement: Statement, data: Json, true_vectors: Iterable[Vector] = ()) -> None:
        only(data, "quantiles vectors classes profiles variables lotteries clauses lemmas")
        self.rules, self.data = statement, data
        self.assumed: dict[tuple[Form, bool], str] = {}  # form ≥ 0, or > 0 if strict; and where it is needed
        self.one = self.form(1)
        self.outcomes = statement.deterministic()
        with at("quantiles"):
            self.quantiles = [self.form(h) for h in listed(data["quantiles"])]
            need(len(set(self.quantiles)) == len(self.quantiles), "a quantile is listed twice")
        with at("vectors"):
            self.vectors = [[pick(range(len(self.quantiles)), k) for k in v] for v in listed(data["vectors"])]
            need(set(map(len, self.vectors)) == {statement.n}, "there must be one quantile an agent")
            need(statement.reportable or len(self.vectors) == 1, "there must be one quantile vector")
        true = {tuple(self.form(str(h)) for h in vector) for vector in true_vectors}
        self.truthful = [not statement.reportable or self.forms(v) in true for v in range(len(self.vectors))]
        self.symmetric = bool({"anonymous", "neutral"} & set(statement.axioms))
        self.trades = [self.allowed_trades(v) for v in range(len(self.vectors))]
        self.numbers: dict[tuple[Report, Bit], int] = {}
        self.leaders: dict[Report, tuple[Report, list[Trade]]] = {}
        with at("profiles"):
            self.reports = [self.report(*entry) for entry in listed(data["profiles"])]
        with at("variables"):
            self.meanings = [(pick(self.reports, p), self.bit(*bit)) for p, *bit in listed(data["variables"])]
        self.variables = [self.variable(*meaning) for meaning in self.meanings]
        self.excluded: set[str] = set()  # arguments that are checked already
        self.classes = self.read_classes() if "classes" in data else None
        self.lotteries = [self.read_lottery(*entry) for entry in enumerate(listed(data["lotteries"]))]
        self.met: set[tuple[int, int, int, str]] = set()
        self.check_refutation(data)
        self.failing = cache(self._failing)

    def check_refutation(self, data: Json) -> None:
        formula = Propagation()
        for k, clause in enumerate(listed(data["clauses"])):
            self.place = f"clauses[{k}]"
            with at(self.place):
                self.check_clause(*listed(clause))
                formula.add(self.literals(clause[1]))
        for k, lemma in enumerate(listed(data["lemmas"])):
            with at(f"lemmas[{k}]"):
                need(formula.implies(self.literals(lemma)), "does not follow by unit propagation")
                formula.add(self.literals(lemma))
        need([] in data["lemmas"], "lemmas: the proof does not reach the empty clause")

    def form(self, data: Json) -> Form:
        terms = data if type(data) is list else [data] + [0] * self.rules.n
        need(len(terms) == self.rules.n + 1, "a form has a constant and one coefficient an agent")
        return tuple(map(number, terms))

    def forms(self, v: int) -> tuple[Form, ...]:
        return tuple(self.quantiles[k] for k in self.vectors[v])

    def assume(self, terms: Iterable[tuple[Fraction | int, Form]], strict: bool = False) -> None:
        scaled = [[factor * a for a in form] for factor, form in terms]
        form = tuple(sum(column, Fraction(0)) for column in zip(*scaled, strict=True))
        self.assumed.setdefault((form, strict), self.place)

    def fault_on(self, corners: Sequence[Vector]) -> str | None:
        """Why the proof does not hold throughout the cell with these corners, if it does not."""
        for i, form in enumerate(() if self.rules.reportable else self.forms(0)):
            if any(value_at(form, corner) != corner[i] for corner in corners):
                return f"it is about another quantile for agent {i + 1}"
        broken, tight = zip(*map(self.failing, corners), strict=True)
        # Inside the cell, a form that is nowhere negative is 0 only if it is 0 at every corner.
        places = set.union(*broken) | set.intersection(*tight)
        return f"{min(places)[1]} does not follow at these quantiles" if places else None

    def _failing(self, corner: Vector) -> tuple[set[tuple[int, str]], set[tuple[int, str]]]:
        """The places of the assumed forms that are negative here, and of the strict ones that are 0."""
        values = [
            (value_at(form, corner), strict, (k, place))
            for k, ((form, strict), place) in enumerate(self.assumed.items())
        ]
        return {p for x, _, p in values if x < 0}, {p for x, strict, p in values if strict and x == 0}

    def report(self, v: Json, *words: Json) -> Report:
        need(len(words) == self.rules.n and set(words) <= set(self.rules.words), "one ranking an agent")
        return self.vectors.index(pick(self.vectors, v)), words

    def bit(self, row: Json, k: Json, options: Json) -> Bit:
        need(list(options) == sorted(set(options) & set(self.rules.options)), "no sorted set of options")
        return pick(range(self.rules.rows), row), pick(range(len(self.quantiles)), k), "".join(options)

    def allowed_trades(self, v: int) -> list[Trade]:
        rules, agents, options = self.rules, tuple(range(self.rules.n)), self.rules.options
        # A voting lottery has no row for an agent, so `in_order` stands for all trades of places.
        sources = permutations(agents) if "anonymous" in rules.axioms and not rules.voting else [agents]
        names = permutations(options) if "neutral" in rules.axioms else [options]
        trades = [(source, dict(zip(options, name, strict=True))) for source, name in product(sources, names)]
        return [t for t in trades if rules.allows(self.vectors[v], *t)] if self.truthful[v] else trades[:1]

    def in_order(self, v: int, words: list[str]) -> Profile:
        """In anonymous voting, the rankings sorted among the agents of each quantile."""
        if self.rules.voting and "anonymous" in self.rules.axioms and self.truthful[v]:
            return tuple(word for _, word in sorted(zip(self.vectors[v], words, strict=True)))
        return tuple(words)

    def leader(self, report: Report) -> tuple[Report, list[Trade]]:
        """A name for the profiles that anonymity and neutrality tie to this one, and the trades to it."""
        if report not in self.leaders:
            (v, words), images = report, defaultdict(list)
            for source, name in self.trades[v]:
                image = ["".join(map(name.__getitem__, words[j])) for j in source]
                images[self.in_order(v, image)].append((source, name))
            self.leaders[report] = (v, min(images)), images[min(images)]
        return self.leaders[report]

    def copies(self, report: Report, bit: Bit) -> list[Bit]:
        """The bits of the leader's lottery that must have exactly the mass of this one."""
        row, k, options = bit
        return [
            (self.rules.row(source.index(row)), k, "".join(sorted(map(name.__getitem__, options))))
            for source, name in self.leader(report)[1]
        ]

    def variable(self, report: Report, bit: Bit) -> int:
        """Bits that anonymity and neutrality force to agree are one variable."""
        key = (self.leader(report)[0], min(self.copies(report, bit))) if self.symmetric else (report, bit)
        return self.numbers.setdefault(key, len(self.numbers) + 1)

    def literals(self, data: Json) -> list[int]:
        need(set(map(type, listed(data))) <= {int}, "a literal must be a whole number")
        return [pick(self.variables, abs(x) - 1) * (1 if x > 0 else -1) for x in data]

    def gets(
        self, report: Report, i: int, rank: int, of: Report | None = None, row: int | None = None
    ) -> int:
        """Agent i has this rank or better; or would have, in another profile's lottery or another row."""
        options = "".join(sorted(report[1][i][: integer(rank, 1, self.rules.depth)]))
        bit = self.rules.row(i) if row is None else row, self.vectors[report[0]][i], options
        return self.variable(of or report, bit)

    def check_clause(self, axiom: Json, literals: Json, profile: Json, *details: Json) -> None:
        report = pick(self.reports, profile)
        need(axiom in DETAILS, f"{axiom!r} has no clauses")
        need(len(details) == DETAILS[axiom], f"a clause of {axiom} has {DETAILS[axiom]} further fields")
        if axiom in ("class", "lottery"):
            signed = [(pick(self.meanings, abs(x) - 1), x < 0) for x in listed(literals)]
            need(all(where == report for (where, _), _ in signed), "a variable belongs to another profile")
            pattern = [(bit, on) for (_, bit), on in signed]
            if axiom == "lottery":
                self.exclude(pattern, details[0], report)
            else:
                need(self.classes is not None, "there is no list of classes")
                fits = (all(kind[bit] == on for bit, on in pattern) for kind in self.classes or ())
                need(not any(fits), "a listed class breaks the clause")
            return
        need(axiom in self.rules.axioms, f"{axiom!r} is not among the statement's axioms")
        need(self.truthful[report[0]], "the axioms are not demanded at these quantiles")
        need(set(self.derive(axiom, report, *details)) <= set(self.literals(literals)), f"is not {axiom}'s")

    def derive(self, axiom: str, report: Report, who: Json, *details: Json) -> Iterator[int]:
        """The literals of which the axiom demands at least one."""
        rules, (v, words) = self.rules, report
        if axiom == "non-dictatorial":
            need(tuple(who) in rules.dictators(), "no such dictatorship")
            for profile in rules.profiles():
                for i, rank in enumerate(rules.dictated(profile, who)):
                    yield from [self.gets((v, profile), i, rank - 1)] if rank > 1 else []
                    yield from [-self.gets((v, profile), i, rank)] if rank <= rules.depth else []
            return
        i = pick(range(rules.n), who)
        if axiom == "no-top-guarantee":
            yield from (-self.gets((v, profile), i, 1) for profile in rules.profiles() if rules.depth)
            return
        if axiom == "efficient":
            # Unless someone does better than in this lottery, agent i must do as well.
            ranks, lottery = details
            self.check_meets(report, listed(ranks), lottery)
            yield from (self.gets(report, j, rank - 1) for j, rank in enumerate(ranks) if rank > 1)
            yield self.gets(report, i, ranks[i])
            return
        rank, *other = details
        yield self.gets(report, i, rank)
        if axiom in ("proportional", "individually-rational"):
            owed = (rules.uniform() if axiom == "proportional" else rules.endowment)[rules.row(i)]
            self.assume([(mass(owed, words[i][:rank]) - 1, self.one), (1, self.forms(v)[i])])
        elif axiom == "envy-free":
            yield -self.gets(report, i, rank, row=pick(range(rules.rows), *other))
        else:
            w, told = lie = pick(self.reports, *other)
            alone = all(
                (words[j], self.vectors[v][j]) == (told[j], self.vectors[w][j])
                for j in range(rules.n)
                if j != i
            )
            need(alone, "another agent's report changes too")
            need(
                v == w or self.forms(w)[i] in [self.form(str(h)) for h in rules.reportable], "not reportable"
            )
            yield -self.gets(report, i, rank, of=lie)

    def read_lottery(self, k: int, data: Json) -> list[dict[str, Form]]:
        """One list a row. Mass that is left over can be handed out at will, which harms nobody's rank."""
        self.place = f"lotteries[{k}]"
        with at(self.place):
            options = self.rules.options
            rows = [dict(zip(options, map(self.form, listed(row)), strict=True)) for row in listed(data)]
            need(len(rows) == self.rules.rows, "wrong number of rows")
        for entries in (*(list(row.values()) for row in rows), *([row[o] for row in rows] for o in options)):
            self.assume([(1, self.one), *((-1, entry) for entry in entries)])
            for entry in entries:
                self.assume([(1, entry)])
        return rows

    def check_meets(self, report: Report, ranks: list[Json], lottery: Json) -> None:
        """The listed lottery gives each agent her rank or a better one."""
        rules, rows = self.rules, pick(self.lotteries, lottery)
        for i, (word, k, rank) in enumerate(zip(report[1], self.vectors[report[0]], ranks, strict=True)):
            fact = lottery, rules.row(i), k, word[: integer(rank, 1, rules.depth + 1)]
            if rank <= rules.depth and fact not in self.met:
                self.met.add(fact)
                entries = ((1, rows[rules.row(i)][option]) for option in word[:rank])
                self.assume([(-1, self.one), (1, self.quantiles[k]), *entries])

    def exclude(self, pattern: list[tuple[Bit, bool]], weights: Json, report: Report | None = None) -> None:
        """Farkas: the weighted masses would add up to more than any deterministic outcome's."""
        copied = [self.copies(report, bit) if report and self.symmetric else [bit] for bit, _ in pattern]
        if (argument := repr((pattern, weights, copied))) in self.excluded:
            return
        self.excluded.add(argument)
        worth: dict[tuple[int, str], Fraction] = defaultdict(Fraction)
        terms: list[tuple[Fraction, Form]] = []
        for (bit, on), given, copies in zip(pattern, listed(weights), copied, strict=True):
            need(number(given) > 0, "a weight must be positive")
            weight = number(given) if on else -number(given)
            terms += [(weight, self.one), (-weight, self.quantiles[bit[1]])]
            for row, _, options in copies:
                for option in options:
                    worth[row, option] += weight / len(copies)
        most = max(
            sum((worth[entry] for entry in enumerate(outcome)), Fraction(0)) for outcome in self.outcomes
        )
        self.assume([*terms, (-most, self.one)], strict=all(on for _, on in pattern))

    def read_classes(self) -> list[dict[Bit, bool]]:
        """Each pattern of bits is a listed lottery's or is excluded, so the list of classes is complete."""
        with at("classes"):
            data = self.data["classes"]
            only(data, "bits lotteries exclusions")
            need(self.rules.voting and not any(any(h[1:]) for h in self.quantiles), "need fixed quantiles")
            bits = [self.bit(*bit) for bit in listed(data["bits"])]
            rows = [self.rules.lottery(lottery)[0] for lottery in listed(data["lotteries"])]
        classes = [{bit: mass(row, bit[2]) >= 1 - self.quantiles[bit[1]][0] for bit in bits} for row in rows]
        ending: dict[int, list[list[int]]] = defaultdict(list)
        for k, exclusion in enumerate(listed(data["exclusions"])):
            self.place = f"classes: exclusions[{k}]"
            with at(self.place):
                signs, weights = exclusion
                self.exclude([(pick(bits, abs(x) - 1), x > 0) for x in listed(signs)], weights)
                ending[max(map(abs, signs))].append(signs)
        known = {tuple(kind[bit] for bit in bits) for kind in classes}
        pending: list[tuple[bool, ...]] = [()]
        while pending:
            begun = pending.pop()
            if not any(all(begun[abs(x) - 1] == (x > 0) for x in signs) for signs in ending[len(begun)]):
                if len(begun) < len(bits):
                    pending += [(*begun, False), (*begun, True)]
                else:
                    digits = "".join("01"[on] for on in begun)
                    need(begun in known, f"classes: pattern {digits} is not listed or excluded")
        return classes


def stated_cells(statement: Json) -> list[Cell]:
    with at("statement"):
        need({type(statement["common"]), type(statement["distinct"])} == {bool}, "true or false is needed")
        cells = faces(statement["quantiles"], statement["agents"], statement["common"])
        cells = [cell for cell in cells if not (statement["distinct"] and cell.has_equal_quantiles())]
        need(cells, "the set of quantiles is empty")
        return cells


def check_impossibility(certificate: Json) -> str:
    statement = certificate["statement"]
    rules = Statement(statement)
    cells, scope = stated_cells(statement), statement["scope"]
    need(scope in (["together"] if rules.reportable else ["every", "some"]), "statement: wrong scope")
    points = [corner for cell in cells for corner in cell.corners]
    proofs = []
    for k, data in enumerate(listed(certificate["proofs"])):
        with at(f"proofs[{k}]"):
            proofs.append(Proof(rules, data, points if scope == "together" else ()))
    where = statement["quantiles"] + (", the same for all agents" if statement["common"] else "")
    where += ", no two equal" if statement["distinct"] else ""
    if scope == "together":
        need(len(points) == len(cells), "statement: reportable quantiles need a finite set of true ones")
        need(len(proofs) == 1 and "cover" not in certificate, "there must be one proof, and no cover")
        with at("proofs[0]"):
            need(not any(any(h[1:]) for h in proofs[0].quantiles), "the quantiles must be numbers")
            fault = proofs[0].fault_on(points[:1])
            need(fault is None, str(fault))
        return f"No {rules.describe()} at all quantile vectors of {where} together."
    need(len(listed(certificate["cover"])) == len(cells), "cover: there must be one entry a face")
    covered = 0
    for k, (face, tree) in enumerate(zip(cells, certificate["cover"], strict=True)):
        with at(f"cover[{k}]"):
            for cell, leaf in _leaves(face, tree):
                if not (statement["distinct"] and cell.has_equal_quantiles()):
                    covered += _check_leaf(cell, leaf, proofs, rules, scope)
    need(covered, "cover: no cell has a proof")
    if scope == "some":
        return f"No {rules.describe()} in the cells of {where} that have a proof: {covered} of them."
    return f"No {rules.describe()}, at any quantile vector of {where}."


def decided_cells(certificate: Json) -> dict[frozenset[Vector], str]:
    """For an accepted certificate, each cell's corners, and "impossible" if it has a proof, else "exists"."""
    cells, distinct = stated_cells(certificate["statement"]), certificate["statement"]["distinct"]
    trees = certificate.get("cover", [{}] * len(cells))
    return {
        frozenset(cell.corners): "exists" if leaf is None else "impossible"
        for face, tree in zip(cells, trees, strict=True)
        for cell, leaf in _leaves(face, tree)
        if not (distinct and cell.has_equal_quantiles())
    }


def _leaves(cell: Cell, tree: Json) -> Iterator[tuple[Cell, Json]]:
    if tree is None or "plane" not in tree:
        yield cell, tree
        return
    only(tree, "plane parts")
    parts = cell.split([number(a) for a in listed(tree["plane"])])
    need(parts, f"the plane {tree['plane']} misses its cell")
    for part, branch in zip(parts or (), listed(tree["parts"]), strict=True):
        yield from _leaves(part, branch)


def _check_leaf(cell: Cell, leaf: Json, proofs: list[Proof], rules: Statement, scope: str) -> bool:
    with at("the cell with corners " + " ".join(f"({', '.join(map(str, c))})" for c in cell.corners)):
        if leaf is None:
            need(scope == "some", "it has no proof")
            return False
        only(leaf, "proof agents")
        # Renumbering the agents turns a rule into a rule with the same axioms, unless they own things.
        order, agents = [integer(i, 0, rules.n - 1) for i in listed(leaf["agents"])], list(range(rules.n))
        need(sorted(order) == agents, "the agents are not each listed once")
        need(order == agents or len(rules.endowment) < 2, "agents with endowments cannot be renumbered")
        fault = pick(proofs, leaf["proof"]).fault_on([tuple(c[i] for i in order) for c in cell.corners])
        need(fault is None, f"proofs[{leaf['proof']}]: {fault}")
        return True


KINDS["impossibility"] = check_impossibility, "cover proofs"
