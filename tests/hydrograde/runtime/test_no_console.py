import runpy
import sys

import pytest

from hydrograde import cli
from hydrograde.runtime import no_console


@pytest.fixture
def start(monkeypatch, tmp_path):
    """Runs the program as a shortcut does. Gives what its windows said."""

    def run(*words, failure=SystemExit):
        with monkeypatch.context() as patch, pytest.raises(failure):
            patch.setattr(no_console, "show", (windows := []).append)
            patch.setattr(cli, "main", lambda: sys.exit(cli.run(words)))
            patch.setattr(sys, "stderr", None)
            runpy.run_module("hydrograde")
        return windows

    return run


def test_a_refusal_is_shown_in_the_users_language_and_success_shows_nothing(start):
    (window,) = start("solve", "no-such-task", "--lang", "uk")
    assert "no-such-task" in window and "завдання" in window.casefold() and start("list") == []


def test_a_fault_of_ours_is_shown_too(start, monkeypatch):
    monkeypatch.setattr(cli, "run", lambda _words: __import__("a_lost_library"))
    (window,) = start(failure=ImportError)
    assert "a_lost_library" in window
