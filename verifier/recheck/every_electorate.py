"""A tabled voting rule meets an axiom for every number of voters.

This proves the axiom of the table. That the table is the named rule is not checked here.

The table is a decision tree on the numbers of voters of each kind, with a subtree for every answer, so its
rows cover all profiles. Each way in which the axiom could fail is derived below as linear conditions on
whole numbers, all at least 0, and must contain the premises of a lemma that is proved to have no solution.
Real numbers (quantiles, and a rival lottery) are whole multiples of 1 / scale. Nothing is lost by that: a
linear system with a real solution has a rational one.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise, permutations
from math import gcd, inf
from typing import Any, NamedTuple

from .definitions import HOLDERS, KINDS, Json, at, integer, listed, need, number, only, pick, quantile

# Pairs (variable, coefficient). The variable "1" carries the constant.
Linear = frozenset[tuple[str, int]]
# (terms, low) says that terms >= low.
Bound = tuple[Linear, int]
# (numerator, positive denominator).
Share = tuple[Linear, Linear]
# A tuple of bounds and choices that all hold; or None, which never holds.
Claim = tuple[Any, ...] | None
# A kind of voter: "bac" ranks b first, and "bac/2" has quantile number 2 as well.
Kind = str
# One form an option. Its probability is its share of their sum.
Odds = tuple[Linear, ...]


class OneOf(NamedTuple):
    claims: tuple[tuple[Any, ...], ...]


def summed(*parts: tuple[int, Iterable[tuple[str, int]]]) -> Linear:
    sums: dict[str, int] = {}
    for weight, form in parts:
        for name, coefficient in form:
            sums[name] = sums.get(name, 0) + weight * coefficient
    return frozenset(pair for pair in sums.items() if pair[1])


def tally(*names: str) -> Linear:
    return frozenset(Counter(names).items())


def fixed_share(value: Fraction) -> Share:
    return summed((value.numerator, tally("1"))), summed((value.denominator, tally("1")))


@cache
def minus(form: Linear) -> Linear:
    return summed((-1, form))


@cache
def reaches(form: Linear, low: int) -> Claim:
    """form >= low. The terms are divided by their common divisor, and the bound is rounded up."""
    terms = dict(form)
    low -= terms.pop("1", 0)
    if low <= 0 and min(terms.values(), default=0) >= 0:
        return ()
    if low > 0 and max(terms.values(), default=0) <= 0:
        return None
    divisor = gcd(*terms.values())
    return ((frozenset((name, c // divisor) for name, c in terms.items()), -(-low // divisor)),)


def leaves(form: Linear, remainder: int, modulus: int) -> Claim:
    """form ≡ remainder. The quotient is one more variable, named after the division."""
    terms = {name: c % modulus for name, c in sorted(form) if c % modulus}
    remainder = (remainder - terms.pop("1", 0)) % modulus
    times = f"({' + '.join(f'{c}*{name}' for name, c in terms.items())}) // {modulus}"
    rest = summed((1, terms.items()), (-modulus, tally(times)))
    return all_of(reaches(rest, remainder), reaches(minus(rest), -remainder))


@cache
def under(small: Share, large: Share, strictly: bool = True) -> Claim:
    """small < large. A comparison that is not linear counts as true, which only leaves more to refute."""
    (a, b), (c, d) = small, large
    in_b, in_d = (gcd(*dict(form).values()) for form in (b, d))
    if summed((in_d, b)) == summed((in_b, d)):
        return reaches(summed((in_b, c), (-in_d, a)), int(strictly))
    crossed: Counter[tuple[str, ...]] = Counter()
    for sign, left, right in ((1, c, b), (-1, a, d)):
        for x, i in left:
            for y, j in right:
                crossed[tuple(sorted(name for name in (x, y) if name != "1"))] += sign * i * j
    if any(len(names) > 1 and c for names, c in crossed.items()):
        return ()
    return reaches(frozenset(("".join(names) or "1", c) for names, c in crossed.items() if c), int(strictly))


def all_of(*claims: Claim) -> Claim:
    return None if None in claims else tuple(part for claim in claims for part in claim or ())


def one_of(*claims: Claim) -> Claim:
    possible = tuple(claim for claim in claims if claim is not None)
    if not possible or () in possible:
        return () if possible else None
    return possible[0] if len(possible) == 1 else (OneOf(possible),)


class Lemmas:
    """Sets of bounds that are proved to have no solution in whole numbers that are at least 0."""

    def __init__(self, proofs: Json, forms: list[Linear]) -> None:
        self.forms, self.using = forms, dict[Linear, list[set[Bound]]]()
        for index, proof in enumerate(listed(proofs)):
            with at(f"lemma {index}"):
                lemma = self.premises(proof)
            for terms, _ in lemma:
                self.using.setdefault(terms, []).append(lemma)

    def bound(self, form: Json, low: Json) -> Bound:
        need("1" not in dict(pick(self.forms, form)), "a bound's terms hold no constant")
        need(type(low) is int, "a bound is a whole number")
        return self.forms[form], low

    def premises(self, proof: Json) -> set[Bound]:
        """The bounds that the proof refutes: by a split between two whole numbers, or by a Farkas vector."""
        if type(proof) is dict:
            only(proof, "split holds fails")
            terms, low = self.bound(*proof["split"])
            holds, fails = self.premises(proof["holds"]), self.premises(proof["fails"])
            return (holds - {(terms, low)}) | (fails - {(minus(terms), 1 - low)})
        rows = [(integer(weight, 1, inf), self.bound(form, low)) for weight, form, low in listed(proof)]
        left = summed(*((weight, terms) for weight, (terms, _) in rows))
        right = sum(weight * low for weight, (_, low) in rows)
        need(right > 0 and all(c < 0 for _, c in left), "the weights give no contradiction")
        return {bound for _, bound in rows}

    def refute(
        self, claim: tuple[Any, ...], known: Json, waiting: tuple[Any, ...] = (), depth: int = 0
    ) -> set[int]:
        """Try every way to make the choices. Return the depths of those that the contradiction rests on.

        `known` has the best bound on some terms, with its depth. `waiting` has the choices still to make.
        """
        known = dict(known)
        for terms, low in (part for part in claim if type(part) is not OneOf):
            if terms not in known or known[terms][0] < low:
                known[terms] = low, depth
                for lemma in ({(terms, low), (minus(terms), 1 - low)}, *self.using.get(terms, ())):
                    for needed, least in lemma:
                        if needed not in known or known[needed][0] < least:
                            break
                    else:
                        return {known[needed][1] for needed, _ in lemma}
        waiting = (*((part, depth) for part in claim if type(part) is OneOf), *waiting)
        need(waiting, "no lemma excludes one of the ways in which it could fail")
        blamed = {waiting[0][1]}
        for choice in waiting[0][0].claims:
            depths = self.refute(choice, known, waiting[1:], depth + 1)
            if depth + 1 not in depths:
                return depths
            blamed |= depths
        return blamed - {depth + 1}


class CountedRule:
    """The table. A profile is some named voters, the first agent first, and counts of the others."""

    def __init__(self, statement: Json, options: int, proof: Json) -> None:
        only(proof, "slots forms lotteries trees lemmas")
        self.options, self.least, self.step = "abcdef"[:options], statement["agents"], statement["step"]
        self.slots = [f"/{slot}" for slot in range(integer(proof["slots"], 0, 1000))]
        self.kinds = ["".join(r) + slot for r in permutations(self.options) for slot in self.slots or [""]]
        self.read_quantiles(statement["quantiles"] or "[0,1)", statement["most_quantiles"])
        self.forms = [frozenset(form.items()) for form in listed(proof["forms"])]
        need(
            all(type(c) is int and c for form in self.forms for _, c in form),
            "a coefficient is 0 or not whole",
        )
        self.lotteries = [
            tuple(pick(self.forms, f) for f in listed(odds)) for odds in listed(proof["lotteries"])
        ]
        for odds in self.lotteries:
            need(len(odds) == options, "a lottery needs one weight an option")
            self.is_real(*odds)
        trees = listed(proof["trees"])
        need(len(trees) in (1, len(self.kinds)), "there is one tree, or one for each kind of first agent")
        self.leaders = [(kind,) for kind in self.kinds] if len(trees) > 1 else [()]
        self.used = {weight: dict(weight) for odds in self.lotteries for weight in odds}
        self.trees = dict(zip(self.leaders, map(self.read_tree, trees), strict=True))
        self.rows, self.shifted, self.masses = (
            cache(self.find_rows),
            cache(self.find_shifted),
            cache(self.find_masses),
        )

    def read_quantiles(self, text: str, most: Json) -> None:
        """`spans` has each slot's intervals (low, is it closed, high) for 1 − h, in ascending order."""
        self.ordered: Claim = ()
        self.reals = {"scale", *(f"h{slot[1:]}" for slot in self.slots)} if text[0] in "[(" else set()
        if box := re.fullmatch(r"([\[(])([^,]+),([^,]+)([\])])", text):
            low, high = quantile(box[2]), number(box[3])
            need(low <= high <= 1 and (high < 1 or box[4] == ")"), "the quantiles are no range within [0, 1)")
            need(not self.slots or (low < high and len(self.slots) >= (most or inf)), "too few quantiles")
            spans = [(fixed_share(1 - high), box[4] == "]", fixed_share(1 - low))]
            chain = [(tally(f"h{slot[1:]}"), tally("scale")) for slot in self.slots]
            points = [(summed((1, scale), (-1, h)), scale) for h, scale in chain]
            if chain:
                ends = (
                    under(fixed_share(low), chain[0], box[1] == "("),
                    under(chain[-1], fixed_share(high), box[4] == ")"),
                )
                self.ordered = all_of(
                    reaches(tally("scale"), 1), *ends, *(under(*pair) for pair in pairwise(chain))
                )
        else:
            size = integer(int(text[5:]), 1, 10_000) if text.startswith("grid:") else 0
            values = [f"{k}/{size}" for k in range(size)] or text.removeprefix("{").removesuffix("}").split(
                ","
            )
            need(size or text[0] == "{" or len(values) == 1, "one quantile an agent fixes their number")
            points = [fixed_share(1 - h) for h in sorted(set(map(quantile, values)))]
            need(len(self.slots) in (0, len(points)), "each listed quantile needs a slot")
            spans = [(point, True, point) for point in reversed(points)]
        self.spans = {"": spans} | {slot: [(p, True, p)] for slot, p in zip(self.slots, points, strict=False)}

    def is_real(self, *forms: Linear) -> bool:
        """A table speaks of counts or of quantiles at a time, so that the scale makes no difference to it."""
        names = {name for form in forms for name, _ in form}
        counts = names <= {"1", *self.kinds}
        need(
            counts or (self.slots and names <= self.reals), "the table uses unknown variables, or mixes them"
        )
        return not counts

    def read_tree(self, node: Json) -> Json:
        """A lottery; or [form, "reaches", low, no, yes]; or [form, "modulo", m, a tree a remainder]."""
        if type(node) is not list:
            return pick(self.lotteries, node)
        form, (test, size, *subtrees) = pick(self.forms, node[0]), node[1:]
        need(type(size) is int and "1" not in dict(form), "a question is about terms and a whole number")
        need(subtrees and len(subtrees) == {"reaches": 2, "modulo": size}[test], "an answer has no subtree")
        need(not self.is_real(form) or (test == "reaches" and size in (0, 1)), "a question reads the scale")
        self.used[form] = dict(form)
        return [form, test, size, *map(self.read_tree, subtrees)]

    def find_rows(self, named: tuple[Kind, ...], trade: str = "") -> dict[Odds, Claim]:
        """Each lottery, with the counts at which it is given, once the two options in `trade` trade names."""
        begun = tuple(kind.translate(str.maketrans(trade, trade[::-1])) for kind in named)
        added = tuple(sum(terms.get(kind, 0) for kind in begun) for terms in self.used.values())
        return self.shifted(begun[: len(self.leaders[0])], trade, added)

    def find_shifted(self, leader: tuple[Kind, ...], trade: str, added: tuple[int, ...]) -> dict[Odds, Claim]:
        """The same, given what the named voters add to each form."""
        traded = {kind: kind.translate(str.maketrans(trade, trade[::-1])) for kind in self.kinds}
        moved = {
            form: summed((1, ((traded.get(name, name), c) for name, c in form)), (amount, tally("1")))
            for form, amount in zip(self.used, added, strict=True)
        }

        def walk(node: Json) -> dict[Odds, Claim]:
            if type(node) is not list:
                return {tuple(moved[weight] for weight in node): ()}
            form, (test, size, *subtrees) = moved[node[0]], node[1:]
            answers = [reaches(minus(form), 1 - size), reaches(form, size)]
            ways: dict[Odds, list[Claim]] = {}
            for k, subtree in enumerate(subtrees):
                answer = answers[k] if test == "reaches" else leaves(form, k, size)
                for odds, where in walk(subtree).items() if answer is not None else ():
                    ways.setdefault(odds, []).append(all_of(answer, where))
            return {odds: one_of(*claims) for odds, claims in ways.items()}

        return walk(self.trees[leader])

    def share(self, odds: Odds, part: str) -> Share:
        if len(part) in (0, len(odds)):
            return fixed_share(Fraction(bool(part)))
        return summed(*((1, odds[self.options.index(o)]) for o in part)), summed(*((1, w) for w in odds))

    def find_masses(self, odds: Odds, kind: Kind) -> list[Share]:
        """The mass on her best 0 options, her best 1, and so on."""
        return [self.share(odds, kind[:rank]) for rank in range(len(odds) + 1)]

    def passes(self, kind: Kind, short: Share, enough: Share) -> Claim:
        """Some quantile of hers has short < 1 − h <= enough. Once 1 − h exceeds `short`, more is no help."""
        claims = []
        for low, closed, high in self.spans[kind[len(self.options) :]]:
            apart = () if low == high else under(short, enough)
            claims.append(all_of(under(short, high), under(low, enough, not closed), apart))
            if under(short, high) == ():
                break
        return one_of(*claims)

    def heads(self, kinds: Iterable[Kind], named: tuple[Kind, ...]) -> Linear:
        return tally(*(name for kind in kinds for name in (kind, *["1"] * named.count(kind))))

    def admits(self, named: tuple[Kind, ...], least: int, step: int) -> Claim:
        voters = self.heads(self.kinds, named)
        return all_of(reaches(voters, least), leaves(voters, least, 2) if step == 2 else (), self.ordered)


