"""Spelling out why each lemma of a proof follows by unit propagation."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

Clause = Sequence[int]


def chains(clauses: Sequence[Clause], lemmas: Sequence[Clause]) -> Iterator[list[int]]:
    """For each lemma, earlier clauses by number: once it is denied, each forces a literal and the last fails.

    Lemmas are numbered on from the clauses.
    """
    known: list[Clause] = []
    containing: dict[int, list[int]] = defaultdict(list)
    short: list[int] = []
    for number, clause in enumerate((*clauses, *lemmas)):
        if number >= len(clauses):
            yield _chain(clause, known, containing, short)
        known.append(clause)
        for literal in clause:
            containing[literal].append(number)
        if len(clause) <= 1:
            short.append(number)


def _chain(
    lemma: Clause, known: Sequence[Clause], containing: Mapping[int, list[int]], short: list[int]
) -> list[int]:
    forced_by: dict[int, int | None] = dict.fromkeys(-literal for literal in lemma)
    queue = [*(number for literal in lemma for number in containing[literal]), *short]
    for number in queue:
        left = [literal for literal in known[number] if -literal not in forced_by]
        if not left:
            break
        if len(left) == 1 and left[0] not in forced_by:
            forced_by[left[0]] = number
            queue += containing[-left[0]]
    else:
        raise ValueError("a lemma of the solver does not follow by unit propagation")
    chain, needed = [number], {-literal for literal in known[number]}
    for literal, cause in reversed(forced_by.items()):
        if literal in needed and cause is not None:
            chain.append(cause)
            needed.update(-other for other in known[cause])
    return chain[::-1]
