"""Decides which grades go into a worksheet, and says why the others do not."""

import hashlib
from collections.abc import Mapping, Sequence
from datetime import timedelta

from hydrograde.course.times import in_zone
from hydrograde.marks.assessment import Assessment, Hold
from hydrograde.moodle.by_files.worksheet import Row, Worksheet
from hydrograde.moodle.by_files.worksheet_facts import Facts
from hydrograde.store.record.course import Course
from hydrograde.store.tables.channels import moodle
from hydrograde.store.tables.mark_history import history
from variants.messages import Text, _

WORKFLOW = _(
    "This assignment uses marking workflow, so students see no handout, grade or feedback until you set its state to "
    "“Released” in Moodle."
)
DOWNLOAD_AGAIN = _(
    "Moodle skips the rows that have changed there since. Download the worksheet again, and export again. Do not tick "
    "“Allow updating records that have been modified more recently”: it overwrites grades and erases comments."
)


def fill_in(
    course: Course, key: str, worksheet: Worksheet, found: Mapping[int, Assessment], facts: Facts
) -> tuple[bytes, list[Text]]:
    """Within an act. `found` are by participant."""
    used = moodle.used_worksheets(course, key)
    graded_before = {participant for each in used for participant in each.graded}
    scores, notes = {}, []
    for row in worksheet.rows:
        if work := found.get(row.participant.id):
            withheld, note = _judge(course, row, work, graded_before=row.participant.id in graded_before)
            notes += [note] if note else []
            if work.mark is not None and not withheld:
                scores[row.participant.id] = work.mark
    data = worksheet.filled(scores, facts.site_ahead)
    minutes = facts.site_ahead // timedelta(minutes=1)
    now = moodle.UsedWorksheet(worksheet.fingerprint, hashlib.sha256(data).hexdigest(), tuple(scores), minutes)
    if course.is_writable and now not in used[-1:]:
        moodle.note_worksheet(course, key, now)
    count = _("Grades filled in: {count} of {rows} rows.", count=len(scores), rows=len(worksheet.rows))
    return data, [*_staleness(facts.stale, now, used), count, *notes, *[WORKFLOW] * worksheet.has_workflow]


def was_ours(course: Course, work: Assessment, grade: float, maximum: float) -> bool:
    """Whether a grade in Moodle is a mark that the student has had here."""
    marks = history(course, work.student, work.assignment)
    return any(mark.score is not None and abs(mark.score * maximum / 100 - grade) < 0.0101 for mark in marks)


def who(work: Assessment) -> str:
    student = work.task.identity.student
    return f"{student.name} ({student.group})" if student.group else student.name


def teachers_grade(work: Assessment, grade: float, ours: float) -> Text:
    return _(
        "{student}: the grade {grade} was set in Moodle, and stays. Clear it there, and {ours} will be sent.",
        student=who(work),
        grade=grade,
        ours=ours,
    )


def held_back(work: Assessment) -> Text | None:
    student = who(work)
    notes = {
        Hold.DRAWING: _("{student}: no grade goes to Moodle while a drawing awaits your decision.", student=student),
        Hold.REVIEW: _("{student}: no grade goes to Moodle while the work awaits review.", student=student),
        Hold.WRITEUP: _("{student}: no grade goes to Moodle while the write-up awaits your marks.", student=student),
        Hold.REGRADE: _("{student}: a regrade is due, so no grade goes to Moodle.", student=student),
        Hold.MOODLE_TIME: _(
            "{student}: no grade goes to Moodle until a worksheet tells when the work was submitted.", student=student
        ),
        Hold.NO_CHECKS: _(
            "{student} has used all their checks, so the grade waits for the deadline or the release.", student=student
        ),
    }
    return notes[work.hold] if work.hold else None


def _judge(course: Course, row: Row, work: Assessment, *, graded_before: bool) -> tuple[bool, Text | None]:
    """Whether the grade is withheld, and what to say."""
    if row.draft and not work.manual:
        return True, _("{student}: the work is a draft in Moodle, so it gets no grade.", student=who(work))
    if work.mark is None and not work.review:
        unmarked = _("{student}: Moodle has a work of theirs, but it has no mark here. See Review.", student=who(work))
        return True, unmarked if row.submitted else None
    if row.locked:
        return True, _("{student}: Moodle does not let this grade be changed.", student=who(work))
    if work.hold or work.mark is None:
        return True, held_back(work)
    theirs, ours = row.present_grade, row.points(work.mark)
    if theirs is None or was_ours(course, work, theirs, row.points(100)):
        return False, None
    if _was_set_later(course, row, work, graded_before=graded_before):
        return True, teachers_grade(work, theirs, ours)
    return False, _(
        "{student}: {ours} replaces {grade}, which was set in Moodle earlier. To keep that, set it here by hand.",
        student=who(work),
        ours=ours,
        grade=theirs,
    )


def _was_set_later(course: Course, row: Row, work: Assessment, *, graded_before: bool) -> bool:
    set_at = in_zone(row.graded, course.settings.zone) + timedelta(minutes=1) if row.graded else None
    by_hand = [each.made for each in work.facts.manual]
    if set_at is None:
        return graded_before
    ours = max([*by_hand, *([work.counted.file.stored] if work.counted else [])], default=set_at)
    return set_at > ours or (graded_before and all(made < set_at for made in by_hand))


def _staleness(stale: Sequence[Row], now: moodle.UsedWorksheet, used: Sequence[moodle.UsedWorksheet]) -> list[Text]:
    if stale:
        names = tuple(row.participant.name or str(row.participant.id) for row in stale[:5])
        cause = _(
            "This worksheet is older than the works of {students} (in all: {count}), so it tells nothing "
            "of their times, extensions or drafts.",
            students=names,
            count=len(stale),
        )
    elif any(each.received == now.received and each.returned != now.returned for each in used):
        cause = _("This worksheet has been used before, and is stale if you have uploaded anything since.")
    else:
        return []
    return [_("{cause} {advice}", cause=cause, advice=DOWNLOAD_AGAIN)]