def _tempted(rule: CountedRule, axiom: str, kind: Kind, old: Odds, new: Odds) -> Claim:
    """A voter of this kind would rather have the new lottery."""
    pairs = list(zip(rule.masses(old, kind), rule.masses(new, kind), strict=True))[1:-1]
    if "sd-" not in axiom:
        return one_of(*(rule.passes(kind, *pair) for pair in pairs))
    nowhere_less = [under(*pair, False) for pair in pairs if axiom.startswith("weak-")]
    return all_of(*nowhere_less, one_of(*(under(*pair) for pair in pairs)))


def _changes(rule: CountedRule, axiom: str) -> Iterator[tuple[str, tuple[Kind, ...], dict[Odds, Claim]]]:
    """What changes; the named voters before the change; and the table after it."""
    size = len(rule.options)
    for leader in rule.leaders:
        for trade in map("".join, combinations(rule.options, 2) if axiom == "neutral" else ()):
            yield trade, leader, rule.rows(leader, trade)
        for kind in rule.kinds:
            if axiom.endswith("participation"):
                yield from ((kind, named, rule.rows(leader)) for named in ((*leader, kind), (kind, *leader)))
            elif axiom == "anonymous" and leader and leader[0][size:] == kind[size:]:
                yield "", (*leader, kind), rule.rows((kind, *leader))
    for front in dict.fromkeys([(), *rule.leaders]):
        for kind in rule.kinds:
            for lie in rule.kinds if axiom.endswith("strategyproof") else ():
                if lie != kind and lie[size:] == kind[size:]:
                    yield kind, (*front, kind), rule.rows((*front, lie))
            for k in range(1, size) if axiom == "monotonic" else ():
                promoted = kind[: k - 1] + kind[k] + kind[k - 1] + kind[k + 1 :]
                yield kind[k], (*front, kind), rule.rows((*front, promoted))


