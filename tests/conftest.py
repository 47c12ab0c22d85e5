import json

import pytest

from hydrograde.cli import run
from hydrograde.custom import assignments as own_assignments
from solutions import assignments


@pytest.fixture(autouse=True)
def english_system(monkeypatch):
    monkeypatch.setenv("LANGUAGE", "en")


@pytest.fixture(autouse=True)
def no_real_keyring(monkeypatch):
    monkeypatch.setenv("PYTHON_KEYRING_BACKEND", "keyring.backends.null.Keyring")
    monkeypatch.delenv("HYDROGRADE_MOODLE_TOKEN", raising=False)
    monkeypatch.delenv("HYDROGRADE_MAIL_PASSWORD", raising=False)


@pytest.fixture(autouse=True)
def forget_own_assignments(monkeypatch):
    monkeypatch.setattr(assignments, "_own", {})
    monkeypatch.setattr(own_assignments, "_loaded", {})


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs a command in an empty folder. Gives its JSON or its text, or its message if `status` is 2."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments, status=0):
        words = list(map(str, arguments))
        actual = run(words)
        out, err = capsys.readouterr()
        assert actual == status, err
        if status:
            return err
        return json.loads(out) if "--json" in words else out

    return call
