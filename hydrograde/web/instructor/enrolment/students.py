"""The course's students, each one's page, and their links."""

from collections.abc import Sequence

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde.access import links
from hydrograde.course.people import DETAILS, Person
from hydrograde.enrolment.edit_student import edit_student, remove_student
from hydrograde.enrolment.list_students import doubles, groups_of, list_students, marks_of, search, view_student
from hydrograde.enrolment.merge_students import confirm_distinct, merge_students, undo_merge
from hydrograde.issuing.catch_up import Offer, offers
from hydrograde.setup.opening import find_student
from hydrograde.web.parts.pages import document, go_to, whole_number
from hydrograde.web.parts.paging import Page
from hydrograde.web.server.authentication import Instructor, Staff
from hydrograde.web.server.visit import INSTRUCTOR_HOME, Visit
from hydrograde.works.whole_class import assignments_issued
from variants.messages import InputError

router = APIRouter(prefix=f"{INSTRUCTOR_HOME}/students")


@router.get("")
def students(visit: Staff) -> Response:
    return students_page(visit)


@router.get("/links.xlsx")
def links_workbook(visit: Instructor) -> Response:
    return document(visit.do(links.links_workbook, str(visit.request.base_url), visit.say), "links.xlsx")


@router.get("/{student}")
def student_page(visit: Staff, student: int) -> Response:
    return _student_page(visit, student)


@router.post("/{student}")
def change_student(visit: Instructor, student: int) -> Response:
    """One address for all the page's forms, so that a refused one is shown again where it stood."""
    action, done = visit.field("action"), None
    try:
        if action in ("remove", "bring_back"):
            visit.do(remove_student, student, undo=action == "bring_back")
        elif action == "merge":
            done = visit.do(merge_students, student, visit.do(find_student, visit.field("other")))
        elif action == "part":
            done = visit.do(undo_merge, student, whole_number(visit.field("other")))
        elif action == "distinct":
            visit.do(confirm_distinct, student, visit.do(find_student, visit.field("other")))
        else:
            visit.do(edit_student, student, visit.edited(_details(visit.do(view_student, student).person)))
    except InputError as error:
        return _student_page(visit, student, error)
    if action == "distinct" and visit.field("back") in ("students", "review"):
        return visit.done(f"{INSTRUCTOR_HOME}/{visit.field('back')}")
    if action == "remove" and visit.field("back") == "list":
        return visit.done(visit.form_page)
    if done:
        return visit.tell(f"{router.prefix}/{student}", done.notes)
    return visit.done(f"{router.prefix}/{student}")


@router.post("/{student}/revoke")
def revoke(visit: Instructor, student: int) -> Response:
    visit.do(links.revoke_link, student)
    return go_to(f"{router.prefix}/{student}", "revoked")


def students_page(visit: Visit, problem: InputError | None = None) -> Response:
    everyone, query = visit.do(list_students), visit.request.query_params
    wish = {name: query.get(name, "") for name in ("q", "group", "sort")}
    found = search(everyone, wish["q"], wish["group"], wish["sort"].lstrip("-"), backwards=wish["sort"].startswith("-"))
    shown = Page.of([each for each in found if each.active], whole_number(query.get("page", "")))
    return visit.page(
        "enrolment/students",
        problem,
        count=sum(each.active for each in everyone),
        shown=shown,
        students=shown.entries,
        removed=[each for each in found if not each.active],
        groups=groups_of(everyone),
        wish=wish,
        links=_links(visit, *(each.id for each in shown.entries)),
        doubles=(pairs := visit.do(doubles)),
        marks=marks_of_pairs(visit, pairs),
        offers=_offers(visit),
    )


def marks_of_pairs(visit: Visit, pairs: Sequence[tuple[Person, Person]]) -> object:
    return visit.do(marks_of, {each.id for pair in pairs for each in pair})


def _links(visit: Visit, *only: int) -> dict[int, str]:
    """Whoever has a student's link can hand in as them, so an assistant gets none."""
    return visit.do(links.student_links, str(visit.request.base_url), only) if visit.is_instructor else {}


def _offers(visit: Visit) -> list[Offer]:
    return visit.do(offers) if visit.is_instructor else []


def _student_page(visit: Visit, student: int, problem: InputError | None = None) -> Response:
    view = visit.do(view_student, student)
    lacks_some = len(view.works) < len(visit.do(assignments_issued))
    return visit.page(
        "enrolment/student",
        problem,
        **vars(view),
        details=_details(view.person),
        marks=marks_of_pairs(visit, view.doubles),
        titles=visit.assignments.titles(each.assignment for each in view.works),
        link=_links(visit, student).get(student),
        classmates=[each for each in visit.do(list_students) if each.active and each.id != student],
        offers=[offer for offer in _offers(visit) if student in offer.students] if lacks_some else [],
    )


def _details(person: Person) -> dict[str, str]:
    return {field: getattr(person.details, field) for field in DETAILS}
