import io
import sys
import threading

import pytest

from verifier.cli import progress
from verifier.execution import Progress


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def drawn(monkeypatch):
    def draw(*reports):
        monkeypatch.setattr(sys, "stderr", Terminal())
        threads = threading.active_count()
        with progress.terminal_progress() as callback:
            for report in reports:
                callback(report)
            assert threading.active_count() <= threads
        return sys.stderr.getvalue()

    monkeypatch.setattr(progress, "_SECONDS_BEFORE_DRAWING", 0)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "100")
    return draw


def test_there_is_no_callback_without_a_terminal(capsys):
    with progress.terminal_progress() as callback:
        assert callback is None


def test_the_line_shows_rate_and_time_left_and_is_erased(drawn):
    text = drawn(Progress("efficient", 1, 4, 12345.6, 600))
    assert "efficient" in text and "25%  12,346/s  10 min left" in text
    assert text.endswith("\r\x1b[K")


def test_labels_stay_text_on_one_line(drawn):
    text = drawn(Progress("[/bold] :smile:\n\x1b[2J" + "x" * 500, 0, 10**400, 0, None))
    assert "[/bold] :smile:" in text and "0%" in text
    assert "\n" not in text and "\x1b[2J" not in text and "x" * 100 not in text


def test_a_quick_command_draws_nothing(drawn, monkeypatch):
    monkeypatch.setattr(progress, "_SECONDS_BEFORE_DRAWING", 600)
    assert drawn(Progress("a", 0, 1, 0, None), Progress("a", 1, 1, 1, 0, ended=True)) == ""
