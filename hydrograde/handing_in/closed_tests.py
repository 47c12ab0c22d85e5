"""When a class test closes, what each student has typed in time is handed in for them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime

from hydrograde.course.actors import Actor
from hydrograde.course.claims import Claim
from hydrograde.course.submission import Clock
from hydrograde.issuing.handouts import course_handout
from hydrograde.marks.assessment import Assessment
from hydrograde.marks.deadlines import end_of
from hydrograde.store.arrivals import Arrival, receive
from hydrograde.store.record.course import Course
from hydrograde.store.tables.drafts import Typed, answers_form, draft, typists_with_unsent_answers
from hydrograde.store.tables.tasks import current_task
from hydrograde.store.works import Works
from solutions.assignments import task_of
from solutions.records.workbook_layout import ANSWER_PREFIX
from variants.messages import _

TYPED_NAME = _("Typed answers")


@dataclass(frozen=True)
class Seat:
    work: Assessment
    typed: int


def seats(course: Course, actor: Actor, works: Sequence[Assessment]) -> list[Seat]:
    """How far each student has come."""
    actor.require_staff()
    return [Seat(work, sum(bool(each.text) for each in _typing(course, work).values())) for work in works]


def unsent_typing(course: Course) -> Iterator[tuple[Assessment, dict[str, Typed]]]:
    now = datetime.now(UTC)
    for key in course.settings.by_assignment:
        if not (closes := course.settings.rules(key).closes) or now < end_of(closes):
            continue
        works = Works(course, key, now)
        for student in typists_with_unsent_answers(course, key):
            work = works.assessment(student) if current_task(course, student, key) else None
            typed = _typing(course, work) if work and not work.can_hand_in else {}
            if work and any(each.text for each in typed.values()):
                last = max(each.time for each in typed.values())
                if not any(each.sent == last or (each.answers and each.sent > last) for each in work.facts.files):
                    yield work, typed


def hand_in_what_was_typed(course: Course) -> None:
    """Typing that is newer than a workbook goes over it, as in the form."""
    for work, typed in list(unsent_typing(course)) if course.is_writable else ():
        from generator.handout.workbook import answer_workbook

        say, task = course.language, current_task(course, work.student, work.assignment)
        assert task is not None
        answers = {name.removeprefix(ANSWER_PREFIX): each.text for name, each in typed.items()}
        for file in sorted(work.facts.attempts, key=lambda each: each.sent)[-1:]:
            if (result := file.stored_result) and result.identity and result.identity.is_the_task(task.identity):
                newer = {name.removeprefix(ANSWER_PREFIX) for name, each in typed.items() if each.time > file.sent}
                entries = ((key, each.entry) for key, each in result.step_results.items() if key not in newer)
                answers |= {
                    key: f"{it.value:.12g}" if isinstance(it.value, float) else it.raw for key, it in entries if it.raw
                }
        identity = course_handout(course, task, say).identity
        steps = task_of(identity).method.steps
        data = answer_workbook(task_of(identity), identity, {key: answers.get(key, "")[:100] for key in steps})
        sent, claim = max(each.time for each in typed.values()), Claim(work.assignment, student=work.student)
        receive(course, Arrival(f"{say(TYPED_NAME)}.xlsx", data, Clock.SERVER, sent, claim))


def _typing(course: Course, work: Assessment) -> dict[str, Typed]:
    return draft(course, work.student, work.assignment, answers_form(work.task.identity.variant))
