import gc
import json
from pathlib import Path

import pytest

from grader.processes.pool import run_jobs
from hydrograde.cli import run
from hydrograde.handing_in import reading
from hydrograde.store.record import assignment_files as own_assignments
from tests.helpers import fill, task_for, worked


def pytest_collection_finish():
    """As the command does. Sweeping the libraries and the collected tests again and again takes a twelfth of a run."""
    gc.freeze()
    gc.set_threshold(50_000)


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
    monkeypatch.setattr(own_assignments, "_loaded", {})


@pytest.fixture(autouse=True)
def reader_in_this_process(request, monkeypatch):
    """Starting the reader's process would take most of a test's time."""
    if not request.node.get_closest_marker("real_reader"):
        monkeypatch.setattr(reading, "run_jobs", lambda read, files, **_caps: run_jobs(read, files, workers=0))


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


class Semester:
    """A course in which three sample students hold piston-speed. A wrong head costs 13, and 10 for a spoilt power."""

    def __init__(self, cli):
        self.cli = cli
        Path("roster.csv").write_text(
            "name,group,variant\nSample A,G1,1\nSample B,G1,2\nSample C,G2,3", encoding="utf-8"
        )
        issued = cli("issue", "piston-speed", "roster.csv", "--course", "course", "--json")
        self.handouts = {each["student"][-1]: each for each in issued}

    def work(self, who, name, **slips):
        handout = self.handouts[who]
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_bytes(
            fill(Path(handout["workbook"]).read_bytes(), worked(task_for("piston-speed", handout["variant"]), **slips))
        )
        return name

    def grade(self, *arguments):
        return self.cli("grade", *arguments, "--course", "course", "--no-feedback", "--json")

    def marks(self, course="course"):
        return {each["student"][-1]: each["score"] for each in self.cli("export", "--course", course, "--json")}

    def set(self, old, new):
        path = Path("course/course.toml")
        text = path.read_text(encoding="utf-8")
        assert old in text
        path.write_text(text.replace(old, new, 1), encoding="utf-8")

    def deadline(self, when):
        self.set("[assignments.piston-speed]\n", f"[assignments.piston-speed]\ndeadline = {when}\n")

    def run(self, command, *arguments, **options):
        return self.cli(command, *arguments, "--course", "course", **options)


@pytest.fixture
def semester(cli):
    return Semester(cli)
