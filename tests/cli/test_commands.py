import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import verifier
from verifier.cli.main import main
from verifier.cli.parser import COMMANDS, build_parser

EXAMPLES = Path(__file__).parents[2] / "examples"
COIN = """
from fractions import Fraction

def coin(instance):
    print("tossing")
    lottery = dict.fromkeys(instance.options, 0)
    for agent in instance.agents[:2]:
        lottery[agent.ranking[0]] += Fraction(1, 2)
    return lottery

def squared(instance):
    h = instance.agents[0].quantile
    return {"a": h * h, "b": 1 - h * h}
"""


@pytest.fixture
def qverify(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    Path("mine.py").write_text(COIN)
    for example in EXAMPLES.glob("*.*"):
        Path(example.name).write_bytes(example.read_bytes())

    def call(line):
        code = main(shlex.split(line))
        out, err = capsys.readouterr()
        return code, json.loads(out) if "--json" in line and out else out, err

    return call


def test_what_solve_prints_is_input_for_check_and_draw(qverify):
    code, solved, _ = qverify("solve bids.csv --rule sdp --json")
    assert code == 0
    assert [agent["rank"] for agent in solved["agents"]] == [1, 2, 1, 1]
    Path("solved.json").write_text(json.dumps(solved))
    code, checked, _ = qverify("check solved.json --axiom efficient,proportional --json")
    assert (code, [result["verdict"] for result in checked["results"]]) == (0, ["verified"] * 2)
    assert qverify("draw solved.json --seed 3") == qverify("draw solved.json --seed 3")


def test_real_student_bids(qverify, preflib):
    _, solved, _ = qverify(f"solve {preflib}/00038-00000001.soi --rule sd --quantiles 1/2 --json")
    missed = {int(agent["name"]): agent["rank"] for agent in solved["agents"] if agent["rank"] > 1}
    assert missed == {**dict.fromkeys([24, 25, 27, 29, 30, 32, 33], 2), 26: 3}


def test_a_hunt_is_saved_checked_and_rechecked(qverify):
    code, found, err = qverify(
        "hunt --rule mine.py:coin --axiom efficient --agents 2 --quantiles all --out f --json"
    )
    assert (code, found["results"][0]["verdict"]) == (1, "refuted")
    assert "tossing" in err
    assert qverify("check f/result.json --axiom efficient")[0] == 1
    assert qverify("recheck f")[0] == 0
    assert "<table" in Path("f/index.html").read_text()


def test_a_synthesized_table_is_a_rule(qverify):
    domain = "--agents 3 --quantiles 1/3 --axiom efficient strategyproof anonymous"
    code, answer, _ = qverify(f"synthesize {domain} --out found --json")
    assert (code, answer["verdict"]) == (0, "exists")
    assert qverify(f"hunt --rule found/rule.json {domain}")[0] == 0
    assert qverify("recheck found")[0] == 0


def test_leaving_the_affine_world_exits_as_undecided(qverify):
    code, out, _ = qverify(
        "hunt --rule mine.py:squared --axiom efficient --agents 1 --options 2 --quantiles all"
    )
    assert code == 3
    assert "mine.py" in out


def test_no_efficient_envy_free_lottery_is_a_decided_answer(qverify):
    code, answer, _ = qverify("solve two_agents.json --rule efficient-envy-free --quantiles 1/4 --json")
    assert (code, answer["verdict"], answer["lottery"]) == (0, "impossible", None)


def test_rerunning_one_claim_leaves_a_fuller_report_alone(qverify):
    qverify("run expected-utility-table representative-table")
    before = Path("reports/report.json").read_bytes()
    assert qverify("run representative-table")[0] == 0
    assert Path("reports/report.json").read_bytes() == before
    qverify("run representative-table --out less")
    assert (qverify("diff reports less")[0], qverify("diff less reports")[0]) == (1, 0)


def test_latex_and_a_page(qverify):
    _, out, _ = qverify("check two_agents.json --rule sd --axiom envy-free --latex --html page.html")
    assert r"\begin{tabular}" in out
    assert "envy-free" in Path("page.html").read_text()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("hnut", "did you mean 'hunt'"),
        ("run stringncy", "did you mean 'stringency'"),
        ("run --depth quik", "did you mean 'quick'"),
        ("hunt --rule borda --axiom efficient --agents 2 --quantile 0", "did you mean '--quantiles'"),
        ("hunt --rule mine.py:cion --axiom efficient --agents 2 --quantiles 0", "did you mean 'coin'"),
        ("hunt --rule borda --axiom efficient --agents 2 --quantiles 0 --distinct", "empty"),
        ("hunt --rule borda --axiom efficient --agents 2 --quantiles 0 --jobs 0", "jobs"),
        ("solve bids.csv", "--rule"),
        ("solve missing.json --rule sd", "missing.json"),
        ("solve bids.csv --rule sd --quantiles 1", "outside [0, 1)"),
        ("solve bids.csv --rule max-satisfied --requirements x", "--requirements"),
        ("solve bids.csv --rule sd --html bids.csv", "overwrite"),
        ("solve bids.csv --rule sd --out bids.csv", "overwrite"),
        ("solve two_agents.json --rule borda --setting matching", "is for voting"),
        ("solve bids.csv --rule sd --out solved.csv", "JSON"),
        ("solve bids.csv --rule sd --out .", "not a folder"),
        ("solve bids.csv --rule sd --html bids.csv/page.html", "not a folder"),
        ("hunt --rule sd --axiom efficient --agents 2 --quantiles 0 --out bids.csv", "not a folder"),
        ("hunt --rule sd --axiom efficient --agents 2 --quantiles 0 --out ''", "empty"),
        ("check --axiom efficient proportional", "FILE"),
        ("synthesize --agents 2..9 --quantiles 0 --axiom efficient", "too large"),
        ("synthesize --agents 2 --quantiles 0 --axiom mine.py:coin", "not built in"),
        ("check two_agents.json --axiom efficient --json --latex", "choose one"),
        ("draw election.json", "no lottery"),
        ("recheck .", ""),
        ("diff election.json election.json", "election.json"),
    ],
)
def test_bad_input_is_one_line_and_exit_2(qverify, line, message):
    code, out, err = qverify(line)
    lines = [line for line in err.splitlines() if not line.startswith("qverify: note: read as")]
    assert (code, out, len(lines)) == (2, "", 1)
    assert message in err


