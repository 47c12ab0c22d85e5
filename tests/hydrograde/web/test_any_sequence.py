"""Seeded random semesters, through Python and the browser at once. After every action the record must hold."""

import hashlib
import random
import re
import warnings
from contextlib import suppress
from datetime import datetime

import pytest

import hydrograde
from hydrograde.actions.demo import early_slip, rounding
from tests.helpers import THOROUGH
from tests.hydrograde.web.served import ANNA, BORYS, CLASS, KEY, MARKUP, text_of

STUDENTS = (ANNA, BORYS, MARKUP)


class Machine:
    """Each `do_` method is an action. One that can be undone gives its undo."""

    def __init__(self, web, folder, seed):
        self.web, self.file, self.random = web, folder / "work.xlsx", random.Random(seed)
        self.places = {student: web.place(student) for student in STUDENTS}
        habits = (rounding, early_slip, lambda task: dict.fromkeys(task.method.steps, 7))
        self.works = {student: [web.workbook(student, habit) for habit in habits] for student in STUDENTS}
        self.taken, self.student = set(), ANNA

    def run(self, function, *arguments, **options):
        return function(*arguments, course=self.web.folder, **options)

    def undoable(self, function, *arguments, **options):
        self.run(function, *arguments, **options)
        return lambda: self.run(function, *arguments, **options, undo=True)

    @property
    def who(self):
        return f"#{self.student}"

    def day(self):
        return self.random.choice(["2020-01-01", "2020-01-03", "2020-01-06", "2999-01-01"])

    def do_hand_in(self):
        data = self.random.choice(self.works[self.student])
        response = self.web.client.post(
            self.places[self.student], data={"action": "hand_in"}, files={"file": ("a.xlsx", data)}
        )
        if self.web.finished(response).status_code == 200:
            self.taken.add(hashlib.sha256(data).hexdigest())

    def do_check(self):
        files = {"file": ("a.xlsx", self.random.choice(self.works[self.student]))}
        self.web.client.post(self.places[self.student], data={"action": "check"}, files=files)

    def do_grade(self):
        self.file.write_bytes(data := self.random.choice(self.works[self.student]))
        sent = self.random.choice([None, datetime(2020, 1, self.random.randint(1, 8))])
        self.run(hydrograde.grade, self.file, sent=sent, feedback=False)
        self.taken.add(hashlib.sha256(data).hexdigest())

    def do_deadline(self):
        whose = self.random.choice([{}, {"group": "G-1"}, {"student": self.who}])
        self.run(hydrograde.deadline, KEY, self.random.choice([None, self.day(), self.day()]), **whose)

    def do_override(self):
        self.run(hydrograde.override, self.who, KEY, score=self.random.choice([None, 50]), why="By hand")

    def do_accept(self):
        self.run(hydrograde.accept, self.who, KEY)

    def do_settings(self):
        key, value = self.random.choice([("carried_credit", "0.5"), ("attempts", "last"), ("late_penalty", "5")])
        self.web.act("/course/settings", **{key: value})

    def do_regrade(self):
        self.run(hydrograde.regrade)

    def do_edit(self):
        self.run(hydrograde.edit_student, self.who, group=self.random.choice(["G-1", "G-2"]))

    def do_issue(self):
        self.file.with_suffix(".csv").write_text("name,group\nLate Specimen,G-2", encoding="utf-8")
        self.run(hydrograde.enrol, self.file.with_suffix(".csv"))
        self.run(hydrograde.catch_up)

    def do_comment(self):
        return self.undoable(hydrograde.comment, self.who, KEY, "Look again", send_back=self.random.random() < 0.7)

    def do_void(self):
        return self.undoable(hydrograde.void, self.who, KEY, why="A stranger's", attempt=self.random.randint(1, 2))

    def do_withdraw(self):
        return self.undoable(hydrograde.withdraw, KEY, student=self.random.choice(["", self.who]))

    def do_release(self):
        self.run(hydrograde.release, KEY, undo=True)
        return self.undoable(hydrograde.release, KEY)

    def do_remove(self):
        return self.undoable(hydrograde.remove_student, self.who)

    def do_merge(self):
        return self.undoable(hydrograde.merge_students, self.who, f"#{self.student % 3 + 1}")

    def check(self):
        """Gives the export."""
        stored = self.web.stored()
        files = {hashlib.sha256((self.web.folder / each.path).read_bytes()).hexdigest() for each in stored}
        assert files == self.taken
        exported = self.run(hydrograde.export)
        cells = re.findall(r"</td><td><b>(.*?)</b>", self.web.client.get(CLASS).text)
        scores = ["–" if each["score"] is None else f"{each['score']:g}" for each in exported]
        assert sorted(cells) == sorted(scores)
        for each, score in zip(exported, scores, strict=True):
            if each["student"] == "Anna Sample":
                page = text_of(self.web.client.get(self.places[ANNA]))
                assert "are not shown yet" in page or re.findall(r"Your mark: (\S+)", page) == [score][: score != "–"]
        if not self.run(hydrograde.status)["regrade_due"]:
            assert self.run(hydrograde.regrade, dry_run=True) == []
        return exported


@pytest.mark.parametrize("seed", range(3 if THOROUGH else 1))
def test_no_sequence_of_actions_breaks_the_record(web, tmp_path, seed):
    machine = Machine(web, tmp_path, seed)
    web.sign_in()
    names = [name for name in vars(Machine) if name.startswith("do_")] + ["do_hand_in", "do_grade"] * 2
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        before = machine.check()
        for name in [
            "do_grade",
            "do_hand_in",
            *machine.random.sample(names, len(names)),
            *machine.random.choices(names, k=8),
        ]:
            machine.student, undo = machine.random.choice(STUDENTS), None
            with suppress(hydrograde.InputError):
                undo = getattr(machine, name)()
            web.settle()
            after = machine.check()
            if undo and (name in ("do_merge", "do_remove", "do_withdraw") or machine.random.random() < 0.5):
                undo()
                assert machine.check() == before, name
            else:
                before = after
