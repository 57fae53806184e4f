import os
import pickle
import re
import shutil
import subprocess
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import verifier
from tests.report.html.pages import awkward_results
from verifier import Agent, Instance
from verifier.display import Table
from verifier.display.latex import PREAMBLE, to_latex
from verifier.display.latex_text import escape


def manipulation():
    return verifier.check(Instance.of("abc bca cab", "1/4"), "strategyproof", "majority-compromise").witness


def test_a_witness_is_typeset_as_mathematics():
    latex = manipulation().to_latex()
    assert latex.startswith(f"% Needs {PREAMBLE}\n")
    assert r"1 & $\frac{1}{4}$ & $a \succ b \succ c$ & $c$ & $3$ \\" in latex
    assert r"reports $b \succ a \succ c$ instead of $a \succ b \succ c$." in latex
    assert r"\caption{Lottery after the lie}" in latex and r"\toprule" in latex


def test_ties_long_names_and_cut_rankings():
    tied = Instance([Agent("1", 0, ["x > y", ["b", "c"]])])
    assert r"$\mbox{x \textgreater{} y} \succ b \sim c$" in tied.to_latex()
    long = Instance([Agent("1", 0, [f"option {k}" for k in range(30)])])
    assert r"\mbox{option 4} \cdots$" in long.to_latex() and "option 4 > …" in str(long)
    assert to_latex(pickle.loads(pickle.dumps(long.blocks()))) == long.to_latex()


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("[red]", "{[}red{]}"),
        ("*5% & $", r"{*}5\% \& \$"),
        ("\\input|\n", r"\textbackslash{}input\textbar{}\textbackslash{}n"),
        ("−×…≤", r"\ensuremath{-}\ensuremath{\times}\dots{}\ensuremath{\leq}"),
        ("Zoë Erdős", r"Zo\"{e} Erd\H{o}s"),
        ("a--b", "a-{}-b"),
        ("☃", "{[}U+2603{]}"),
        ("李_Иван", r"李\_Иван"),
        ("Αθήνα α", r"Αθήνα \ensuremath{\alpha}"),
        ("हिन्दी", "हिन्दी"),
    ],
)
def test_text_stays_text(text, latex):
    assert escape(text) == latex


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.text() | st.text("\\{}$%&#^_~[*1/h >=\n"))
def test_no_text_can_end_a_cell_a_group_or_a_line(text):
    row = to_latex([Table(["x"], [[text]])]).split("\\midrule\n")[-1].split("\n\\bottomrule")[0]
    cell = re.sub(r"\\[%&#$_{}]", "", row.removeprefix("\\endhead\n").removesuffix(" \\\\"))
    assert not re.search(r"[%&#\n]|\\\\|^\s*[\[*]", cell)
    assert cell.count("{") == cell.count("}") and cell.count("$") % 2 == 0


def wordy(rows):
    return Table(["n", "words"], [[Fraction(-k, 7), "[a] word " * 20] for k in range(rows)], "*Long")


def test_only_a_long_table_is_a_longtable():
    assert r"\begin{longtable}" not in to_latex([wordy(3), Table(["n"], [[k] for k in range(30)])])
    for long in (wordy(20), Table(["n"], [[k] for k in range(31)])):
        assert r"\begin{longtable}" in to_latex([long])


def compiled(folder, body, layout, engine="pdflatex", font=""):
    """The log of a paper with no preamble but what the output's first line asks for."""
    if not shutil.which(engine) and not os.environ.get("CI"):
        pytest.skip(f"needs {engine}")
    preamble = body.splitlines()[0].removeprefix("% Needs ") + font
    paper = f"\\documentclass[{layout}]{{article}}{preamble}\\begin{{document}}\n{body}\\end{{document}}"
    (folder / "t.tex").write_text(paper, encoding="utf-8")
    command = [engine, "-halt-on-error", "-interaction=nonstopmode", "t.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, errors="replace", timeout=300)
    assert done.returncode == 0, done.stdout[-800:]
    return (folder / "t.log").read_text(errors="replace")


@pytest.mark.parametrize("layout", ["onecolumn", "twocolumn"])
def test_pdflatex_accepts_it(tmp_path, layout):
    signs = map(chr, [*range(0x250), *range(0x390, 0x3D0), *range(0x2010, 0x2310)])
    spelled = " ".join(sign for sign in signs if escape(sign).isascii())
    after = "\\makeatletter\\typeout{layout: \\if@twocolumn two\\else one\\fi column}"
    body = manipulation().to_latex() + to_latex([spelled, wordy(3), wordy(40), wordy(40)]) + after
    assert f"layout: {layout}" in compiled(tmp_path, body, layout)


@pytest.mark.parametrize("layout", ["onecolumn", "twocolumn"])
def test_a_witness_fits_the_width_of_the_text(tmp_path, layout):
    names = Instance([Agent(name, "1/3", ["Library", "Park", "Pool"]) for name in ("Annabel", "Benjamin")])
    body = verifier.check(names, "efficient", "uniform").witness.to_latex() + manipulation().to_latex()
    assert not re.search(r"Overfull \\hbox \(\d\d", compiled(tmp_path, body, layout))


@pytest.mark.parametrize("engine", ["xelatex", "lualatex"])
def test_names_in_other_scripts_stay_readable_under_the_engines_it_names(tmp_path, engine):
    latex = Instance(
        [Agent("Иван", "1/2", ["Парк", "Αθήνα"]), Agent("Nguyễn", 0, ["Αθήνα", "Парк"])]
    ).to_latex()
    assert r"Иван & $\frac{1}{2}$ & $\mbox{Парк} \succ \mbox{Αθήνα}$" in latex
    assert engine in latex.splitlines()[1] and "Cyrillic, Greek, Latin." in latex.splitlines()[1]
    log = compiled(tmp_path, latex, "twocolumn", engine, r"\setmainfont{DejaVu Serif}")
    assert "Missing character" not in log


def test_awkward_names_compile(tmp_path):
    latex = awkward_results().to_latex()
    compiled(tmp_path, latex, "twocolumn", "pdflatex" if latex.isascii() else "xelatex")
