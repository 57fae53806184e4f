"""Profiles of the pref_voting package, recognised by their attributes so that we need not depend on it."""

from collections.abc import Mapping
from numbers import Integral
from typing import Any

from verifier.errors import InputError
from verifier.formats.draft import Draft, Row, distinct_names, whole_number
from verifier.formats.messages import located
from verifier.model import Ranking


def is_profile(value: object) -> bool:
    return hasattr(value, "rankings_counts") and hasattr(value, "candidates")


def read_profile(profile: Any) -> Draft:
    """Options are the candidates' names in `cmap`, in the order of `candidates`."""
    labels = getattr(profile, "cmap", None) or {}
    keys = [str(candidate) for candidate in profile.candidates]
    names = distinct_names({str(c): str(labels.get(c, c)) for c in profile.candidates})
    if len(names) < len(keys):
        raise InputError("two candidates have the same name")
    rows = []
    for number, (ballot, count) in enumerate(zip(*profile.rankings_counts, strict=True), 1):
        place = f"ranking {number}"
        with located(place):
            voters = whole_number(int(count) if isinstance(count, Integral) else str(count), "count", least=0)
            if voters:
                rows.append(Row(place, "", _ranking(ballot, names), count=voters))
    return Draft(rows, list(names.values()), ballots=True)


def _ranking(ballot: Any, names: Mapping[str, str]) -> Ranking:
    """A `Profile` lists candidates best first; a `ProfileWithTies` maps them to ranks."""
    ranks = ballot.rmap.items() if hasattr(ballot, "rmap") else ((c, rank) for rank, c in enumerate(ballot))
    tiers: dict[Any, list[str]] = {}
    for candidate, rank in ranks:
        if str(candidate) not in names:
            raise InputError(f"candidate {candidate} is not among the profile's candidates")
        if rank is not None:
            tiers.setdefault(rank, []).append(names[str(candidate)])
    return tuple(tuple(sorted(tiers[rank])) for rank in sorted(tiers))
