import json
import os
import re
import shutil
import subprocess
from fractions import Fraction
from html import escape
from pathlib import Path

import pytest

import verifier
from tests.report.html.pages import parsed, varied_report
from verifier.report.html import report_to_html
from verifier.report.html.pictures.triangle import triangle

_FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --hide-scrollbars --dump-dom"
)
# A request that the page's policy blocks shows as a violation.
_WATCH = """<script>
var faults = [];
alert = (message) => faults.push(`alert ${message}`);
addEventListener("error", (event) => faults.push(event.message || "a resource failed"), true);
addEventListener("securitypolicyviolation", (event) => faults.push(event.blockedURI));
</script>"""


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    browser = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if browser is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("Chromium is not on PATH")
    folder = tmp_path_factory.mktemp("browser")
    page = report_to_html(varied_report()).replace("<head>", f"<head>{_WATCH}", 1)
    harness = Path(__file__).with_name("harness.js").read_text()
    (folder / "harness.html").write_text(
        f'<!doctype html><meta charset="utf-8"><script>{harness}</script>'
        f'<body><iframe width="375" height="700" srcdoc="{escape(page)}"></iframe></body>',
        encoding="utf-8",
    )
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    command = [browser, *_FLAGS.split(), *as_root, f"--user-data-dir={folder / 'profile'}"]
    done = subprocess.run(
        [*command, (folder / "harness.html").as_uri()],
        capture_output=True,
        encoding="utf-8",
        timeout=120,
        check=True,
    )
    return json.loads(parsed(done.stdout).all("body")[0].text)


def sixtieths(state):
    return [Fraction(state[f"p{k}"]) * 60 for k in range(3)]


def test_no_script_error_and_no_request(found):
    assert found["faults"] == found["requests"] == []


def test_nothing_scrolls_sideways_on_a_phone(found):
    assert found["widths"] == [375, 375]


def test_a_claim_opens_for_a_link_and_all_open_for_printing(found):
    at_first, after_link, printed, after_printing = found["folds"]
    assert (at_first, after_link, after_printing) == ([], ["sd-counterexample"], ["sd-counterexample"])
    assert sorted(printed) == sorted(claim["id"] for claim in varied_report()["claims"])


def test_the_script_starts_where_the_still_page_is(found):
    nodes = parsed(report_to_html(varied_report())).all()
    assert found["start"] == {n.attributes["data-show"]: n.text for n in nodes if "data-show" in n.attributes}


def test_the_script_agrees_with_the_library_on_and_beside_every_border(found):
    borders = 0
    for h, counts, state in found["lotteries"]:
        agent = verifier.Agent("1", Fraction(h, 60), list("abc"))
        lottery = verifier.Lottery({option: Fraction(n, 60) for option, n in zip("abc", counts, strict=True)})
        assert [state[key] for key in ("h", "p0", "p1", "p2")] == list(
            map(str, (agent.quantile, *lottery.values()))
        )
        assert state["representative"] == verifier.representative(lottery, agent)
        borders += counts[0] == 60 - h or counts[2] == h
    assert borders > 40


def test_the_slider_redraws_the_regions(found):
    def numbers(path):
        return [float(number) for number in re.findall(r"[\d.]+", path)]

    for h, paths in found["regions"].items():
        still = parsed(triangle(int(h)).body).all("path", "region")
        for moved, region in zip(paths, still, strict=True):
            assert numbers(moved) == pytest.approx(numbers(region.attributes["d"]), abs=0.06)


@pytest.mark.parametrize("device", ["mouse", "touch"])
def test_a_drag_stays_inside_and_ends_on_release(found, device):
    assert list(map(sixtieths, found["drags"][device])) == [[0, 60, 0], [30, 20, 10]]


def test_arrow_keys_move_one_step(found):
    assert found["focusable"]
    assert list(map(sixtieths, found["keys"])) == [[30, 19, 11], [30, 20, 10], [31, 19, 10], [30, 19, 11]]
