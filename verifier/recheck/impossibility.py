"""No rule meets the axioms: proofs, and a cover that assigns one to each part of the stated quantiles.

A variable says that, at one profile, one row of the rule's lottery gives a set of options at least 1 − h.
Any rule with the axioms would satisfy every clause, and the lemmas show that nothing does. Quantiles and
lotteries are forms in h1, …, hn, so a proof holds wherever the inequalities that it has assumed do.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import count, product

from .definitions import KINDS, Json, at, integer, listed, mass, need, number, only, pick
from .definitions.orbits import Symmetry, Trade, renamed_set
from .definitions.propagation import Propagation
from .definitions.questions import (
    Cell,
    Form,
    Profile,
    Statement,
    Vector,
    covered_cells,
    stated_cells,
    stated_quantiles,
    value_at,
)

# The number of the reported quantile vector, and the rankings.
Report = tuple[int, Profile]
# The reasons for a clause, with the number of fields that single it out.
DETAILS = {"class": 0, "condorcet-consistent": 0, "unlike": 0}
DETAILS |= {"lottery": 1, "non-dictatorial": 1, "no-top-guarantee": 1}
DETAILS |= {"proportional": 2, "individually-rational": 2}
DETAILS |= {"efficient": 3, "envy-free": 3, "strategyproof": 3, "quantile-strategyproof": 3}
# At a common quantile, let a voting rule for k·n agents hear each of n agents k times. If it has one of these
# axioms, so has the rule for n that results. docs/how-to/synthesis.md has the proof.
KEPT_BY_CLONING = (
    *("efficient", "strategyproof", "anonymous", "neutral"),
    *("proportional", "individually-rational", "condorcet-consistent"),
)


class Facts:
    """The variables of a proof. A bit is a row, a quantile and a set, which are numbered together."""

    def __init__(self, rules: Statement, data: Json, true_vectors: Iterable[Vector]) -> None:
        self.rules = rules
        with at("quantiles"):
            self.quantiles = [rules.form(h) for h in listed(data["quantiles"])]
            need(len(set(self.quantiles)) == len(self.quantiles), "a quantile is listed twice")
        with at("vectors"):
            self.vectors = [[pick(range(len(self.quantiles)), k) for k in v] for v in listed(data["vectors"])]
            need(set(map(len, self.vectors)) == {rules.n}, "there must be one quantile an agent")
            need(rules.reportable or len(self.vectors) == 1, "there must be one quantile vector")
        true = {tuple(rules.form(str(h)) for h in vector) for vector in true_vectors}
        self.truthful = [not rules.reportable or self.forms(v) in true for v in range(len(self.vectors))]
        self.symmetries = [
            Symmetry(rules, vector, rules.axioms if truthful else ())
            for vector, truthful in zip(self.vectors, self.truthful, strict=True)
        ]
        self.bits = list(product(range(rules.rows), range(len(self.quantiles)), range(2**rules.m)))
        self.unused = count(1, len(self.bits))  # where the next block of variables starts
        self.starts: dict[Report, int] = defaultdict(self.unused.__next__)
        self.block, self.merged, self.leaders = cache(self._block), cache(self._merged), cache(self._leaders)
        with at("profiles"):
            self.reports = [self.report(*entry) for entry in listed(data["profiles"])]
        with at("variables"):
            self.meanings = [
                (pick(self.reports, p), self.read_bit(*b)) for p, *b in listed(data["variables"])
            ]
        self.variables = [self.variable(*meaning) for meaning in self.meanings]

    def forms(self, v: int) -> tuple[Form, ...]:
        return tuple(self.quantiles[k] for k in self.vectors[v])

    def report(self, v: Json, *words: Json) -> Report:
        need(len(words) == self.rules.n and set(words) <= set(self.rules.words), "one ranking an agent")
        return self.vectors.index(pick(self.vectors, v)), tuple(map(self.rules.words.index, words))

    def bit(self, row: int, k: int, options: int) -> int:
        return (row * len(self.quantiles) + k) << self.rules.m | options

    def read_bit(self, row: Json, k: Json, options: Json) -> int:
        rows, quantiles = range(self.rules.rows), range(len(self.quantiles))
        return self.bit(pick(rows, row), pick(quantiles, k), self.rules.digits(options))

    def copies(self, bit: int, trades: Sequence[Trade]) -> list[int]:
        row, k, options = self.bits[bit]
        return [self.bit(rows[row], k, renamed_set(options, names)) for rows, names in trades]

    def _merged(self, trades: tuple[Trade, ...]) -> list[int]:
        return [min(self.copies(bit, trades)) for bit in range(len(self.bits))]

    def _block(self, report: Report) -> tuple[int, list[int]]:
        leader, trades = self.symmetries[report[0]].leader(report[1])
        return self.starts[report[0], leader], self.merged(trades)

    def _leaders(self, v: int) -> list[Report]:
        return [(v, profile) for profile in self.symmetries[v].leaders()]

    def variable(self, report: Report, bit: int) -> int:
        """Bits that the symmetries force to agree are one variable."""
        start, merged = self.block(report)
        return start + merged[bit]

    def literals(self, data: Json) -> list[int]:
        need(set(map(type, listed(data))) <= {int}, "a literal must be a whole number")
        return [pick(self.variables, abs(x) - 1) * (1 if x > 0 else -1) for x in data]

    def gets(
        self, report: Report, i: int, rank: int, of: Report | None = None, row: int | None = None
    ) -> int:
        """Agent i has this rank or better; or would have, in another profile's lottery or another row."""
        ladder = self.rules.ladders[report[1][i]]
        options = ladder[integer(rank, 1, len(ladder)) - 1]
        bit = self.bit(self.rules.row(i) if row is None else row, self.vectors[report[0]][i], options)
        return self.variable(of or report, bit)

    def other_ranks(self, report: Report, ranks: Iterable[int]) -> Iterator[int]:
        """Some agent's rank is better or worse than this."""
        for i, rank in enumerate(ranks):
            if rank > 1:
                yield self.gets(report, i, rank - 1)
            if rank <= len(self.rules.ladders[report[1][i]]):
                yield -self.gets(report, i, rank)


