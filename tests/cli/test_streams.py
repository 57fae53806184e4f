"""Standard output as users' machines have it: on another code page, full, or closed."""

import os
import subprocess
import sys

import pytest

SOLVE = ["solve", "votes.csv", "--rule", "plurality"]
needs_full_disk = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")


def complaints(done):
    return [line for line in done.stderr.splitlines() if not line.startswith(b"qverify: note: read as")]


@pytest.fixture
def qverify(tmp_path):
    votes = "agent,quantile,ranking\nИван,1/2,Парк > Бассейн\n李,1/2,Бассейн > Парк\n"
    (tmp_path / "votes.csv").write_text(votes, encoding="utf-8")

    def run(*words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **environment):
        command = [sys.executable, "-m", "verifier", *words]
        return subprocess.run(
            command, cwd=tmp_path, env=os.environ | environment, stdout=stdout, stderr=stderr
        )

    return run


@pytest.mark.parametrize("code_page", ["cp1252", "ascii"])
def test_redirected_output_is_utf_8(qverify, code_page):
    assert "李" in qverify(*SOLVE, "--latex", PYTHONIOENCODING=code_page).stdout.decode()
    assert "李.csv" in qverify("solve", "李.csv", "--rule", "sd", PYTHONIOENCODING=code_page).stderr.decode()


@needs_full_disk
@pytest.mark.parametrize("words", [[*SOLVE, "--out", "kept.json"], ["--help"], []])
def test_a_full_disk_gets_one_line(qverify, tmp_path, words):
    with open("/dev/full", "w") as full:
        done = qverify(*words, stdout=full, PYTHONUNBUFFERED="")
    assert done.returncode == 2
    assert complaints(done) == [b"qverify: error: cannot write to standard output: No space left on device"]
    assert (tmp_path / "kept.json").exists() == ("--out" in words)


@needs_full_disk
def test_a_full_disk_under_both_streams_is_no_verdict(qverify):
    with open("/dev/full", "w") as full:
        assert qverify(*SOLVE, stdout=full, stderr=full).returncode == 2


def test_a_closed_pipe_is_silent(qverify):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        done = qverify(*SOLVE, stdout=pipe)
    assert (done.returncode, complaints(done)) == (141, [])
