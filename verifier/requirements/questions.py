"""The questions that rules and axioms ask, each sent to the chosen engine."""

from collections.abc import Sequence

from verifier.errors import InputError
from verifier.model import MATCHING, Instance, Outcome
from verifier.requirements import Engine, matching, program, voting


def meeting(instance: Instance, required: Sequence[int], engine: Engine = "fast") -> Outcome | None:
    """A lottery that gives each agent the required rank or a better one: a solution of LP(profile; r)."""
    if len(required) != len(instance.agents) or min(required) < 1:
        raise InputError(f"give one rank of at least 1 for each of the {len(instance.agents)} agents")
    if engine == "fast" and instance.setting == MATCHING:
        return matching.meeting(instance, required)
    return program.meeting(instance, required)


def improvement(instance: Instance, current: Sequence[int], engine: Engine = "fast") -> Outcome | None:
    """A lottery that keeps each of these ranks and betters one."""
    if engine == "simplex":
        return program.improvement(instance, current)
    if instance.setting == MATCHING:
        return matching.improvement(instance, current)
    return voting.improvement(instance, current)


def serial_ranks(instance: Instance, order: Sequence[int], engine: Engine = "fast") -> list[int]:
    """The final requirements of serial dictatorship, which serves the agent numbers in `order`."""
    if engine == "fast" and instance.setting == MATCHING:
        return matching.serial(instance, order)[0]
    return program.serial_ranks(instance, order)