class Proof(Facts):
    def __init__(
        self, rules: Statement, data: Json, true_vectors: Iterable[Vector] = (), references: Json = None
    ) -> None:
        only(data, "quantiles vectors classes everywhere profiles variables lotteries clauses lemmas")
        super().__init__(rules, data, true_vectors)
        self.assumed: dict[tuple[Form, bool], str] = {}  # form ≥ 0, or > 0 if strict; and where it is needed
        self.one, self.references = rules.form(1), references
        self.excluded: set[str] = set()  # arguments that are checked already
        self.classes = self.read_classes(data["classes"]) if "classes" in data else None
        self.lotteries = [self.read_lottery(*entry) for entry in enumerate(listed(data["lotteries"]))]
        self.met: set[tuple[int, int]] = set()
        self.check_refutation(data)
        self.failing = cache(self._failing)

    def check_refutation(self, data: Json) -> None:
        formula = Propagation()
        if "everywhere" in data:
            self.place = "everywhere"
            with at(self.place):
                self.add_everywhere(formula, data["everywhere"])
        for k, clause in enumerate(listed(data["clauses"])):
            self.place = f"clauses[{k}]"
            with at(self.place):
                formula.add(self.checked_clause(*listed(clause)))
        for k, lemma in enumerate(listed(data["lemmas"])):
            with at(f"lemmas[{k}]"):
                need(formula.implies(self.literals(lemma)), "does not follow by unit propagation")
                formula.add(self.literals(lemma))
        need([] in data["lemmas"], "lemmas: the proof does not reach the empty clause")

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

    def checked_clause(self, axiom: Json, literals: Json, profile: Json, *details: Json) -> list[int]:
        report = pick(self.reports, profile)
        need(axiom in DETAILS, f"{axiom!r} has no clauses")
        need(len(details) == DETAILS[axiom], f"a clause of {axiom} has {DETAILS[axiom]} further fields")
        if axiom not in ("class", "lottery"):
            stated = self.rules.unlike is not None if axiom == "unlike" else axiom in self.rules.axioms
            need(stated, f"{axiom!r} is not among the statement's axioms")
            need(self.truthful[report[0]], "the axioms are not demanded at these quantiles")
        if axiom in ("class", "lottery", "condorcet-consistent"):
            signed = [(pick(self.meanings, abs(x) - 1), x < 0) for x in listed(literals)]
            need(all(where == report for (where, _), _ in signed), "a variable belongs to another profile")
            self.check_denied(axiom, report, [(bit, on) for (_, bit), on in signed], *details)
            return self.literals(literals)
        derived = list(self.derive(axiom, report, *details))
        need(literals is None or set(derived) <= set(self.literals(literals)), f"is not {axiom}'s")
        return derived if literals is None else self.literals(literals)

    def check_denied(
        self, axiom: str, report: Report, pattern: list[tuple[int, bool]], *weights: Json
    ) -> None:
        """The profile's lottery does not have these bits on and off."""
        if axiom == "lottery":
            self.exclude(pattern, weights[0], self.symmetries[report[0]].leader(report[1])[1])
        elif axiom == "class":
            need(self.classes is not None, "there is no list of classes")
            fits = (all(kind[bit] == on for bit, on in pattern) for kind in self.classes or ())
            need(not any(fits), "a listed class breaks the clause")
        else:
            winner, ((bit, on),) = self.rules.condorcet_winner(report[1]), pattern
            _, k, options = self.bits[bit]
            need(winner and bool(options & winner) != on, "a Condorcet winner does not settle this")
            self.assume([(1, self.one), (-1, self.quantiles[k])] if on else [(1, self.quantiles[k])], on)

    def derive(self, axiom: str, report: Report, who: Json = None, *details: Json) -> Iterator[int]:
        """The literals of which the axiom demands at least one."""
        rules, (v, profile) = self.rules, report
        if axiom == "unlike":
            yield from self.unlike()
            return
        if axiom == "non-dictatorial":
            need(tuple(who) in rules.dictators(), "no such dictatorship")
            for leader, order in product(self.leaders(v), self.symmetries[v].alike(who)):
                yield from self.other_ranks(leader, rules.dictated(leader[1], order))
            return
        i = pick(range(rules.n), who)
        if axiom == "no-top-guarantee":
            places = product(self.leaders(v), self.symmetries[v].alike([i]))
            yield from (-self.gets(leader, j, 1) for leader, (j,) in places if rules.ladders[leader[1][j]])
            return
        if axiom == "efficient":
            # Unless someone does better than in this lottery, agent i must do as well.
            ranks, lottery = details
            for j, (r, k, rank) in enumerate(zip(profile, self.vectors[v], listed(ranks), strict=True)):
                if integer(rank, 1, len(rules.ladders[r]) + 1) <= len(rules.ladders[r]):
                    self.check_meets(lottery, self.bit(rules.row(j), k, rules.ladders[r][rank - 1]))
            yield from (self.gets(report, j, rank - 1) for j, rank in enumerate(ranks) if rank > 1)
            yield self.gets(report, i, ranks[i])
            return
        rank, *other = details
        yield self.gets(report, i, rank)
        if axiom in ("proportional", "individually-rational"):
            owed = (rules.uniform() if axiom == "proportional" else rules.endowment)[rules.row(i)]
            options = rules.letters(rules.ladders[profile[i]][rank - 1])
            self.assume([(mass(owed, options) - 1, self.one), (1, self.forms(v)[i])])
        elif axiom == "envy-free":
            yield -self.gets(report, i, rank, row=pick(range(rules.rows), *other))
        else:
            w, told = lie = pick(self.reports, *other)
            others = (j for j in range(rules.n) if j != i)
            alone = all((profile[j], self.vectors[v][j]) == (told[j], self.vectors[w][j]) for j in others)
            need(alone, "another agent's report changes too")
            reportable = (rules.form(str(h)) for h in rules.reportable)
            need(v == w or self.forms(w)[i] in reportable, "not reportable")
            yield -self.gets(report, i, rank, of=lie)

    def unlike(self) -> Iterator[int]:
        """At some profile the ranks are not the recorded ones. A rule for several vectors may pick one."""
        need(not any(any(h[1:]) for h in self.quantiles), "the quantiles must be numbers")
        vectors = [tuple(h[0] for h in self.forms(v)) for v in range(len(self.vectors))]
        for vector in self.references if self.rules.reportable else vectors:
            v = vectors.index(vector)
            for profile, ranks in self.references[vector].items():
                yield from self.other_ranks((v, profile), ranks)

    def add_everywhere(self, formula: Propagation, data: Json) -> None:
        """Clauses at every profile at once, for proofs that need them all."""
        only(data, "bits exclusions meets")
        rules, bits = self.rules, [self.read_bit(*bit) for bit in listed(data["bits"])]
        need(not rules.reportable, "this is for one quantile vector")
        own = [
            [[self.bit(rules.row(i), k, options) for options in ladder] for ladder in rules.ladders]
            for i, k in enumerate(self.vectors[0])
        ]
        if "strategyproof" in rules.axioms:
            self.add_misreports(formula, own)
        # For each leader: its variables, its agents' ladders, and the bits on those.
        places = []
        for report in self.leaders(0):
            start, merged = self.block(report)
            ladders = [own[i][r] for i, r in enumerate(report[1])]
            places.append((start, merged, ladders, frozenset(bit for ladder in ladders for bit in ladder)))
        needing = cache(lambda on: [place[:2] for place in places if on <= place[3]])
        clauses: list[list[int]] = []
        for signs, weights in listed(data["exclusions"]):
            pattern = [(pick(bits, abs(x) - 1), x > 0) for x in listed(signs)]
            self.exclude(pattern, weights)
            blocks = needing(frozenset(bit for bit, on in pattern if on))
            columns = [[(-1 if on else 1) * (s + merged[bit]) for s, merged in blocks] for bit, on in pattern]
            if len(columns) == 2:
                formula.add_pairs(*columns)
            else:
                clauses += map(list, zip(*columns, strict=True))
        for clause in clauses:
            formula.add(clause)
        meets = []
        for lottery, positions in enumerate(listed(data["meets"])):
            need("efficient" in rules.axioms, "'efficient' is not among the statement's axioms")
            meets.append(frozenset(pick(bits, k) for k in listed(positions)))
            for bit in meets[-1]:
                self.check_meets(lottery, bit)
        for start, merged, ladders, wanted in places:
            given = {met & wanted for met in meets}
            for met in (met for met in given if not any(met < other for other in given)):
                # As for one clause of efficiency: each agent has the best rank that the lottery meets.
                ranks = [next((k for k, bit in enumerate(each) if bit in met), len(each)) for each in ladders]
                better = [start + merged[each[k - 1]] for each, k in zip(ladders, ranks, strict=True) if k]
                for bit in {each[k] for each, k in zip(ladders, ranks, strict=True) if k < len(each)}:
                    formula.add([*better, start + merged[bit]])

    def add_misreports(self, formula: Propagation, own: list[list[list[int]]]) -> None:
        """A new variable says that an agent can reach a bit. If it is her own, the truth has it."""
        implied, every = formula.implied, [sorted({bit for each in agent for bit in each}) for agent in own]
        for i, profiles in self.symmetries[0].situations(profile for _, profile in self.leaders(0)):
            reach = next(self.unused)
            for profile, ladder in zip(profiles, own[i], strict=True):
                start, merged = self.block((0, profile))
                for bit in every[i]:
                    there, reached = start + merged[bit], reach + bit
                    implied[there].append(reached)
                    implied[-reached].append(-there)
                    if bit in ladder:
                        implied[reached].append(there)
                        implied[-there].append(-reached)

    def read_lottery(self, k: int, data: Json) -> list[dict[str, Form]]:
        """One list a row. Mass that is left over can be handed out at will, which harms nobody's rank."""
        self.place = f"lotteries[{k}]"
        with at(self.place):
            options = self.rules.options
            rows = [
                dict(zip(options, map(self.rules.form, listed(row)), strict=True)) for row in listed(data)
            ]
            need(len(rows) == self.rules.rows, "wrong number of rows")
        for entries in (*(list(row.values()) for row in rows), *([row[o] for row in rows] for o in options)):
            self.assume([(1, self.one), *((-1, entry) for entry in entries)])
            for entry in entries:
                self.assume([(1, entry)])
        return rows

    def check_meets(self, lottery: Json, bit: int) -> None:
        """The listed lottery has this bit on."""
        rows, (row, k, options) = pick(self.lotteries, lottery), self.bits[bit]
        if (lottery, bit) not in self.met:
            self.met.add((lottery, bit))
            entries = ((1, rows[row][option]) for option in self.rules.letters(options))
            self.assume([(-1, self.one), (1, self.quantiles[k]), *entries])

    def exclude(self, pattern: list[tuple[int, bool]], weights: Json, trades: Sequence[Trade] = ()) -> None:
        """Farkas: the weighted masses would add up to more than any deterministic outcome's."""
        copied = [self.copies(bit, trades) or [bit] for bit, _ in pattern]
        if (argument := repr((pattern, weights, copied))) in self.excluded:
            return
        self.excluded.add(argument)
        worth: dict[tuple[int, str], Fraction] = defaultdict(Fraction)
        terms: list[tuple[Fraction, Form]] = []
        for (bit, on), given, copies in zip(pattern, listed(weights), copied, strict=True):
            need(number(given) > 0, "a weight must be positive")
            weight = number(given) if on else -number(given)
            terms += [(weight, self.one), (-weight, self.quantiles[self.bits[bit][1]])]
            for row, _, options in map(self.bits.__getitem__, copies):
                for option in self.rules.letters(options):
                    worth[row, option] += weight / len(copies)
        self.assume([*terms, (-self.rules.supply(worth), self.one)], strict=all(on for _, on in pattern))

    def read_classes(self, data: Json) -> list[dict[int, bool]]:
        """Each pattern of bits is a listed lottery's or is excluded, so the list of classes is complete."""
        with at("classes"):
            only(data, "bits lotteries exclusions")
            need(self.rules.voting and not any(any(h[1:]) for h in self.quantiles), "need fixed quantiles")
            bits = [self.read_bit(*bit) for bit in listed(data["bits"])]
            rows = [self.rules.lottery(lottery)[0] for lottery in listed(data["lotteries"])]
        asked = {b: (self.rules.letters(self.bits[b][2]), self.quantiles[self.bits[b][1]][0]) for b in bits}
        classes = [{bit: mass(row, options) >= 1 - h for bit, (options, h) in asked.items()} for row in rows]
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


