import datetime
import logging
import os
import random
import secrets
import statistics
import tempfile
import time
import uuid
from concurrent.futures import ThreadPoolExecutor
from os import urandom
from random import gauss
from time import perf_counter

import numpy as np
import pytest

from verifier import InputError, Instance, RuleError, check, hunt, solve

TWO = Instance.of("ab ba", 0)
PRIVATE = random.Random(1)
HIDDEN = (PRIVATE.random, random.random, np.random.normal)
GENERATOR = np.random.default_rng(1)
LEGACY = np.random.RandomState(1)


def in_a_thread():
    with ThreadPoolExecutor() as pool:
        return pool.submit(random.random).result()


SOURCES = [
    lambda: PRIVATE.choice("ab"),
    lambda: random.Random(3).random(),
    lambda: random.Random("fixed").random(),
    lambda: random.SystemRandom().random(),
    lambda: random.seed(3),
    lambda: HIDDEN[0](),
    lambda: HIDDEN[1](),
    lambda: HIDDEN[2](),
    lambda: secrets.choice("ab"),
    lambda: secrets.token_hex(),
    lambda: os.urandom(1),
    lambda: urandom(1),
    lambda: uuid.uuid4(),
    lambda: uuid.uuid1(0),
    lambda: time.time_ns(),
    lambda: perf_counter(),
    lambda: datetime.datetime.now(),
    lambda: gauss(0, 1),
    lambda: random.normalvariate(0, 1),
    lambda: statistics.NormalDist().samples(1),
    lambda: random.random() ** 2,
    lambda: random.random() + random.random(),
    lambda: float(random.random()),
    lambda: str(random.random()),
    lambda: random.random() < 2**-0.5,
    lambda: np.random.normal(),
    lambda: np.random.dirichlet([1, 1]),
    lambda: np.random.seed(1),
    lambda: np.random.default_rng().integers(2),
    lambda: np.random.RandomState(1).rand(),
    lambda: np.random.Generator(np.random.PCG64(1)).random(),
    lambda: GENERATOR.integers(2),
    lambda: LEGACY.rand(),
]


@pytest.mark.parametrize("source", SOURCES, ids=lambda source: f"line {source.__code__.co_firstlineno}")
def test_unfollowed_chance_is_refused_with_its_line_even_if_it_changes_nothing(source):
    def swallowing(_):
        try:
            source()
        finally:
            return {"a": 1}  # noqa: B012

    with pytest.raises(RuleError, match=rf"\(test_sources.py, line {source.__code__.co_firstlineno}\)"):
        solve(TWO, swallowing)


def test_a_draw_in_another_thread_is_refused():
    with pytest.raises(RuleError, match="takes chance from"):
        solve(TWO, lambda _: "a" if in_a_thread() < 2 else "b")


def test_chance_on_the_last_profile_alone_is_noticed():
    def nearly_steady(instance):
        if all(agent.ranking == ("c", "b", "a") for agent in instance.agents):
            GENERATOR.random()
        return instance.agents[0].ranking[0]

    with pytest.raises(RuleError, match="generator of its own"):
        hunt(nearly_steady, "strategyproof", agents=3, quantiles=0)


def test_a_generator_seeded_with_the_profile_is_a_fixed_table():
    def table(instance):
        return random.Random(str(instance.agents[0].ranking)).choice(instance.options)

    assert solve(TWO, table).lottery == {table(TWO): 1}


def test_what_libraries_do_for_themselves_is_no_chance():
    def tidy(_):
        import sympy

        logging.getLogger("tidy").warning("called")
        with tempfile.TemporaryDirectory():
            time.sleep(0)
        return "a" if (sympy.Symbol("fresh", positive=True) + 1).is_positive else "b"

    solved = solve(TWO, tidy)
    assert solved.lottery == {"a": 1} and not solved.assumptions


@pytest.mark.parametrize(
    ("top", "message"),
    [
        ("ORDER = random.sample('ab', 2)", "is drawn once"),
        ("ORDER = ['a', 'b']; random.shuffle(ORDER)", "is drawn once"),
        ("rng = random.Random(); ORDER = rng.sample('ab', 2)", "is drawn once"),
        ("first = secrets.choice('ab'); ORDER = [first]", "is drawn once"),
        ("from settings import ORDER", "is drawn once"),
        ("def make(): return random.sample('ab', 2)\nORDER = make()", "is drawn once"),
        ("ORDER = list({'a', 'b'})", "takes its order from a set"),
        ("random.seed(1); ORDER = random.sample('ab', 2)", None),
        ("ORDER = random.Random(1).sample('ab', 2)", None),
        ("ORDER = sorted({'a', 'b'}); options = random.random()", None),
    ],
)
def test_a_constant_drawn_as_the_file_loads(tmp_path, top, message):
    (tmp_path / "rule.py").write_text(
        f"import random, secrets\n{top}\ndef f(instance): return ORDER[0] if instance.options else 0\n"
    )
    (tmp_path / "settings.py").write_text("import random\nORDER = random.sample('ab', 2)\n")
    if message is None:
        assert solve(TWO, f"{tmp_path}/rule.py:f").lottery == {"a": 1}
    else:
        with pytest.raises(RuleError, match=rf"uses ORDER, which {message}.*py, line 2"):
            solve(TWO, f"{tmp_path}/rule.py:f")


@pytest.mark.parametrize(
    ("axiom", "message"),
    [
        (lambda instance, lottery: random.randrange(500) > 0, "leaves its verdict to a draw"),
        (lambda instance, lottery: PRIVATE.random() < 2, "generator of its own"),
        (lambda instance, lottery: lottery[next(iter(set(instance.options)))] > 0, "order of a set"),
    ],
)
def test_an_axiom_may_not_leave_its_verdict_to_chance(axiom, message):
    with pytest.raises(InputError, match=rf"axiom .*{message}.*test_sources.py, line"):
        hunt("plurality", axiom, agents=1, options=2, quantiles=0)


def test_an_axiom_whose_draws_and_sets_do_not_matter_is_judged():
    def tops_get_something(instance, lottery):
        tops = list({agent.ranking[0] for agent in instance.agents})
        return all(lottery[top] for top in random.sample(tops, len(tops)))

    assert check(TWO, tops_get_something, "random-dictatorship").verdict == "verified"
    assert check(TWO, tops_get_something, lambda _: "a").verdict == "refuted"