def _harmful_changes(rule: CountedRule, axiom: str) -> Iterator[Claim]:
    @cache
    def harm(subject: str, old: Odds, new: Odds) -> Claim:
        if axiom == "monotonic":
            return under(rule.share(new, subject), rule.share(old, subject))
        if axiom in ("anonymous", "neutral"):  # Two lotteries differ if some probability falls.
            swap = str.maketrans(subject, subject[::-1])
            return one_of(
                *(under(rule.share(new, o.translate(swap)), rule.share(old, o)) for o in rule.options)
            )
        return _tempted(rule, axiom, subject, old, new)

    # An abstainer leaves someone behind.
    least = rule.least + rule.step * (rule.least == 1 and axiom.endswith("participation"))
    done = set[Any]()
    for subject, named, after in _changes(rule, axiom):
        before = rule.rows(named)
        if (change := (subject, len(named), id(before), id(after))) not in done:
            done.add(change)
            size = rule.admits(named, least, rule.step)
            for old, new in ((old, new) for old in before for new in after):
                hurt = harm(subject, old, new)
                if (
                    hurt is not None
                    and (case := (hurt, len(named), id(before[old]), id(after[new]))) not in done
                ):
                    done.add(case)
                    yield all_of(size, hurt, before[old], after[new])


def _improvement(
    rule: CountedRule, named: tuple[Kind, ...], demands: list[tuple[Kind, Claim, Claim]]
) -> Claim:
    """Given what each kind needs to lose nothing and to gain: no voter loses, and one gains."""
    keepers, gainers = dict[Claim, list[Kind]](), dict[Claim, list[Kind]]()
    for kind, keeps, gains in demands:
        keepers.setdefault(keeps, []).append(kind)
        gainers.setdefault(gains, []).append(kind)
    gain = one_of(*(all_of(reaches(rule.heads(kinds, named), 1), c) for c, kinds in gainers.items()))
    return all_of(
        gain, *(one_of(reaches(minus(rule.heads(kinds, named)), 0), c) for c, kinds in keepers.items())
    )


