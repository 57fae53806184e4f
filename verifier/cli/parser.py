"""The commands and their flags. Nothing heavy is imported here, so that help is quick."""

import argparse
import os
from collections.abc import Callable
from typing import Any, NoReturn

from verifier.errors import InputError, unknown_name
from verifier.version import __version__

Parser = argparse.ArgumentParser
_EXIT_CODES = """exit codes:
  0 fine   1 refuted, off its expected verdict, or rejected   2 bad input   3 undecided

examples:
  qverify run --depth quick
  qverify hunt --rule top-two --axiom efficient --agents 3 --quantiles all
  qverify COMMAND --help"""
_RULE = "a built-in rule (see `qverify list`), path.py:function, pref_voting:NAME, or a rule table's file"
_LAYOUT = (
    "how a table holds its rankings: choices, ranks, ranks-from-0, scores, cell, spaces, long, long-scores, "
    "marks, sideways, sideways-ranks, sideways-scores or lists; NAME:WORDS picks one question by its title "
    "(default: the one layout that fits)"
)
_QUANTILE_SETS = "1/3 (everyone), 0,1/2,1/2 (one each), grid:6, '[1/3,1/2)' (every real vector in it), or all"


class _Parser(Parser):
    """Reports a mistake in one line, with a suggestion where there is one."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(formatter_class=argparse.RawDescriptionHelpFormatter, allow_abbrev=False, **settings)

    @property
    def flags(self) -> list[str]:
        return [flag for action in self._actions for flag in action.option_strings]

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see `{self.prog} --help`)")

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        if self.get_default("command"):
            flags = self.flags
            for word in args[: args.index("--")] if "--" in args else args:
                if word.startswith("--") and word.partition("=")[0] not in flags:
                    raise unknown_name("flag", word.partition("=")[0], flags)
        parsed, rest = super().parse_known_args(args, namespace)
        if self.get_default("command") == "check" and parsed.file is None:
            # In `check --axiom efficient FILE`, the list of axioms takes the file too.
            if len(parsed.axiom) < 2 or not (parsed.axiom[-1] == "-" or os.path.exists(parsed.axiom[-1])):
                self.error("the following arguments are required: FILE")
            parsed.file = parsed.axiom.pop()
        return parsed, rest

    def _check_value(self, action: argparse.Action, value: Any) -> None:
        if action.choices is not None and value not in action.choices:
            raise unknown_name((action.option_strings or [action.dest])[0].lstrip("-"), value, action.choices)


def build_parser() -> Parser:
    parser = _Parser(
        prog="qverify",
        description="An exact-arithmetic axiom verifier for randomized social choice.",
        epilog=_EXIT_CODES,
    )
    parser.add_argument("--version", action="version", version=f"qverify {__version__}")
    parser.add_argument("--json", dest="json_first", action="store_true", help=argparse.SUPPRESS)
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name, (summary, example, add_flags) in COMMANDS.items():
        description = f"{summary[0].upper()}{summary[1:]}."
        command = commands.add_parser(
            name,
            help=summary,
            description=description,
            epilog=f"example:\n  qverify {name} {example}".rstrip(),
        )
        command.set_defaults(command=name)
        add_flags(command)
        command.add_argument("--json", action="store_true", help="print one JSON object")
        _accept_unused(command)
    return parser


def _accept_unused(parser: _Parser) -> None:
    """Flags that cannot change a command's answer are accepted, so that a script may pass them to all."""
    for flag in ("--seed", "--jobs"):
        if flag not in parser.flags:
            parser.add_argument(flag, type=int, dest="ignored", help=argparse.SUPPRESS)
    if "--ties" not in parser.flags:
        parser.add_argument("--ties", choices=["first"], dest="ignored", help=argparse.SUPPRESS)


def _run(parser: Parser) -> None:
    parser.add_argument("claims", nargs="*", metavar="CLAIM", help="ids or FILE.py (default: all built in)")
    parser.add_argument("--depth", choices=["quick", "standard", "deep"], default="standard")
    parser.add_argument("--out", metavar="DIR", help="where the report goes (default: reports)")
    _seed(parser)
    _long_run(parser, default_jobs="all cores")


