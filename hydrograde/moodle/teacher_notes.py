"""What a teacher should know after a round, though nothing failed."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import UTC, datetime

from hydrograde.course.times import written
from hydrograde.marks.reasons import UNTOUCHED
from hydrograde.moodle.by_files.worksheet_grades import who
from hydrograde.moodle.web_services import Work
from hydrograde.store.record.course import Course
from hydrograde.store.tables.channels import moodle
from hydrograde.store.tables.students import people
from hydrograde.store.works import assessments
from variants.messages import Text, _, first_few


def on_the_class(course: Course, listed: Collection[int]) -> Iterator[Text]:
    """`listed` are the students whom Moodle has now."""
    known = people(course)
    if removed := [known[each].details.name for each in listed if each in known and not known[each].active]:
        yield _(
            "Still in Moodle, but removed here, so nothing is done for them: {students}.", students=first_few(removed)
        )
    if len({link.course_id for link in moodle.links(course)}) == 1:
        had = {student for student, _group in moodle.known_users(course).values()} - set(listed)
        if gone := [known[each].details.name for each in sorted(had) if known[each].active]:
            yield _(
                "No longer in Moodle's course: {students}. Remove them here if they have left.",
                students=first_few(gone),
            )


def on_the_works(
    course: Course,
    key: str,
    deadline: int,
    works: Mapping[int, Work],
    users: Mapping[int, int],
    issued: Collection[int],
) -> Iterator[Text]:
    """The `deadline` is Moodle's. `issued` are the students who have just got their task."""
    zone, ours = course.settings.zone, course.settings.rules(key).deadline
    if ours and deadline and abs(ours.timestamp() - deadline) >= 60:
        yield _(
            "Lateness counts from the deadline set here, {ours}, but Moodle shows {theirs}.",
            ours=written(ours, zone),
            theirs=written(datetime.fromtimestamp(deadline, UTC), zone),
        )
    drafts, too_late, with_drafts = {users.get(work.user) for work in works.values() if work.status == "draft"}, [], []
    for each in (each for each in assessments(course, key) if each.student in users.values()):
        too_late += [who(each)] * (each.overdue and each.student in issued)
        with_drafts += [who(each)] * (each.overdue and each.student in drafts)
        for file in each.facts.files[-1:] if each.mark is None and not each.facts.attempts else ():
            if file.result and not file.is_void:
                yield _(
                    "{subject}: {cause}",
                    subject=who(each),
                    cause=UNTOUCHED if file.is_blank else file.result.messages[:1],
                )
    if too_late:
        yield _(
            "These got the task after its deadline, and will be late unless you grant an extension: {students}.",
            students=first_few(too_late),
        )
    if with_drafts:
        yield _(
            "The deadline has passed, and these have only a draft in Moodle: {students}.",
            students=first_few(with_drafts),
        )


def on_the_held(held: Sequence[tuple[Text, str]]) -> Iterator[Text]:
    """Each cause once, with its students."""
    for cause in dict.fromkeys(cause for cause, _student in held):
        names = list(dict.fromkeys(student for each, student in held if each == cause))
        yield _("Held back for {students}. {cause}", students=first_few(names, 30), cause=cause)
