"""Sync under each of Moodle's settings that docs/connections.md lists. A wrong head scores 11.55 of 15."""

import time
from copy import deepcopy
from pathlib import Path
from types import SimpleNamespace

import pytest

import hydrograde
from hydrograde.issuing.assigning import assign
from hydrograde.moodle import delivery
from hydrograde.moodle.connection import Connection
from tests.hydrograde.moodle.test_sync import DAY, HANDOUTS, HOUR, NOTHING, WRITING, Killed, ago

pytestmark = pytest.mark.slow


def refuse(moodle, function):
    moodle.before = lambda name: name == function and (200, b'{"errorcode": "accessexception"}')


# Attempts


@pytest.mark.parametrize("tells_pass_grade", [True, False])
def test_until_pass_a_failing_work_opens_one_attempt_however_often_we_sync(linked, moodle, tells_pass_grade):
    there = linked.assignment
    there.settings["maxattempts"], there.pass_grade = 4, 12
    if not tells_pass_grade:
        refuse(moodle, "core_course_get_course_module")
    assert linked.sync()[2] == 3
    linked.submit(4, when=ago(HOUR), head=1.5)
    assert linked.sync()[-1] == 1
    assert "dropped" not in linked.notes
    assert linked.sync() == linked.sync() == NOTHING
    linked.run("comment", "Sample A", "piston-speed", "Look at the head")
    linked.run("override", "Sample A", "piston-speed", "--score", "78", "--why", "Seen")
    linked.sync()
    assert (there.attempts[4], there.gradebook[4]) == (1, 11.55)
    assert "Grant attempts" in linked.notes and "Sample A" in linked.notes


def test_a_mark_raised_to_a_pass_reaches_the_gradebook(linked):
    there = linked.assignment
    there.settings["maxattempts"], there.pass_grade = 3, 12
    linked.sync()
    linked.submit(4, head=1.5)
    linked.sync()
    linked.run("override", "Sample A", "piston-speed", "--score", "90", "--why", "Seen")
    linked.sync()
    assert (there.attempts[4], there.gradebook[4]) == (1, 13.5)


def test_each_attempt_that_is_submitted_is_graded_even_if_it_is_no_better(linked):
    there = linked.assignment
    there.settings["maxattempts"], there.pass_grade = -1, 12
    linked.sync()
    for number, slips in enumerate([{"head": 1.5}, {"head": 1.5}, {}]):
        linked.submit(4, when=ago(100 - number), **slips)
        assert linked.sync()[-1] == 1
        assert linked.sync() == NOTHING
    assert (there.attempts[4], there.gradebook[4]) == (2, 15)


def test_automatically_no_handout_spends_an_attempt(linked):
    there = linked.assignment
    there.settings |= {"attemptreopenmethod": "automatic", "maxattempts": 3}
    assert "Grant attempts" in linked.run("moodle", "link", "piston-speed", 7)
    assert linked.sync()[2] == 0
    assert not any(there.attempts.values())
    there.settings["attemptreopenmethod"] = "manual"
    assert linked.sync()[2] == 3
    there.settings["attemptreopenmethod"] = "automatic"
    linked.submit(4)
    linked.submit(5, status="draft")
    linked.sync()
    linked.run("release", "piston-speed")
    linked.sync()
    assert [there.attempts[user] for user in (4, 5, 6)] == [1, 0, 0]
    assert there.gradebook[4] == 15


def test_a_grade_that_the_teacher_gave_to_an_earlier_attempt_stays_in_the_gradebook(linked, moodle):
    there = linked.assignment
    there.settings |= {"attemptreopenmethod": "manual", "maxattempts": 3}
    linked.sync()
    linked.submit(4)
    refuse(moodle, "upload")
    linked.sync()
    moodle.before, there.gradebook[4] = lambda _name: None, 5
    there.reopen(4)
    linked.sync()
    assert there.gradebook[4] == 5
    assert "Sample A" in linked.notes


def test_a_kill_after_a_save_that_reopened_spends_no_second_attempt(linked, monkeypatch):
    there, post = linked.assignment, Connection._post
    there.settings["maxattempts"], there.pass_grade = 3, 12
    linked.sync()
    linked.submit(4, head=1.5)

    def dying(connection, url, fields, *more):
        reply = post(connection, url, fields, *more)
        if fields.get("wsfunction") == "mod_assign_save_grades":
            raise Killed
        return reply

    with monkeypatch.context() as patch, pytest.raises(Killed):
        patch.setattr(Connection, "_post", dying)
        hydrograde.moodle_sync(course="course")
    assert linked.sync() == NOTHING
    assert (there.attempts[4], linked.notes) == (1, "")