def _solve(parser: Parser) -> None:
    parser.add_argument("--rule", required=True, help=_RULE)
    _input_file(parser)
    parser.add_argument("--requirements", metavar="R", help="for max-satisfied: a rank for all, or 1,2,2")
    parser.add_argument("--out", metavar="FILE", help="also save the solved instance as JSON")
    _engine(parser)
    _time_limit(parser)
    _pages(parser)


def _check(parser: Parser) -> None:
    parser.add_argument("--rule", help=f"judge this rule, not the file's lottery: {_RULE}")
    _axioms(parser)
    _input_file(parser).required = False
    _rankings(parser)
    _engine(parser)
    _time_limit(parser)
    _result_folder(parser)


def _hunt(parser: Parser) -> None:
    parser.add_argument("--rule", required=True, help=_RULE)
    _axioms(parser)
    parser.add_argument(
        "--agents",
        metavar="N",
        help="a number, 2..5, all, odd, even, or 3.. for every number from 3 (default: a few small ones)",
    )
    _domain(parser)
    _snap(parser)
    parser.add_argument("--samples", type=int, metavar="K", help="try K random instances instead of all")
    parser.add_argument(
        "--distribution", metavar="D", help="impartial, mallows, urn or single-peaked (default: a mix)"
    )
    parser.add_argument("--count", action="store_true", help="count the violating profiles")
    parser.add_argument("--map", action="store_true", help="show for which quantiles each axiom holds")
    parser.add_argument("--no-symmetry", action="store_true", help="rely on no declared symmetry of the rule")
    _seed(parser)
    _engine(parser)
    _long_run(parser)
    _result_folder(parser)


def _synthesize(parser: Parser) -> None:
    _axioms(parser)
    parser.add_argument("--agents", metavar="N", help="a number, or a range such as 2..5")
    _domain(parser)
    _optional(parser, "--profiles", metavar="FILE", help="demand the axioms on these profiles only")
    _optional(parser, "--unlike", metavar="RULE", help="the rule sought must differ from this one somewhere")
    parser.add_argument("--common", action="store_true", help="all agents share one quantile from the range")
    _long_run(parser)
    _result_folder(parser)


def _recheck(parser: Parser) -> None:
    parser.add_argument("path", metavar="PATH", help="a report or result folder, or one certificate")


def _draw(parser: Parser) -> None:
    parser.add_argument("--rule", help=f"draw from this rule's lottery, not the file's: {_RULE}")
    _input_file(parser)
    parser.add_argument("--seed", type=int, metavar="S", help="default: a fresh one, which is printed")


def _diff(parser: Parser) -> None:
    parser.add_argument("old", metavar="OLD", help="a report.json, or its folder")
    parser.add_argument("new", metavar="NEW")


def _input_file(parser: Parser) -> argparse.Action:
    file = parser.add_argument(
        "file", metavar="FILE", help="JSON, CSV, TSV, xlsx, PrefLib or BLT; - for standard input"
    )
    parser.add_argument("--quantiles", metavar="Q", help="1/3 (everyone) or 0,1/2,1/2; overrides the file's")
    _setting(parser)
    parser.add_argument("--ties", choices=["first"], help="break ties in rankings by option order")
    parser.add_argument("--encoding", help="the file's text encoding, such as cp1252")
    parser.add_argument("--sheet", help="the workbook's sheet")
    parser.add_argument("--format", help="json, csv, tsv, xlsx, preflib or blt (default: recognised)")
    _optional(parser, "--layout", help=_LAYOUT)
    _optional(parser, "--strict", action="store_true", help="refuse untidy ballots instead of mending them")
    _optional(
        parser,
        "--unranked",
        choices=["last", "unacceptable"],
        help="whether an unlisted item is a last choice (default) or worse than staying unassigned",
    )
    _optional(parser, "--capacities", metavar="C", help="seats: 2 (every item), or 'Lab=2,Field=3'")
    _snap(parser)
    return file


