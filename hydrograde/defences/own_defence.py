"""A student practises for the defence, or answers in a sitting."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime

from generator.defences.tickets import Candidate, practice
from generator.defences.wording import Worded, worded
from grader.reading.parsing.cells import Unreadable, read_number
from grader.reading.spreadsheets import Cell
from hydrograde.course.actors import Actor, NotFound
from hydrograde.course.defence import Seat, Sitting
from hydrograde.defences.tickets import Basis
from hydrograde.runtime.keychain import is_the_secret
from hydrograde.store.record.course import Course
from hydrograde.store.tables.defences import (
    add_defence,
    add_seat,
    course_secret,
    defence_score,
    latest_seats,
    latest_sitting,
    save_replies,
)
from hydrograde.store.tables.history import add_event
from hydrograde.store.transaction import act
from hydrograde.works.own_work import own_task, own_work
from solutions.assignments import task_of
from solutions.model.assignment import Task
from solutions.model.values import Value
from solutions.records.tickets import DIRECTIONS, Question, QuestionKind
from templates.language import Language
from variants.messages import InputError, _

NO_WORK = _("The defence is about your own work, so hand that in first.")


@dataclass(frozen=True)
class OwnDefence:
    """`sitting` is one that is open, and `seat` is in that one if there is one."""

    score: float | None
    sitting: Sitting | None
    seat: Seat | None


def own_defence(course: Course, actor: Actor, key: str) -> OwnDefence:
    own_task(course, actor, key)
    sitting, seat = latest_sitting(course, key), latest_seats(course, key, actor.person).get(actor.person)
    sitting = sitting if sitting and sitting.is_open(datetime.now(UTC)) else None
    seat = seat if seat and sitting in (None, seat.sitting) else None
    return OwnDefence(defence_score(course, actor.person, key), sitting, seat)


def seat_questions(course: Course, actor: Actor, key: str, say: Language) -> list[Worded]:
    """The questions have their words only while the sitting is open, and never their answers."""
    state, task = own_defence(course, actor, key), _task(course, actor, key)
    shown = [worded(each, task, say) for each in state.seat.ticket.for_a_sitting] if state.seat else []
    return [replace(each, lines=each.lines if state.sitting else [], answer="", why="") for each in shown]


def take_seat(course: Course, actor: Actor, key: str, code: str) -> None:
    state, basis = own_defence(course, actor, key), Basis(course, own_task(course, actor, key).identity)
    if state.seat and state.sitting:
        return
    if not state.sitting:
        raise InputError(_("No sitting is open now."))
    if state.score is not None:
        raise InputError(_("Your defence already has a score. For a retake, ask your instructor."))
    if not is_the_secret("".join(code.split()), state.sitting.code):
        raise InputError(_("That is not the code on the board."))
    if not basis.work:
        raise InputError(NO_WORK)
    if not (ticket := basis.drawn()).for_a_sitting:
        raise InputError(_("This work has no question that a machine can mark. Talk to your instructor."))
    with act(course, actor):
        add_seat(course, state.sitting.number, actor.person, ticket.number)


def answer(course: Course, actor: Actor, key: str, sitting: int, typed: Sequence[str]) -> None:
    """The first replies stand, so sending them again is harmless. One that cannot be read costs nothing."""
    task = _task(course, actor, key)
    with act(course, actor):
        seat = latest_seats(course, key, actor.person).get(actor.person)
        if seat is None or seat.sitting.number != sitting:
            raise NotFound
        if seat.replies is not None:
            return
        replies = [_reply(task, *each) for each in zip(seat.ticket.for_a_sitting, [*typed, "", ""], strict=False)]
        save_replies(course, seat, replies, now := datetime.now(UTC))
        seat = replace(seat, replies=replies, answered=now)
        if seat.passed and defence_score(course, actor.person, key) is None:  # The instructor's own score stands.
            add_defence(course, actor.person, key, seat.ticket.number, 100)
            add_event(course, actor, actor.person, _("The defence was passed in a sitting."), key)
        else:
            what = _("Right replies in a sitting: {count} of {total}.", count=sum(seat.verdicts), total=len(replies))
            add_event(
                course,
                actor,
                actor.person,
                _("The replies came after the sitting had ended.") if seat.late else what,
                key,
            )


def practice_questions(course: Course, actor: Actor, key: str, number: int, say: Language) -> list[Worded]:
    """The questions come from the newest answers that the student has checked or handed in.

    They tell nothing of the verdicts.
    """
    if own_defence(course, actor, key).sitting:
        raise InputError(_("Practice is closed while a sitting is open."))
    if not (work := own_work(course, actor, key).latest) or not work.identity:
        raise InputError(_("Practice is about your own work, so check it or hand it in first."))
    task = task_of(work.identity)
    candidate = Candidate(task, dict(work.step_results.items()), course_secret(course), actor.person)
    return [worded(each, task, say) for each in practice(candidate, number)]


def _task(course: Course, actor: Actor, key: str) -> Task:
    return task_of(Basis(course, own_task(course, actor, key).identity).identity)


def _reply(task: Task, question: Question, typed: str) -> Value | None:
    if question.kind is QuestionKind.PREDICT:
        return typed if typed in DIRECTIONS else None
    try:
        return read_number(Cell(typed[:100], "text"), task.method.steps[question.step].unit)
    except Unreadable as error:
        raise InputError(_("{cause} Nothing was sent, so you can still answer.", cause=error.text)) from error