def test_a_save_whose_answer_is_lost_is_repeated_without_spending_an_attempt(linked, moodle):
    there, save, lost = linked.assignment, moodle.answer, []
    there.settings["maxattempts"], there.pass_grade = 4, 12
    linked.sync()
    linked.submit(4, head=1.5)

    def answer(path, fields, files):
        reply = save(path, fields, files)
        if fields.get("wsfunction") == "mod_assign_save_grades" and not lost:
            lost.append(reply)
            return 504, b""
        return reply

    moodle.answer = answer
    linked.sync()
    assert (len(lost), there.attempts[4], there.gradebook[4]) == (1, 1, 11.55)


# Deadlines


@pytest.fixture
def late(linked):
    """All three have handed in a day late, which makes 13.5."""
    linked.assignment.settings["duedate"] = ago(3 * DAY)
    linked.sync()
    for user in (4, 5, 6):
        linked.submit(user, when=ago(3 * DAY - HOUR))
    return linked


def test_an_override_is_taken_when_it_is_off_earlier_or_deleted(late):
    late.assignment.overrides |= {4: 0, 5: ago(4 * DAY)}
    late.sync()
    assert late.grades() == [15, 12, 13.5]
    late.assignment.settings["duedate"] -= DAY
    late.sync()
    assert late.grades() == [15, 12, 12]
    late.assignment.settings["duedate"] += DAY
    late.assignment.overrides.clear()
    late.sync()
    assert late.grades() == [13.5, 13.5, 13.5]
    assert (late.sync(), late.notes) == (NOTHING, "")


def test_a_later_deadline_that_was_set_here_stays(late):
    late.run("deadline", "piston-speed", "2099-01-01", "--student", "Sample A")
    late.assignment.overrides[4] = ago(5 * DAY)
    late.sync()
    assert late.grades()[0] == 15


def test_a_student_who_is_filtered_out_is_held_and_stops_nobody(late):
    late.assignment.filtered_out.add(4)
    late.assignment.overrides |= {4: ago(DAY), 5: ago(DAY)}
    late.sync()
    assert late.grades() == [-1, 15, 13.5]
    assert "filter" in late.notes and "Sample A" in late.notes
    late.assignment.filtered_out.clear()
    late.sync()
    assert late.grades() == [15, 15, 13.5]


def test_a_site_that_tells_no_override_gets_only_the_grades_that_are_on_time(late, moodle):
    late.submit(5, when=ago(4 * DAY))
    refuse(moodle, "mod_assign_get_participant")
    late.sync()
    assert late.grades() == [-1, 15, -1]


def test_one_override_is_found_among_many_late_works(linked, moodle):
    for number in range(10, 32):
        moodle.enrol(number, f"Sample{number}", "Student", "G1")
    linked.assignment.settings["duedate"] = ago(3 * DAY)
    linked.sync()
    for user in moodle.users:
        linked.submit(user, when=ago(3 * DAY - HOUR))
    linked.sync()
    linked.assignment.overrides[25] = ago(DAY)
    linked.sync()
    assert [user for user in moodle.users if linked.feedback[user].grade != 13.5] == [25]


@pytest.mark.parametrize("with_students", [True, False])
def test_the_teachers_own_group_override_is_not_everyones(late, with_students):
    earlier = late.assignment.teachers_override = ago(5 * DAY)
    late.assignment.overrides |= {6: earlier} if with_students else {}
    late.sync()
    assert late.grades() == [13.5, 13.5, 10.5 if with_students else 13.5]
    assert (late.sync(), late.notes) == (NOTHING, "")


def test_lateness_is_not_charged_twice(late):
    late.assignment.settings["gradepenalty"] = 1
    assert "lateness" in late.run("moodle", "link", "piston-speed", 7)
    late.sync()
    assert late.grades() == [15, 15, 15]
    late.assignment.settings["gradepenalty"] = 0
    late.sync()
    assert late.grades() == [13.5, 13.5, 13.5]


def test_a_dry_run_takes_no_deadline_and_no_penalty(late):
    late.assignment.settings |= {"gradepenalty": 1, "duedate": ago(DAY)}
    late.assignment.overrides[4] = 0
    before = [Path("course", name).read_bytes() for name in ("course.sqlite", "course.toml")]
    late.sync("--dry-run")
    assert [Path("course", name).read_bytes() for name in ("course.sqlite", "course.toml")] == before


def test_no_grade_goes_while_a_newer_file_could_not_be_fetched(linked, moodle):
    linked.sync()
    linked.submit(4, when=ago(HOUR), head=1.5)
    refuse(moodle, "upload")
    linked.sync()
    linked.submit(4)
    refuse(moodle, "pluginfile")
    linked.sync()
    assert linked.grades()[0] == -1


