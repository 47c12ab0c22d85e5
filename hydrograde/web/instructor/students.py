"""The course's students and their links."""

import csv
import io

from fastapi import APIRouter
from openpyxl import Workbook
from starlette.responses import Response

from generator.xlsx.cells import BOLD, put, saved
from hydrograde.roster.reading import read_roster
from hydrograde.store import links
from hydrograde.store.course import Course
from hydrograde.web.authentication import INSTRUCTOR_HOME, Instructor, Visit
from hydrograde.web.guards import Refusal
from hydrograde.web.instructor.staging import Staging
from hydrograde.web.pages import document, go_to
from variants.messages import InputError, _
from variants.students import Student

router = APIRouter(prefix=f"{INSTRUCTOR_HOME}/students")


@router.get("")
def students(visit: Instructor) -> Response:
    return _page(visit)


@router.post("")
def add_students(visit: Instructor) -> Response:
    try:
        with Staging() as staging:
            if not (roster := staging.roster(visit)):
                raise InputError(_("Paste the class list, or choose its file."))
            listed = read_roster(roster)
    except InputError as error:
        return _page(visit, error)
    with visit.course() as course, course.transaction():
        course.enrol(listed)
    return go_to(router.prefix, "variants" if any(each.variant for each in listed) else "saved")


@router.get("/links.xlsx")
def links_workbook(visit: Instructor) -> Response:
    """One row a student, for a mail merge."""
    workbook, say = Workbook(), visit.say
    sheet = workbook.active
    for column, (heading, width) in enumerate(
        ((_("Student"), 36), (_("Group"), 14), ("E-mail", 30), (_("Link"), 70)), 1
    ):
        cell = put(sheet, 1, column, say(heading), font=BOLD)
        sheet.column_dimensions[cell.column_letter].width = width
    with visit.course() as course:
        for row, (_number, student, link) in enumerate(_with_links(visit, course), 2):
            for column, value in enumerate((student.name, student.group, student.email, link), 1):
                put(sheet, row, column, value)
    return document(saved(workbook), "links.xlsx")


@router.post("/{student}/revoke")
def revoke(visit: Instructor, student: int) -> Response:
    with visit.course() as course:
        if student not in course.students():
            raise Refusal(404)
        links.revoke(course, student)
    return go_to(router.prefix, "revoked")


def roster_text(listed: list[Student]) -> str:
    text = io.StringIO()
    rows = ((each.name, each.group, each.record_book, each.email) for each in listed)
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows([("name", "group", "record_book", "email"), *rows])
    return text.getvalue()


def _with_links(visit: Visit, course: Course) -> list[tuple[int, Student, str]]:
    with course.transaction():  # New links are written to the disk together.
        return [
            (number, student, links.student_link(course, number, str(visit.request.base_url)))
            for number, student in course.students().items()
        ]


def _page(visit: Visit, problem: InputError | None = None) -> Response:
    with visit.course() as course:
        return visit.page("students", problem, students=_with_links(visit, course))
