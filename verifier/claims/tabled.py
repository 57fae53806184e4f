"""Evidence for a refutation whose counterexample is a whole rule."""

from collections.abc import Iterable
from dataclasses import replace

from verifier.errors import InputError
from verifier.formats.rule_table import RuleTable
from verifier.model import VOTING, Outcome
from verifier.results.certificates import accepted
from verifier.results.quantiles import Box
from verifier.results.result import Result
from verifier.rules.either_setting import in_setting
from verifier.search.synthesis.asking import ask, with_quantiles
from verifier.search.synthesis.existence import table_certificate
from verifier.usercode.resolve import AxiomSpec, RuleSpec, resolve_rule


def with_rule_table(result: Result, rule: RuleSpec, axioms: Iterable[AxiomSpec]) -> Result:
    """Certify that the rule which refutes a statement has these axioms. Other verdicts are left as they are.

    The result's domain must have one size and listed quantiles.
    """
    if result.verdict != "refuted":
        return result
    domain, chosen = result.domain, in_setting(resolve_rule(rule), result.domain.setting or VOTING)
    if len(domain.sizes) != 1 or domain.quantiles is None or isinstance(domain.quantiles, Box):
        raise InputError(f"{result.axiom}: a rule table needs one size and listed quantiles, not {domain}")
    question = ask(axioms, *domain.sizes[0], domain.setting, None)
    question = with_quantiles(question, domain.quantiles, None, False, domain.distinct)
    lotteries: list[Outcome] = []

    def position(lottery: Outcome) -> int:
        if lottery not in lotteries:
            lotteries.append(lottery)
        return lotteries.index(lottery)

    choices = {
        v: [position(chosen(p)) for p in question.instance(v).all_profiles()] for v in question.vectors
    }
    table = RuleTable(question.setting, question.agents, question.options, lotteries, choices)
    asked = {name: question.to_json()[name] for name in ("axioms", "reportable", "endowment")}
    cells = [{"corners": [list(map(str, vector))], "verdict": "exists"} for vector in question.vectors]
    answer = asked | {"common": False, "answer": "exists", "expected": "impossible"}
    answer |= {"mixed": False, "cells": cells, "intervals": []}
    certificate = accepted(table_certificate(question, table))
    return replace(result, certificate=certificate, data=result.data | {"synthesis": answer})
