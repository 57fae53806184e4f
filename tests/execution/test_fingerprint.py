from dataclasses import replace
from fractions import Fraction

import pytest

from tests.execution.processes import python
from verifier.axioms import AXIOMS
from verifier.execution.fingerprint import Fingerprinter
from verifier.rules import RULES
from verifier.usercode.loading import load_member

NOTEBOOK = """
import functools, re, threading
from dataclasses import dataclass
WEIGHTS = {"a": [1], "b": {"x", "y", "z"}}
UNUSED = 100
LOCK, PATTERN = threading.Lock(), re.compile("p")
@functools.cache
def helper(n):
    return 2 if n == 0 else helper(n - 1)
@dataclass
class Scorer:
    base: int
    bonus = 3
    @property
    def extra(self):
        return 4
    @staticmethod
    def fixed():
        return 5
scorer = Scorer(6)
def make(captured):
    def rule(instance, default=7, *, named=8):
        return [WEIGHTS for _ in "i"], helper(0), scorer, captured, LOCK, PATTERN, bound(), min
    return rule
bound = functools.partial(max, 11, 0)
rule = make(9)
"""


def of_notebook(source):
    namespace = {"__name__": "__main__"}
    exec(source, namespace)
    return Fingerprinter()(namespace["rule"])


@pytest.mark.parametrize(
    "old, new",
    [
        *((f"{text}", f"{text}0") for text in ("[1", "return 2", "= 3", "return 4", "return 5", "Scorer(6")),
        *((f"{text}", f"{text}0") for text in ("=7", "=8", "make(9", "max, 11")),
        ('"z"', '"w"'),
        ('"p"', '"q"'),
        (", min", ", max"),
    ],
)
def test_whatever_a_rule_uses_counts(old, new):
    assert of_notebook(NOTEBOOK.replace(old, new)) != of_notebook(NOTEBOOK)


def test_what_a_notebook_rule_does_not_use_does_not_count():
    assert of_notebook("\n\n" + NOTEBOOK.replace("100", "200")) == of_notebook(NOTEBOOK)


def test_different_values_differ():
    borda = RULES["borda"]
    values = [
        1,
        "1",
        True,
        1.0,
        Fraction(1),
        Fraction(1, 2),
        [1],
        [[1]],
        {1: 0}.keys(),
        {2: 0}.keys(),
        {1},
        {1: 1},
        [],
        None,
        10**5000,
    ]
    values += [*RULES.values(), *AXIOMS.values(), replace(borda, neutral=not borda.neutral)]
    values += [RULES["sd"].configured("simplex"), replace(borda, function=RULES["plurality"].function)]
    assert len(set(map(Fingerprinter(), values))) == len(values)


def test_other_processes_and_hash_seeds_agree(tmp_path):
    script = (
        "from tests.execution.test_fingerprint import *\n"
        "print(of_notebook(NOTEBOOK), Fingerprinter()([RULES, AXIOMS]))"
    )
    printed = []
    for seed in ("1", "2"):
        with python("-c", script, cwd=tmp_path, PYTHONHASHSEED=seed) as process:
            printed.append(process.communicate()[0].split())
    assert printed[0] == printed[1]
    assert printed[0][1] == Fingerprinter()([RULES, AXIOMS])


def test_a_rule_that_fills_a_cache_stays_the_same_rule(tmp_path):
    file = tmp_path / "rule.py"
    file.write_text("seen = {}\ncalls = 0\ndef rule(x):\n    global calls\n    calls += 1\n    seen[x] = 1\n")
    rule, fingerprint = load_member(f"{file}:rule"), Fingerprinter()
    before = fingerprint(rule)
    rule(1)
    assert fingerprint(rule) == before


def test_a_file_imported_inside_the_rule_counts(tmp_path):
    (tmp_path / "rule.py").write_text("def rule(x):\n    import late_neighbour\n")
    (tmp_path / "late_neighbour.py").write_text("A = 1")
    rule = load_member(f"{tmp_path}/rule.py:rule")
    before = Fingerprinter()(rule)
    (tmp_path / "late_neighbour.py").write_text("A = 2")
    assert Fingerprinter()(rule) != before
