"""A list of profiles, as `{"profiles": [["a > b = c", …], …]}` with optional `options` and `source`."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from verifier.errors import InputError, unknown_name
from verifier.formats.decoding import display_name
from verifier.formats.json_text import read_json, require_format
from verifier.formats.messages import located
from verifier.formats.ranking_text import parse_ranking
from verifier.model import Agent, Instance
from verifier.model.renamings import Profile

_KEYS = ("format", "options", "profiles", "source")


class ProfileList(NamedTuple):
    options: tuple[str, ...]
    profiles: list[Profile]

    @property
    def agents(self) -> int:
        return len(self.profiles[0])

    @property
    def has_ties(self) -> bool:
        return any(len(order) < len(self.options) for profile in self.profiles for order in profile)


def read_profile_list(source: object) -> ProfileList:
    """From a file, its content, or the list alone. A profile may be an `Instance`, and a ranking a list."""
    if isinstance(source, str | os.PathLike):
        data = read_json(source)
        with located(display_name(source)):
            return _from_data(data)
    return _from_data(source)


def profiles_in(listed: object, options: object = None) -> ProfileList:
    """Each ranking must hold every option: in a proof, a forgotten one should not pass for a last choice."""
    if not _is_list(listed) or not listed:
        raise InputError('"profiles" must be a list of profiles, such as [["a > b = c", "c > a > b"]]')
    assert isinstance(listed, Sequence)
    read = []
    for number, profile in enumerate(listed, 1):
        with located(f"profile {number}"):
            read.append(_agents(profile))
            if len(read[-1]) != len(read[0]):
                raise InputError(f"has {len(read[-1])} rankings, but profile 1 has {len(read[0])}")
    names: Any = sorted(read[0][0].ranked) if options is None else options
    if not _is_list(names) or {type(name) for name in names} != {str} or len(set(names)) < len(names):
        raise InputError('"options" must be a list of different names')
    position = {name: k for k, name in enumerate(names)}
    for number, agents in enumerate(read, 1):
        for agent in agents:
            for name in sorted(position.keys() ^ set(agent.ranked)):
                with located(f"profile {number}, ranking {agent.name}"):
                    raise (
                        InputError(f"{name!r} is missing")
                        if name in position
                        else unknown_name("option", name, names)
                    )
    profiles = [
        tuple(tuple(tuple(sorted(position[o] for o in t)) for t in a.tiers) for a in each) for each in read
    ]
    return ProfileList(tuple(names), profiles)


def _from_data(data: Any) -> ProfileList:
    if not isinstance(data, Mapping):
        data = {"profiles": data}
    require_format(data)
    for key in data:
        if key not in _KEYS:
            raise unknown_name("key", key, _KEYS)
    options, profiles = profiles_in(data.get("profiles"), data.get("options"))
    return ProfileList(options, list(dict.fromkeys(profiles)))


def _agents(profile: Any) -> list[Agent]:
    if isinstance(profile, Instance):
        profile = [agent.ranking for agent in profile.expanded().agents]
    if not _is_list(profile) or not profile:
        raise InputError('must be a list of rankings, such as ["a > b = c", "c > a > b"]')
    agents = []
    for number, ranking in enumerate(profile, 1):
        with located(f"ranking {number}"):
            agents.append(
                Agent(str(number), 0, parse_ranking(ranking) if isinstance(ranking, str) else ranking)
            )
    return agents


def _is_list(value: object) -> bool:
    return isinstance(value, list | tuple)
