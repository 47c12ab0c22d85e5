from pathlib import Path

import pytest

from benchmarks.writeups import written
from tests.drawn import saved, solution, workbook_of

KEY = "pump-selection"


class Class:
    """Three sample students. The write-up has four equal parts, and 20 points."""

    def __init__(self, cli):
        self.cli = cli
        saved("roster.csv", b"name,group,variant\nSample A,G1,01\nSample B,G1,02\nSample C,G2,03")
        self.handouts = {each["student"][-1]: each for each in self.run("issue", KEY, "roster.csv", "--json")}
        self.set("writeup_points = 0.0", "writeup_points = 20")

    def set(self, old, new):
        path = Path("course/course.toml")
        text = path.read_text(encoding="utf-8")
        assert old in text
        path.write_text(text.replace(old, new, 1), encoding="utf-8")

    def run(self, *words, **options):
        return self.cli(*words, "--course", "course", **options)

    def grade(self, name, data, *options):
        return self.run("grade", saved(name, data), "--json", *options)

    def note(self, who, answers, edit=None):
        return written(self.handouts[who]["writeup"], answers, edit)

    def book(self, who):
        return workbook_of(self.handouts[who], solution(self.handouts[who]["variant"], KEY))

    def assess(self, who, part, score, *options, **how):
        return self.run("assess", f"Sample {who}", KEY, part, "--score", score, *options, **how)

    def marks(self):
        return [each["score"] for each in self.run("export", "--json")]


@pytest.fixture
def course(cli):
    return Class(cli)
