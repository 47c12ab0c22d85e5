"""A class list from the form to the record: its preview, the questions about it, and what it did."""

from dataclasses import dataclass, replace

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde.enrolment.changes import ANOTHER_PERSON, LEAVE_OUT, OUTCOME_WORDS, Answers, Enrolment, RowOutcome
from hydrograde.enrolment.class_list import ClassList
from hydrograde.enrolment.enrol import enrol
from hydrograde.enrolment.list_students import list_students
from hydrograde.enrolment.roster.reading import read_roster
from hydrograde.issuing.catch_up import offers
from hydrograde.issuing.orders import Order
from hydrograde.web.instructor.enrolment.students import students_page
from hydrograde.web.instructor.issue_jobs import start_issue
from hydrograde.web.instructor.staging import Staging
from hydrograde.web.parts.pages import Refusal, go_to
from hydrograde.web.server.authentication import Instructor
from hydrograde.web.server.visit import INSTRUCTOR_HOME, Visit
from variants.messages import InputError, _

router = APIRouter(prefix=INSTRUCTOR_HOME)
LISTS = f"{INSTRUCTOR_HOME}/lists"


@dataclass
class Draft:
    """`shown` is what the list would do, or has done once it is `saved`. It may have come with an `order` to issue."""

    class_list: ClassList
    shown: Enrolment
    order: Order | None = None
    saved: bool = False


@router.post("/students")
def add_students(visit: Instructor) -> Response:
    """Our form asks for the preview. Without that, the list is saved as a command would save it."""
    try:
        with Staging() as staging:
            if not (roster := staging.roster(visit)):
                raise InputError(_("Paste the class list, or choose its file."))
            class_list = read_roster(roster)
    except InputError as error:
        return students_page(visit, error)
    dry_run = visit.field("preview") == "yes"
    shown = visit.do(enrol, class_list, dry_run=dry_run)
    return show(visit, Draft(class_list, shown, saved=not dry_run))


@router.get("/lists/{number}")
def list_page(visit: Instructor, number: int) -> Response:
    return _page(visit, _draft(visit, number))


@router.post("/lists/{number}")
def save_list(visit: Instructor, number: int) -> Response:
    draft = _draft(visit, number)
    if not draft.saved:
        try:
            answers = _answers(visit, draft.shown)
            done = visit.do(enrol, draft.class_list, answers, draft.shown, dry_run=bool(draft.order))
        except InputError as error:
            draft.shown = visit.do(enrol, draft.class_list, dry_run=True)
            return _page(visit, draft, error)
        if draft.order:
            return start_issue(visit, replace(draft.order, answers=answers, seen=draft.shown))
        draft.shown, draft.saved = done, True
    return _listed(visit, number)


def show(visit: Visit, draft: Draft) -> Response:
    number = visit.site.stash.add(draft)
    return _listed(visit, number) if draft.saved else go_to(f"{LISTS}/{number}")


def _listed(visit: Visit, number: int) -> Response:
    return visit.tell(f"{LISTS}/{number}", [_("The class list is saved. What it changed is shown below.")])


def _draft(visit: Visit, number: int) -> Draft:
    if not isinstance(draft := visit.site.stash.find(number), Draft):
        raise Refusal(404, _("This preview has expired. Give the class list again."))
    return draft


def _answers(visit: Visit, shown: Enrolment) -> Answers:
    answers = {}
    for line in shown.of(RowOutcome.DOUBTFUL, RowOutcome.CHANGED, RowOutcome.ADDED):
        choices = (LEAVE_OUT, *[ANOTHER_PERSON] * line.may_be_another, *(each.id for each in line.candidates))
        if (answer := {str(each): each for each in choices}.get(visit.field(f"row_{line.index}"))) is not None:
            answers[line.index] = answer
        elif line.outcome is RowOutcome.DOUBTFUL:
            raise InputError(_("Say who {student} is.", student=line.student.name))
    return answers


def _page(visit: Visit, draft: Draft, problem: InputError | None = None) -> Response:
    present = {each.id for each in visit.do(list_students) if each.active}
    return visit.page(
        "enrolment/class_list",
        problem,
        draft=draft,
        absent=[each for each in draft.shown.absent if each.id in present],
        parts={outcome: (words, draft.shown.of(outcome)) for outcome, words in OUTCOME_WORDS.items()},
        answers={"another": ANOTHER_PERSON, "leave_out": LEAVE_OUT},
        offers=[] if draft.order else visit.do(offers, {} if draft.saved else draft.shown.students),
    )
