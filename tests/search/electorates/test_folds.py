"""Which loops over agents are seen not to count heads."""

import sys
import textwrap

import pytest

from verifier.search.electorates.folds import is_fold

FOLDS = [
    "sum(a.count for a in i.agents if a.ranking[0] == x)",
    "sum([a.count * (1 if likes(a, x) else -1) for a in i.agents])",
    "sum(Fraction(a.count, n) if a.ranking[0] == x else 0 for a in i.agents)",
    "{o: sum(a.count * (3 - a.rank_of[o]) for a in i.agents) for o in 'ab'}",
    "{a.ranking[-1] for a in i.agents}",
    "any(a.ranking[0] == x for a in i.agents)",
    "min((a.quantile for a in i.agents), default=0)",
    "for a in i.agents:\n    s[a.ranking[0]] += a.count",
    "for a in i.agents:\n    s[a.ranking] = s.get(a.ranking, 0) + a.count\n    last.add(a.ranking[-1])",
    "for a in i.agents:\n    for k, o in enumerate(a.ranking):\n        s[o][x] -= k * a.count",
    "for a in i.agents:\n    k = 3\n    for t in a.tiers:\n        k -= len(t)\n        n += k * a.count",
    "for a in i.agents:\n    if a.ranking[0] == x:\n        return x",
]
OTHERS = [
    "sum(1 for a in i.agents)",
    "sum(a.count + 1 for a in i.agents)",
    "sum(min(a.count, 1) for a in i.agents)",
    "sum(a.count for a in i.agents if a.count < 9)",
    "len([a.count for a in i.agents])",
    "max((a.count for a in i.agents), default=0)",
    "Counter(a.ranking[0] for a in i.agents)",
    "for k, a in enumerate(i.agents):\n    n += a.count",
    "for a in i.agents:\n    n += 1\n    s[x] += a.count",
    "for a in i.agents:\n    n = n + 1",
    "for a in i.agents:\n    n = 1 + n",
    "for a in i.agents:\n    n *= 2",
    "for a in i.agents:\n    tops.append(a.ranking[0])",
    "for a in i.agents:\n    s[len(s)] = a.count",
    "for a in i.agents:\n    s[next(ids)] += a.count",
    "for a in i.agents:\n    if n < 9:\n        n += a.count",
    "for a in i.agents:\n    w = a.count\n    if x:\n        w = 1\n    n += w",
]


class Spy:
    """Stands for the instance and its agents, and notes where the loop starts."""

    agents = property(lambda self: self)

    def __iter__(self):
        caller = sys._getframe(1)
        self.site = caller.f_code, caller.f_lasti
        return iter(())


def site_of(source, filename):
    text = "from collections import Counter\ndef f(i, x=0, n=0):\n" + textwrap.indent(source, "    ")
    names, spy = {}, Spy()
    if not isinstance(filename, str):
        filename.write_text(text)
    exec(compile(text, str(filename), "exec"), names)
    names["f"](spy)
    return spy.site


@pytest.mark.parametrize("source", [*FOLDS, *OTHERS])
def test_loops(source, tmp_path):
    assert is_fold(*site_of(source, tmp_path / "rule.py")) == (source in FOLDS)


def test_without_its_source_no_loop_is_trusted():
    assert not is_fold(*site_of(FOLDS[0], "<string>"))
