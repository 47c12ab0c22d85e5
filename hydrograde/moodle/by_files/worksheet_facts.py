"""Takes from a worksheet what Moodle's zip does not tell: when each work was submitted, drafts and extensions."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta

from grader.reading.uploads.senders import MOODLE, moodle_sender
from hydrograde.course.actors import Actor
from hydrograde.course.submission import A_DRAFT, Clock, Submission
from hydrograde.course.times import in_zone
from hydrograde.moodle.by_files.worksheet import Row, Worksheet
from hydrograde.moodle.own_deadlines import take_own_deadline
from hydrograde.store.record.course import Course
from hydrograde.store.tables.channels import moodle
from hydrograde.store.tables.history import add_event
from hydrograde.store.tables.students import people
from hydrograde.store.tables.submissions import drawings_and_writeups, set_draft, set_time, submissions
from variants.messages import Text, _

# A worksheet has no seconds, and an upload takes a while.
SLACK = timedelta(minutes=3)
ZONE_STEP = timedelta(minutes=30)


@dataclass
class Facts:
    """`stale` are the rows that are older than a work which we hold."""

    site_ahead: timedelta = timedelta()
    stale: list[Row] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)


def take_facts(course: Course, actor: Actor, key: str, worksheet: Worksheet, students: Mapping[int, int]) -> Facts:
    """Within an act. `students` are by participant."""
    stored, known = submissions(course, assignment=key), people(course)
    works, others = newest_works(stored), newest_works(drawings_and_writeups(course, key))
    rows = [row for row in worksheet.rows if row.participant.id in students]
    earlier = timedelta(minutes=next((each.site_ahead for each in moodle.used_worksheets(course, key)[::-1]), 0))
    seen = _site_ahead(rows, works)
    facts, taken = Facts(earlier if seen is None else seen), moodle.own_deadlines(course, key)
    for row in rows:
        student = students[row.participant.id]
        own = [each for each in works.get(row.participant.id, ()) if each.student == student]
        if worksheet.has_times and any(_is_newer(each, row, facts.site_ahead) for each in own):
            facts.stale.append(row)
            continue
        extension = int(in_zone(row.extension, course.settings.zone).timestamp()) if row.extension else 0
        had, override = taken.get(student, (0, 0))
        if worksheet.has_status and abs(extension - had) >= 60:
            facts.notes.append(take_own_deadline(course, actor, key, student, extension, override))
        for each in others.get(row.participant.id, ()):
            if not row.draft and not _is_newer(each, row, facts.site_ahead):
                _update(course, actor, each, row)
        if sum([_update(course, actor, each, row) for each in own]):
            _date_earlier_ones(course, [each for each in stored if each.student == student], own, row, facts.site_ahead)
        if any(_was_handed_in_again(course, each, row) for each in own):
            again = _(
                "{student} has handed in again since this zip. Download the submissions again, and mark them.",
                student=known[student].details.name,
            )
            facts.notes.append(again)
    return facts


def newest_works(stored: Sequence[Submission]) -> dict[int, list[Submission]]:
    """By participant: the files of the last zip that brought any of theirs."""
    sent: dict[int, list[Submission]] = defaultdict(list)
    for each in sorted(stored, key=lambda each: each.number):
        if folder := moodle_sender(each.name):
            sent[folder[1]].append(each)
    return {
        participant: list({each.name: each for each in own if zip_of(each) == zip_of(own[-1])}.values())
        for participant, own in sent.items()
    }


def zip_of(submission: Submission) -> list[str]:
    parts = submission.name.split("/")
    return parts[: next(place for place, part in enumerate(parts) if MOODLE.match(part))]


def _on_the_sites_clock(work: Submission) -> datetime:
    """A zip's date has no zone, and was stored as this computer's."""
    return (work.file_date or work.sent).astimezone().replace(tzinfo=None)


def _site_ahead(rows: Sequence[Row], works: Mapping[int, Sequence[Submission]]) -> timedelta | None:
    """The zip has the site's clock, and the worksheet the teacher's. None unless most works show one whole gap."""
    gaps = [
        _on_the_sites_clock(work) - row.submitted
        for row in rows
        for work in works.get(row.participant.id, ())[-1:]
        if row.submitted and work.file_date and not work.timed
    ]
    whole = Counter(
        ZONE_STEP * round(gap / ZONE_STEP) for gap in gaps if abs(gap - ZONE_STEP * round(gap / ZONE_STEP)) <= SLACK
    )
    agreed = (gap for gap, count in whole.items() if count >= max(2, 0.75 * len(gaps)))
    return next((gap for gap in agreed if abs(gap) <= timedelta(hours=14)), None)


def _is_newer(work: Submission, row: Row, site_ahead: timedelta) -> bool:
    if row.submitted is None:
        return True
    if work.timed or not work.file_date:  # The instructor may have given it a later time on purpose.
        return False
    return _on_the_sites_clock(work) - site_ahead > row.submitted + SLACK


def _was_handed_in_again(course: Course, work: Submission, row: Row) -> bool:
    submitted = row.submitted and in_zone(row.submitted, course.settings.zone)
    return bool(submitted and not row.draft and not work.draft and submitted > work.stored + SLACK)


def _update(course: Course, actor: Actor, work: Submission, row: Row) -> bool:
    """Whether it has got its time. One that can be trusted stays as it is."""
    if work.timed:
        return False
    if row.draft:
        if not work.is_void:
            set_draft(course, work.number, draft=True)
            add_event(course, actor, work.student, A_DRAFT, work.assignment)
        return False
    if row.submitted is None or _was_handed_in_again(course, work, row):
        return False
    set_draft(course, work.number, draft=False)
    set_time(course, work, min(in_zone(row.submitted, course.settings.zone), datetime.now(UTC)), Clock.MOODLE)
    return True


def _date_earlier_ones(
    course: Course, files: Sequence[Submission], newest: Sequence[Submission], row: Row, site_ahead: timedelta
) -> None:
    """The worksheet tells of the last hand-in alone. The zips' dates tell how much earlier the others were."""
    assert row.submitted is not None
    last = max(map(_on_the_sites_clock, newest))
    for each in files:
        if each.clock is Clock.AWAITED and not each.draft and each.number not in (one.number for one in newest):
            own = _on_the_sites_clock(each)
            sent = min(own - site_ahead, row.submitted - max(last - own, timedelta(seconds=1)))
            set_time(course, each, in_zone(sent, course.settings.zone), Clock.MOODLE)
