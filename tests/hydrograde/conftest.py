from pathlib import Path

import pytest

from hydrograde.moodle import connection, tokens
from tests.helpers import fill, task_for, worked
from tests.hydrograde.moodle.stand_in import Moodle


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


@pytest.fixture
def moodle(monkeypatch):
    """A site with three sample students, and one assignment whose id is 7."""
    monkeypatch.setattr(tokens.TOKENS, "held", {})
    monkeypatch.setattr(connection, "WAITS", (0.001, 0.002))
    site = Moodle()
    for number, name, group in ((4, "A", "G1"), (5, "B", "G1"), (6, "C", "G2")):
        site.enrol(number, "Sample", name, group)
    site.create(7, "Pump")
    yield site
    site.close()
