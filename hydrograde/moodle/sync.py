"""The whole round with Moodle: enrol, issue, deliver, fetch, mark and return. It may be run, or killed, at any time."""

from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime

from hydrograde.course.actors import Actor
from hydrograde.course.times import written
from hydrograde.enrolment.changes import RowOutcome
from hydrograde.enrolment.enrol import DOUBTFUL_ROWS, save_enrolment
from hydrograde.handing_in.receiving import finish_interrupted
from hydrograde.issuing.catch_up import Offer, orders_for
from hydrograde.issuing.issue import issue
from hydrograde.moodle import teacher_notes
from hydrograde.moodle.classmates import Classmates, find_classmates
from hydrograde.moodle.connect import NOT_CONNECTED, open_site
from hydrograde.moodle.delivery import Delivery
from hydrograde.moodle.errors import Refused, SignedOut, Unreachable
from hydrograde.moodle.fetching import fetch, new_files
from hydrograde.moodle.own_deadlines import take_own_deadline
from hydrograde.moodle.web_services import Activity, Flags, Site
from hydrograde.moodle.what_to_send import Outgoing, decide
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store.record.course import Course
from hydrograde.store.tables import moodle
from hydrograde.store.tables.students import people, students, unused_id
from hydrograde.store.tables.tasks import Withdrawn, issued_assignments, present_holders, tasks
from hydrograde.store.transaction import act
from hydrograde.store.works import assessments
from hydrograde.works.deadlines import set_deadline
from variants.messages import InputError, Text, _

WATCH_SECONDS = 60
MOST_ASKED_ONE_BY_ONE = 20


@dataclass
class Synced:
    """What one assignment's round did, or would do. One that has `failed` stopped at its last note."""

    assignment: str
    name: str
    enrolled: int = 0
    issued: int = 0
    delivered: int = 0
    fetched: int = 0
    graded: int = 0
    notes: list[Text] = field(default_factory=list)
    failed: bool = False

    @property
    def counts(self) -> tuple[int, ...]:
        return self.enrolled, self.issued, self.delivered, self.fetched, self.graded


HEADINGS = (
    _("Students enrolled"),
    _("Tasks issued"),
    _("Handouts delivered"),
    _("Files fetched"),
    _("Grades and feedback sent"),
)
DRY_RUN = _(
    "Nothing was changed. A sync would do this. The grades for the files that it would fetch are not counted here."
)


def require_links(course: Course, actor: Actor) -> list[moodle.Link]:
    actor.require_instructor()
    if not moodle.site_address(course):
        raise InputError(NOT_CONNECTED)
    if not (links := moodle.links(course)):
        raise InputError(_("No assignment is linked to Moodle yet. Link one first (moodle link)."))
    return links


def sync(
    course: Course,
    actor: Actor,
    progress: Progress = silently,
    *,
    dry_run: bool = False,
    again: bool = False,
) -> list[Synced]:
    """A round that comes `again` while watching does not retry dropped grades, since Moodle would notify each time."""
    links = require_links(course, actor)
    with open_site(course) as site:
        activities = {each.id: each for each in site.activities(sorted({link.course_id for link in links}))}
        run = _Run(course, actor, site, progress, dry_run=dry_run, retry=not again)
        done = [run.round(link, activities.get(link.activity)) for link in links]
    if all(each.failed for each in done):
        raise InputError(_("{subject}: {cause}", subject=done[0].name, cause=done[0].notes[-1]))
    return done


