import subprocess
import sys

import pytest

from tests.claims.samples import MY_CLAIMS, claim_of, my_claims
from verifier import InputError, builtin_claims
from verifier.claims import PARTS
from verifier.claims.catalog import select


def ids(specs):
    return [entry.claim.id for entry in select(specs)]


def test_installed_claims_come_in_the_papers_order():
    assert ids([])[:4] == [
        "expected-utility-table",
        "representative-table",
        "stringency",
        "universal-efficiency",
    ]
    parts = [claim.part for claim in builtin_claims()]
    assert parts == sorted(parts, key=PARTS.index)


def test_ids_files_and_single_claims_of_a_file(tmp_path):
    path = my_claims(tmp_path)
    assert ids(["sd", path, "sd"]) == ["sd", "uniform-is-efficient", "borda-is-strategyproof"]
    assert ids(f"{path}:borda-is-strategyproof") == ["borda-is-strategyproof"]


def test_commands_hold_no_path_of_this_machine(tmp_path):
    entry = select(my_claims(tmp_path))[0]
    assert entry.command("quick", 7) == "qverify run my_claims.py:uniform-is-efficient --depth quick --seed 7"
    assert select("sd")[0].command("standard", 0) == "qverify run sd"


def test_bad_selections(tmp_path):
    with pytest.raises(InputError, match="did you mean 'stringency'"):
        select("stringent")
    with pytest.raises(InputError, match="two claims have the id 'sd'"):
        select(["sd", claim_of(id="sd")])
    with pytest.raises(InputError, match=r"two claims have the id .*line 4 and .*line 12"):
        select(my_claims(tmp_path, MY_CLAIMS.replace("borda-is-strategyproof", "uniform-is-efficient")))
    with pytest.raises(InputError, match="holds no claim"):
        select(my_claims(tmp_path, "x = 1"))
    with pytest.raises(InputError, match="cannot read"):
        select(tmp_path / "absent.py")
    with pytest.raises(InputError, match="is no claim"):
        select(len)


def test_a_users_theorems_folder_is_not_taken_for_ours(tmp_path):
    (tmp_path / "theorems").mkdir()
    (tmp_path / "theorems" / "__init__.py").write_text("raise RuntimeError('not these')")
    script = "import verifier; print(verifier.run(['abstract-wording', 'reverse-phase-needed'], jobs=2).ok)"
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout == "True\n", done.stderr


def test_no_claim_of_a_file_is_passed_over(tmp_path):
    path = my_claims(tmp_path, MY_CLAIMS.replace("def borda_is_strategyproof", "def uniform_is_efficient"))
    for _ in range(2):
        with pytest.raises(InputError, match=r"'uniform-is-efficient' .*line 4\) would never run"):
            select(path)
    listed = "import verifier\nALL = [verifier.claim(x, statement='S.')(lambda _: []) for x in 'ab']"
    assert ids(my_claims(tmp_path, listed)) == ["a", "b"]