def _rival_lottery(rule: CountedRule, named: tuple[Kind, ...], odds: Odds) -> Iterator[Claim]:
    """Lottery q betters a representative. One of rank k is kept if q too reaches 1 − h by rank k."""
    demands, scale, ranks = [], tally("scale"), range(1, len(odds) + 1)
    for kind in rule.kinds:
        old = rule.masses(odds, kind)
        new = [(tally(*(f"q:{o}" for o in kind[:k])), scale) for k in range(len(odds))] + old[-1:]
        kept = (
            all_of(rule.passes(kind, old[k - 1], old[k]), rule.passes(kind, old[k - 1], new[k]))
            for k in ranks
        )
        demands.append(
            (kind, one_of(*kept), one_of(*(rule.passes(kind, old[k], new[k]) for k in ranks[:-1])))
        )
    gap = summed((1, tally(*(f"q:{o}" for o in rule.options))), (-1, scale))
    yield all_of(
        reaches(scale, 1), reaches(gap, 0), reaches(minus(gap), 0), _improvement(rule, named, demands)
    )


def _shifted_mass(rule: CountedRule, named: tuple[Kind, ...], odds: Odds) -> Iterator[Claim]:
    """A dominating lottery takes mass r from options that have some, and gives mass q to others."""

    def rise(part: str) -> Linear:
        return summed(*((sign, tally(f"{name}:{o}")) for o in part for sign, name in ((1, "q"), (-1, "r"))))

    rises = [(kind, rise(kind[:k])) for kind in rule.kinds for k in range(1, len(odds))]
    has = (
        one_of(reaches(minus(tally(f"r:{o}")), 0), reaches(w, 1))
        for o, w in zip(rule.options, odds, strict=True)
    )
    better = _improvement(rule, named, [(kind, reaches(form, 0), reaches(form, 1)) for kind, form in rises])
    yield all_of(reaches(rise(rule.options), 0), reaches(minus(rise(rule.options)), 0), *has, better)


