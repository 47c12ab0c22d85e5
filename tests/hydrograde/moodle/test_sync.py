"""The whole round, against the stand-in."""

import shutil
import time
from collections import Counter
from copy import deepcopy
from pathlib import Path

import pytest
from PIL import Image

import hydrograde
from hydrograde.course.actors import Actor
from hydrograde.handing_in.online import hand_in
from hydrograde.issuing.assigning import assign
from hydrograde.moodle import delivery
from hydrograde.moodle.connection import Connection
from hydrograde.setup.opening import open_course
from hydrograde.works.own_work import own_work
from tests.helpers import pdf_text, rows_of
from tests.hydrograde.moodle.stand_in import Feedback

pytestmark = pytest.mark.slow


HOUR, DAY = 3600, 86400
NOTHING = [0, 0, 0, 0, 0]
HANDOUTS = {"piston-speed.pdf", "piston-speed.xlsx"}
WRITING = {"upload", "mod_assign_save_grades"}


def ago(seconds):
    return int(time.time()) - seconds


def test_a_round_from_an_empty_course_to_grades(linked, moodle):
    assert linked.sync() == [3, 3, 3, 0, 0]
    assert [(each["student"], each["group"]) for each in hydrograde.export(course="course")] == [
        ("Sample A", "G1"),
        ("Sample B", "G1"),
        ("Sample C", "G2"),
    ]
    handouts = dict(linked.feedback[4].files)
    assert set(handouts) == HANDOUTS
    assert "Sample A" in pdf_text(handouts["piston-speed.pdf"])
    assert linked.grades() == [-1, -1, -1]

    linked.submit(4)
    linked.submit(5, head=1.5)
    linked.submit(6, status="draft")
    assert linked.sync() == [0, 0, 0, 2, 2]
    assert linked.grades() == [15, 11.55, -1]
    assert "Score: 77 out of 100" in linked.feedback[5].comment
    assert "are attached" not in linked.feedback[5].comment
    assert "Sample B" in pdf_text(linked.feedback[5].files["piston-speed-feedback.pdf"])
    assert handouts.items() < linked.feedback[4].files.items()

    assert linked.sync() == NOTHING
    assert not {*WRITING, "pluginfile"} & set(moodle.calls)

    linked.submit(5, when=int(time.time()) + 1)
    moodle.enrol(8, "Sample", "D", "Lab", "G2")
    assert linked.sync() == [1, 1, 1, 1, 1]
    assert linked.grades() == [15, 15, -1, -1]
    assert linked.feedback[5].comment.count("Score:") == 1
    assert hydrograde.export(course="course")[-1]["group"] == "G2"


def test_a_dry_run_changes_nothing_on_either_side(linked, moodle):
    record = Path("course/course.sqlite").read_bytes()
    assert linked.sync("--dry-run") == [3, 3, 3, 0, 0]
    assert Path("course/course.sqlite").read_bytes() == record
    assert not WRITING & set(moodle.calls)
    linked.sync()
    linked.submit(4)
    assert linked.sync("--dry-run") == [0, 0, 0, 1, 0]
    assert linked.grades() == [-1, -1, -1]


def test_students_from_a_class_list_are_recognised_and_keep_their_tasks(linked, moodle):
    moodle.users[5]["firstname"] = "Borys"
    Path("list.csv").write_text("name,group,variant\nSample Borys Ivanovych,G1,9", encoding="utf-8")
    linked.run("issue", "piston-speed", "list.csv")
    assert linked.sync()[:3] == [2, 2, 3]
    moodle.enrol(5, "Married", "Borys", "G2")
    assert linked.sync()[:2] == [0, 0]
    found = {each["student"]: (each["group"], each["variant"]) for each in hydrograde.export(course="course")}
    assert len(found) == 3
    assert found["Sample Borys Ivanovych"] == ("G2", "9")


def test_namesakes_stay_apart(linked, moodle):
    moodle.enrol(8, "Sample", "A", "G1")
    assert linked.sync()[:3] == [4, 4, 4]
    assert linked.feedback[4].files["piston-speed.xlsx"] != linked.feedback[8].files["piston-speed.xlsx"]
    assert linked.sync() == NOTHING


