"""The one function by itself, on facts that are written out. The expected figures are worked by hand."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from itertools import count
from zoneinfo import ZoneInfo

import pytest

from hydrograde.course.claims import Claim
from hydrograde.course.settings.rules import Rules
from hydrograde.course.submission import Clock, Submission
from hydrograde.marks.assessment import Doubt, Hold, assess
from hydrograde.marks.deadlines import days_after, deadline_in_force
from hydrograde.marks.drawings import Drawing
from hydrograde.marks.facts import (
    NEVER,
    Checked,
    Comment,
    Deadline,
    Defence,
    EarlierMark,
    Extent,
    Facts,
    HeldTask,
    ManualMark,
    Part,
    Release,
    Scope,
)
from hydrograde.marks.reasons import why_in_review
from solutions.records.results import Result
from solutions.records.sketches import CurveResult, CurveVerdict, Sketch, Source
from solutions.records.step_results import Entry, Status, StepResult, Verdict
from templates.language import Language
from tests.helpers import identity_for, task_for

IDENTITY = identity_for(task_for("control-valve", "07"), student_id=1)
CURVES = ("network", "installed", "gain_curve")
TASK, LAST, NUMBERS = HeldTask(IDENTITY), Rules(attempts="last"), count(1)


def day(number):
    return datetime(2027, 3, 1, 12, tzinfo=UTC) + timedelta(days=number)


def sent(score, on, *, clock=Clock.INSTRUCTOR, came=None, answers=None, **fields):
    result = Result("", Status.GRADED, IDENTITY, score, {"static_head": StepResult(Verdict.CORRECT, Entry(1.0))})
    claim = Claim(IDENTITY.assignment, student=1) if clock is Clock.SERVER else Claim()
    answers = str(score) if answers is None else answers
    times = day(on), day(on if came is None else came)
    return Submission(next(NUMBERS), *times, clock, result, answers, 1, IDENTITY.assignment, claim, **fields)


def drawn(on, verdict=CurveVerdict.FOUND):
    sketch, number = Sketch(1, Source.PHOTO, curves=dict.fromkeys(CURVES, CurveResult(verdict))), next(NUMBERS)
    return Drawing(number, number, 1, IDENTITY, sketch, str(number), day(on), True, day(on), None)


def back(on, until, asks=Part.WORKBOOK, **fields):
    return Comment(1, "", "", "Again", day(on), asks, day(until), **fields)


def work(*files, due=None, task=TASK, rules=None, now=30, **facts):
    deadlines = [] if due is None else [Deadline(Scope.ASSIGNMENT, day(due))]
    return assess(Facts([task], files, **{"deadlines": deadlines} | facts), rules or Rules(), day(now))


@pytest.mark.parametrize(("after", "days"), [(0, 0), (59.999, 0), (60, 1), (86459, 1), (86460, 2)])
def test_a_deadline_lasts_to_the_end_of_its_minute(after, days):
    assert days_after(day(0), day(0) + timedelta(seconds=after), UTC) == days


def test_a_day_on_which_the_clocks_change_is_one_day():
    kyiv = ZoneInfo("Europe/Kyiv")
    due, next_night = datetime(2026, 10, 24, 23, 59, tzinfo=kyiv), datetime(2026, 10, 25, 23, 30, tzinfo=kyiv)
    assert days_after(due, next_night, kyiv) == 1


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([("own", 1), ("group", 2), ("assignment", 3)], 1),
        ([("own", 1), ("group", 2), ("assignment", 3), ("own", None)], 2),
        ([("group", 2), ("assignment", 3), ("group", None)], 3),
        ([("assignment", 3), ("kept", None)], None),
        ([("assignment", 3), ("kept", None), ("assignment", 4)], 4),
        ([("group", 2), ("kept", 5), ("assignment", 4)], 5),
        ([("issue", 5), ("assignment", 4)], 5),
        ([("issue", 5), ("group", 6), ("assignment", 4), ("group", None)], 4),
    ],
)
def test_which_deadline_is_in_force(rows, expected):
    found = deadline_in_force([Deadline(Scope(scope), on and day(on)) for scope, on in rows])
    assert found.moment == (expected and day(expected))


@pytest.mark.parametrize(("clock", "mark"), [(Clock.SERVER, 80), (Clock.WATCH, 80), (Clock.NONE, 100)])
def test_only_a_trusted_clock_costs_points(clock, mark):
    assert work(sent(100, 1.5, clock=clock), due=0).mark == mark


def test_a_work_from_moodles_zip_waits_for_its_time():
    assert work(sent(100, 5, clock=Clock.AWAITED), due=0).hold is Hold.MOODLE_TIME


@pytest.mark.parametrize(("scores", "mark"), [((100, 40), 40), ((100, 40, 100), 100), ((40, 100, 40), 100)])
def test_the_last_counts_but_the_same_answers_never_lower_a_mark(scores, mark):
    assert work(*(sent(score, on) for on, score in enumerate(scores)), rules=LAST).mark == mark


def test_two_workbooks_in_one_hand_in_go_to_review_only_if_the_last_counts():
    files = sent(100, 1), sent(40, 1)
    assert (work(*files, rules=LAST).mark, work(*files, rules=LAST).doubts) == (100, (Doubt.TWO_WORKBOOKS,))
    assert work(*files).state == "graded"


def test_an_untouched_handout_is_no_attempt():
    assert (work(sent(0, 1, answers="")).state, work(sent(60, 1), sent(0, 2, answers=""), rules=LAST).mark) == (
        "missing",
        60,
    )


@pytest.mark.parametrize(
    ("first", "correction", "mark"), [(-1, 8, 100), (1.5, 8, 80), (-1, 12.5, 70), (2.5, 10.5, 70), (-1, 25, 10)]
)
def test_a_correction_is_as_late_as_the_first_until_its_date(first, correction, mark):
    assert work(sent(10, first), sent(100, correction), due=0, comments=[back(3, 10)]).mark == mark


@pytest.mark.parametrize(
    ("asks", "state"), [(Part.DRAWING, "graded"), (Part.EITHER, "graded"), (Part.WORKBOOK, "sent_back")]
)
def test_a_sending_back_ends_when_what_it_asks_for_comes(asks, state):
    assert work(sent(100, 1), comments=[back(2, 9, asks)], drawings=[drawn(3)]).state == state


@pytest.mark.parametrize(("extent", "mark"), [(Extent.WORKBOOK, 60), (Extent.FINAL, 50)])
def test_only_a_final_manual_mark_sets_the_shares_aside(extent, mark):
    facts = {"manual": [ManualMark(extent, 50, "", day(9))], "drawings": [drawn(1)], "defence": Defence(50, day(2))}
    assert work(sent(100, 1), rules=Rules(drawing_points=20, defence_points=10), **facts).mark == mark


def test_what_a_manual_mark_would_hide_goes_to_review():
    final, rules = [ManualMark(Extent.FINAL, 50, "", day(2))], Rules(defence_points=10)
    assert work(sent(100, 3), manual=final).doubts == (Doubt.AFTER_MANUAL_MARK,)
    assert work(sent(100, 1), manual=final, defence=Defence(90, day(3)), rules=rules).doubts == (Doubt.HIDDEN_RESULT,)
    assert work(sent(100, 1), manual=final, defence=Defence(90, day(3))).state == "defended"


@pytest.mark.parametrize(("points", "state"), [(20, "review"), (0, "graded")])
def test_a_doubtful_drawing_holds_up_a_mark_if_it_earns_points(points, state):
    assert (
        work(sent(100, 1), drawings=[drawn(1, CurveVerdict.UNCLEAR)], rules=Rules(drawing_points=points)).state == state
    )


@pytest.mark.parametrize(
    ("release", "others", "now", "can_hand_in", "sees"),
    [
        (Release(day(1)), day(0), 4, True, False),
        (Release(day(1)), day(0), 6, False, True),
        (Release(day(1), at_once=True), day(0), 4, False, True),
        (Release(day(1)), NEVER, 6, False, False),
        (None, day(0), 6, True, False),
    ],
)
def test_solutions_wait_for_the_deadline_and_for_the_same_task(release, others, now, can_hand_in, sees):
    found = work(due=5, task=replace(TASK, release=release, others_close=others), now=now)
    assert (found.can_hand_in, found.sees_solutions()) == (can_hand_in, sees)


@pytest.mark.parametrize(
    ("copy", "mark", "state"),
    [
        (sent(100, 6), 40, "review"),
        (sent(100, 6, clock=Clock.NONE), 40, "review"),
        (sent(100, 4, came=6), 100, "graded"),
        (sent(100, 6, admitted=True), 100, "graded"),
        (sent(100, 6, voided="A copy"), 40, "graded"),
    ],
)
def test_a_work_after_the_solutions_counts_only_once_it_is_accepted(copy, mark, state):
    found = work(sent(40, 1), copy, task=replace(TASK, shown=day(5)))
    assert (found.mark, found.state) == (mark, state)


def test_a_withheld_attempt_hides_only_itself():
    unchecked, checked = sent(100, 1, clock=Clock.SERVER), sent(60, 2, clock=Clock.SERVER)
    found = work(unchecked, checked, checks=[Checked(1, checked.answers)], rules=Rules(checks=1))
    assert (found.mark, found.for_its_student.mark, found.checks_left, found.hold) == (100, 60, 0, Hold.NO_CHECKS)
    again = assess(replace(found.facts, comments=[back(3, 9, last_check=1)]), found.rules, day(4))
    assert (again.for_its_student.mark, again.checks_left) == (100, 1)


@pytest.mark.parametrize(("due", "left_out"), [(31, True), (29, False), (None, False)])
def test_a_work_is_not_yet_due_while_its_deadline_is_ahead(due, left_out):
    assert work(due=due).not_yet_due == left_out


def test_an_earlier_releases_mark_stands_and_both_are_told():
    found = work(sent(100, 1), earlier=EarlierMark(90, 100))
    assert (found.mark, found.state) == (90, "review")
    assert "gave the mark 90, and today's rules give 100" in Language("en")(tuple(why_in_review(found)))
