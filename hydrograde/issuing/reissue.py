"""The instructor gives one student the same problem with fresh data."""

from dataclasses import replace

from hydrograde.course.actors import Actor
from hydrograde.issuing.issue import Issue, print_handouts
from hydrograde.issuing.task_choice import task_source
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store.record.course import Course
from hydrograde.store.tables.history import add_event
from hydrograde.store.tables.printouts import outdate_printouts
from hydrograde.store.tables.tasks import IssuedTask, add_task, earlier_tasks, require_task, tasks
from hydrograde.store.transaction import act
from hydrograde.store.works import assessment
from hydrograde.works.one_work import task_of_student
from solutions.assignments import method_of
from solutions.records.identity import Identity
from templates.language import Language
from variants.messages import InputError, _

RETAKE = _("The test is over. Give this student a deadline of their own, and their retake will end then.")


def reissue(
    course: Course, actor: Actor, student: int, key: str, say: Language, progress: Progress = silently, seen: str = ""
) -> Issue:
    """The earlier task and its works stay on record, and still count. `seen` is the variant that is to be replaced."""
    actor.require_instructor()
    old, source = task_of_student(course, actor, student, key), task_source(course, course.assignments.find(key))
    assignment = source.assignment
    rows = {name: row for name, row in assignment.variants.items() if assignment.method_for(row) is method_of(old)}
    issued = [task.identity for history in tasks(course, key).values() for task in history]
    narrowed = replace(assignment.whole, load_variants=lambda: rows or assignment.variants)
    source = replace(source, assignment=narrowed.guided(assignment.guidance))
    drawn = source.drawn(course.id, [student], issued, [], earlier_tasks(course, key), progress)[student]
    with act(course, actor, student=student):
        held = require_task(course, student, key)
        if held.identity.variant != (seen or old.variant):
            raise InputError(_("The student has been given another task meanwhile, so nothing was issued."))
        identity = Identity.of(drawn, student=old.student, course=course.id, student_id=student)
        add_task(course, IssuedTask(identity, held.file_name))
        outdate_printouts(course, student, key)
        add_event(course, actor, student, _("The task was replaced by one with fresh data."), key)
    done, work = print_handouts(course, key, [student], [student], say, progress), assessment(course, student, key)
    is_over = bool(work.test_closes) and not work.can_hand_in
    late = _("A work handed in now loses {share} %.", share=100 * work.penalty_now)
    return replace(done, notes=[*done.notes, *[late] * bool(work.penalty_now), *[RETAKE] * is_over])
