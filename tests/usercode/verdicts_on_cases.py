"""Prints, as JSON, what qverify makes of the rules in tests/fixtures/rules. Run once for each hash seed."""

import json
from pathlib import Path

import verifier

CASES = Path(__file__).parents[1] / "fixtures" / "rules"


def hunted(rule, axioms, **question):
    try:
        return verifier.hunt(f"{CASES}/{rule}", axioms.split(), **question).to_json()["results"]
    except verifier.RuleError as refusal:
        return str(refusal)


def everything():
    report = verifier.run([CASES / "first" / "claim.py", CASES / "last" / "claim.py"], jobs=1)
    coin = "misjudged.py:borda_with_coin"
    return {
        "claims": [claim["verdict"] for claim in report.to_json()["claims"]],
        "dictator": hunted(
            "misjudged.py:drawn_dictator", "efficient", agents=2, options=2, quantiles="[0,1/3)"
        ),
        "coin": hunted(
            coin, "anonymous neutral ex-post-efficient sd-strategyproof", agents="2..3", quantiles=0
        ),
        "cycle": verifier.solve(verifier.Instance.of("abc bca cab", 0), f"{CASES}/{coin}").to_json()[
            "lottery"
        ],
        "set": hunted("misjudged.py:plurality_over_a_set", "anonymous", agents=2, quantiles=0),
        "numpy": hunted(
            "misjudged.py:numpy_weights", "efficient", agents=3, options=2, quantiles="0.123456789"
        ),
        "sympy": hunted("misjudged.py:sympy_gap", "strategyproof", agents=2, quantiles="all"),
        "tiebreak": hunted(
            "voter_tiebreak.py:top_two", "efficient strategyproof", agents="2..4", quantiles="[1/2,2/3)"
        ),
    }


if __name__ == "__main__":
    print(json.dumps(everything()))
