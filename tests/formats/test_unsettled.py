import pytest

import verifier

BIDS = """# DATA TYPE: soi
# NUMBER ALTERNATIVES: 3
# ALTERNATIVE NAME 1: a
# ALTERNATIVE NAME 2: b
# ALTERNATIVE NAME 3: c
1: 1,2
1: 2,3
1: 1,2
"""


@pytest.fixture
def bids(tmp_path):
    path = tmp_path / "bids.soi"
    path.write_text(BIDS)
    return path


@pytest.mark.parametrize("ties", [None, "first"])
def test_a_mechanism_reads_a_file_without_a_setting_as_matching(bids, ties):
    loaded = verifier.load(bids, quantiles="1/2", ties=ties)
    matching = verifier.load(bids, quantiles="1/2", ties=ties, setting="matching")
    assert verifier.solve(loaded, "sd") == verifier.solve(matching, "sd")
    assert verifier.solve(loaded, "borda").setting == "voting"


def test_a_chosen_setting_is_kept(bids):
    with pytest.raises(verifier.InputError, match="is for matching"):
        verifier.solve(verifier.load(bids, quantiles="1/2", setting="voting"), "sd")


def test_save_with_its_arguments_swapped(bids):
    with pytest.raises(verifier.InputError, match="and then a path"):
        verifier.save("bids.json", verifier.load(bids, quantiles=0))
