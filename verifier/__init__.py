"""An exact-arithmetic axiom verifier for randomized social choice.

Names load on first use, which keeps `qverify --help` quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from verifier.version import __version__ as __version__

if TYPE_CHECKING:
    from verifier import recheck as recheck
    from verifier.axioms import AXIOMS as AXIOMS
    from verifier.axioms import Axiom as Axiom
    from verifier.axioms import Witness as Witness
    from verifier.axioms import axiom as axiom
    from verifier.axioms import explain as explain
    from verifier.claims import Checks as Checks
    from verifier.claims import Claim as Claim
    from verifier.claims import Effort as Effort
    from verifier.claims import claim as claim
    from verifier.claims import control as control
    from verifier.claims.cases import all_of as all_of
    from verifier.claims.cases import for_all_cases as for_all_cases
    from verifier.claims.catalog import builtin_claims as builtin_claims
    from verifier.claims.tabled import with_rule_table as with_rule_table
    from verifier.display import Table as Table
    from verifier.errors import InputError as InputError
    from verifier.errors import Note as Note
    from verifier.errors import RuleError as RuleError
    from verifier.errors import Undecided as Undecided
    from verifier.formats.loading import from_pref_voting as from_pref_voting
    from verifier.formats.loading import load as load
    from verifier.formats.saving import save as save
    from verifier.model import Agent as Agent
    from verifier.model import Instance as Instance
    from verifier.model import Lottery as Lottery
    from verifier.model import Outcome as Outcome
    from verifier.model import exact as exact
    from verifier.model import option_names as option_names
    from verifier.model import rank as rank
    from verifier.model import ranks as ranks
    from verifier.model import representative as representative
    from verifier.model import stochastically_dominates as stochastically_dominates
    from verifier.report.diff import Diff as Diff
    from verifier.report.diff import diff as diff
    from verifier.report.export import to_page as to_page
    from verifier.report.export import write_folder as write_folder
    from verifier.report.listing import list as list
    from verifier.report.record import Report as Report
    from verifier.report.run import run as run
    from verifier.requirements.program import LotteryProgram as LotteryProgram
    from verifier.requirements.questions import improvement as improvement
    from verifier.requirements.questions import meeting as meeting
    from verifier.requirements.questions import serial_ranks as serial_ranks
    from verifier.rules import RULES as RULES
    from verifier.rules import Rule as Rule
    from verifier.rules import rule as rule
    from verifier.rules.exact_search import NoLottery as NoLottery
    from verifier.search.certificates import requirements_certificate as requirements_certificate
    from verifier.search.check import check as check
    from verifier.search.draw import Draw as Draw
    from verifier.search.draw import draw as draw
    from verifier.search.each_size import Syntheses as Syntheses
    from verifier.search.each_size import synthesize_sizes as synthesize_sizes
    from verifier.search.execution import Execution as Execution
    from verifier.search.execution import run_shards as run_shards
    from verifier.search.hunt import hunt as hunt
    from verifier.search.quantiles import parse_quantiles as parse_quantiles
    from verifier.search.result import Domain as Domain
    from verifier.search.result import Result as Result
    from verifier.search.result import Results as Results
    from verifier.search.solve import solve as solve
    from verifier.search.symbolic import Interval as Interval
    from verifier.search.symbolic import for_all_reals as for_all_reals
    from verifier.search.symbolic import quantile_map as quantile_map
    from verifier.search.synthesis import Synthesis as Synthesis
    from verifier.search.synthesis import synthesize as synthesize
    from verifier.solvers.linear import Constraint as Constraint

_HOMES = {
    "AXIOMS": "axioms",
    "Agent": "model",
    "Axiom": "axioms",
    "Checks": "claims",
    "Claim": "claims",
    "Constraint": "solvers.linear",
    "Diff": "report.diff",
    "Domain": "search.result",
    "Draw": "search.draw",
    "Effort": "claims",
    "Execution": "search.execution",
    "InputError": "errors",
    "Instance": "model",
    "Interval": "search.symbolic",
    "Lottery": "model",
    "LotteryProgram": "requirements.program",
    "NoLottery": "rules.exact_search",
    "Note": "errors",
    "Outcome": "model",
    "RULES": "rules",
    "Report": "report.record",
    "Result": "search.result",
    "Results": "search.result",
    "Rule": "rules",
    "RuleError": "errors",
    "Syntheses": "search.each_size",
    "Synthesis": "search.synthesis",
    "Table": "display",
    "Undecided": "errors",
    "Witness": "axioms",
    "all_of": "claims.cases",
    "axiom": "axioms",
    "builtin_claims": "claims.catalog",
    "check": "search.check",
    "claim": "claims",
    "control": "claims",
    "diff": "report.diff",
    "draw": "search.draw",
    "exact": "model",
    "explain": "axioms",
    "for_all_cases": "claims.cases",
    "for_all_reals": "search.symbolic",
    "from_pref_voting": "formats.loading",
    "hunt": "search.hunt",
    "improvement": "requirements.questions",
    "list": "report.listing",
    "load": "formats.loading",
    "meeting": "requirements.questions",
    "option_names": "model",
    "parse_quantiles": "search.quantiles",
    "quantile_map": "search.symbolic",
    "rank": "model",
    "ranks": "model",
    "recheck": "recheck",
    "representative": "model",
    "requirements_certificate": "search.certificates",
    "rule": "rules",
    "run": "report.run",
    "run_shards": "search.execution",
    "save": "formats.saving",
    "serial_ranks": "requirements.questions",
    "solve": "search.solve",
    "stochastically_dominates": "model",
    "synthesize": "search.synthesis",
    "synthesize_sizes": "search.each_size",
    "to_page": "report.export",
    "with_rule_table": "claims.tabled",
    "write_folder": "report.export",
}

if not TYPE_CHECKING:
    # `from verifier import *` must not replace the built-in `list`.
    __all__ = [name for name in _HOMES if name != "list"]

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'verifier' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"verifier.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__():
        return sorted(_HOMES)
