"""The steps of a certificate as sentences that a referee can check by hand."""

from collections.abc import Sequence

from verifier.model import VOTING
from verifier.model.renamings import Order
from verifier.search.lottery_synthesis.cores import profiles_used
from verifier.search.lottery_synthesis.premises import Part, Source
from verifier.solvers.linear.exactly import whole_numbers
from verifier.solvers.linear.statements import Condition, Number, Statement, steps_to


class ProofText:
    """`names` are the numbers of the part's profiles; by default the core's are counted from 1."""

    def __init__(self, part: Part, proof: Statement, names: Sequence[int] | None = None) -> None:
        self._part, self._shape = part, part.shape
        core = profiles_used(proof)
        self._names = {k: f"R{names[k] if names else number}" for number, k in enumerate(core, 1)}
        self._numbers: dict[Statement, int] = {}
        self._steps: list[Statement] = []
        for step in steps_to(proof):
            if (
                len(step.uses) == 1
                and step.uses[0] in self._numbers
                and self._either(step) == self._either(step.uses[0])
            ):
                self._numbers[step] = self._numbers[step.uses[0]]  # Half of an equation reads like the whole.
            elif not step.source or step.source.axiom not in ("row", "column"):
                self._steps.append(step)
                self._numbers[step] = len(self._steps)

    def profiles(self) -> list[list[str]]:
        return [[name, *map(self._shape.text, self._part.profiles[k])] for k, name in self._names.items()]

    def notation(self) -> list[str]:
        first = next(iter(self._names.values()), "R1")
        if self._shape.setting == VOTING:
            said = (
                f"{first}(a) is the probability of a at {first}, and “{first}” says that these add up to 1."
            )
        else:
            said = (
                f"{first}(2,a) is the probability that agent 2 gets a at {first}. "
                f"“Row 2 of {first}” and “column a of {first}” say that these add up to 1."
            )
        equal = [chain for k in self._names for chain in self._equal_entries(k)]
        return [
            f"Suppose that a rule has these properties. {said} Inequalities are added larger side to larger "
            "side, and a sum may drop probabilities from its smaller side. Brackets cite a supposition.",
            *([f"By symmetry, {'; '.join(equal)}."] if equal else []),
        ]

    def steps(self) -> list[str]:
        return [f"({number}) {self._sentence(step)}" for number, step in enumerate(self._steps, 1)]

    def _either(self, step: Statement) -> str:
        return " or ".join(map(self._condition, step.cases))

    def _sentence(self, step: Statement) -> str:
        if step.source:
            if step.source.axiom == "unlike":
                return "The rule sought gives more than the other in some entry of some lottery."
            return f"{self._either(step)}: {self._why(step.source)}."
        supposed = [self._condition(case.negated()) for case in step.cases[:-1]]
        claim = self._condition(step.cases[-1]) if step.cases else "Contradiction"
        claim = f"If {' and '.join(supposed)}, then {claim}" if supposed else claim
        return f"{claim}. {self._cases(step) if step.weights is None else self._sum(step, supposed)}."

    def _sum(self, step: Statement, supposed: list[str]) -> str:
        assert step.weights is not None
        names, weights = (
            [*map(self._cite, step.uses), *(f"[{s}]" for s in supposed)],
            whole_numbers(step.weights),
        )
        summed = zip(names, step.summands(), weights, strict=False)
        parts = [(name, -w if _says_zero(each) else w) for name, each, w in summed if w]
        if not parts:
            return "No probability is negative"
        total = _combination(parts, " × ")
        if step.cases and weights[-1]:
            return f"Take {total}" + (f", and divide by {weights[-1]}" if weights[-1] > 1 else "")
        bound = sum(each.bound * weight for each, weight in zip(step.summands(), weights, strict=True))
        return (
            f"{'Otherwise' if step.cases else 'The sum'} {total} gives {f'0 ≥ {bound}' if bound else '0 > 0'}"
        )

    def _cases(self, step: Statement) -> str:
        *before, last = step.uses
        if last.source and last.source.axiom == "unlike":
            return f"The {len(before):,} upper bounds above rule out every case of {self._cite(last)}"
        false, found = set(step.cases), []
        for used in before:
            (case,) = set(used.cases) - false
            false.add(case.negated())
            found.append(f"{self._cite(used)} gives {self._condition(case)}")
        said = "; ".join([*found, f"so {self._cite(last)} fails" if found else f"{self._cite(last)} fails"])
        return f"Otherwise {said}" if step.cases else f"Step {said}"

    def _cite(self, step: Statement) -> str:
        if step in self._numbers:
            return f"({self._numbers[step]})"
        name, (index,) = self._names[step.source.profiles[0]], step.source.details
        if step.source.axiom == "column":
            return f"column {self._shape.columns[index]} of {name}"
        return name if self._shape.setting == VOTING else f"row {index + 1} of {name}"

    def _why(self, source: Source) -> str:
        name, details, columns = self._names[source.profiles[0]], source.details, self._shape.columns
        match source.axiom:
            case "equal-treatment":
                return f"agents {details[0] + 1} and {details[1] + 1} of {name} are equals"
            case "condorcet-consistent":
                return f"{columns[details[0]]} is the Condorcet winner of {name}"
            case "sd-envy-free":
                return f"agent {details[0] + 1} of {name} does not envy agent {details[1] + 1}"
            case "ex-post-efficient":
                return f"the lottery at {name} mixes Pareto-optimal outcomes only"
            case "sd-efficient":
                moves = [(self._entry(source.profiles[0], r, c), by) for r, c, by in details[0]]
                taken, given = ([(e, sign * by) for e, by in moves if sign * by > 0] for sign in (-1, 1))
                return (
                    f"else moving a little from {_combination(taken)} to {_combination(given)} would dominate"
                )
        agent, lie, _ = details
        gain = "gain at any rank" if source.axiom == "sd-strategyproof" else "get a dominating lottery"
        reached = self._reached(source, agent, lie)
        return f"agent {agent + 1} of {name} must not {gain} by reporting {self._shape.text(lie)}, {reached}"

    def _reached(self, source: Source, agent: int, lie: Order) -> str:
        """Where a lie leads, and under which renaming."""
        symmetry, columns = self._part.symmetry, self._shape.columns
        profile, target = (self._part.profiles[k] for k in source.profiles)
        changed = (*profile[:agent], lie, *profile[agent + 1 :])
        for new in symmetry.renamings:
            renamed = tuple(tuple(tuple(sorted(new[o] for o in tier)) for tier in order) for order in changed)
            if renamed == target or (symmetry.anonymous and sorted(renamed) == sorted(target)):
                break
        moved = [f"{columns[o]} → {columns[new[o]]}" for o in range(self._shape.options) if new[o] != o]
        changes = [f"renaming {', '.join(moved)}"] * bool(moved) + ["reordering the agents"] * (
            renamed != target
        )
        return f"which gives {self._names[source.profiles[1]]}" + (
            f" after {' and '.join(changes)}" if changes else ""
        )

    def _equal_entries(self, position: int) -> list[str]:
        classes: dict[int, list[str]] = {}
        for entry, x in enumerate(self._part.grid(self._part.profiles[position])):
            classes.setdefault(x, []).append(self._entry(position, *divmod(entry, self._shape.width)))
        return [" = ".join(entries) for entries in classes.values() if len(entries) > 1]

    def _condition(self, condition: Condition) -> str:
        terms, relation, bound = condition
        left = [(self._unknown(x), c) for x, c in terms if c > 0]
        right = [(self._unknown(x), -c) for x, c in terms if c < 0]
        sign = {">=": "≥", ">": ">", "==": "="}[relation]
        if right and not left:
            sign = "=" if _says_zero(condition) else {"≥": "≤", ">": "<", "=": "="}[sign]
            left, right, bound = right, [], -bound
        return f"{_combination(left)} {sign} {_combination([*right, *[('', bound)] * bool(bound)])}"

    def _unknown(self, x: int) -> str:
        position, meaning = self._part.meanings[x]
        if isinstance(meaning, tuple):
            return f"{self._names[position]}(matching {' '.join(self._shape.columns[c] for c in meaning)})"
        return self._entry(position, *divmod(meaning, self._shape.width))

    def _entry(self, position: int, row: int, column: int) -> str:
        holder = (
            "" if self._shape.setting == VOTING else f"{row + 1}," if row < self._shape.rows else "nobody,"
        )
        return f"{self._names[position]}({holder}{self._shape.columns[column]})"


def _says_zero(condition: Condition) -> bool:
    """`−x ≥ 0` is shown as `x = 0`, which turns the sign of its weight."""
    terms, relation, bound = condition
    return relation == ">=" and bound == 0 and bool(terms) and all(c < 0 for _, c in terms)


def _combination(parts: Sequence[tuple[str, Number]], times: str = " ") -> str:
    """A weighted sum. A part without a name is a plain number."""
    words = []
    for name, weight in sorted(parts, key=lambda part: part[1] < 0):
        size = name if name and abs(weight) == 1 else f"{abs(weight)}{times}{name}".strip()
        words.append(f"{'−' if weight < 0 else '+'} {size}")
    return " ".join(words).removeprefix("+ ") or "0"