def _for(rule: CountedRule, named: tuple[Kind, ...], first: str, second: str) -> Linear:
    return rule.heads((kind for kind in rule.kinds if kind.index(first) < kind.index(second)), named)


def _dominated_option(rule: CountedRule, named: tuple[Kind, ...], odds: Odds) -> Iterator[Claim]:
    for a, b in permutations(rule.options, 2):
        yield all_of(reaches(odds[rule.options.index(a)], 1), reaches(minus(_for(rule, named, a, b)), 0))


def _slighted_winner(rule: CountedRule, named: tuple[Kind, ...], odds: Odds) -> Iterator[Claim]:
    for a in rule.options:
        others = rule.options.replace(a, "")
        margins = (summed((1, _for(rule, named, a, b)), (-1, _for(rule, named, b, a))) for b in others)
        yield all_of(reaches(rule.share(odds, others)[0], 1), *(reaches(margin, 1) for margin in margins))


def _possible_dictators(rule: CountedRule) -> Iterator[Claim]:
    """A dictator gets her top even when all the others rank the options the other way."""
    others = [kind for kind in rule.kinds if kind.startswith(rule.options[::-1])]
    alone = reaches(minus(tally(*(kind for kind in rule.kinds if kind not in others))), 0)
    for front in [(), *(leader for leader in rule.leaders if leader and leader[0] in others)]:
        for kind in (kind for kind in rule.kinds if kind.startswith(rule.options)):
            for odds, where in rule.rows((*front, kind)).items():
                served = rule.passes(kind, *rule.masses(odds, kind)[:2])
                yield all_of(rule.admits((*front, kind), rule.least, rule.step), alone, served, where)


