"""Profiles of the pref_voting package, recognised by their attributes so that we need not depend on it."""

from collections.abc import Mapping
from importlib import import_module
from itertools import groupby
from numbers import Integral
from types import ModuleType
from typing import Any

from verifier.errors import InputError
from verifier.formats.draft import Draft, Row, distinct_names, whole_number
from verifier.formats.messages import located
from verifier.model import Instance, Ranking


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


def to_pref_voting(instance: Instance, *, with_ties: bool = False) -> Any:
    """The rankings as a `Profile`, or a `ProfileWithTies`. Candidate i is `instance.options[i]`.

    Voters keep their order. Names and quantiles are left behind. `with_ties` asks for the second kind.
    """
    if not isinstance(instance, Instance):
        raise InputError("to_pref_voting takes an Instance; read a file with verifier.load")
    runs = [list(run) for _, run in groupby(instance.agents, key=lambda agent: agent.ranking)]
    counts = [sum(int(agent.count) for agent in run) for run in runs]
    if sum(counts) * len(instance.options) >= 2**62:
        raise InputError("so many voters would overflow pref_voting's 64-bit scores")
    numbers, names = instance.positions, dict(enumerate(instance.options))
    if not with_ties and all(run[0].is_strict and len(run[0].ranking) == len(names) for run in runs):
        rankings = [[numbers[option] for option in run[0].ranking] for run in runs]
        return pref_voting_module("profiles").Profile(rankings, rcounts=counts, cmap=names)
    ranks = [{numbers[o]: rank for rank, tier in enumerate(run[0].tiers, 1) for o in tier} for run in runs]
    kind = pref_voting_module("profiles_with_ties").ProfileWithTies
    return kind(ranks, rcounts=counts, candidates=list(names), cmap=names)


def pref_voting_module(name: str) -> ModuleType:
    try:
        return import_module(f"pref_voting.{name}")
    except ImportError as error:
        raise InputError(f"this needs the pref_voting package ({error}): pip install pref_voting") from None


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
