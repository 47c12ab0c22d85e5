import io

import pytest

import hydrograde
from tests.helpers import fill, task_for, worked
from tests.hydrograde.moodle.stand_in import PASSWORD


class Linked:
    """A course whose piston-speed is linked to the stand-in. A wrong head scores 77, which is 11.55 of 15."""

    def __init__(self, cli, moodle):
        self.cli, self.moodle, self.assignment = cli, moodle, moodle.assignments[7]
        self.feedback = self.assignment.feedback

    def run(self, *words, **options):
        return self.cli(*words, "--course", "course", **options)

    def sync(self, *options):
        self.moodle.calls.clear()
        (self.done,) = self.run("moodle", "sync", "--json", *options)
        self.notes = " ".join(self.done["notes"])
        return [self.done[name] for name in ("enrolled", "issued", "delivered", "fetched", "graded")]

    def work(self, user, **slips):
        given = (*self.assignment.earlier[user], self.feedback[user])
        blank = next(each.files["piston-speed.xlsx"] for each in given if each.files)
        name = " ".join(self.moodle.users[user][part] for part in ("lastname", "firstname"))
        variant = next(each["variant"] for each in hydrograde.export(course="course") if each["student"] == name)
        return fill(blank, worked(task_for("piston-speed", variant), **slips))

    def submit(self, user, when=None, status="submitted", **slips):
        self.moodle.submit(7, user, {"робота.xlsx": self.work(user, **slips)}, when, status)

    def grades(self):
        return [self.feedback[user].grade for user in self.moodle.users]


@pytest.fixture
def linked(cli, moodle, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO(f"teacher\n{PASSWORD}\n"))
    course = Linked(cli, moodle)
    assert "as Sample Teacher" in course.run("moodle", "connect", f"{moodle.address}/course/view.php?id=2")
    course.run("moodle", "link", "piston-speed", 7)
    return course
