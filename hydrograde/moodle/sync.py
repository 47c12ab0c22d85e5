"""The whole round with Moodle: enrol, issue, deliver, fetch, mark and return. It may be run, or killed, at any time."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from grader.reading.spreadsheets.limits import FILE_BYTES
from hydrograde.course.actors import Actor
from hydrograde.enrolment.changes import RowOutcome
from hydrograde.enrolment.enrol import DOUBTFUL_ROWS, save_enrolment
from hydrograde.handing_in.receiving import finish_interrupted
from hydrograde.issuing.catch_up import Offer, orders_for
from hydrograde.issuing.issue import issue
from hydrograde.moodle import teacher_notes
from hydrograde.moodle.activity import Activity
from hydrograde.moodle.by_files.worksheet import scaled
from hydrograde.moodle.by_files.worksheet_grades import who
from hydrograde.moodle.classmates import Classmates, find_classmates
from hydrograde.moodle.connect import NOT_CONNECTED, open_site
from hydrograde.moodle.deadlines import DueDates
from hydrograde.moodle.delivery import Delivery
from hydrograde.moodle.errors import SignedOut, Unreachable
from hydrograde.moodle.fetching import fetch, new_files
from hydrograde.moodle.late_penalty import take_penalty
from hydrograde.moodle.web_services import Site, Work
from hydrograde.moodle.what_to_send import Held, Outgoing, There, decide, same_grade
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store.record.course import Course
from hydrograde.store.tables.channels import moodle
from hydrograde.store.tables.releases import was_ever_released
from hydrograde.store.tables.students import people, students, unused_id
from hydrograde.store.tables.tasks import Withdrawn, issued_assignments, present_holders, tasks
from hydrograde.store.transaction import act
from hydrograde.store.works import assessments
from variants.messages import InputError, Text, _

WATCH_SECONDS = 60
NOT_FETCHED = _("Their latest work could not be fetched. The next sync tries again.")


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
        raise InputError(_("No assignment is linked to Moodle yet. Link one first."))
    return links


def sync(
    course: Course,
    actor: Actor,
    progress: Progress = silently,
    *,
    dry_run: bool = False,
    again: bool = False,
) -> list[Synced]:
    """A round that comes `again` while watching does not retry dropped grades, since Moodle would notify each time.

    It also asks about only a few students' overrides, in turn.
    """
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
    groups: dict[int, tuple[str, ...]] = field(default_factory=dict)

    def round(self, link: moodle.Link, activity: Activity | None) -> Synced:
        """One assignment's trouble does not stop the others."""
        done = Synced(link.assignment, activity.name if activity else link.name)
        try:
            if activity is None:
                raise InputError(_("Moodle no longer shows you this assignment. Link another, or unlink it."))
            if activity.obstacle:
                raise InputError(activity.obstacle)
            self._round(link, self.site.with_grading(activity), done)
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
        done.notes += [] if self.dry_run else take_penalty(course, self.actor, link, activity)
        users = self._issue(link, activity, self.classes[link.course_id], done)
        wanted = new_files(course, link, works, users)
        due = self._due_dates(link, activity, users, {work.user for work, _file in wanted})
        done.notes += due.take(self.actor, flags, dry_run=self.dry_run)
        if self.dry_run:
            done.fetched = len(wanted)
        else:
            done.fetched, notes = fetch(course, self.site, link, wanted, users, self.progress)
            done.notes += notes
            finish_interrupted(course, self.progress)
        self._return(link, activity, users, works, due, done)
        done.notes += teacher_notes.on_the_works(course, key, due.common, works, users, set(users.values()) - holders)

    def _enrol(self, course_id: int, done: Synced) -> dict[int, int]:
        course, users = self.course, self.site.students(course_id)
        self.groups |= {each.id: each.groups for each in users}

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
            done.delivered += len(lacking) * (activity.returns_files and not activity.reopens(0, None))
        elif lacking:
            late = {number: each for number, each in students(course).items() if number in lacking}
            for order in orders_for(course, Offer(course.assignments.find(link.assignment), late)):
                order = replace(order, fresh=order.fresh or link.fresh)
                done.notes += issue(course, self.actor, order, course.language, self.progress).warnings
        return {user: student for user, student in users.items() if student not in withdrawn_from}

    def _due_dates(self, link: moodle.Link, activity: Activity, users: Mapping[int, int], new: set[int]) -> DueDates:
        """Those who have a `new` work, or whose grade is about to go, are always asked about."""
        course, sent = self.course, moodle.sent(self.course, activity.id)
        marks = {each.student: each.mark for each in assessments(course, link.assignment)}
        marked = {user: mark for user, student in users.items() if (mark := marks.get(student)) is not None}
        gone = {user: confirmed.grade for user, (confirmed, _pending) in sent.items() if confirmed}
        going = {
            user for user, mark in marked.items() if not same_grade(gone.get(user), scaled(mark, activity.maximum))
        }
        due = DueDates(course, self.site, link, activity, users)
        # After a release, a deadline also decides when a student sees the solutions.
        others = users if was_ever_released(course, link.assignment) else marked
        due.ask(self.groups, new | going, others, all_=self.retry)
        return due

    def _return(
        self,
        link: moodle.Link,
        activity: Activity,
        users: Mapping[int, int],
        works: Mapping[int, Work],
        due: DueDates,
        done: Synced,
    ) -> None:
        course, say, grades = self.course, self.course.language, self.site.grades(activity.id)
        standing = {each.student: each for each in assessments(course, link.assignment)}
        sent, delivery = moodle.sent(course, activity.id), Delivery(course, self.site, activity, say)
        left = [] if self.dry_run else new_files(course, link, works, users)
        unfetched = {work.user for work, file in left if file.size <= FILE_BYTES}
        outgoing: list[Outgoing] = []
        for user, work in ((user, standing[student]) for user, student in users.items() if student in standing):
            doubt = activity.takes_no_grade or (NOT_FETCHED if user in unfetched else due.doubt(user, work))
            there = There(works.get(user, Work(user)), grades.get(user), *sent.get(user, (None, None)), doubt)
            each, note = decide(course, activity, work, there, say, retry=self.retry)
            outgoing += [each] if each else []
            if isinstance(note, Held):
                delivery.done.held.append((note.cause, who(work)))
            elif note:
                done.notes.append(note)
        try:
            if self.dry_run:
                delivery.done.handouts = done.delivered + sum(each.is_first_of_its_task for each in outgoing)
                delivery.done.grades = sum(each.is_a_mark for each in outgoing)
            else:
                delivery.send(outgoing, self.progress)
        finally:
            done.delivered, done.graded = delivery.done.handouts, delivery.done.grades
            done.notes += [*delivery.done.notes, *teacher_notes.on_the_held(delivery.done.held)]