def test_lateness_is_by_moodles_times_extensions_and_overrides(linked):
    linked.assignment.settings["duedate"] = ago(3 * DAY)
    linked.sync()
    for user in (4, 5, 6):
        linked.submit(user, when=ago(3 * DAY - HOUR))
    linked.assignment.flags[5] = {"extensionduedate": ago(2 * DAY)}
    linked.assignment.overrides[6] = ago(DAY)
    linked.sync()
    assert linked.grades() == [13.5, 15, 15]
    linked.assignment.flags.clear()
    linked.sync()
    assert linked.grades() == [13.5, 13.5, 15]
    linked.assignment.settings["duedate"] = ago(2 * DAY)
    linked.sync()
    assert linked.grades() == [15, 15, 15]


def test_a_classmates_workbook_awaits_review_and_earns_its_owner_nothing(linked, moodle):
    linked.sync()
    moodle.submit(7, 5, {"work.xlsx": linked.work(4)})
    linked.sync()
    assert linked.grades() == [-1, -1, -1]
    assert "Sample B (G1): no grade goes to Moodle while the work awaits review" in linked.notes
    assert "has been received" in linked.feedback[5].comment
    linked.sync()
    assert not WRITING & set(moodle.calls)
    linked.run("override", "Sample B", "piston-speed", "--score", "20", "--why", "Seen")
    linked.sync()
    assert "will look" not in pdf_text(linked.feedback[5].files["piston-speed-feedback.pdf"])
    assert linked.grades() == [-1, 3, -1]


def test_what_the_teacher_gave_in_moodle_stays(linked, moodle):
    moodle.grade(7, 4, grade=7.0, comment="<p>On paper</p>")
    linked.sync()
    assert (linked.feedback[4].grade, set(linked.feedback[4].files)) == (7, HANDOUTS)
    moodle.grade(
        7, 5, comment=f"{linked.feedback[5].comment}<p>See me</p>", files=linked.feedback[5].files | {"n.txt": b"n"}
    )
    for user in (4, 5, 6):
        linked.submit(user, head=1.5)
    linked.sync()
    assert linked.grades() == [7, 11.55, 11.55]
    assert "the grade 7 was set in Moodle" in linked.notes
    assert "On paper" in linked.feedback[4].comment
    assert "Score" not in linked.feedback[4].comment
    assert "piston-speed-feedback.pdf" in linked.feedback[4].files
    linked.sync()
    assert not WRITING & set(moodle.calls)

    moodle.grade(7, 6, grade=12.0)
    moodle.grade(7, 4, grade=-1)
    for user in (5, 6):
        linked.submit(user, when=int(time.time()) + 1)
    linked.sync()
    assert linked.grades() == [11.55, 15, 12]
    assert linked.feedback[5].comment.count("See me") == 1
    assert linked.feedback[5].files["n.txt"] == b"n"


def test_a_grade_set_while_files_are_uploaded_stays(linked, moodle):
    linked.sync()
    linked.submit(4)
    moodle.after = lambda name: name == "upload" and moodle.grade(7, 4, grade=3.0)
    linked.sync()
    assert linked.grades()[0] == 3
    assert "has just been changed" in linked.notes


def test_a_mark_is_never_erased(linked):
    linked.sync()
    linked.submit(4)
    linked.sync()
    linked.run("void", "Sample A", "piston-speed", "--attempt", "1", "--why", "Not theirs")
    linked.sync()
    assert linked.grades()[0] == 15
    assert "Clear the grade in Moodle yourself" in linked.notes


def test_a_dropped_grade_is_named_and_sent_once_it_can_be(linked):
    linked.sync()
    linked.assignment.locked.add(5)
    linked.submit(4)
    linked.submit(5)
    assert linked.sync()[-1] == 1
    assert "Sample B (G1): Moodle has dropped the grade 15" in linked.notes
    linked.assignment.locked.clear()
    assert linked.sync()[-1] == 1
    assert linked.grades() == [15, 15, -1]


def test_the_grade_is_never_above_the_maximum_in_any_language(linked):
    linked.assignment.settings["grade"] = 7
    linked.sync()
    linked.submit(4, head=1.5)
    linked.sync("--lang", "ru")
    assert linked.grades()[0] == 5.39


def test_an_unreadable_file_is_explained_to_its_student_and_stops_nobody(linked, moodle):
    linked.sync()
    moodle.submit(7, 4, {"<b>photo.xlsx": b"not a workbook"})
    linked.submit(5)
    linked.sync()
    assert linked.grades() == [-1, 15, -1]
    assert linked.feedback[4].comment.count("<p>") == 2
    assert "Sample A (G1): <b>photo.xlsx" in linked.notes
    assert set(linked.feedback[4].files) == HANDOUTS