def _axioms(parser: Parser) -> None:
    parser.add_argument(
        "--axiom",
        required=True,
        nargs="+",
        action="extend",
        metavar="A",
        help="built-in axioms (see `qverify list`), or path.py:function",
    )
    parser.add_argument("--reportable", metavar="Q", help="the false quantiles for quantile-strategyproof")


def _optional(parser: Parser, flag: str, **settings: Any) -> None:
    """A flag that is passed on only if given, so that the library's default is the only one."""
    parser.add_argument(flag, default=argparse.SUPPRESS, **settings)


def _snap(parser: Parser) -> None:
    _optional(parser, "--snap", action="store_true", help="read floats as the simple fractions beside them")


def _rankings(parser: Parser) -> None:
    _optional(
        parser,
        "--rankings",
        choices=["strict", "weak"],
        help="whether profiles and lies may have ties (default: strict)",
    )


def _domain(parser: Parser) -> None:
    parser.add_argument(
        "--options", metavar="M", help="a number or a range (default: 3 in voting, N in matching)"
    )
    parser.add_argument("--quantiles", metavar="Q", help=_QUANTILE_SETS)
    parser.add_argument("--distinct", action="store_true", help="only vectors with no two quantiles equal")
    _rankings(parser)
    _setting(parser)
    parser.add_argument("--endowment", metavar="E", help="uniform, identity, or a JSON file that holds one")


def _setting(parser: Parser) -> None:
    parser.add_argument(
        "--setting", choices=["voting", "matching"], help="default: the rule's, else the file's"
    )


def _engine(parser: Parser) -> None:
    parser.add_argument(
        "--engine", choices=["fast", "simplex"], default="fast", help="simplex is the slow, obvious twin"
    )


def _seed(parser: Parser) -> None:
    parser.add_argument("--seed", type=int, default=0, metavar="S", help="for random checks (default: 0)")


def _time_limit(parser: Parser) -> None:
    parser.add_argument(
        "--time-limit", type=float, metavar="SECONDS", help="end as undecided after this long"
    )


def _long_run(parser: Parser, default_jobs: str = "1") -> None:
    _time_limit(parser)
    parser.add_argument("--jobs", type=int, metavar="N", help=f"local processes (default: {default_jobs})")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="use the workers of this Dask scheduler")
    parser.add_argument("--checkpoint", metavar="FILE", help="where finished shards go (default: your cache)")
    parser.add_argument(
        "--resume",
        nargs="?",
        const=True,
        metavar="FILE",
        help="continue the same command from its checkpoint",
    )


def _pages(parser: Parser) -> None:
    parser.add_argument("--html", metavar="FILE", help="also write the result as a page")
    parser.add_argument("--latex", action="store_true", help="print the result as LaTeX")


def _result_folder(parser: Parser) -> None:
    parser.add_argument("--out", metavar="DIR", help="also write result.json, index.html and certificates")
    _pages(parser)


COMMANDS: dict[str, tuple[str, str, Callable[[Parser], None]]] = {
    "run": ("check the paper's claims, or your own, and write a report", "--depth quick --out reports", _run),
    "list": ("list the claims, rules and axioms", "", lambda _: None),
    "solve": ("apply a rule to an instance", "bids.soi --rule sd --quantiles 1/2", _solve),
    "check": (
        "judge a lottery, or a rule, on one instance",
        "solved.json --axiom efficient envy-free",
        _check,
    ),
    "hunt": (
        "search a domain for a counterexample",
        "--rule my_rule.py:coin --axiom strategyproof --agents 2..3 --quantiles all",
        _hunt,
    ),
    "synthesize": (
        "decide whether any rule meets the axioms",
        "--agents 3 --quantiles 1/3 --axiom efficient strategyproof anonymous --out found",
        _synthesize,
    ),
    "recheck": ("check certificates, independently of the search", "reports", _recheck),
    "draw": ("draw one outcome from a lottery", "solved.json --seed 7", _draw),
    "diff": ("compare two reports", "reports new-reports", _diff),
}
