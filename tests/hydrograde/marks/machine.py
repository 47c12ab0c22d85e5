"""Runs the product and the model through the same random acts."""

import re
import shutil
import warnings
import zipfile
from datetime import UTC, date, datetime, timedelta
from functools import cache
from itertools import count
from types import SimpleNamespace

import time_machine
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

import hydrograde
from benchmarks.writeups import written
from generator.handout.workbook import answer_workbook
from generator.writeups.word_file import word_file
from grader.drawing.finding import points_file
from hydrograde.course.actors import INSTRUCTOR, Actor
from hydrograde.course.settings.editing import with_value
from hydrograde.handing_in.grade import Batch, grade
from hydrograde.handing_in.grading_process import Work, grade_file
from hydrograde.handing_in.online import begin_check, hand_in, record_check
from hydrograde.handing_in.receiving import finish_interrupted, save_hand_in
from hydrograde.handing_in.watch_folder import Watched, grade_arrivals
from hydrograde.moodle.fetching import fetch
from hydrograde.runtime.progress import silently
from hydrograde.setup.opening import moved_marks, open_course
from hydrograde.store.tables.channels.moodle import Link
from hydrograde.store.tables.tasks import tasks
from solutions.assignments import task_of
from solutions.figures.chart_pages import pages_to_draw_on
from solutions.records import task_code
from solutions.records.scoring import Marking, score
from tests.helpers import fill, graded, rows_of, worked
from tests.hydrograde.marks import model, views
from tests.hydrograde.marks.stand_ins import KEY
from tests.hydrograde.marks.views import NAMES

START = datetime(2027, 3, 1, 12, tzinfo=UTC)
STEP, SECTIONS = "static_head", dict.fromkeys(("drawing_points", "writeup_points", "defence_points"), "marking")
OF_A_TEST = {"checks": 2} | dict.fromkeys(SECTIONS, 0)
SETTINGS = {
    "attempts": ["best", "last"],
    "late_penalty": [10, 25],
    "checks": [1, 2],
    "drawing_points": [0, 20],
    "writeup_points": [0, 30],
    "defence_points": [0, 10],
}
# The first two share a task, and get most of the acts, so that these meet in one work.
VARIANTS = {1: "07", 2: "07", 3: "08", 4: "", 5: "07"}
students = st.sampled_from([1, 1, 1, 1, 2, 2, 3, 3, 4, 5])
groups = st.sampled_from(["G1", "G2", "G3"])
answers = st.sampled_from(["right", "right", "slip", "half", "date", ""])
hours = st.sampled_from([-200, -50, -1, 0, 1, 30, 100])
hours_ago = st.sampled_from([0, 1, 40, 120, 300])


