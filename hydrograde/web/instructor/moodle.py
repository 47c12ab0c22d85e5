"""The page that connects a course to Moodle, links assignments and syncs."""

from functools import partial
from itertools import groupby

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde.course.actors import Actor, NotFound
from hydrograde.moodle import connect as moodle, sync as sync_moodle
from hydrograde.setup.opening import Course
from hydrograde.web.instructor.progress import start
from hydrograde.web.parts.pages import go_to
from hydrograde.web.server.authentication import Instructor
from hydrograde.web.server.jobs import Job, Outcome
from hydrograde.web.server.visit import INSTRUCTOR_HOME, Visit
from hydrograde.works.whole_class import assignments_issued
from variants.messages import InputError, _

router = APIRouter(prefix=INSTRUCTOR_HOME)
MOODLE = f"{INSTRUCTOR_HOME}/moodle"


@router.get("/moodle")
def moodle_page(visit: Instructor) -> Response:
    return _page(visit)


@router.post("/moodle")
def change(visit: Instructor) -> Response:
    action, key = visit.field("action"), visit.field("assignment")
    try:
        if action == "sso":
            return _page(visit, sign_on=moodle.sign_on_page(visit.field("address")))
        if action == "connect":
            sign_in = moodle.SignIn(visit.field("user"), str(visit.form.get("password", "")), visit.field("link"))
            return visit.tell(MOODLE, visit.do(moodle.connect, visit.field("address"), sign_in))
        if action == "link":
            wish, fresh = f"?id={visit.field('page')}", visit.field("fresh") == "yes"
            return visit.tell(MOODLE, visit.do(moodle.link, key, wish, fresh=fresh))
        if action == "unlink":
            return visit.tell(MOODLE, [visit.do(moodle.unlink, key)])
        if action == "disconnect":
            visit.site.moodle_watch.stop()
            return visit.tell(MOODLE, [visit.do(moodle.disconnect)])
    except InputError as error:
        return _page(visit, error)
    raise NotFound


@router.post("/moodle/sync")
def sync(visit: Instructor) -> Response:
    action, watch = visit.field("action"), visit.site.moodle_watch
    if action == "stop":
        watch.stop()
        return go_to(MOODLE)
    visit.do(sync_moodle.require_links)
    if action == "watch":
        watch.start("Moodle", partial(_round, visit, again=True), sync_moodle.WATCH_SECONDS)
        return go_to(MOODLE)
    return start(visit, "Moodle", MOODLE, partial(_round, visit, dry_run=action == "preview"))


def _round(visit: Visit, job: Job, *, dry_run: bool = False, again: bool = False) -> Outcome:
    def one_round(course: Course, actor: Actor) -> list[sync_moodle.Synced]:
        # What Moodle holds is taken without asking, and a preview shows it.
        course.asks_first, course.is_unattended = False, again
        course.moved, course.happened = ([], []) if again else (course.moved, course.happened)
        return sync_moodle.sync(course, actor, job, dry_run=dry_run, again=again)

    try:
        done = visit.do(one_round)
    except moodle.SignedOut:
        visit.site.moodle_watch.stop()
        raise
    named = visit.assignments.titles(each.assignment for each in done)
    return Outcome(
        sync_moodle.DRY_RUN if dry_run else _("The round with Moodle is done."),
        [_("Assignment"), _("What was done")],
        [(named[each.assignment], _counted(each)) for each in done],
        notes=[_("{subject}: {cause}", subject=each.name, cause=note) for each in done for note in each.notes],
    )


def _counted(done: sync_moodle.Synced) -> object:
    counts = zip(sync_moodle.HEADINGS, done.counts, strict=True)
    return tuple(_("{subject}: {cause}", subject=what, cause=count) for what, count in counts if count) or _(
        "Nothing new"
    )


def _page(visit: Visit, problem: InputError | None = None, sign_on: str = "") -> Response:
    state, activities, trouble = visit.do(moodle.moodle_state), [], None
    try:
        activities = visit.do(moodle.list_activities) if state.signed_in else []
    except InputError as error:
        trouble = error
    activities = [each for each in activities if each.id not in {link.activity for link in state.links}]
    return visit.page(
        "moodle/moodle",
        problem,
        state=state,
        trouble=trouble and trouble.text,
        asks_to_sign_in=not state.signed_in or bool(sign_on or trouble) or visit.field("action") == "connect",
        courses=[(name, list(own)) for name, own in groupby(activities, lambda each: each.course_name)],
        titles=visit.assignments.titles(
            [*(each.key for each in visit.do(assignments_issued)), *visit.assignments.keys]
        ),
        watch=visit.site.moodle_watch,
        sign_on=sign_on,
        sso_steps=moodle.SSO_STEPS,
    )
