"""The page that mails students, and sets up the mailbox."""

from urllib.parse import urlencode

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde.enrolment.list_students import list_students
from hydrograde.mail import fetching, mailing as mail
from hydrograde.setup import edit_settings
from hydrograde.setup.opening import find_student
from hydrograde.web.instructor.progress import start
from hydrograde.web.server.authentication import Instructor
from hydrograde.web.server.jobs import Job, Outcome
from hydrograde.web.server.visit import INSTRUCTOR_HOME, Visit
from hydrograde.works.whole_class import assignments_issued
from variants.messages import InputError, _

router = APIRouter(prefix=f"{INSTRUCTOR_HOME}/mail")


@router.get("")
def mail_page(visit: Instructor) -> Response:
    return _page(visit)


@router.post("/account")
def save_account(visit: Instructor) -> Response:
    try:
        visit.do(edit_settings.change_settings, visit.edited(_account(visit)))
        password = str(visit.form.get("password", ""))
        notes = visit.do(mail.use_password, password) if password else []
        notes += [visit.do(fetching.try_the_mailbox)] if visit.field("action") == "try" else []
        visit.site.mailbox_watch.look_again()
        return visit.done(router.prefix, *notes)
    except InputError as error:
        return _page(visit, error)


@router.post("/fetch")
def fetch_now(visit: Instructor) -> Response:
    def work(job: Job) -> Outcome:
        visit.asks_first = False  # Works that arrive are taken without asking.
        done = visit.do(fetching.fetch, job)
        return Outcome(done.summary, fetching.HEADINGS, _rows(visit, done.letters), notes=done.troubles)

    return start(visit, _("Fetching works"), router.prefix, work)


@router.post("")
def send(visit: Instructor) -> Response:
    action, only = visit.field("action"), [visit.do(find_student, wish)] if (wish := visit.field("student")) else []
    mailing = mail.Mailing(visit.field("kind"), visit.field("assignment") or None, only, visit.field("again") == "yes")
    fields = {name: visit.field(name) for name in ("kind", "assignment", "student", "again")}

    def work(job: Job) -> Outcome:
        if action == "test":
            return Outcome(visit.do(mail.send_test, mailing))
        done = visit.do(mail.mail, mailing, job, dry_run=action != "send")
        offer = (_("Send the letters"), router.prefix, fields | {"action": "send"}) if done.preview else None
        return Outcome(done.summary, mail.HEADINGS, done.rows, (), done.advice, done.preview, done.is_troubled, offer)

    return start(visit, _("Mail"), f"{router.prefix}?{urlencode(fields)}", work)


def _page(visit: Visit, problem: InputError | None = None) -> Response:
    values = _account(visit)
    return visit.page(
        "mail/mail",
        problem,
        account=values,
        is_ready=values["host"] and values["sender"] and not visit.do(mail.needs_password),
        fields=edit_settings.form_fields("mail"),
        kinds=mail.KINDS,
        taken=_rows(visit, visit.do(fetching.latest)),
        wish=visit.request.query_params,
        issued=visit.do(assignments_issued),
        students=[each for each in visit.do(list_students) if each.active],
    )


def _account(visit: Visit) -> dict[str, str]:
    values = visit.do(edit_settings.usual_settings)
    return {key: str(values[key]) for key in edit_settings.form_fields("mail")}


def _rows(visit: Visit, letters: list[fetching.Listed]) -> list[tuple[object, ...]]:
    return [each.row(visit.zone) for each in letters]