@cache
def workbook(code, kind):
    """Its bytes, and the model's workbook, whose scores come from the grader alone."""
    identity = task_code.decode(code)
    task = task_of(identity)
    right = worked(task)
    last = [key for key, step in task.method.steps.items() if step.kind.calculated][-1]
    typed = {
        "right": right,
        "slip": right | {last: 1.7 * right[last] + 1},
        "half": dict(list(right.items())[: len(right) // 2]),
        "date": right | {STEP: date(2027, 5, 12)},
        "": {},
    }[kind]
    result = graded(data := fill(answer_workbook(task, identity), typed))
    by_hand = {share: score(result.step_results, task.method, Marking(), {STEP: share / 100}) for share in (0, 100)}
    return data, model.Workbook(identity.variant, kind, result.score, by_hand, result.status == "review")


class Semester(RuleBasedStateMachine):
    """`template` is an empty course, which is copied to `folder`. With a client of its server, pages are read too."""

    template = folder = web = None
    acts, is_a_test = 0, False

    def __init__(self):
        super().__init__()
        shutil.rmtree(self.folder.parent / "files", ignore_errors=True)
        for name in ("handouts", "submissions", "results", "export", "backups"):
            shutil.rmtree(self.folder / name, ignore_errors=True)
        shutil.copytree(self.template, self.folder, dirs_exist_ok=True)
        self.now, self.numbers, self.model = START, count(1), model.Course()
        self.groups_had = set()
        self.travel = time_machine.travel(START, tick=False)
        self.clock = self.travel.start()
        self.last_seen, self.books, self.drawings, self.zipped, self.merged = {}, {}, {}, {}, set()

    def teardown(self):
        self.travel.stop()

    # One act on both

    def tick(self, **span):
        self.now += timedelta(**span or {"seconds": 7})
        self.clock.move_to(self.now)
        return self.now

    def both(self, predict, do, *, by=None, says_so=False, firsts=()):
        """The model is asked first. `by` is the student whose own act it is, which nobody is told of.

        One that `says_so` must tell when it has changed nothing. The `firsts` get their first marks in its results.
        """
        type(self).acts += 1
        try:
            changed, refusal = predict(), None
        except model.Refused as refused:
            changed, refusal = False, refused
        entries = self.history()
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                answer, error = do(), None
            except hydrograde.InputError as raised:
                answer, error = None, raised
        assert bool(refusal) == bool(error), (refusal, error)
        said = [str(each.message) for each in caught] + (answer if isinstance(answer, list) and not firsts else [])
        if says_so and not error:
            assert ("Nothing had to be changed." in said) != changed, said
        assert changed or self.history() == entries
        found = re.findall(r"(?m)^([\w ]+): (\S+) → (\S+) \(", "\n".join(map(str, said)))
        announced = {name: tuple(None if each == "–" else float(each) for each in pair) for name, *pair in found}
        moved = self.moved()
        if by:
            assert not announced and moved.keys() <= {NAMES[by]}
        else:
            told_anyway = {NAMES[each] for each in firsts if moved.get(NAMES[each], (0,))[0] is None}
            assert announced == {name: pair for name, pair in moved.items() if name not in told_anyway}
        return answer

    def moved(self):
        """Since each was last on show. An entry that is merged away has the mark of the one that is kept."""
        marks = {student: view.mark for student, view in self.model.view(self.now).items()}
        moved = {NAMES[each]: (self.last_seen.get(each), after) for each, after in marks.items()}
        for kept, other in self.merged:
            if (before := self.last_seen.pop(other, None)) is not None and kept in marks:
                moved[NAMES[other]] = before, marks[kept]
        self.last_seen |= marks
        return {name: (before, after) for name, (before, after) in moved.items() if before != after}

    def history(self):
        return rows_of(self.folder / "course.sqlite", "SELECT (SELECT count(*) FROM events), count(*) FROM marks")

    def call(self, function, *arguments, **options):
        return lambda: function(*arguments, course=self.folder, **options)

    def on_a_work(self, student, name, predicted, function, *arguments, says_so=True, **options):
        now = self.tick()
        do = self.call(function, f"#{student}", KEY, *arguments, **options)
        return self.both(lambda: getattr(self.model, name)(now, student, *predicted), do, says_so=says_so)

    def date(self, offset):
        return None if offset is None else (self.now + timedelta(hours=offset)).replace(second=0)

    def path(self, name):
        (path := self.folder.parent / "files" / str(next(self.numbers)) / name).parent.mkdir(parents=True)
        return path

    def identity(self, student):
        with open_course(self.folder) as course:
            return tasks(course, KEY, student)[student][-1].identity

    def holds(self, student):
        return student in self.model.works and self.model.works[student].holds()

    def book(self, student, kind):
        """A student's same answers are the same bytes, whatever has become of their name."""
        key = self.model.works[student].task, kind
        if key not in (own := self.books.setdefault(student, {})):
            own[key] = workbook(task_code.encode(self.identity(student)), kind)
        return own[key]

    def class_list(self, rows, *, variants=False):
        lines = [
            f"{NAMES[each]},{group},{100000 + each},{each}@example.org,{VARIANTS[each] * variants}"
            for each, group in rows.items()
        ]
        (path := self.path("list.csv")).write_text("\n".join(["name,group,record book,email,variant", *lines]), "utf-8")
        return path

    def active(self):
        return {each: work.group for each, work in self.model.works.items() if not work.removed}

    @invariant()
    def all_agree(self):
        expected = self.model.view(self.now)
        self.groups_had |= {(each, work.group) for each, work in self.model.works.items()}
        with warnings.catch_warnings():
            warnings.simplefilter("error", hydrograde.MarksMoved)
            views.compare(self.folder, expected)
        if self.web and expected:
            views.compare_pages(self.web, self.folder, expected)

    # The class

    @initialize(
        settings=st.fixed_dictionaries({key: st.sampled_from(each) for key, each in SETTINGS.items()}),
        due=st.none() | hours,
        first=st.none() | answers,
    )
    def begin(self, settings, due, first):
        rows = {1: "G1", 2: "G1", 3: "G2", 4: "G2", 5: "G1"}
        hydrograde.enrol(self.class_list(rows), course=self.folder)
        for student, group in rows.items():
            self.model.enrol(self.tick(), student, group)
        self.set(settings)
        self.issue({1, 2}, due)
        if first is not None:
            self.hand_in_on_the_page(1, first)

    @rule(named=st.sampled_from([{3}, {3, 4}, {1, 2, 5}, {5}, {1, 2}, {1, 2, 3, 4, 5}]), due=st.none() | hours)
    def issue(self, named, due):
        works = self.model.works
        if not (
            rows := {
                each: group for each, group in self.active().items() if each in named and not works[each].withdrawn
            }
        ):
            return
        now, due, covered = self.tick(), self.date(due), self.model.covered_tasks()
        new = [each for each in rows if works[each].task is None]
        path = self.class_list(rows, variants=len(new) == len(rows))
        with warnings.catch_warnings(record=True) as caught:  # The model must be told which tasks were given.
            warnings.simplefilter("always")
            issued = hydrograde.issue(KEY, path, course=self.folder, deadline=due or "")
        given = {each: one["variant"] for each, one in zip(rows, issued, strict=True) if each in new}
        assert covered.isdisjoint(given.values())
        self.both(lambda: self.model.issue(now, given, list(rows), due), lambda: [str(each.message) for each in caught])

    @rule(student=students)
    def reissue(self, student):
        if self.holds(student):
            now, covered = self.tick(), self.model.covered_tasks()
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                (issued,) = hydrograde.reissue(f"#{student}", KEY, course=self.folder)
            assert issued["variant"] not in covered
            self.both(
                lambda: self.model.reissue(now, student, issued["variant"]),
                lambda: [str(each.message) for each in caught],
            )

    @rule(student=students, group=groups)
    def move(self, student, group):
        now, do = self.tick(), self.call(hydrograde.edit_student, f"#{student}", group=group)
        self.both(lambda: self.model.regroup(now, {student: group}), do, says_so=True)

    @rule(old=groups, new=groups | st.just("G4"))
    def rename_by_a_list(self, old, new):
        rows = {each: new if group == old else group for each, group in self.active().items()}
        # A row with a group that the student has left is an old row, which the model does not know.
        if rows and not any((each, new) in self.groups_had for each, group in self.active().items() if group == old):
            now = self.tick()
            self.both(lambda: self.model.regroup(now, rows), self.call(hydrograde.enrol, self.class_list(rows)))

    @rule(student=students, act=st.sampled_from(["remove", "withdraw"]), undo=st.booleans())
    def take_away(self, student, act, undo):
        now, who = self.tick(), f"#{student}"
        if act == "withdraw":
            do = self.call(hydrograde.withdraw, KEY, student=who, undo=undo)
            self.both(lambda: self.model.withdraw(now, student, undo), do)
        elif student in self.active() or (undo and student in self.model.works):
            do = self.call(hydrograde.remove_student, who, undo=undo)
            self.both(lambda: self.model.remove(now, student, undo), do, says_so=True)

    @rule(kept=students, other=students, parted=st.booleans())
    def merge(self, kept, other, parted):
        """The model knows a workbook by its answers, so two with the same would be one to it."""
        ours, theirs = (self.books.get(each, {}) for each in (kept, other))
        is_plain = not ours.keys() & theirs.keys() and not {kept, other} & self.zipped.keys()
        if kept == other or not {kept, other} <= self.active().keys() or not is_plain:
            return
        if any(self.model.works[each].withdrawn for each in (kept, other)):
            return
        now, pair = self.tick(), (f"#{kept}", f"#{other}")
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            hydrograde.merge_students(*pair, course=self.folder)
            if parted:
                hydrograde.merge_students(*pair, course=self.folder, undo=True)
                return

        def predict():
            self.model.merge(now, kept, other)
            if self.model.works[kept].task:
                self.model.set_present_task(kept, self.identity(kept).variant)
            return True

        self.merged.add((kept, other))
        self.groups_had |= {(kept, group) for each, group in self.groups_had if each == other}
        self.books[kept], self.drawings[kept] = (
            ours | theirs,
            self.drawings.get(kept, []) + self.drawings.pop(other, []),
        )
        self.both(predict, lambda: [str(each.message) for each in caught])

    # Time, deadlines, settings and solutions

    @rule(span=st.sampled_from([0.0125, 1, 20, 60, 200]))
    def time_passes(self, span):
        self.tick(hours=span)

    @rule(due=st.none() | hours | hours, whose=st.none() | groups | students)
    def deadline(self, due, whose):
        now, due = self.tick(), self.date(due)
        group, student = (whose, None) if isinstance(whose, str) else (None, whose)
        do = self.call(hydrograde.deadline, KEY, due, group=group or "", student=f"#{student}" if student else "")
        self.both(lambda: self.model.deadline(now, due, group, student), do, says_so=True)

    @rule(change=st.sampled_from([{key: value} for key, values in SETTINGS.items() for value in values]))
    def set(self, change):
        """By hand, so the next command must tell."""
        now, path = self.tick(), self.folder / "course.toml"
        text = path.read_text(encoding="utf-8")
        for key, value in change.items():
            text = with_value(text, SECTIONS.get(key, "handing_in"), key, repr(value))
        path.write_text(text, encoding="utf-8")
        change = change | OF_A_TEST if self.is_a_test else change  # The test's own settings go first.
        self.both(lambda: self.model.settings(now, **change), self.call(hydrograde.status))

    @rule(due=hours)
    def close_a_class_test(self, due):
        now, path, due = self.tick(), self.folder / "course.toml", self.date(due)
        text, section = path.read_text(encoding="utf-8"), f"assignments.{KEY}"
        text = with_value(with_value(text, section, "closes", f'"{due:%Y-%m-%d %H:%M}"'), section, "checks", "2")
        path.write_text(text, encoding="utf-8")
        self.is_a_test = True
        self.both(lambda: self.model.settings(now, closes=due, **OF_A_TEST), self.call(hydrograde.status))

    @precondition(lambda self: self.model.holders())
    @rule(how=st.sampled_from([{}, {}, {"now": True}, {"undo": True}]))
    def release(self, how):
        now, do = self.tick(), self.call(hydrograde.release, KEY, **how)
        self.both(lambda: self.model.release(now, "now" in how, "undo" in how), do, says_so=True)

    @precondition(lambda self: self.model.holders())
    @rule()
    def regrade(self):
        self.tick()
        assert self.both(lambda: False, self.call(hydrograde.regrade)) == []

    # The doors

    def send(self, student, name, data):
        """What the server does."""
        with open_course(self.folder, serving=True) as course:
            stored, _twice = hand_in(course, Actor(student), KEY, name, data, self.now)
            save_hand_in(course, stored, *grade_file(Work(self.folder, name, self.folder / stored.path, stored.claim)))

    @rule(student=students, kind=answers)
    def hand_in_on_the_page(self, student, kind):
        if self.holds(student):
            now, (data, book) = self.tick(), self.book(student, kind)
            self.both(
                lambda: self.model.hand_in(now, student, [book], "page"),
                lambda: self.send(student, "work.xlsx", data),
                by=student,
            )

    @rule(student=students, kind=answers)
    def check(self, student, kind):
        def do():
            with open_course(self.folder, serving=True) as course:
                claim = begin_check(course, Actor(student), KEY)
                record_check(
                    course, Actor(student), KEY, grade_file(Work(self.folder, "work.xlsx", data, claim)).result
                )

        if self.holds(student):
            now, (data, book) = self.tick(), self.book(student, kind)
            self.both(lambda: self.model.check(now, student, book), do, by=student)

    @rule(
        student=students,
        kinds=st.lists(answers, min_size=1, max_size=2, unique=True),
        ago=st.none() | hours_ago,
        alone=st.booleans(),
    )
    def grade(self, student, kinds, ago, alone):
        if self.holds(student):
            now, folder, books = self.tick(), self.path("a.xlsx").parent, [self.book(student, each) for each in kinds]
            for letter, (data, _book) in zip("ab", books, strict=False):
                (folder / f"{letter}.xlsx").write_bytes(data)
            sent, alone = None if ago is None else now - timedelta(hours=ago), alone and len(books) == 1
            do = self.call(hydrograde.grade, folder / "a.xlsx" if alone else folder, sent=sent)
            books = [book for _data, book in books]
            self.both(lambda: self.model.hand_in(now, student, books, "grade", sent, alone), do, firsts=[student])

    @rule(student=students, kind=answers)
    def drop_in_a_watched_folder(self, student, kind):
        def look():
            with open_course(self.folder) as course:
                grade_arrivals(course, INSTRUCTOR, watched, lambda files: grade(course, INSTRUCTOR, files))
                for each in moved_marks(course):
                    warnings.warn(views.ENGLISH(each.told), stacklevel=1)

        if self.holds(student):
            path, (data, book) = self.path("work.xlsx"), self.book(student, kind)
            watched = Watched(Batch([path.parent]))
            look()
            now = self.tick()
            path.write_bytes(data)
            self.both(lambda: self.model.hand_in(now, student, [book], "watch"), look, firsts=[student])

    @rule(student=students, kind=answers, ago=hours_ago)
    def hand_in_through_moodle(self, student, kind, ago):
        def do():
            work = SimpleNamespace(user=student, attempt=0, submitted=sent.timestamp(), modified=sent.timestamp())
            file = SimpleNamespace(name="work.xlsx", size=len(data), modified=0)
            site = SimpleNamespace(download=lambda _file: data)
            with open_course(self.folder) as course:
                fetch(course, site, Link(KEY, 1, 1, "Valve"), [(work, file)], {student: student}, silently)
                finish_interrupted(course)
                return [views.ENGLISH(each.told) for each in moved_marks(course)]

        if self.holds(student):
            now, (data, book) = self.tick(minutes=2), self.book(student, kind)
            sent = now - timedelta(hours=ago, seconds=1)
            self.both(lambda: self.model.hand_in(now, student, [book], "moodle", sent), do)

    @rule(student=students, kind=answers, ago=hours_ago)
    def moodles_zip_or_its_worksheet(self, student, kind, ago):
        if not self.holds(student) or student in {kept for kept, _other in self.merged}:
            return
        now, (data, book) = self.tick(), self.book(student, kind)
        if any(each.from_zip and each.time is None for each in self.model.works[student].files):
            sent = (self.zipped[student] - timedelta(hours=ago)).replace(second=0)
            self.both(
                lambda: self.model.worksheet(now, student, sent), lambda: views.worksheet(self.folder, {student: sent})
            )
            return
        self.zipped[student] = now
        with zipfile.ZipFile(path := self.path("moodle.zip"), "w") as archive:
            archive.writestr(zipfile.ZipInfo(f"{NAMES[student]}_{student}_assignsubmission_file/work.xlsx"), data)
        do = self.call(hydrograde.grade, path)
        self.both(lambda: self.model.hand_in(now, student, [book], "zip"), do, firsts=[student])

    # Drawings, write-ups and the defence

    @rule(student=students, found=st.booleans())
    def draw(self, student, found):
        if self.holds(student):
            now, token, (page, _gain) = (
                self.tick(),
                next(self.numbers),
                pages_to_draw_on(task_of(self.identity(student))),
            )
            data = points_file(page.key, [[(1, 10), (2 + token, 11 if found else 9)]])
            before = rows_of(self.folder / "course.sqlite", "SELECT id FROM drawings")
            self.both(
                lambda: self.model.draw(now, student, token, found),
                lambda: self.send(student, "points.json", data),
                by=student,
            )
            for (number,) in {*rows_of(self.folder / "course.sqlite", "SELECT id FROM drawings")} - {*before}:
                self.drawings.setdefault(student, []).append((token, number))

    @precondition(lambda self: any(self.drawings.values()))
    @rule(place=st.integers(0, 5), decision=st.sampled_from(["accept", "refuse", "keep", None]))
    def decide_on_a_drawing(self, place, decision):
        known = [(student, *each) for student, own in self.drawings.items() for each in own]
        now, (student, token, number) = self.tick(), known[place % len(known)]
        do = self.call(hydrograde.decide_drawing, number, decision or "undo")
        self.both(lambda: self.model.decide_drawing(now, student, token, decision), do, says_so=True)

    @rule(student=students, text=st.sampled_from(["", "First thoughts", "Second thoughts"]))
    def write(self, student, text):
        if self.holds(student):
            now, identity = self.tick(), self.identity(student)
            data = written(word_file(task_of(identity), identity), {3: text})
            self.both(
                lambda: self.model.write(now, student, text), lambda: self.send(student, "note.docx", data), by=student
            )

    @rule(student=students, points=st.sampled_from([None, 0, 50, 100]))
    def assess(self, student, points):
        self.on_a_work(student, "assess", [points], hydrograde.assess, "note", score=points, says_so=False)

    @rule(student=st.sampled_from([1, 2]), span=st.sampled_from([1, 200]), points=st.sampled_from([0, 50, 100]))
    def rewrite(self, student, span, points):
        self.write(student, "First thoughts")
        self.assess(student, 50)
        self.time_passes(span)
        self.write(student, "Second thoughts")
        self.all_agree()
        self.assess(student, points)

    @rule(student=students, points=st.sampled_from([None, 50, 100]))
    def defended(self, student, points):
        self.on_a_work(student, "defended", [points], hydrograde.defended, score=points)

    # The lecturer's decisions

    @rule(
        student=students,
        kind=st.sampled_from(["step", "workbook", "final"]),
        points=st.sampled_from([None, None, 0, 100]),
    )
    def override(self, student, kind, points):
        points = points if kind == "step" or points is None else 40 + points / 2
        options = {"step": STEP * (kind == "step"), "workbook": kind == "workbook", "score": points, "why": "By hand"}
        self.on_a_work(student, "override", [kind, points], hydrograde.override, **options)

    @rule(student=students)
    def accept(self, student):
        self.on_a_work(student, "accept", [], hydrograde.accept)

    @rule(
        student=students,
        back=st.sampled_from([True, True, True, False]),
        until=st.none() | hours,
        part=st.sampled_from([None, None, "workbook", "drawing", "writeup"]),
        step=st.booleans(),
    )
    def comment(self, student, back, until, part, step):
        until, part = (self.date(until), part) if back else (None, None)
        options = {"send_back": back, "until": until or "", "part": part or "", "step": STEP * step}
        text = f"Comment {next(self.numbers)}"
        self.on_a_work(student, "comment", [back, until, part, step], hydrograde.comment, text, **options)

    @rule(
        student=st.sampled_from([1, 2]),
        until=hours,
        span=st.sampled_from([1, 60, 200]),
        kind=answers,
        drawn=st.booleans(),
    )
    def correct(self, student, until, span, kind, drawn):
        """The three acts of a correction, which chance seldom brings together."""
        self.comment(student, True, until, None, False)
        self.all_agree()
        self.time_passes(span)
        self.draw(student, True) if drawn else self.hand_in_on_the_page(student, kind)

    @rule(student=students)
    def undo_comment(self, student):
        self.on_a_work(student, "undo_comment", [], hydrograde.comment, undo=True)

    @rule(student=students, attempt=st.sampled_from([None, 1, 2]), undo=st.booleans())
    def void(self, student, attempt, undo):
        self.on_a_work(
            student, "void", [attempt, undo], hydrograde.void, why="A stranger's", attempt=attempt, undo=undo
        )
