import random
from collections import Counter, defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import chain, combinations

import networkx
import pytest

from verifier import Instance, RuleError, hunt, solve
from verifier.rules.watching.preparation import Preparation
from verifier.rules.watching.watch import Watch

CYCLE = Instance.of("abc bca cab", 0)
EVEN = dict.fromkeys("abc", Fraction(1, 3))
HALF = Fraction(1, 2)
FIXED = {"a", "b"}
PAIRS = [frozenset("ab")]


def tops(instance):
    return [agent.ranking[0] for agent in instance.agents]


def popped(instance):
    left = set(instance.options)
    return left.pop()


def grouped(instance):
    groups = defaultdict(set)
    for top in tops(instance):
        groups[0].add(top)
    return groups[0].pop()


def unpacked(instance):  # noqa: RET503
    for first, _ in PAIRS:
        return first


@cache
def first_of(options):
    return next(iter(set(options)))


@dataclass(frozen=True)
class Named:
    name: str


@pytest.mark.parametrize(
    "function",
    [
        lambda instance: max(set(tops(instance)), key=tops(instance).count),
        lambda instance: next(iter({agent.ranking[0] for agent in instance.agents})),
        lambda instance: sorted({"a", "b", "c"}, key=len)[0],
        lambda instance: [*FIXED][:1],
        lambda instance: Counter(FIXED).most_common(1)[0][0],
        lambda instance: "".join(frozenset(instance.options) - {"c"})[0],
        lambda instance: next(o for o in instance.positions.keys() & {"a": 1, "b": 2}.keys()),
        lambda instance: next(chain.from_iterable([set(instance.options)])),
        lambda instance: next(iter(set(combinations(instance.options, 2))))[0],
        lambda instance: next(iter(set(instance.agents))).ranking[0],
        lambda instance: next(iter({Named(o) for o in instance.options})).name,
        lambda instance: next(iter({o + str(n) for o in "ab" for n in range(20)}))[0],
        lambda instance: list(set(instance.options))[1] if random.randrange(9) == 8 else "a",
        lambda instance: min(instance.options, key=hash),
        lambda instance: next(iter(networkx.descendants(networkx.path_graph("abc"), "a"))),
        lambda instance: networkx.bipartite.maximum_matching(networkx.Graph(["ax", "bx"]), "ab")["x"],
        lambda instance: next(map(list, map(set, [instance.options])))[0],
        lambda instance: next(chain.from_iterable(PAIRS)),
        lambda instance: set.pop(set(instance.options)),
        lambda instance: first_of(instance.options),
        popped,
        grouped,
        unpacked,
    ],
)
def test_a_lottery_that_depends_on_the_order_of_a_set_is_refused(function):
    with pytest.raises(RuleError, match=r"depends on the order of a set.*test_sets.py, line \d+"):
        solve(CYCLE, function)


def fill(seen, instance):
    seen.update(tops(instance))


def through_aliases(instance):
    groups = defaultdict(set)
    kept = [groups[0]]
    kept.append(groups[0])
    fill(kept[1], instance)
    return [option for option in kept[0] if isinstance(kept[0], set)]


@pytest.mark.parametrize(
    ("function", "lottery"),
    [
        (lambda instance: sorted(set(tops(instance)))[0], {"a": 1}),
        (lambda instance: min(set(tops(instance)), key=instance.options.index), {"a": 1}),
        (lambda instance: {option: Fraction(1, 3) for option in set(tops(instance))}, EVEN),
        (lambda instance: set(tops(instance)), EVEN),
        (lambda instance: random.choice(list(set(tops(instance)))), EVEN),
        (lambda instance: instance.options[next(iter({2, 1}))], {"b": 1}),
        (lambda instance: networkx.max_weight_matching(networkx.Graph(["ab"])).pop(), {"a": HALF, "b": HALF}),
        (through_aliases, EVEN),
    ],
)
def test_harmless_sets_are_welcome(function, lottery):
    assert solve(CYCLE, function).lottery == lottery


def test_a_set_that_matters_only_in_ties_is_refused_only_there():
    def plurality(instance):
        return max(set(tops(instance)), key=tops(instance).count)

    assert hunt(plurality, "anonymous", agents=3, options=2, quantiles=0).verdict == "verified"
    with pytest.raises(RuleError, match="order of a set"):
        hunt(plurality, "anonymous", agents=4, options=2, quantiles=0)


def only_asks(instance):
    taken, rows = set(), []
    for agent in instance.agents:
        item = min(set(agent.ranking[:2]) - taken or {"c"})
        taken.add(item)
        rows.append({item: 1})
    return rows


@pytest.mark.parametrize("function", [tops, only_asks, lambda instance: sorted(set(tops(instance)))])
def test_a_plain_rule_runs_unwatched(function):
    assert Preparation(function).is_idle


def test_without_its_source_a_rule_is_tested_as_far_as_can_be():
    def typed(text):
        return eval(compile(f"lambda instance: {text}", "<stdin>", "eval"), {})

    with pytest.raises(RuleError, match="order of a set"):
        solve(CYCLE, typed("list(set(instance.options))[0]"))
    (assumption,) = solve(CYCLE, typed("min({o for o in instance.options})")).assumptions
    assert "source could not be read" in assumption


def test_a_file_edited_since_its_import_is_not_taken_for_the_rule(tmp_path):
    file, names = tmp_path / "edited.py", {}
    source = "def f(instance): return min(o for o in set(instance.options) if o > 'a')"
    file.write_text(source.replace(">", "<"))
    exec(compile(source, str(file), "exec"), names)
    assert solve(CYCLE, names["f"]).lottery == {"b": 1}


def test_a_dataclass_alone_needs_no_watch():
    @dataclass(frozen=True)
    class Dictator:
        place: int

        def choose(self, instance):
            return instance.agents[self.place].ranking[0]

    assert Watch(Dictator(0).choose).prepare().is_idle