def read_proofs(certificate: Json, rules: Statement, together: Sequence[Vector] = ()) -> list[Proof]:
    references, proofs = rules.references(certificate), []
    need(not together or not references or references.keys() == set(together), "reference: other quantiles")
    need(rules.unlike is None or references, "reference: it is empty")
    for k, data in enumerate(listed(certificate["proofs"])):
        with at(f"proofs[{k}]"):
            proofs.append(Proof(rules, data, together, references))
    return proofs


def check_proved(cell: Cell, leaf: Json, proofs: list[Proof], rules: Statement) -> None:
    only(leaf, "proof agents")
    fault = pick(proofs, leaf["proof"]).fault_on(rules.renumbered(cell, leaf["agents"]))
    need(fault is None, f"proofs[{leaf['proof']}]: {fault}")


def check_impossibility(certificate: Json) -> str:
    statement = certificate["statement"]
    rules = Statement(statement)
    cells, scope, where = stated_cells(statement), statement["scope"], stated_quantiles(statement)
    need(scope in (["together"] if rules.reportable else ["every", "some"]), "statement: wrong scope")
    lemma = f" By the cloning lemma for these axioms, the same holds for every multiple of {rules.n} agents."
    lifted = "" if against_cloning(statement) else lemma
    if scope == "together":
        points = [corner for cell in cells for corner in cell.corners]
        proofs = read_proofs(certificate, rules, points)
        need(len(points) == len(cells), "statement: reportable quantiles need a finite set of true ones")
        need(len(proofs) == 1 and "cover" not in certificate, "there must be one proof, and no cover")
        with at("proofs[0]"):
            need(not any(any(h[1:]) for h in proofs[0].quantiles), "the quantiles must be numbers")
            fault = proofs[0].fault_on(points[:1])
            need(fault is None, str(fault))
        return f"No {rules.describe()} at all quantile vectors of {where} together."
    proofs, covered = read_proofs(certificate, rules), 0
    for place, cell, leaf in covered_cells(certificate):
        with at(place):
            need(leaf is not None or scope == "some", "it has no proof")
            if leaf is not None:
                check_proved(cell, leaf, proofs, rules)
                covered += 1
    need(covered, "cover: no cell has a proof")
    if scope == "some":
        return f"No {rules.describe()} in the cells of {where} that have a proof: {covered} of them.{lifted}"
    return f"No {rules.describe()}, at any quantile vector of {where}.{lifted}"


def against_cloning(statement: Json) -> str | None:
    """Why the impossibility need not hold for each multiple of its number of agents, if it need not."""
    if statement["setting"] != "voting":
        return "cloning is for voting"
    if statement["distinct"] or not (statement["common"] or re.fullmatch("[0-9/]+", statement["quantiles"])):
        return "cloning needs a common quantile"
    demanded = (*statement["axioms"], *["unlike"] * ("unlike" in statement))
    return next((f"cloning does not preserve {a}" for a in demanded if a not in KEPT_BY_CLONING), None)


KINDS["impossibility"] = check_impossibility, "cover proofs reference"
