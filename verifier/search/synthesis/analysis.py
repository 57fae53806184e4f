"""A core as a case analysis that a person can follow."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from verifier.display import Block, Table
from verifier.model import UNASSIGNED, Lottery
from verifier.results.quantiles import Vector
from verifier.results.result import counted
from verifier.search.synthesis.best_ranks import best_ranks
from verifier.search.synthesis.cases import Argument, Left, Link, Reasoner, Step, TooLong
from verifier.search.synthesis.cells import vector_text
from verifier.search.synthesis.classes import Exclusion, Point, members, signed
from verifier.search.synthesis.core import Core, WholeCore
from verifier.search.synthesis.question import WHOLE_DOMAIN
from verifier.solvers.sat.solver import Sat

MAX_PROFILES = 80
MAX_CANDIDATES = 400
MAX_LINES = 400
_LOCAL = ("efficient", "proportional", "envy-free", "individually-rational", "condorcet-consistent")


class Candidate(NamedTuple):
    """A kind of lottery that a profile may get: the variables that it makes true, and an example."""

    true: frozenset[int]
    representatives: str
    example: Point


def case_analysis(core: Core) -> list[Block]:
    size = counted(len(core.leaders), "profile")
    if not core.leaders:
        return ["With so few options, every lottery gives the representatives that the axioms forbid."]
    try:
        if isinstance(core, WholeCore):
            return [
                f"The contradiction arises among {size}{_why_everywhere(core)}. "
                f"The checker makes the clauses of each by itself, and the certificate has "
                f"{counted(len(core.proof[1]), 'lemma')}."
            ]
        if len(core.leaders) > MAX_PROFILES:
            raise TooLong
        return [f"The contradiction arises among {size}.", *_Analysis(core).blocks()]
    except TooLong:
        profiles = core.formula.profiles
        rows = [[f"P{k}", " ".join(profiles.words(p))] for k, p in enumerate(core.leaders, 1)]
        clauses, lemmas = counted(len(core.proof[0]), "clause"), counted(len(core.proof[1]), "lemma")
        everywhere = any(reason[0] in WHOLE_DOMAIN for reason, _ in core.proof[0])
        why = _why_everywhere(core) if everywhere else ""
        return [
            f"The contradiction arises among {size}{why}. The case analysis is too long to follow by hand; "
            f"the certificate has it as {clauses} and {lemmas}.",
            *([Table(["profile", "rankings"], rows)] if len(rows) <= MAX_PROFILES else []),
        ]


def _why_everywhere(core: Core) -> str:
    if core.formula.question.unlike is not None:
        return ", as the representatives must be pinned down at each"
    return ", as some agent must be shown to get her way at each"


class _Analysis:
    def __init__(self, core: Core) -> None:
        self.question, self.profiles = core.formula.question, core.formula.profiles
        self.label = {leader: f"P{k}" for k, leader in enumerate(core.leaders, 1)}
        owner = self.profiles.owner
        local: dict[int, list[list[int]]] = {leader: [] for leader in core.leaders}
        self.linking = []
        for reason, clause in core.clauses:
            owners = {owner[abs(literal)] for literal in clause}
            if reason[0] in WHOLE_DOMAIN or reason[0].endswith("strategyproof"):
                self.linking += [(reason, clause)] if owners <= local.keys() else []
            elif owners <= local.keys():
                local[owners.pop()].append(clause)
        linked = {abs(literal) for _, clause in self.linking for literal in clause}
        self.candidates = {p: self._candidates(p, clauses, linked) for p, clauses in local.items()}
        self.count = 0

    def blocks(self) -> list[Block]:
        links = [self._link(number, clause) for number, (_, clause) in enumerate(self.linking)]
        left = {p: 2 ** len(candidates) - 1 for p, candidates in self.candidates.items()}
        argument = Reasoner(links, {p: self._splits(p) for p in left}).refute(left)
        lines = list(self._lines(argument, left, ""))
        if len(lines) > MAX_LINES:
            raise TooLong
        empty = [self._why_empty(p) for p in left if not left[p]]
        return [self._introduction(), self._table(), *empty[:1], *lines, "So no such rule exists."]

    def _candidates(self, leader: int, clauses: list[list[int]], linked: set[int]) -> list[Candidate]:
        lotteries, variables = self.profiles.space_at(leader), self.profiles.variables[leader]
        own = {variable for ladder in self.profiles.ladders(leader) for variable in ladder}
        seen = [k for k, variable in enumerate(variables) if variable in own or variable in linked]
        shift, found = variables[0] - 1, []
        # Any other bit can be taken as on without harm, so only its being off binds the lottery.
        binding = sum(1 << k for k in seen)
        with Sat([x - shift if x > 0 else x + shift for x in clause] for clause in clauses) as sat:
            while sat.solve():
                on = sum(1 << k for k, true in enumerate(sat.model(len(variables))[1:]) if true)
                point = lotteries.find(on & binding, lotteries.everything ^ on, self.profiles.ties[leader])
                if isinstance(point, Exclusion):
                    sat.add([[-literal for literal in signed(point.on, point.off)]])
                    continue
                true = frozenset(variables[k] for k in members(on & binding))
                found.append(Candidate(true, self._representatives(leader, point), point))
                sat.add([[-literal for literal in signed(on & binding, ~on & binding)]])
                if len(found) > MAX_CANDIDATES:
                    raise TooLong
        return sorted(found, key=lambda c: (c.representatives, sum(map(bool, c.example)), c.example))

    def _representatives(self, profile: int, point: Point) -> str:
        ranks = self.profiles.ranks(profile, self.profiles.space_at(profile).pattern(point))
        agents = zip(self.profiles.orders(profile), ranks, strict=True)
        return f"({', '.join(self._tier(o[k - 1]) if k <= len(o) else UNASSIGNED for o, k in agents)})"

    def _tier(self, options: Sequence[int]) -> str:
        return " = ".join(self.question.letters(options))

    def _satisfying(self, literal: int) -> int:
        candidates = self.candidates[self.profiles.owner[abs(literal)]]
        return sum(1 << k for k, c in enumerate(candidates) if (abs(literal) in c.true) == (literal > 0))

    def _link(self, number: int, clause: list[int]) -> Link:
        ways: dict[int, int] = {}
        for literal in clause:
            profile = self.profiles.owner[abs(literal)]
            ways[profile] = ways.get(profile, 0) | self._satisfying(literal)
        return Link(number, tuple(ways.items()))

    def _groups(self, profile: int) -> dict[str, int]:
        groups: dict[str, int] = {}
        for k, candidate in enumerate(self.candidates[profile]):
            groups[candidate.representatives] = groups.get(candidate.representatives, 0) | 1 << k
        return groups

    def _bits(self, profile: int) -> list[int]:
        return sorted(set().union(*(candidate.true for candidate in self.candidates[profile])))

    def _splits(self, profile: int) -> list[list[int]]:
        by_bit = [[self._satisfying(v), self._satisfying(-v)] for v in self._bits(profile)]
        return [list(self._groups(profile).values()), *by_bit]

    def _vector(self, profile: int) -> Vector:
        return self.profiles.vectors[profile // self.profiles.size]

    def _introduction(self) -> str:
        axioms = self.question.axioms
        local = [axiom for axiom in axioms if axiom in _LOCAL]
        symmetries = [axiom for axiom in axioms if axiom in ("anonymous", "neutral")]
        text = "The table lists the agents' possible representatives at each"
        text += f", given that the lottery is {' and '.join(local)}." if local else "."
        if symmetries:
            text += f" As the rule is {' and '.join(symmetries)}, "
            text += "a profile that differs only in names is a copy"
            fixed = any(self.profiles.ties[p] for p in self.label)
            text += ", and a lottery has its profile's symmetries." if fixed else "."
        if "equal-treatment" in axioms:
            text += " Agents with equal reports get equal rows."
        if any("(" in word for profile in self.label for word in self.profiles.words(profile)):
            text += " In a ranking, the options within brackets are tied."
        return text

    def _why_empty(self, profile: int) -> str:
        axioms, orders = self.question.axioms, self.profiles.orders(profile)
        demands = [axiom for axiom in axioms if axiom in _LOCAL and axiom != "efficient"]
        demands += ["as symmetric as the profile"] if self.profiles.ties[profile] else []
        if "efficient" not in axioms:
            return f"No lottery at {self.label[profile]} is {' and '.join(demands)}."
        names = [[*map(self._tier, order), UNASSIGNED] for order in orders]
        best = best_ranks(self.profiles, profile)
        listed = (", ".join(own[rank - 1] for own, rank in zip(names, each, strict=True)) for each in best)
        return (
            f"Efficiency at {self.label[profile]} leaves the representatives ({') or ('.join(listed)}), "
            f"and no lottery that gives them is {' and '.join(demands)}."
        )

    def _table(self) -> Table:
        rows: list[list[object]] = []
        for profile, label in self.label.items():
            head = [label, self._report(profile)]
            for names, group in self._groups(profile).items():
                outcome = self.question.outcome(self.candidates[profile][next(members(group))].example)
                lotteries = [outcome] if isinstance(outcome, Lottery) else outcome
                rows.append([*head, names, " | ".join(map(str, lotteries))])
                head = ["", ""]
            rows += [[*head, "none", ""]] if head[0] else []
        return Table(["profile", "rankings", "representatives", "for example by"], rows)

    def _report(self, profile: int) -> str:
        at = f" at {vector_text(self._vector(profile))}" if self.question.reportable else ""
        return " ".join(self.profiles.words(profile)) + at

    def _named(self, profile: int) -> str:
        leader, _ = self.profiles.copy_at(*self.profiles.split(profile))
        return (
            self.label[leader]
            if leader == profile
            else f"{self._report(profile)} (a copy of {self.label[leader]})"
        )

    def _fact(self, literal: int) -> str:
        profile, (row, h, options) = self.profiles.meaning(abs(literal))
        names = ", ".join(self.question.names[o] for o in members(options))
        whose = "" if self.question.rows == 1 else f" in agent {row + 1}'s row"
        bound = "at least" if literal > 0 else "less than"
        return f"{self.label[profile]} gives {{{names}}} {bound} {1 - h}{whose}"

    def _remaining(self, profile: int, candidates: int) -> list[str]:
        return [names for names, group in self._groups(profile).items() if group & candidates]

    def _lines(self, argument: Argument, left: Left, case: str) -> Iterator[str]:
        left, indent = dict(left), "  " * case.count(".")
        for step in argument.steps:
            old = self._remaining(step.profile, left[step.profile])
            left[step.profile] &= step.kept
            new = self._remaining(step.profile, left[step.profile])
            if step.link is None:
                yield f"{indent[2:]}Case {case[1:]}: {self._assumption(step, old, new)}."
                continue
            self.count += 1
            gone = " and ".join(names for names in old if names not in new)
            effect = f" That rules out {gone} there and leaves {' or '.join(new)}." if gone else ""
            effect = effect if new else " Contradiction."
            yield f"{indent}{self.count}. {self._inference(step.link, step)}{effect}"
        for number, inner in enumerate(argument.cases, 1):
            yield from self._lines(inner, left, f"{case}.{number}")

    def _assumption(self, step: Step, old: list[str], new: list[str]) -> str:
        if len(old) > len(new) == 1:
            return f"the representatives at {self.label[step.profile]} are {new[0]}"
        literals = (sign * variable for variable in self._bits(step.profile) for sign in (1, -1))
        return self._fact(
            next(x for x in literals if self._satisfying(x) & (step.kept | step.removed) == step.kept)
        )

    def _inference(self, link: Link, step: Step) -> str:
        (axiom, profile, *details), clause = self.linking[link.number]
        if axiom == "unlike":
            said = f"the representatives are those of {self.question.unlike}"
            return f"At every other profile {said}, so at {self.label[step.profile]} they must differ."
        who, *details = details
        if axiom in WHOLE_DOMAIN:
            order = ", ".join(str(i + 1) for i in who) if axiom == "non-dictatorial" else ""
            rule = f"the dictatorship of agent{'s' * (',' in order)} {order}"
            said = f"the representatives are those of {rule}" if order else f"agent {who + 1} gets her top"
            return f"At every other profile {said}, so at {self.label[step.profile]} this must fail."
        lie, (reached, given) = details[1], clause
        told, h = self.profiles.words(lie)[who], self._vector(lie)[who]
        told += f" and quantile {h}" if h != self._vector(profile)[who] else ""
        move = f"Agent {who + 1} at {self._named(profile)} can report {told} and reach {self._named(lie)}."
        if len(link.ways) == 1:
            return f"{move} So if {self._fact(-reached)}, then {self._fact(given)}."
        if step.profile == self.profiles.owner[given]:
            return f"{move} As {self._fact(-reached)}, {self._fact(given)}."
        return f"{move} As {self._fact(-given)}, {self._fact(reached)}."