def test_what_the_teacher_should_know_is_said(linked, moodle):
    linked.assignment.settings["duedate"] = ago(DAY)
    linked.sync()
    assert "after its deadline" in linked.notes
    linked.submit(4, status="draft")
    moodle.submit(7, 5, {"blank.xlsx": linked.feedback[5].files["piston-speed.xlsx"]})
    del moodle.users[6]
    linked.run("deadline", "piston-speed", "2020-01-01")
    linked.sync()
    for words in (
        "only a draft in Moodle: Sample A",
        "B (G1): The workbook has no",
        "course: Sample C",
        "set here, 2020",
    ):
        assert words in linked.notes
    moodle.create(9, "Another")
    assert "unlink it first" in linked.run("moodle", "link", "piston-speed", 9, status=2)


def test_comments_stay_text(linked):
    linked.sync()
    linked.submit(4)
    linked.sync()
    linked.run("comment", "Sample A", "piston-speed", "<img src=x onerror=alert(1)> & more")
    linked.sync()
    assert "&lt;img src=x onerror=alert(1)&gt; &amp; more" in linked.feedback[4].comment
    assert "<img" not in linked.feedback[4].comment


def test_feedback_types_that_are_off_and_marking_workflow_are_warned_of(linked):
    linked.assignment.types -= {"assignfeedback file"}
    linked.assignment.settings["markingworkflow"] = 1
    linked.assignment.flags[4] = {"workflowstate": "released"}
    assert linked.sync() == [3, 3, 0, 0, 0]
    assert "Feedback files" in linked.notes
    assert "marking workflow" in linked.notes
    linked.assignment.types.add("assignfeedback file")
    assert linked.sync() == [0, 0, 3, 0, 0]
    assert linked.assignment.flags[4]["workflowstate"] == "released"


def test_one_assignments_trouble_does_not_stop_another(linked, moodle):
    moodle.create(9, "Duty")
    linked.run("moodle", "link", "piston-duty", f"{moodle.address}/mod/assign/view.php?id=109")
    del moodle.assignments[9]
    duty, speed = linked.run("moodle", "sync", "--json")
    assert (duty["failed"], speed["delivered"]) == (True, 3)
    assert "no longer shows you" in duty["notes"][0]


def test_handing_in_again_and_again_is_no_way_to_guess(linked):
    linked.assignment.settings["duedate"] = ago(-DAY)
    linked.sync()
    for number in range(1, 6):
        linked.submit(4, when=ago(100 - number), head=1 + number / 10)
        linked.sync()
    linked.submit(4)
    linked.sync()
    assert linked.grades()[0] == 11.55
    assert "waits for the deadline" in linked.notes


class Killed(BaseException):
    pass


@pytest.mark.parametrize("answered", [False, True])
def test_a_run_that_is_killed_at_any_call_resumes(linked, moodle, monkeypatch, answered):
    """Each run both delivers a newcomer's handouts and marks a work."""
    del moodle.users[5], moodle.users[6]
    linked.sync()
    linked.submit(4, head=1.5)
    moodle.enrol(5, "Sample", "B", "G1")
    shutil.copytree("course", "start")
    start, post = deepcopy(linked.feedback), Connection._post
    linked.sync()
    calls, comment = len(moodle.calls), linked.feedback[4].comment
    assert calls > 10
    for fatal in range(calls):
        shutil.rmtree("course")
        shutil.copytree("start", "course")
        linked.feedback.clear()
        linked.feedback.update(deepcopy(start))
        moodle.calls.clear()

        def dying(*arguments, fatal=fatal):
            if len(moodle.calls) != fatal:
                return post(*arguments)
            if answered:
                post(*arguments)
            raise Killed

        with monkeypatch.context() as patch, pytest.raises(Killed):
            patch.setattr(Connection, "_post", dying)
            hydrograde.moodle_sync(course="course")
        linked.sync()
        assert (linked.grades(), linked.feedback[4].comment) == ([11.55, -1], comment), fatal
        assert [len(linked.feedback[user].files) for user in (4, 5)] == [3, 2]
        assert rows_of("course/course.sqlite", "SELECT count(*) FROM submissions") == [(1,)]
        assert linked.sync() == NOTHING


