"""An exact-arithmetic axiom verifier for randomized social choice.

Names load on first use, which keeps `qverify --help` quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from verifier.version import __version__ as __version__

if TYPE_CHECKING:
    from verifier.axioms import Axiom as Axiom
    from verifier.axioms import Witness as Witness
    from verifier.axioms import axiom as axiom
    from verifier.display import Table as Table
    from verifier.errors import InputError as InputError
    from verifier.errors import RuleError as RuleError
    from verifier.errors import Undecided as Undecided
    from verifier.model import Agent as Agent
    from verifier.model import Instance as Instance
    from verifier.model import Lottery as Lottery
    from verifier.model import exact as exact
    from verifier.model import rank as rank
    from verifier.model import ranks as ranks
    from verifier.model import representative as representative
    from verifier.model import stochastically_dominates as stochastically_dominates
    from verifier.requirements.program import LotteryProgram as LotteryProgram
    from verifier.requirements.questions import improvement as improvement
    from verifier.requirements.questions import meeting as meeting
    from verifier.requirements.questions import serial_ranks as serial_ranks
    from verifier.rules import Rule as Rule
    from verifier.rules import rule as rule
    from verifier.search.hunt import hunt as hunt
    from verifier.search.result import Domain as Domain
    from verifier.search.result import Result as Result
    from verifier.search.result import Results as Results
    from verifier.search.symbolic import Interval as Interval
    from verifier.search.symbolic import for_all_reals as for_all_reals

_HOMES = {
    "Agent": "model",
    "Axiom": "axioms",
    "Domain": "search.result",
    "InputError": "errors",
    "Instance": "model",
    "Interval": "search.symbolic",
    "Lottery": "model",
    "LotteryProgram": "requirements.program",
    "Result": "search.result",
    "Results": "search.result",
    "Rule": "rules",
    "RuleError": "errors",
    "Table": "display",
    "Undecided": "errors",
    "Witness": "axioms",
    "axiom": "axioms",
    "exact": "model",
    "hunt": "search.hunt",
    "for_all_reals": "search.symbolic",
    "improvement": "requirements.questions",
    "meeting": "requirements.questions",
    "rank": "model",
    "ranks": "model",
    "representative": "model",
    "rule": "rules",
    "serial_ranks": "requirements.questions",
    "stochastically_dominates": "model",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'verifier' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"verifier.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__():
        return sorted(_HOMES)
