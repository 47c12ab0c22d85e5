"""A student takes away their own sheet, workbook, feedback or file. Each comes with its file's name."""

from grader.drawing.location import served
from hydrograde.course.actors import Actor, NotFound
from hydrograde.issuing.handouts import course_handout, file_stem
from hydrograde.results.files import feedback_pdf
from hydrograde.store.record.course import Course
from hydrograde.works.own_work import own_task, own_work
from templates.language import Language


def own_sheet(course: Course, actor: Actor, key: str, say: Language) -> tuple[bytes, str]:
    handout = course_handout(course, own_task(course, actor, key), say)
    return handout.sheet_pdf(), f"{key} {file_stem(handout.identity.student)}.pdf"


def own_workbook(course: Course, actor: Actor, key: str, say: Language) -> tuple[bytes, str]:
    handout = course_handout(course, own_task(course, actor, key), say)
    return handout.workbook_xlsx(), f"{key} {file_stem(handout.identity.student)}.xlsx"


def own_word_file(course: Course, actor: Actor, key: str, say: Language) -> tuple[bytes, str]:
    if not (handout := course_handout(course, own_task(course, actor, key), say)).writeup:
        raise NotFound
    return handout.writeup_docx(), f"{key} {file_stem(handout.identity.student)}.docx"


def own_feedback(course: Course, actor: Actor, key: str, number: int, say: Language) -> tuple[bytes, str]:
    work = own_work(course, actor, key)
    result = work.attempt(number).result
    if result is None or not result.step_results:
        raise NotFound
    return feedback_pdf(result, say, released=work.reveals(result)), f"{key} {number}.pdf"


def own_file(course: Course, actor: Actor, key: str, number: int) -> tuple[bytes, str]:
    submission = own_work(course, actor, key).attempt(number).submission
    if not submission.claim.student:  # It bears this student's code, but a classmate may have sent it.
        raise NotFound
    return served((course.folder / submission.path).read_bytes(), submission.name)
