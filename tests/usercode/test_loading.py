import pytest

from verifier.errors import InputError, Undecided
from verifier.execution import Execution
from verifier.usercode.loading import load_member


@pytest.mark.parametrize(
    "source, member, message",
    [
        ("def f(:\n", ":f", r"rule\.py, line 1"),
        ("\n1 / 0\n", ":f", "line 2: ZeroDivisionError"),
        ("raise SystemExit(0)\n", ":f", "line 1: SystemExit"),
        ("def first(): pass\n", ":frist", "did you mean 'first'"),
        ("", "", "name the function too"),
    ],
)
def test_faults_name_their_place(tmp_path, source, member, message):
    (tmp_path / "rule.py").write_text(source)
    with pytest.raises(InputError, match=message):
        load_member(f"{tmp_path}/rule.py{member}")


def test_an_edited_file_is_loaded_anew_and_prints_to_standard_error(tmp_path, capsys):
    for value in (1, 2):
        (tmp_path / "rule.py").write_text(f"x = {value}\nprint(x)\n")
        assert load_member(f"{tmp_path}/rule.py:x") == value
    assert tuple(capsys.readouterr()) == ("", "1\n2\n")


def test_a_file_that_hangs_while_loading_meets_the_time_limit(tmp_path):
    (tmp_path / "rule.py").write_text("import time\ntime.sleep(60)\n")
    with Execution(time_limit=0.05).applied(), pytest.raises(Undecided, match="time limit"):
        load_member(f"{tmp_path}/rule.py:f")