def test_three_hundred_students_need_a_call_for_each_upload_and_few_more(linked, moodle, monkeypatch):
    """Nothing is printed, to keep it quick."""
    monkeypatch.setattr("hydrograde.moodle.sync.issue", lambda *job: assign(*job[:4]))
    monkeypatch.setattr(delivery, "make_all", lambda _make, jobs, *_more: [{"sheet.pdf": b"%PDF"} for _job in jobs])
    for number in range(10, 307):
        moodle.enrol(number, f"Sample{number}", "Student", f"G{number % 12}")
    assert linked.sync()[:3] == [300, 300, 300]
    assert all(each != Feedback() for each in map(linked.feedback.get, moodle.users))
    calls = Counter(moodle.calls)
    assert (calls["upload"], calls["mod_assign_save_grades"]) == (300, 12)
    assert len(moodle.calls) == 354
    linked.sync()
    assert len(moodle.calls) == 6 + 12  # One student of each group is asked about.


def test_watching_outlasts_an_outage(linked, moodle, monkeypatch):
    def come_back():
        moodle.before = lambda _name: None

    def go_down():
        linked.submit(4)
        moodle.before = lambda _name: (503, b"")

    def stop():
        raise KeyboardInterrupt

    events, sleep = iter([go_down, come_back, stop]), time.sleep
    monkeypatch.setattr(time, "sleep", lambda seconds: next(events)() if seconds == 77 else sleep(seconds))
    linked.run("moodle", "sync", "--watch", "--every", "77")
    assert linked.grades()[0] == 15


def test_a_defence_reaches_the_comment_and_with_a_share_the_grade(linked):
    linked.sync()
    linked.submit(4)
    linked.sync()
    hydrograde.defended("Sample A", "piston-speed", score=50, course="course")
    linked.sync()
    assert "Defence: 50 out of 100" in linked.feedback[4].comment and linked.grades()[0] == 15
    settings = Path("course/course.toml")
    text = settings.read_text(encoding="utf-8")
    section = "[assignments.piston-speed]\n"
    settings.write_text(text.replace(section, f"{section}defence_points = 20\n"), encoding="utf-8")
    linked.sync()
    assert linked.grades()[0] == 13.5


def own_page():
    with open_course(Path("course")) as course:
        work = own_work(course, Actor(1), "piston-speed").work
    return work.mark, work.withheld, work.checks_left


def test_a_work_from_moodle_uses_a_check_and_shows_on_the_students_page(linked):
    linked.sync()
    settings = Path("course/course.toml")
    settings.write_text(settings.read_text(encoding="utf-8").replace("checks = 5", "checks = 1"), encoding="utf-8")
    linked.submit(4, when=ago(HOUR), head=1.2)
    linked.sync()
    assert own_page() == (77, False, 0)
    linked.submit(4)
    linked.sync()
    assert own_page()[1:] == (True, 0)


def test_a_work_that_the_instructor_brings_for_a_student_is_shown_and_uses_no_check(linked):
    linked.sync()
    Path("a.xlsx").write_bytes(linked.work(4))
    linked.run("grade", "a.xlsx", "--student", "Sample A")
    assert own_page() == (100, False, 5)


def test_a_hand_in_that_a_stopped_server_left_is_shown_once_a_command_has_marked_it(linked):
    linked.sync()
    with open_course(Path("course"), serving=True) as course:
        hand_in(course, Actor(1), "piston-speed", "a.xlsx", linked.work(4))
    linked.run("status")
    assert own_page() == (100, False, 4)


def test_a_drawing_that_holds_up_a_grade_is_named_and_is_not_taken_for_the_work(linked, moodle):
    activity, key = moodle.create(8, "Network"), "pump-network"
    linked.run("moodle", "link", key, 8)
    linked.run("moodle", "sync")
    settings = Path("course/course.toml")
    text = settings.read_text(encoding="utf-8")
    settings.write_text(text.replace("drawing_points = 0.0", "drawing_points = 14"), encoding="utf-8")
    Image.new("L", (900, 1200), 255).save("a.jpg")
    linked.run("grade", "a.jpg", "--student", "Sample A", "--assignment", key)
    assert "while a drawing awaits your decision" in linked.run("moodle", "sync")
    assert "Fill in the workbook" in activity.feedback[4].comment
    moodle.submit(8, 4, {"a.xlsx": activity.feedback[4].files[f"{key}.xlsx"]})
    linked.run("moodle", "sync")
    assert "has no answers in it" in activity.feedback[4].comment
    hydrograde.override("Sample A", key, score=50, workbook=True, why="On paper", course="course")
    hydrograde.edit_student("Sample A", course="course", email="a@uni.example")
    (letter,) = linked.run("mail", "feedback", key, "--dry-run", "--json")
    assert (letter["status"], letter["note"]) == ("held", "A drawing awaits your decision.")
