"""The signs of copying follow the record, though only the changed works are read again."""

import json
import random
import shlex
from dataclasses import replace
from pathlib import Path

from grader.copying.evidence import Classwork
from grader.copying.traces import trace_of
from hydrograde.course.actors import INSTRUCTOR
from hydrograde.setup.opening import open_course
from hydrograde.store import copying
from hydrograde.store.record.cache import FILE_NAME
from hydrograde.store.tables.submissions import stored_submission
from hydrograde.works.one_work import view_work
from solutions.records.identity import Identity
from solutions.records.results import Habit, Result
from solutions.records.step_results import Entry, Status, StepResult, Verdict
from templates.language import Language
from tests.helpers import task_for
from variants.students import Student

KEY = "piston-speed"
TASK = Identity.of(task_for(KEY, "1"))


def signs_of_a():
    with open_course(Path("course")) as course:
        work = view_work(course, INSTRUCTOR, 1, KEY)
    return [Language("en")(text) for result in work.results.values() for text in result.evidence]


def test_a_works_page_follows_the_changes_to_its_classmates(semester):
    semester.grade(semester.work("A", "a.xlsx", head=1237.0))
    semester.work("B", "b.xlsx", head=1237.0)
    shared = "Unusual wrong values that {} has too: 1.".format
    for change, expected in (
        ("status", []),
        ("grade b.xlsx", [shared("Sample B")]),
        ("student edit 'Sample B' --name 'Sample Renamed'", [shared("Sample Renamed")]),
        (f"withdraw {KEY} --student 'Sample Renamed'", []),
        (f"withdraw {KEY} --student 'Sample Renamed' --undo", [shared("Sample Renamed")]),
        ("student remove 'Sample Renamed'", []),
        ("student remove 'Sample Renamed' --undo", [shared("Sample Renamed")]),
        ("student merge 'Sample A' 'Sample Renamed'", []),
    ):
        semester.run(*shlex.split(change))
        assert signs_of_a() == expected, change
        Path("course", FILE_NAME).unlink()  # Without the class's kept signs, the page seeks its own.
        assert signs_of_a() == expected, change


def test_a_new_file_has_only_its_own_students_works_read(semester, monkeypatch):
    semester.grade(semester.work("A", "a.xlsx"), semester.work("B", "b.xlsx"))
    read, traces = [], copying._stored_traces
    monkeypatch.setattr(copying, "_stored_traces", lambda *arguments: read.append(arguments[-1]) or traces(*arguments))
    semester.grade(semester.work("C", "c.xlsx"))
    assert (signs_of_a(), sorted(read)) == ([], [copying.WHOLE_CLASS, 3])


def simulated_result(rng):
    """Its values and habits come from small stocks, so that works share them."""
    marks = {
        key: StepResult(rng.choice((Verdict.WRONG, Verdict.CORRECT)), Entry(1.001 + rng.randrange(9) / 100, cell=key))
        for key in "abcd"
    }
    ring = rng.randrange(12)
    habits = [Habit(key, str(ring), 0.001) for key in "ab"] + [Habit("c", str(ring), 1, str(max(ring, 9)), "x")]
    owner = replace(TASK, student=Student(f"Sample {rng.randrange(25)}"), variant=rng.choice("123"))
    return Result("work.xlsx", Status.GRADED, owner, 0, marks, fits=rng.choice(["", "", "2"]), habits=tuple(habits))


def test_a_class_is_the_same_however_its_works_came_and_went():
    rng, changing, kinds = random.Random(1), Classwork(), set()
    for _turn in range(300):
        if (number := rng.randrange(50)) in changing.traces:
            changing.remove(number)
        if rng.random() < 0.7:
            changing.add(number, trace_of(simulated_result(rng)))
        fresh, numbers = Classwork(), sorted(changing.traces)
        for number in numbers:
            fresh.add(number, changing.traces[number])
        expected = fresh.signs(numbers, [], [])
        assert [changing.signs([each], [], [])[each] for each in numbers[:5]] == [
            expected[each] for each in numbers[:5]
        ]
        kinds |= {text.message for texts in expected.values() for text in texts}
    assert len(kinds) == 6


def test_a_trace_comes_back_from_the_cache_as_it_was(semester):
    semester.grade(semester.work("A", "a.xlsx", head=1237.0))
    with open_course(Path("course")) as course:
        ((number, fields),) = json.loads(json.dumps(copying._stored_traces(course, KEY, 1)))
        trace = trace_of(stored_submission(course, number).stored_result)
    assert copying._trace_from(fields) == trace
    assert trace.odd == (("head", 1237.0),) and len(trace.right) > 1
