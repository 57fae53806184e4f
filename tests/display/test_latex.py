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
        ("中", "{[}U+4E2D{]}"),
    ],
)
def test_text_stays_text(text, latex):
    assert escape(text) == latex


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.text() | st.text("\\{}$%&#^_~[*1/h >=\n"))
def test_no_text_can_end_a_cell_a_group_or_a_line(text):
    row = to_latex([Table(["x"], [[text]])]).split("\\midrule\n")[-1].split("\n\\bottomrule")[0]
    cell = re.sub(r"\\[%&#$_{}]", "", row.removeprefix("\\endhead\n").removesuffix(" \\\\"))
    assert cell.isascii() and not re.search(r"[%&#\n]|\\\\|^\s*[\[*]", cell)
    assert cell.count("{") == cell.count("}") and cell.count("$") % 2 == 0


def test_pdflatex_accepts_it(tmp_path):
    if (
        not shutil.which("pdflatex")
        or subprocess.run(["kpsewhich", "booktabs.sty"], capture_output=True).returncode
    ):
        pytest.skip("needs pdflatex and booktabs")
    signs = "".join(map(chr, [*range(0x250), *range(0x390, 0x3D0), *range(0x2010, 0x2310)]))
    long = Table(["n", "words"], [[Fraction(-k, 7), "[a] word " * 20] for k in range(40)], "*Long")
    body = manipulation().to_latex() + awkward_results().to_latex() + to_latex([" ".join(signs), long])
    (tmp_path / "t.tex").write_text(
        f"\\documentclass{{article}}{PREAMBLE}\\begin{{document}}\n{body}\\end{{document}}"
    )
    command = ["pdflatex", "-draftmode", "-halt-on-error", "-interaction=nonstopmode", "t.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace", timeout=120)
    assert done.returncode == 0, done.stdout[-800:]