LOTTERY_FAULTS: dict[str, Callable[[CountedRule, tuple[Kind, ...], Odds], Iterator[Claim]]] = {
    "efficient": _rival_lottery,
    "sd-efficient": _shifted_mass,
    "ex-post-efficient": _dominated_option,
    "condorcet-consistent": _slighted_winner,
}


def _failures(rule: CountedRule, axiom: str) -> Iterator[Claim]:
    """Each way in which the table could be no rule, or fail the axiom."""
    needed = (max(rule.least - 1, 1), 1) if axiom.endswith("participation") else (rule.least, rule.step)
    for leader in rule.leaders:
        for odds, where in rule.rows(leader).items():
            empty = reaches(summed(*((-1, weight) for weight in odds)), 0)
            no_lottery = one_of(empty, *(reaches(minus(weight), 1) for weight in odds))
            yield all_of(rule.admits(leader, *needed), no_lottery, where)
            for fault in LOTTERY_FAULTS[axiom](rule, leader, odds) if axiom in LOTTERY_FAULTS else ():
                yield all_of(rule.admits(leader, rule.least, rule.step), where, fault)
    if axiom in ("non-dictatorial", "no-top-guarantee"):
        yield from _possible_dictators(rule)
    elif axiom not in LOTTERY_FAULTS:
        known = re.fullmatch(
            "monotonic|anonymous|neutral|(sd-|weak-sd-)?(strategyproof|participation)", axiom
        )
        need(known, f"{axiom!r} is not defined for every number of voters")
        yield from _harmful_changes(rule, axiom)


def check_every_electorate(certificate: Json) -> str:
    statement = certificate["statement"]
    only(statement, "axiom rule agents step options quantiles most_quantiles")
    axiom, name, most = statement["axiom"], statement["rule"], statement["most_quantiles"]
    least, step = integer(statement["agents"], 1, inf), integer(statement["step"], 1, 2)
    need(type(name) is str and (most is None or integer(most, 1, inf)), "the rule's name must be text")
    need(listed(statement["options"]), "no number of options is stated")
    for options, proof in zip(statement["options"], listed(certificate["proofs"]), strict=True):
        with at(f"{integer(options, 1, 6)} options"):
            rule = CountedRule(statement, options, proof)
            lemmas = Lemmas(proof["lemmas"], rule.forms)
            for failure in _failures(rule, axiom):
                if failure is not None:
                    lemmas.refute(failure, {})
    parity = "" if step == 1 else "odd " if least % 2 else "even "
    limit = "" if most is None else f", at most {most} of them distinct"
    return (
        f"The tabled rule meets {axiom} for every {parity}number of agents from {least} and "
        f"{' or '.join(map(str, statement['options']))} options, on strict rankings with quantiles in "
        f"{statement['quantiles'] or '[0,1)'}{limit}. That the table is rule {name!r} is not checked."
    )


def _hold_every_electorate(check: Json, certificate: Json) -> list[str]:
    statement, domain = certificate["statement"], check["domain"]
    need(check["verdict"] == "verified" and check["witness"] is None, "the verdict differs")
    need(domain["setting"] == "voting" and "weak order" not in domain["scope"], "the profiles differ")
    need(domain["sizes"] == [[statement["agents"], m] for m in statement["options"]], "the sizes differ")
    for said, keys in ((check, ("axiom", "rule")), (domain, ("step", "quantiles", "most_quantiles"))):
        for key in keys:
            need(said.get(key) == statement[key], f"the check and the certificate differ in {key}")
    return ["that the table is the rule's"]


KINDS["every-electorate"] = check_every_electorate, "proofs"
HOLDERS["every-electorate"] = _hold_every_electorate
