"""Sets of quantile vectors, and what a statement about all rules fixes."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import combinations, permutations, product

from .lotteries import Setting, sized
from .reading import Json, at, integer, listed, need, number, only, pick, quantile

Vector = tuple[Fraction, ...]
# (c, a1, …, an) stands for c + a1·h1 + … + an·hn.
Form = tuple[Fraction, ...]
# The number of each agent's ranking.
Profile = tuple[int, ...]
RULE_AXIOMS = (
    *("efficient", "strategyproof", "quantile-strategyproof", "proportional", "envy-free"),
    *("individually-rational", "non-dictatorial", "no-top-guarantee", "anonymous", "neutral"),
    *("equal-treatment", "condorcet-consistent"),
)
MAX_CASES = 1_000_000


def value_at(form: Sequence[Fraction | int], point: Vector) -> Fraction:
    return sum((h * a for a, h in zip(form[1:], point, strict=True) if a), Fraction(form[0]))


class Cell:
    """The relative interior of a polytope: a point, an open segment, an open polygon, and so on.

    Each corner is kept with the walls that it lies on.
    """

    def __init__(self, corners: dict[Vector, frozenset[object]]) -> None:
        self.corners = corners

    def split(self, plane: Sequence[Fraction | int]) -> "list[Cell] | None":
        """The parts below, on and above a plane, if it passes through."""
        values = {corner: value_at(plane, corner) for corner in self.corners}
        below = {corner: walls for corner, walls in self.corners.items() if values[corner] < 0}
        above = {corner: walls for corner, walls in self.corners.items() if values[corner] > 0}
        if not below or not above:
            return None
        on = {corner: walls | {tuple(plane)} for corner, walls in self.corners.items() if not values[corner]}
        for p, q in product(below, above):
            # Two corners span an edge when no third lies on all the walls that they share.
            shared = below[p] & above[q]
            if sum(shared <= walls for walls in self.corners.values()) == 2:
                t = values[p] / (values[p] - values[q])
                on[tuple(x + t * (y - x) for x, y in zip(p, q, strict=True))] = shared | {tuple(plane)}
        return [Cell(below | on), Cell(on), Cell(above | on)]

    def has_equal_quantiles(self) -> bool:
        columns = list(zip(*self.corners, strict=True))
        return any(first == second for first, second in combinations(columns, 2))


def _pieces(quantiles: str) -> list[Vector]:
    """The points and open intervals of `1/3`, `{0,1/2}`, `grid:6` or `[1/3,1/2)`."""
    if box := re.fullmatch(r"([\[(])(.*),(.*)([\])])", quantiles):
        low, high = quantile(box[2]), quantile(box[3]) if box[4] == "]" else number(box[3])
        need(low < high <= 1 or (low == high and box[1] + box[4] == "[]"), "the range of quantiles is empty")
        ends = [(end,) for end, sign in ((low, box[1]), (high, box[4])) if sign in "[]"]
        return [*ends, (low, high)] if low < high else [(low,)]
    if grid := re.fullmatch(r"grid:([0-9]+)", quantiles):
        size = integer(int(grid[1]), 1, MAX_CASES)
        return [(Fraction(k, size),) for k in range(size)]
    listing = re.fullmatch(r"\{(.*)\}", quantiles)
    values = [(quantile(h),) for h in (listing[1].split(",") if listing else [quantiles])]
    need(len(set(values)) == len(values), "a quantile is listed twice")
    return list(values)


def _one_each(quantiles: str) -> Vector:
    """The vector that `0,1/2` names; empty for the other forms."""
    return tuple(map(quantile, quantiles.split(","))) if re.match(r"[0-9].*,", quantiles) else ()


def lies_in(quantiles: str, vector: Vector) -> bool:
    if grid := re.fullmatch(r"grid:([1-9][0-9]*)", quantiles):
        return all((h * int(grid[1])).denominator == 1 for h in vector)
    if _one_each(quantiles):
        return vector == _one_each(quantiles)
    pieces = _pieces(quantiles)
    return all(any(piece == (h,) or piece[0] < h < piece[-1] for piece in pieces) for h in vector)


def faces(quantiles: str, agents: int, common: bool) -> list[Cell]:
    """Cells that partition a set of quantile vectors."""
    if vector := _one_each(quantiles):
        need(len(vector) == agents, "there must be one quantile an agent")
        need(not common, "one quantile an agent is no common quantile")
        return [Cell({vector: frozenset()})]
    pieces = _pieces(quantiles)
    need(common or len(pieces) ** agents <= MAX_CASES, "too many quantile vectors")
    if common:
        shapes = [[(h,) * agents for h in piece] for piece in pieces]
    else:
        shapes = [list(product(*sides)) for sides in product(pieces, repeat=agents)]
    return [Cell({corner: frozenset(enumerate(corner)) for corner in shape}) for shape in shapes]


def stated_cells(statement: Json) -> list[Cell]:
    with at("statement"):
        need({type(statement["common"]), type(statement["distinct"])} == {bool}, "true or false is needed")
        cells = faces(statement["quantiles"], statement["agents"], statement["common"])
        cells = [cell for cell in cells if not (statement["distinct"] and cell.has_equal_quantiles())]
        need(cells, "the set of quantiles is empty")
        return cells


def stated_quantiles(statement: Json) -> str:
    shared = ", the same for all agents" if statement["common"] else ""
    return str(statement["quantiles"]) + shared + (", no two equal" if statement["distinct"] else "")


def covered_cells(certificate: Json) -> Iterator[tuple[str, Cell, Json]]:
    """Each cell into which `cover` cuts the stated quantiles, with its place and its entry."""
    statement, trees = certificate["statement"], listed(certificate["cover"])
    cells = stated_cells(statement)
    need(len(trees) == len(cells), "cover: there must be one entry a face")
    for k, (face, tree) in enumerate(zip(cells, trees, strict=True)):
        with at(f"cover[{k}]"):
            leaves = list(_leaves(face, tree))
        for cell, leaf in leaves:
            if not (statement["distinct"] and cell.has_equal_quantiles()):
                corners = " ".join(f"({', '.join(map(str, corner))})" for corner in cell.corners)
                yield f"cover[{k}]: the cell with corners {corners}", cell, leaf


def _leaves(cell: Cell, tree: Json) -> Iterator[tuple[Cell, Json]]:
    if tree is None or "plane" not in tree:
        yield cell, tree
        return
    only(tree, "plane parts")
    parts = cell.split([number(a) for a in listed(tree["plane"])])
    need(parts, f"the plane {tree['plane']} misses its cell")
    for part, branch in zip(parts or (), listed(tree["parts"]), strict=True):
        yield from _leaves(part, branch)


def _orders(options: Sequence[str], ties: bool) -> Iterator[tuple[str, ...]]:
    """Each ranking, as its tiers."""
    if not options:
        yield ()
    for size in range(len(options) if ties else 1):
        for tier in combinations(options, size + 1):
            rest = [option for option in options if option not in tier]
            yield from (("".join(tier), *below) for below in _orders(rest, ties))


class Statement(Setting):
    """Sizes and axioms. Options are letters, and a set of them has one binary digit an option."""

    def __init__(self, data: Json, more: str = "quantiles common distinct scope") -> None:
        with at("statement"):
            only(data, "setting agents options axioms reportable endowment rankings unlike", more)
            self.n = integer(data["agents"], 1, 64)
            super().__init__(data["setting"], [str(i + 1) for i in range(self.n)], data["options"])
            need(self.options == list("abcdef"[: len(self.options)]), "the options must be a, b, c, …")
            need(self.rows <= 6, "too many agents for a matching")
            self.axioms = listed(data["axioms"])
            need(self.axioms and set(self.axioms) <= set(RULE_AXIOMS), "unknown or no axioms")
            foreign = {"envy-free", "equal-treatment"} if self.voting else {"condorcet-consistent"}
            need(foreign.isdisjoint(self.axioms), "an axiom is defined for the other setting")
            self.reportable = [quantile(h) for h in listed(data["reportable"])]
            may_lie = "quantile-strategyproof" in self.axioms
            need(bool(self.reportable) == may_lie, "reportable goes with quantile-strategyproof")
            self.endowment = [] if data["endowment"] is None else self.lottery(data["endowment"])
            need(self.endowment or "individually-rational" not in self.axioms, "there is no endowment")
            self.ties = {"strict": False, "weak": True}[data.get("rankings", "strict")]
            need(not self.ties or "non-dictatorial" not in self.axioms, "a dictator must rank strictly")
            self.unlike = data.get("unlike")
            need("unlike" not in data or type(self.unlike) is str, "the rule's name must be text")
        self.m, self.orders = len(self.options), sorted(_orders(self.options, self.ties))
        self.words = ["".join(f"({t})" if t[1:] else t for t in order) for order in self.orders]
        # For each ranking: its options of rank 1, of rank 2 or better, …, while a lottery can miss them.
        self.ladders = [
            [self.digits("".join(order[:rank])) for rank in range(1, len(order) + len(self.spare))]
            for order in self.orders
        ]

    def digits(self, letters: Json) -> int:
        need(list(letters) == list(dict.fromkeys(letters)), "an option is listed twice")
        return sum(1 << self.options.index(letter) for letter in letters)

    def letters(self, digits: int) -> list[str]:
        return [option for k, option in enumerate(self.options) if digits >> k & 1]

    def form(self, data: Json) -> Form:
        terms = data if type(data) is list else [data] + [0] * self.n
        need(len(terms) == self.n + 1, "a form has a constant and one coefficient an agent")
        return tuple(map(number, terms))

    def named(self, profile: Profile) -> str:
        return "profile " + " ".join(self.words[r] for r in profile)

    def supply(self, worth: dict[tuple[int, str], Fraction]) -> Fraction:
        """The most that a lottery is worth, if each row's probability for each option is worth this."""
        values = ([worth.get(entry, 0) for entry in enumerate(outcome)] for outcome in self.deterministic)
        return Fraction(max(map(sum, values)))

    @cached_property
    def deterministic(self) -> list[tuple[str, ...]]:
        """Each option, or each matching. Every lottery is a mixture of these (Birkhoff)."""
        outcomes: list[tuple[str, ...]] = [()]
        for _ in range(self.rows):
            outcomes = [(*so, o) for so in outcomes for o in self.outcomes if o in self.spare or o not in so]
        return outcomes

    def dictators(self) -> Iterator[tuple[int, ...]]:
        """Each agent alone in voting; each order of the agents in matching."""
        return permutations(range(self.n), 1 if self.voting else self.n)

    def dictated(self, profile: Profile, order: Sequence[int]) -> list[int]:
        """Each agent's rank under that deterministic dictatorship."""
        words, taken = [self.words[r] for r in profile], dict[int, str]()
        for i in order[: self.m]:
            taken[self.row(i)] = next(option for option in words[i] if option not in taken.values())
        shares = (taken.get(self.row(i)) for i in range(self.n))
        return [len(w) + 1 if o is None else w.index(o) + 1 for w, o in zip(words, shares, strict=True)]

    def condorcet_winner(self, profile: Profile) -> int:
        """As a set, which is empty if there is none."""
        places = [{o: k for k, tier in enumerate(self.orders[r]) for o in tier} for r in profile]
        beaten = {
            a
            for a, b in permutations(self.options, 2)
            if sum(p[a] < p[b] for p in places) <= sum(p[b] < p[a] for p in places)
        }
        return self.digits([option for option in self.options if option not in beaten])

    def references(self, certificate: Json) -> dict[Vector, dict[Profile, list[int]]]:
        """At each vector, the ranks that the certificate records for the rule to differ from."""
        need(("reference" in certificate) == (self.unlike is not None), "a reference goes with unlike")
        found: dict[Vector, dict[Profile, list[int]]] = {}
        with at("reference"):
            for entry in listed(certificate.get("reference", [])):
                only(entry, "quantiles ranks")
                vector, profiles = tuple(map(quantile, listed(entry["quantiles"]))), len(self.words) ** self.n
                need(vector not in found, "the same quantiles are listed twice")
                need(len(listed(entry["ranks"])) == profiles, "there must be ranks for each profile")
                found[vector] = {
                    p: [integer(int(k), 1, len(self.ladders[r]) + 1) for r, k in zip(p, ranks, strict=True)]
                    for p, ranks in zip(
                        product(range(len(self.words)), repeat=self.n), entry["ranks"], strict=True
                    )
                }
        return found

    def renumbered(self, cell: Cell, agents: Json) -> list[Vector]:
        """Renumbering the agents turns a rule into a rule with the same axioms, unless it names them."""
        order, same = [pick(range(self.n), i) for i in listed(agents)], list(range(self.n))
        need(sorted(order) == same, "the agents are not each listed once")
        need(order == same or len(self.endowment) < 2, "agents with endowments cannot be renumbered")
        need(order == same or self.unlike is None, "agents cannot be renumbered against a given rule")
        return [tuple(corner[i] for i in order) for corner in cell.corners]

    def describe(self) -> str:
        text = f"{'voting rule' if self.voting else 'matching mechanism'} for "
        text += f"{sized(self.n, self.m)}{', ties allowed,' * self.ties} is {', '.join(self.axioms)}"
        if self.unlike is not None:
            text += f", and somewhere gives other ranks than those recorded for rule {self.unlike!r}"
        if self.reportable:
            text += f" (reportable quantiles {', '.join(map(str, self.reportable))})"
        if self.endowment:
            rows = (" + ".join(f"{p} {option}" for option, p in row.items()) for row in self.endowment)
            text += f" (endowment {'; '.join(rows)})"
        return text
