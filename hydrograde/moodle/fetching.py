"""Brings new works from Moodle into the record, with Moodle's word for who sent them and when."""

import json
from collections.abc import Collection, Mapping, Sequence
from datetime import UTC, datetime

from grader.spreadsheets.limits import FILE_BYTES, too_large
from grader.uploads.batches import unpacked
from hydrograde.course.actors import Actor
from hydrograde.course.claims import Claim
from hydrograde.moodle.errors import Refused
from hydrograde.moodle.site import File, Site, Work
from hydrograde.runtime.progress import Progress
from hydrograde.store import moodle
from hydrograde.store.course import Course
from hydrograde.store.events import add_event
from hydrograde.store.receipts import Clock
from hydrograde.store.students import people
from hydrograde.store.submissions import receive, set_voided, stored_submission
from templates.language import Language
from variants.messages import Text, _

AFTER_SOLUTIONS = _("It came after the solutions had been shown to the student.")


def new_files(
    course: Course, link: moodle.Link, works: Sequence[Work], users: Collection[int]
) -> list[tuple[Work, File]]:
    seen = moodle.fetched(course, link.activity)
    return [
        (work, file)
        for work in works
        if work.user in users and not work.draft
        for file in work.files
        if _key(work, file) not in seen
    ]


def fetch(
    course: Course,
    actor: Actor,
    site: Site,
    link: moodle.Link,
    wanted: Sequence[tuple[Work, File]],
    students: Mapping[int, int],
    say: Language,
    progress: Progress,
) -> tuple[list[int], list[Text]]:
    """Stores each file, unmarked. Gives the student of each that was fetched, and the causes for the others."""
    fetched, notes, known, sent = [], [], people(course), moodle.sent(course, link.activity)
    for work, file in progress(wanted, _("Fetching works"), len(wanted)) if wanted else ():
        student = students[work.user]
        name, claim = known[student].details.name, Claim(link.assignment, student=student)
        try:
            if file.size > FILE_BYTES:
                raise Refused(too_large())
            data = site.download(file)
        except Refused as error:
            cause = _("{student}: {file} was not fetched. {cause}", student=name, file=file.name, cause=error.text)
            notes.append(cause)
            continue
        inner = list(unpacked(file.name, data))
        # A zip that cannot be opened is kept whole, and is rejected with the cause when it is marked.
        files = (
            [(each.name, each.data) for each in inner]
            if not any(each.problem for each in inner)
            else [(file.name, data)]
        )
        revealed = any(each and each.revealed for each in sent.get(work.user, ()))
        moment = datetime.fromtimestamp(work.submitted, UTC)
        for title, content in files:
            number = receive(course, title, content, sender=name, sent=moment, clock=Clock.MOODLE, claim=claim)
            if revealed and stored_submission(course, number).as_marked is None:
                with course.transaction():
                    set_voided(course, number, say(AFTER_SOLUTIONS))
                    add_event(course, actor, student, AFTER_SOLUTIONS, link.assignment)
                notes.append(_("{student}: the new work is void. {cause}", student=name, cause=AFTER_SOLUTIONS))
        moodle.note_fetched(course, link.activity, _key(work, file))
        fetched.append(student)
    return fetched, notes


def _key(work: Work, file: File) -> str:
    return json.dumps([work.user, work.attempt, work.submitted, file.name, file.size, file.modified])
