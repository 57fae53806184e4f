"""Runs the examples in the README and docs/, each page in a folder of its own.

A `python` block is executed and a `pycon` block is a doctest. A block is saved as a file if it starts with
`# file: NAME` or follows `<!-- file: NAME -->`. In a `console` block each `$ qverify …` line is run, and the
lines under it must appear in its output, in order; `…` skips.
"""

import doctest
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^(?:<!-- file: (\S+) -->\n+)?```(\w*)\n(.*?)^```", re.M | re.S)
PROGRAMS = {"qverify": ["-m", "verifier"], "pytest": ["-m", "pytest"], "python": ["-I", "-S"]}


@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text())], ids=lambda page: page.name
)
def test_examples(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    names = {}
    for file, language, body in BLOCK.findall(page.read_text()):
        if named := file or "".join(re.findall(r"\A# file: (\S+)", body)):
            Path(named).write_text(body)
        elif language == "python":
            exec(compile(body, page.name, "exec"), names)
        elif language == "pycon":
            example = doctest.DocTestParser().get_doctest(body, names, page.name, None, 0)
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
            assert runner.run(example, clear_globs=False).failed == 0
            names.update(example.globs)
        elif language == "console":
            for session in re.split(r"^\$ ", body.replace("\\\n", ""), flags=re.M)[1:]:
                run_session(*session.splitlines())


def run_session(command, *expected):
    program, *arguments = shlex.split(command)
    done = subprocess.run(
        [sys.executable, *PROGRAMS[program], *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    assert done.returncode in (0, 1, 3) or any("error:" in line for line in expected), done.stdout
    rest = " ".join(done.stdout.split())
    for piece in (" ".join(part.split()) for line in expected for part in line.split("…")):
        assert piece in rest, f"{command}\nlacks {piece!r} in\n{done.stdout}"
        rest = rest[rest.index(piece) + len(piece) :]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", BLOCK.sub("", page.read_text()))
    targets = [(page.parent / path if path else page, anchor) for path, anchor in links]
    assert [path for path, _ in targets if not path.exists()] == []
    assert [(path, anchor) for path, anchor in targets if anchor and anchor not in anchors(path)] == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), flags=re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT).as_posix()})" not in readme] == []
