"""Chance and the order of a set that a rule meets only once: as its file loads, or before a memo."""

import pytest

import verifier

BY_ORDER = "def rule(i): return min([a.ranking[0] for a in i.agents], key={})"
MEMO = """
memo = {{}}
def rule(i):
    len(list(set(i.options)))
    tops = tuple(a.ranking[0] for a in i.agents)
    if tops not in memo:
        memo[tops] = max({}, key=tops.count)
    return memo[tops]
"""


def hunted(folder, source):
    (folder / "mine.py").write_text(f"import functools, itertools, random\n{source}")
    return verifier.hunt(f"{folder / 'mine.py'}:rule", "ex-post-efficient", agents=2)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("class C:\n    order = random.sample('abc', 3)\n" + BY_ORDER.format("C.order.index"), "drawn once"),
        ("X = sorted('abc', key=lambda o: random.random())\n" + BY_ORDER.format("X.index"), "drawn once"),
        (BY_ORDER.format("x.index").replace("(i)", "(i, x=random.sample('abc', 3))"), "drawn once"),
        (
            "class C:\n    def __init__(self): self.x = random.sample('abc', 3)\nc = C()\n"
            + BY_ORDER.format("c.x.index"),
            "drawn once",
        ),
        ("X = []\nfor o in {'a', 'b', 'c'}: X.append(o)\n" + BY_ORDER.format("X.index"), "from a set"),
        ("X = next(itertools.permutations({'a', 'b', 'c'}))\n" + BY_ORDER.format("X.index"), "from a set"),
        (
            "S = set('abc')\nX = {o: k for k, o in enumerate(S - {'z'})}\n" + BY_ORDER.format("X.get"),
            "from a set",
        ),
        ("X = ''.join(o for o in {'a', 'b', 'c'})\n" + BY_ORDER.format("X.index"), "from a set"),
        (MEMO.format("set(tops)"), r"keeps what it got from the order of a set \(mine.py, line 8\)"),
    ],
)
def test_what_differs_from_run_to_run_is_refused(tmp_path, source, cause):
    with pytest.raises(verifier.InputError, match=cause):
        hunted(tmp_path, source)


@pytest.mark.parametrize(
    "source",
    [
        "X = sorted({'a', 'b', 'c'})\n" + BY_ORDER.format("X.index"),
        "random.seed(1)\nclass C:\n    x = random.sample('abc', 3)\n" + BY_ORDER.format("C.x.index"),
        "rule = functools.partial(lambda i: random.choice(i.agents).ranking[0])",
        MEMO.format("sorted(set(tops))"),
        "@functools.cache\ndef best(t): return min([o for o in set(t)])\n"
        "def rule(i): return best(tuple(a.ranking[0] for a in i.agents))",
    ],
)
def test_what_is_the_same_in_every_run_is_judged(tmp_path, source):
    assert hunted(tmp_path, source).verdict == "verified"
