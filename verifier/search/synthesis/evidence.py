"""A core in the form that the independent checker reads."""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import Any, TypeVar

from verifier.model.encoding import Json, outcome_to_json
from verifier.results.quantiles import Vector
from verifier.search.synthesis.affine import AffineLotteries
from verifier.search.synthesis.classes import Bit, Exclusion, members, signed
from verifier.search.synthesis.core import Core, WholeCore
from verifier.search.synthesis.misreports import Reason
from verifier.search.synthesis.question import WHOLE_DOMAIN

Key = TypeVar("Key", bound=Hashable)


class Numbering(dict[Key, int]):
    """Numbers its keys in the order in which they are first asked for."""

    def __missing__(self, key: Key) -> int:
        self[key] = len(self)
        return self[key]


class ProofWriter:
    """With `corners`, the proof is written in terms of h1, …, hn, to hold on that cell and often beyond."""

    def __init__(self, core: Core, corners: Sequence[Vector] = ()) -> None:
        self.core, self.corners = core, corners
        self.question, self.profiles = core.formula.question, core.formula.profiles
        self.quantiles: Numbering[Fraction] = Numbering()
        self.vectors = Numbering(
            {v: v for v in range(len(self.question.vectors) if self.question.unlike else 1)}
        )
        self.reports: Numbering[int] = Numbering()
        self.variables: Numbering[int] = Numbering()
        self.demands: Numbering[tuple[int, int]] = Numbering()
        one_vector = not corners and not self.question.reportable
        self.lists_classes = (
            one_vector and self.question.setting == "voting" and core.formula.families[0].listed
        )

    def to_json(self) -> Json:
        used, learned = self.core.proof
        everywhere = {"everywhere": self._everywhere(self.core)} if isinstance(self.core, WholeCore) else {}
        clauses = [self._clause(reason, clause) for reason, clause in used]
        lemmas = [self._literals(lemma) for lemma in learned]
        meanings = map(self.profiles.meaning, self.variables)
        variables = [[self.reports[profile], *self._bit(bit)] for profile, bit in meanings]
        reports = [[self.vectors[p // self.profiles.size], *self.profiles.words(p)] for p in self.reports]
        vectors = [[self.quantiles[h] for h in self.profiles.vectors[v]] for v in self.vectors]
        classes = {"classes": self._classes()} if self.lists_classes else {}
        return {
            "quantiles": list(map(self._quantile, self.quantiles)),
            "vectors": vectors,
            **classes,
            **everywhere,
            "profiles": reports,
            "variables": variables,
            "lotteries": [self._lottery(*demands) for demands in self.demands],
            "clauses": clauses,
            "lemmas": lemmas,
        }

    def _literals(self, clause: Sequence[int]) -> list[int]:
        return [(self.variables[abs(x)] + 1) * (1 if x > 0 else -1) for x in clause]

    def _clause(self, reason: Reason, clause: list[int]) -> list[Any]:
        axiom, profile, *details = reason
        if axiom == "class":
            axiom, details = ("class", []) if self.lists_classes else ("lottery", details)
        elif axiom == "efficient":
            details.append(
                self.demands[profile // self.profiles.size, self.profiles.demands(profile, details[1])]
            )
        elif axiom.endswith("strategyproof"):
            details[-1] = self.reports[details[-1]]
        listed = [list(detail) if isinstance(detail, tuple) else detail for detail in details]
        is_left_out = axiom in WHOLE_DOMAIN and isinstance(self.core, WholeCore)
        return [axiom, None if is_left_out else self._literals(clause), self.reports[profile], *listed]

    def _bit(self, bit: Bit) -> list[Any]:
        return [
            bit.row,
            self.quantiles[bit.quantile],
            self.question.letters(members(bit.options)),
        ]

    def _quantile(self, h: Fraction) -> Any:
        if not self.corners:
            return str(h)
        return self.question.quantile_form(self.profiles.vectors[0], h)

    def _classes(self) -> Json:
        lotteries = self.profiles.spaces[0]
        classes, exclusions = lotteries.classes
        return {
            "bits": list(map(self._bit, lotteries.bits)),
            "lotteries": [
                outcome_to_json(self.question.outcome(p), self.question.blank) for p in classes.values()
            ],
            "exclusions": [[signed(e.on, e.off), list(e.weights)] for e in exclusions],
        }

    def _everywhere(self, core: WholeCore) -> Json:
        lotteries, patterns = self.profiles.spaces[0], list[int]()
        for demands in sorted(core.demands, reverse=True):
            if all(demands & ~pattern for pattern in patterns):
                point = lotteries.find(demands, 0)
                patterns += [] if isinstance(point, Exclusion) else [lotteries.pattern(point)]
        # No listed clause is one of efficiency, so these lotteries get the first numbers.
        self.demands.update({(0, pattern): k for k, pattern in enumerate(patterns)})
        families = (family for family in core.formula.families if not family.ties)
        return {
            "bits": list(map(self._bit, lotteries.bits)),
            "exclusions": [[signed(e.on, e.off), list(e.weights)] for f in families for e in f.exclusions],
            "meets": [list(members(pattern)) for pattern in patterns],
        }

    def _lottery(self, v: int, demands: int) -> list[list[Any]]:
        vector = self.profiles.vectors[v]
        return AffineLotteries(self.profiles.spaces[v], vector, self.corners or [vector]).meeting(demands)
