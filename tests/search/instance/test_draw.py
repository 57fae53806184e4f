from collections import Counter
from fractions import Fraction as F
from hashlib import shake_256
from importlib import import_module

import pytest

from verifier import InputError, Instance, Undecided, draw, solve

drawing = import_module("verifier.search.instance.draw")
VOTE = Instance.of("abc", 0, lottery={"a": "1/7", "c": "6/7"})
MATCHINGS = {
    shape: solve(Instance.of(rankings, 0, "matching"), "probabilistic-serial")
    for shape, rankings in {
        "square": "abc acb bac",
        "spare": "abcde acbde bdace",
        "scarce": "ab ab ba",
    }.items()
}


@pytest.mark.parametrize("shape", MATCHINGS)
def test_the_stored_mixture_sums_back_to_the_lottery(shape):
    instance = MATCHINGS[shape]
    data = draw(instance, 1).to_json()
    rows = {agent.name: Counter() for agent in instance.agents}
    for part in data["mixture"]:
        given = [item for item in part["matching"].values() if item != "unassigned"]
        assert len(set(given)) == len(given) == min(len(rows), len(instance.options))
        for name, item in part["matching"].items():
            rows[name][item] += F(part["weight"])
    assert instance.read_outcome(rows) == instance.lottery
    assert data["outcome"] in [part["matching"] for part in data["mixture"]]


@pytest.mark.parametrize("instance", [VOTE, *MATCHINGS.values()], ids=["voting", *MATCHINGS])
def test_every_random_number_together_gives_exactly_the_weights(instance, monkeypatch):
    """Seed k is made to start with the number k; a number that is drawn again counts for nothing."""
    sizes = []

    def only_the_seed(seed, bits):
        sizes.append(2**bits)
        yield seed
        raise LookupError

    mixture = draw(instance, 0).mixture
    monkeypatch.setattr(drawing, "_random_numbers", only_the_seed)
    draw(instance, 0)
    drawn = Counter()
    for number in range(sizes[0]):
        try:
            drawn[draw(instance, number).index] += 1
        except LookupError as again:
            assert type(again) is LookupError
    assert [F(drawn[index], drawn.total()) for index in range(len(mixture))] == [w for w, _ in mixture]


def test_a_seed_means_what_the_manual_says():
    for seed in range(-5, 100):
        numbers = (
            shake_256(f"qverify draw {seed} {attempt}".encode()).digest(1)[0] % 8 for attempt in range(99)
        )
        assert draw(VOTE, seed).outcome == ("a" if next(n for n in numbers if n < 7) < 1 else "c")


def test_a_random_seed_is_reported_and_repeats_the_draw():
    first = draw(MATCHINGS["square"])
    assert draw(MATCHINGS["square"], first.seed).to_json() == first.to_json()
    assert f"seed {first.seed}" in str(first)
    assert first.seed != draw(MATCHINGS["square"]).seed


def test_a_sure_option_is_drawn():
    assert str(draw(VOTE.with_lottery({"b": 1}), 3)) == "Drew b, which has probability 1, with seed 3."


def test_refusals(monkeypatch):
    with pytest.raises(InputError, match="no lottery"):
        draw(Instance.of("ab", 0))
    with pytest.raises(InputError, match="not a whole number"):
        draw(VOTE, 0.5)
    monkeypatch.setattr(drawing, "MAX_MIXTURE_ENTRIES", 3)
    with pytest.raises(Undecided, match="limit"):
        draw(MATCHINGS["square"])
