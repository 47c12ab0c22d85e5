"""Brings new works from Moodle into the record, with Moodle's word for who sent them and when."""

import json
from collections.abc import Collection, Mapping, Sequence
from datetime import UTC, datetime

from grader.reading.spreadsheets.limits import FILE_BYTES, too_large
from grader.reading.uploads.batches import unpacked
from hydrograde.course.claims import Claim
from hydrograde.course.submission import Clock
from hydrograde.moodle.errors import Refused
from hydrograde.moodle.web_services import File, Site, Work
from hydrograde.runtime.progress import Progress
from hydrograde.store.arrivals import Arrival, receive
from hydrograde.store.record.course import Course
from hydrograde.store.tables.channels import moodle
from hydrograde.store.tables.students import people
from variants.messages import Text, _


def new_files(
    course: Course, link: moodle.Link, works: Mapping[int, Work], users: Collection[int]
) -> list[tuple[Work, File]]:
    seen = moodle.fetched(course, link.activity)
    return [
        (work, file)
        for work in works.values()
        if work.user in users and work.submitted
        for file in work.files
        if _key(work, file) not in seen
    ]


def fetch(
    course: Course,
    site: Site,
    link: moodle.Link,
    wanted: Sequence[tuple[Work, File]],
    students: Mapping[int, int],
    progress: Progress,
) -> tuple[int, list[Text]]:
    """Stores each file, unmarked. Gives how many were fetched, and the causes for the others."""
    fetched, notes, known, came = 0, [], people(course), datetime.now(UTC)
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
        moment = datetime.fromtimestamp(work.modified, UTC)
        for title, content in files:
            receive(course, Arrival(title, content, Clock.MOODLE, moment, claim, name, came))
        moodle.note_fetched(course, link.activity, _key(work, file))
        fetched += 1
    return fetched, notes


def _key(work: Work, file: File) -> str:
    return json.dumps([work.user, work.attempt, work.modified, file.name, file.size, file.modified])