@dataclass
class _Run:
    course: Course
    actor: Actor
    site: Site
    progress: Progress
    dry_run: bool
    retry: bool
    classes: dict[int, dict[int, int]] = field(default_factory=dict)
    """For each of Moodle's courses, the students by user."""

    def round(self, link: moodle.Link, activity: Activity | None) -> Synced:
        """One assignment's trouble does not stop the others."""
        done = Synced(link.assignment, activity.name if activity else link.name)
        try:
            if activity is None:
                raise InputError(_("Moodle no longer shows you this assignment. Link another, or unlink it."))
            if activity.obstacle:
                raise InputError(activity.obstacle)
            self._round(link, activity, done)
        except (SignedOut, Unreachable):
            raise
        except InputError as error:
            done.failed = True
            done.notes.append(error.text)
        return done

    def _round(self, link: moodle.Link, activity: Activity, done: Synced) -> None:
        course, key = self.course, link.assignment
        if tasks(course, key) and key not in issued_assignments(course):
            raise InputError(_("The assignment was withdrawn."))
        done.notes += activity.warnings
        works, flags = self.site.works(activity.id), self.site.flags(activity.id)
        if link.course_id not in self.classes:
            self.classes[link.course_id] = self._enrol(link.course_id, done)
        holders = set(present_holders(course, key))
        users = self._issue(link, activity, self.classes[link.course_id], done)
        self._take_deadlines(link, activity, users, flags, done)
        wanted = new_files(course, link, works, users)
        if self.dry_run:
            done.fetched = len(wanted)
        else:
            done.fetched, notes = fetch(course, self.site, link, wanted, users, self.progress)
            done.notes += notes
            finish_interrupted(course, self.progress)
            self._take_overrides(link, activity, users, done)
        self._return(link, activity, users, flags, done)
        done.notes += teacher_notes.on_the_works(course, key, activity, works, users, set(users.values()) - holders)

    def _enrol(self, course_id: int, done: Synced) -> dict[int, int]:
        course, users = self.course, self.site.students(course_id)

        def found() -> Classmates:
            return find_classmates(users, people(course), unused_id(course), moodle.known_users(course))

        if self.dry_run:
            classmates = found()
        else:
            with act(course, self.actor):
                classmates, known = found(), moodle.known_users(course)
                save_enrolment(course, self.actor, classmates.enrolment)
                for user, student in classmates.students.items():
                    if known.get(user) != (student, classmates.groups[user]):
                        moodle.save_user(course, user, student, classmates.groups[user])
        enrolment, known_people = classmates.enrolment, people(course)
        done.enrolled = len(enrolment.of(RowOutcome.ADDED, RowOutcome.DOUBTFUL))
        done.notes += [
            _("{subject}: {cause}", subject=line.student.name, cause=note)
            for line in enrolment.of(RowOutcome.DOUBTFUL, RowOutcome.SKIPPED)
            for note in line.notes
        ]
        done.notes += [DOUBTFUL_ROWS] * bool(enrolment.of(RowOutcome.DOUBTFUL))
        done.notes += [_("Moodle shows no students in this course.")] * (not users)
        done.notes += teacher_notes.on_the_class(course, classmates.students.values())
        return {
            user: student
            for user, student in classmates.students.items()
            if student not in known_people or known_people[student].active
        }

    def _issue(self, link: moodle.Link, activity: Activity, users: Mapping[int, int], done: Synced) -> dict[int, int]:
        """Gives those of the users who hold the assignment."""
        course, held = self.course, tasks(self.course, link.assignment)
        withdrawn_from = {number for number, own in held.items() if own[-1].withdrawn is Withdrawn.FROM_ONE}
        lacking = {each for each in users.values() if each not in held or held[each][-1].withdrawn} - withdrawn_from
        done.issued = len(lacking)
        if self.dry_run:
            done.delivered += len(lacking) * activity.returns_files
        elif lacking:
            late = {number: each for number, each in students(course).items() if number in lacking}
            for order in orders_for(course, Offer(course.assignments.find(link.assignment), late)):
                order = replace(order, fresh=order.fresh or link.fresh)
                done.notes += issue(course, self.actor, order, course.language, self.progress).warnings
        return {user: student for user, student in users.items() if student not in withdrawn_from}

    def _take_deadlines(
        self, link: moodle.Link, activity: Activity, users: Mapping[int, int], flags: Mapping[int, Flags], done: Synced
    ) -> None:
        course, key = self.course, link.assignment
        if activity.deadline != link.deadline:
            moment = datetime.fromtimestamp(activity.deadline, course.settings.zone) if activity.deadline else None
            if self.dry_run:
                time = written(moment, course.settings.zone) if moment else "–"
                done.notes.append(_("The deadline in Moodle is {time}.", time=time))
            else:
                done.notes += set_deadline(course, self.actor, key, moment)
                moodle.save_link(course, replace(link, deadline=activity.deadline))
        taken, extensions = moodle.own_deadlines(course, key), defaultdict[int, int](int)
        for user, student in users.items():
            extensions[student] = max(extensions[student], flags.get(user, Flags()).extension)
        changed = {each: seconds for each, seconds in extensions.items() if seconds != taken.get(each, (0, 0))[0]}
        if changed and self.dry_run:
            done.notes.append(_("Extensions that are new or changed: {count}.", count=len(changed)))
        elif changed:
            with act(course, self.actor):
                done.notes += [
                    take_own_deadline(course, self.actor, key, each, seconds, taken.get(each, (0, 0))[1])
                    for each, seconds in changed.items()
                ]

    def _take_overrides(self, link: moodle.Link, activity: Activity, users: Mapping[int, int], done: Synced) -> None:
        """Moodle tells an override for one student at a time. So it is asked of a few, and of a group if one has it."""
        course, key, user_of = self.course, link.assignment, {student: user for user, student in users.items()}
        late: dict[str, list[int]] = defaultdict(list)
        for each in assessments(course, key):
            if each.student in user_of and each.late:
                late[each.task.identity.student.group].append(each.student)
        few = sum(map(len, late.values())) <= MOST_ASKED_ONE_BY_ONE
        taken, changed = moodle.own_deadlines(course, key), set[int]()

        def ask(student: int) -> bool:
            seconds = self.site.own_deadline(activity.id, user_of[student])
            extension, override = taken.get(student, (0, 0))
            if seconds > activity.deadline and seconds not in (override, extension):
                with act(course, self.actor):
                    done.notes.append(take_own_deadline(course, self.actor, key, student, extension, seconds))
                changed.add(student)
            return student in changed

        with suppress(Refused):  # An older site may not tell.
            for first, *others in late.values():
                if ask(first) or few:
                    for student in others:
                        ask(student)

    def _return(
        self, link: moodle.Link, activity: Activity, users: Mapping[int, int], flags: Mapping[int, Flags], done: Synced
    ) -> None:
        course, say, there = self.course, self.course.language, self.site.grades(activity.id)
        standing, sent = (
            {each.student: each for each in assessments(course, link.assignment)},
            moodle.sent(course, activity.id),
        )
        outgoing: list[Outgoing] = []
        for user, student in users.items():
            if student in standing:
                history = sent.get(user, (None, None))
                each, note = decide(
                    course, activity, user, standing[student], there.get(user), history, say, retry=self.retry
                )
                outgoing += [each] if each else []
                done.notes += [note] if note else []
        if self.dry_run:
            done.delivered += sum(each.is_first_of_its_task for each in outgoing)
            done.graded = sum(each.is_a_mark for each in outgoing)
            return
        delivery = Delivery(course, self.site, activity, flags, say)
        try:
            delivery.send(outgoing, self.progress)
        finally:
            done.delivered, done.graded = delivery.done.handouts, delivery.done.grades
            done.notes += delivery.done.notes
