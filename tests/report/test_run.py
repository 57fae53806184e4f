import json
import time
from contextlib import suppress

import pytest

import verifier
from tests.claims.samples import claim_of, my_claims, result
from verifier import InputError
from verifier.recheck import check_certificate
from verifier.report.markdown import report_to_markdown


def contents(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def hanging(effort):
    yield result()
    time.sleep(600)


def test_the_json_is_the_whole_record(tmp_path):
    report = verifier.run(my_claims(tmp_path), out=tmp_path / "out")
    stored = json.loads((tmp_path / "out" / "report.json").read_text())
    assert report.ok and stored == report.to_json() and stored["format"] == 1
    assert (tmp_path / "out" / "report.md").read_text(encoding="utf-8") == report_to_markdown(stored)
    first, second = stored["claims"]
    assert [c["method"] for c in first["checks"]] == ["exhaustive", "random"]
    assert first["checks"][0]["certificate"] is None
    for refuted in (first["controls"][0], second["checks"][0]):
        assert refuted["witness"]["instance"] and refuted["blocks"]
        check_certificate(json.loads((tmp_path / "out" / refuted["certificate"]).read_text()))
    assert not any(str(tmp_path).encode() in data for data in contents(tmp_path / "out").values())


@pytest.mark.parametrize("depth", ["quick", "deep"])
def test_bytes_do_not_depend_on_how_the_run_is_spread(tmp_path, depth):
    ways = [{"jobs": 1}, {"jobs": 2}, {"jobs": 2, "time_limit": 600}, {"checkpoint": tmp_path / "saved"}]
    ways.append({"checkpoint": tmp_path / "saved", "resume": True})
    for number, way in enumerate(ways):
        verifier.run(my_claims(tmp_path), depth=depth, seed=3, out=tmp_path / f"out{number}", **way)
        assert contents(tmp_path / f"out{number}") == contents(tmp_path / "out0")


def test_a_claim_alone_gives_the_same_record(tmp_path):
    path = my_claims(tmp_path)
    assert verifier.run(f"{path}:borda-is-strategyproof").claims == verifier.run(path).claims[1:]


@pytest.mark.parametrize("others", [[], [claim_of(result(), cost=9)]])
def test_a_time_limit_stops_a_hanging_claim_and_keeps_the_old_report(tmp_path, others):
    verifier.run(claim_of(result()), out=tmp_path)
    before = contents(tmp_path)
    claims = [*others, verifier.claim("hangs", statement="S.")(hanging)]
    report = verifier.run(claims, out=tmp_path, time_limit=1)
    assert (report.exit_code, report.finished) == (3, False)
    assert "time limit" in report.claims[-1]["reason"] and "no report was written" in str(report)
    assert contents(tmp_path) == before


def test_a_failing_claim_writes_nothing(tmp_path):
    with pytest.raises(InputError):
        verifier.run([claim_of(result()), claim_of(id="empty")], out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_bad_settings_are_refused_before_any_work(tmp_path):
    never = verifier.claim("hangs", statement="S.")(hanging)
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="is not a folder"):
        verifier.run(never, out=tmp_path / "file" / "out")
    with pytest.raises(InputError, match="did you mean 'quick'"):
        verifier.run(never, depth="quik")
    with pytest.raises(InputError, match="jobs"):
        verifier.run(never, jobs=0)


def test_a_surprise_is_shown_with_its_witness():
    found = verifier.hunt("uniform", "efficient", agents=1, quantiles=0)
    assert "hurts nobody" in str(verifier.run(claim_of(found)))


def test_users_text_stays_text_in_markdown():
    odd = "<script>x</script> [a](b) | *c*\n# d"
    claim = claim_of(
        result(axiom=odd, scope=odd),
        verifier.control(odd, result("refuted")),
        statement=odd,
        reference=odd,
        part=odd,
        caveat=odd,
    )
    page = report_to_markdown(verifier.run(claim).to_json())
    for raw in (" <script>", "[a](b)", "*c*", "\n# d", "b) |"):
        assert raw not in page
    assert r"\<script>x\</script> \[a\](b) \| \*c\*" in page


def stubborn(effort):
    yield verifier.hunt("uniform", "efficient", agents=2, quantiles="2/3")
    while True:
        with suppress(BaseException):
            time.sleep(600)


@pytest.mark.parametrize("depth", ["quick", "deep"])
def test_a_hanging_claim_is_stopped_under_a_checkpoint_too(tmp_path, depth):
    seen, claim = [], verifier.claim("hangs", statement="S.")(stubborn)
    report = verifier.run(
        claim, depth=depth, time_limit=1, checkpoint=tmp_path / "saved", progress=seen.append
    )
    assert (report.exit_code, report.claims[0]["reason"]) == (3, "the time limit of 1 s was reached")
    assert seen and len((tmp_path / "saved").read_text().splitlines()) >= 3


@pytest.mark.parametrize("limits", [(600, None), (None, 600)])
def test_a_claim_resumes_with_or_without_a_time_limit(tmp_path, limits):
    path, saved = my_claims(tmp_path), tmp_path / "saved"
    first = verifier.run(path, depth="deep", checkpoint=saved, time_limit=limits[0])
    work = saved.read_bytes()
    again = verifier.run(path, depth="deep", checkpoint=saved, time_limit=limits[1], resume=True)
    assert again.data == first.data and saved.read_bytes() == work


def test_claims_that_ended_behind_a_hanging_one_keep_their_verdicts():
    claims = [verifier.claim("hangs", statement="S.", cost=9)(hanging), claim_of(result())]
    report = verifier.run(claims, jobs=2, time_limit=1)
    assert [claim["verdict"] for claim in report.claims] == ["undecided", "verified"]
    assert not report.finished
