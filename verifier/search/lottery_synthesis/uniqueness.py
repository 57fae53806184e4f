"""Whether the axioms leave any lottery but a rival rule's, settled profile by profile."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from verifier.formats.lottery_table import Grid
from verifier.model.renamings import Profile
from verifier.search.lottery_synthesis.premises import Part, Source
from verifier.solvers.linear.choices import Search
from verifier.solvers.linear.statements import Condition, Number, Statement


class Uniqueness:
    """Rows add up to 1, so a lottery that is not the rival's exceeds it somewhere: an `excess`.

    Most profiles are settled by their own premises and their settled neighbours, which keeps each step
    short. `search`, on all premises, is asked only when none is.
    """

    def __init__(self, part: Part, search: Search, rival: Mapping[Profile, Grid]) -> None:
        self._part, self._search = part, search
        self._excesses: dict[int | None, dict[Condition, None]] = defaultdict(dict)
        for profile, grid in rival.items():
            pairs = zip(part.grid(profile), grid, strict=False)
            found = (Condition(((x, 1),), ">", p) for x, p in pairs if p != 1)
            self._excesses[part.position(profile)] |= dict.fromkeys(found)
        self._premises: dict[int, list[Statement]] = defaultdict(list)
        for premise in part.premises:
            for position in set(premise.source.profiles):
                self._premises[position].append(premise)
        self._settled: dict[int, list[Statement]] = {}

    def decide(self) -> list[Number] | Statement:
        """After `search` found the axioms possible: another rule's point, or the proof that there is none."""
        unknowns, positions = len(self._part.meanings), range(len(self._part.profiles))
        excesses = [excess for position in positions for excess in self._excesses[position]]
        point = self._search.point(unknowns)
        if any(excess.holds(point) for excess in excesses):
            return point
        waiting = dict.fromkeys(positions)
        while len(self._settled) < len(positions):
            if waiting:
                del waiting[position := next(iter(waiting))]
                self._settle(position, self._nearby({position}))
            else:
                position = max((k for k in positions if k not in self._settled), key=self._settled_neighbours)
                around = {position, *self._neighbours(position)} - self._settled.keys()
                if not self._settle(position, self._nearby(around)) and not self._settle(
                    position, self._search
                ):
                    return self._search.point(unknowns)
            if position in self._settled:
                waiting |= dict.fromkeys(k for k in self._neighbours(position) if k not in self._settled)
        differs = Statement(tuple(excesses), Source("unlike", ()))
        return Statement((), uses=(*(step for steps in self._settled.values() for step in steps), differs))

    def _settle(self, position: int, search: Search) -> bool:
        steps = []
        for excess in self._excesses[position]:
            if search.possible(excess):
                return False
            steps.append(search.proof())
        self._settled[position] = steps
        return True

    def _nearby(self, unsettled: set[int]) -> Search:
        known = unsettled | self._settled.keys()
        touching = (premise for k in sorted(unsettled) for premise in self._premises[k])
        premises = dict.fromkeys(premise for premise in touching if known.issuperset(premise.source.profiles))
        for k in sorted(_positions(premises) - unsettled):
            sums = (premise for premise in self._premises[k] if premise.source.axiom in ("row", "column"))
            premises |= dict.fromkeys((*self._settled[k], *sums))
        return Search(premises)

    def _neighbours(self, position: int) -> list[int]:
        return sorted(_positions(self._premises[position]) - {position})

    def _settled_neighbours(self, position: int) -> int:
        return sum(k in self._settled for k in self._neighbours(position))


def _positions(premises: Iterable[Statement]) -> set[int]:
    return {position for premise in premises for position in premise.source.profiles}