# The teacher's words and files


@pytest.mark.parametrize("cause", ["workflow", "hidden"])
def test_feedback_that_moodle_omits_is_not_overwritten(linked, moodle, cause):
    there = linked.assignment
    there.settings["markingworkflow"], there.hidden = int(cause == "workflow"), cause == "hidden"
    linked.sync()
    moodle.grade(7, 4, comment="<p>See me</p>", files=linked.feedback[4].files | {"n.txt": b"n"})
    before = deepcopy(linked.feedback[4])
    linked.submit(4)
    linked.submit(5)
    linked.sync()
    assert (linked.feedback[4], linked.feedback[5].grade) == (before, 15)
    assert cause in linked.notes and "Sample A" in linked.notes
    there.flags[4], there.hidden = {"workflowstate": "released"}, False
    linked.sync()
    assert (linked.feedback[4].grade, linked.feedback[4].files["n.txt"]) == (15, b"n")
    assert "See me" in linked.feedback[4].comment


def test_a_grading_page_that_was_only_opened_holds_nothing(linked, moodle):
    moodle.grade(7, 4, grader=-1)
    assert linked.sync()[2] == 3


def test_a_state_set_while_files_are_uploaded_stays(linked, moodle):
    linked.assignment.settings["markingworkflow"] = 1
    moodle.after = lambda name: name == "upload" and linked.assignment.flags.update({4: {"workflowstate": "released"}})
    linked.sync()
    assert linked.assignment.flags[4]["workflowstate"] == "released"


def test_pictures_links_and_files_of_the_teacher_stay(linked, moodle):
    linked.sync()
    linked.submit(4, when=ago(HOUR), head=1.5)
    linked.sync()
    picture = '<img src="@@PLUGINFILE@@/p.png" alt="x" />'
    given = linked.feedback[4]
    files = given.files | {"piston-speed-feedback.pdf": b"with red ink", "notes/n.txt": b"inner", "n.txt": b"outer"}
    moodle.grade(7, 4, comment=given.comment.replace("</p>", f"{picture}</p>", 1), files=files)
    for slips in ({"head": 1.4}, {}):
        linked.submit(4, when=ago(len(slips) * 60), **slips)
        linked.sync()
    assert (given.grade, given.comment.count(picture)) == (15, 1)
    assert sorted(data for data in given.files.values() if len(data) < 99) == [b"inner", b"outer", b"with red ink"]
    assert len(given.files) == 6


# Settings under which Moodle works the grade out


@pytest.mark.parametrize("words", ["rubric", "markers"])
def test_no_grade_goes_where_moodle_works_it_out(linked, moodle, words):
    linked.assignment.rubric, linked.assignment.settings["markercount"] = words == "rubric", 1 + (words == "markers")
    assert words in linked.run("moodle", "link", "piston-speed", 7)
    assert linked.sync()[2] == 3
    moodle.grade(7, 5, grade=9.0)
    linked.submit(4)
    linked.submit(5)
    assert linked.sync()[-1] == 0
    assert linked.grades() == [-1, 9, -1]
    assert set(linked.feedback[5].files) == HANDOUTS
    linked.sync()
    assert not WRITING & set(moodle.calls)


@pytest.mark.parametrize(
    ("settings", "words"),
    [({"blindmarking": 1, "revealidentities": 0}, "identities"), ({"markingworkflow": 1}, "at once")],
)
def test_link_says_what_a_setting_means_and_sends_nothing(linked, moodle, settings, words):
    linked.assignment.settings |= settings
    assert words in linked.run("moodle", "link", "piston-speed", 7)
    assert not WRITING & set(moodle.calls)


def test_uploads_leave_the_teacher_room_across_runs(linked, moodle, monkeypatch):
    clock = [time.time()]
    pace = SimpleNamespace(time=lambda: clock[0], sleep=lambda seconds: clock.__setitem__(0, clock[0] + seconds))
    monkeypatch.setattr("hydrograde.moodle.draft_areas.time", pace)
    monkeypatch.setattr("hydrograde.moodle.sync.issue", lambda *job: assign(*job[:4]))
    monkeypatch.setattr(delivery, "make_all", lambda _make, jobs, *_more: [{"sheet.pdf": b"%PDF"} for _job in jobs])
    moodle.draft_areas, moodle.now = [], pace.time
    for first in (10, 70):
        for number in range(first, first + 60):
            moodle.enrol(number, f"Sample{number}", "Student", "G1")
        assert linked.sync()[2] == moodle.calls.count("upload") >= 60
    assert not moodle._has_too_many_drafts()
    moodle.draft_areas += [clock[0]] * 20
    moodle.enrol(200, "Sample", "Last", "G1")
    assert linked.sync()[2] == 1
