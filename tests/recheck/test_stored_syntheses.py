import json
from contextlib import suppress
from itertools import cycle

import pytest

import verifier
from tests.recheck.stored import FIXTURES, altered, paths
from verifier.recheck import Rejected, check_certificate

FOLDER = FIXTURES.parent / "format-2"
SENTENCES = {
    "rule-table-orbits": "ties allowed, is efficient, strategyproof, anonymous, neutral",
    "certificate-existence": "at each common quantile of [1/3,1/2). None is at",
    "certificate-impossibility-everywhere": "No voting rule for 4 agents and 3 options",
    "certificate-impossibility-unlike": "other ranks than those recorded for rule 'uniform'",
    "certificate-endowments": "for every endowment",
}


@pytest.mark.parametrize("name", SENTENCES)
def test_format_2_keeps_opening(name):
    assert SENTENCES[name] in check_certificate(json.loads((FOLDER / f"{name}.json").read_text()))


def test_a_stored_table_by_orbit_is_a_rule():
    path = str(FOLDER / "rule-table-orbits.json")
    assert verifier.hunt(path, ["efficient", "neutral"], agents=2, quantiles="2/3", rankings="weak")


@pytest.mark.parametrize("name", [name for name in SENTENCES if "everywhere" not in name])
def test_no_shape_of_data_gives_a_traceback(name):
    certificate = json.loads((FOLDER / f"{name}.json").read_text())
    junk = cycle([None, [], {}, -1, "x", [[]], 1.5, True, 10**30, "1/0", ...])
    accepted = []
    for path in paths(certificate, limit=1):
        with suppress(Rejected):
            accepted.append(check_certificate(altered(certificate, path, next(junk))))
    assert len(accepted) < 0.2 * len(list(paths(certificate, limit=1)))