def test_a_fault_of_ours_shares_no_exit_code_with_a_verdict(qverify, monkeypatch):
    monkeypatch.setattr(verifier, "list", lambda: 1 // 0)
    assert qverify("list")[0] == 70


def test_names_cannot_steer_the_terminal(qverify):
    Path("odd.json").write_text(
        json.dumps({"agents": [{"name": "[red]\x1b[2J", "quantile": 0, "ranking": ["a"]}]})
    )
    _, out, _ = qverify("solve odd.json --rule borda")
    assert "[red]\\x1b[2J" in out


@pytest.mark.parametrize("name", COMMANDS)
def test_each_command_has_a_valid_example_and_a_function_of_its_name(name):
    assert build_parser().parse_args([name, *shlex.split(COMMANDS[name][1])]).command == name
    assert callable(getattr(verifier, name))


def test_help_loads_no_heavy_package():
    script = "import sys; from verifier.cli.main import main; main([]); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout.split()
    assert not {"numpy", "sympy", "flint", "rich", "verifier.model"} & set(loaded)


def test_a_closed_pipe_does_not_lose_the_saved_result(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    line = ["solve", EXAMPLES / "bids.csv", "--rule", "sd", "--out", tmp_path / "solved.json"]
    done = subprocess.run([sys.executable, "-m", "verifier", *line], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, len(done.stderr.splitlines())) == (141, 1)
    assert done.stderr.startswith(b"qverify: note: read as")
    assert verifier.load(tmp_path / "solved.json").ranks == (1, 2, 1, 1)


@pytest.mark.parametrize(
    "line",
    [
        "list",
        "solve two_agents.json --rule sd",
        "check two_agents.json --rule sd --axiom efficient",
        "draw two_agents.json --rule sd --seed 1",
        "hunt --rule sd --axiom efficient --agents 2 --quantiles 0",
        "synthesize --axiom efficient --agents 2 --quantiles 0",
    ],
)
def test_a_script_may_pass_the_same_flags_to_every_command(qverify, line):
    plain = qverify(f"{line} --json")
    assert plain[0] == 0
    assert qverify(f"--json {line} --seed 1 --jobs 1 --ties first") == plain


def test_a_built_in_rule_chooses_the_setting_before_the_file(qverify):
    qverify("solve two_agents.json --rule sd --out matched.json")
    code, solved, err = qverify("solve matched.json --rule borda --json")
    assert (code, solved["setting"], solved["lottery"]) == (0, "voting", {"a": "1"})
    assert "read as voting without its lottery" in err


def test_the_file_may_follow_the_axioms(qverify):
    expected = qverify("check two_agents.json --rule sd --axiom efficient envy-free")
    assert qverify("check --rule sd --axiom efficient envy-free two_agents.json") == expected


def test_a_limit_in_solve_is_still_one_json_object(qverify):
    Path("slow.py").write_text("import time\ndef sleep(instance):\n    time.sleep(60)\n")
    code, answer, _ = qverify("solve election.json --rule slow.py:sleep --time-limit 0.1 --json")
    assert (code, answer["verdict"]) == (3, "undecided")
    assert "time limit" in answer["reason"]


def test_synthesis_over_a_range_of_sizes(qverify):
    asked = "--quantiles 1/4 --axiom efficient envy-free"
    code, answer, _ = qverify(f"synthesize --agents 1..2 {asked} --out found --html page.html --json")
    assert (code, answer["verdict"], answer["mixed"]) == (0, "impossible", True)
    assert [each["verdict"] for each in answer["answers"]] == ["exists", "impossible"]
    assert answer["domain"]["sizes"] == [[1, 1], [2, 2]]
    code, checked, _ = qverify("recheck found --json")
    names = [certificate["name"] for certificate in checked["certificates"]]
    assert (code, names) == (0, ["1x1/rule.json", "2x2/certificate.json"])
    assert qverify(f"hunt --rule found/1x1 --agents 1 {asked}")[0] == 0
    proof = Path("found/2x2/certificate.json")
    proof.write_text(proof.read_text().replace("envy-free", "proportional"))
    assert qverify("recheck found")[0] == 1


def test_synthesis_never_takes_a_users_axiom_for_the_built_in_one_of_its_name(qverify):
    Path("own.py").write_text("def efficient(instance, lottery):\n    return False\n")
    code, _, err = qverify("synthesize --agents 2 --quantiles 0 --axiom own.py:efficient")
    assert (code, "not built in" in err) == (2, True)


def test_a_report_folder_is_refused_before_anything_is_written_to_it(qverify):
    Path("reports").mkdir()
    Path("reports/report.json").write_text("{}")
    code, out, _ = qverify("synthesize --agents 2 --quantiles 0 --axiom efficient --out reports")
    assert (code, out, os.listdir("reports")) == (2, "", ["report.json"])


@pytest.mark.parametrize("flags", ["", "--time-limit 600"])
def test_a_single_claim_can_tabulate_its_rule_under_a_checkpoint(qverify, flags):
    Path("one.py").write_text(
        "import verifier\n"
        "@verifier.claim('one', statement='A dictator cannot gain.')\n"
        "def one(effort):\n"
        "    rule = lambda instance: {instance.agents[0].ranking[0]: 1}\n"
        "    yield verifier.hunt(rule, 'strategyproof', agents=4, quantiles=0)\n"
    )
    assert qverify(f"run one.py {flags}")[0] == 0
