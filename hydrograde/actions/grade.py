"""The instructor marks returned files, in a course or without one."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

from grader.evidence import with_evidence
from grader.uploads.batches import Upload, collect
from grader.uploads.senders import moodle_sender
from hydrograde.actions.find_student import find_student
from hydrograde.actions.publish import Publish, Publisher
from hydrograde.actions.view_work import stored_file, task_of_student
from hydrograde.course.actors import Actor
from hydrograde.course.claims import Claim, checked_claim
from hydrograde.course.people import was_removed
from hydrograde.course.times import in_zone, parse_moment
from hydrograde.intake.file_results import results_of, with_drawings_judged
from hydrograde.intake.receiving import take_in
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store.course import Course
from hydrograde.store.deadlines import rules_for
from hydrograde.store.drawings import drawings_in
from hydrograde.store.signs import signs_of_copying
from hydrograde.store.standings import as_it_stands
from hydrograde.store.students import people
from hydrograde.store.submissions import of_the_class, stored_submission, times_sent
from solutions.records.results import Result
from solutions.records.step_marks import Status
from variants.messages import InputError, Text, _

__all__ = ["Batch", "grade", "grade_and_write", "parse_moment", "place_file"]

OWN_FOLDERS = ("submissions", "handouts", "backups")


@dataclass(frozen=True)
class Batch:
    """Files, folders and zips. `assignment` and `variant` are for files with no task code.

    `student` and `sent` need a course. Files are named from `root`, if they lie in it.
    """

    paths: Sequence[Path]
    assignment: str = ""
    variant: str = ""
    student: str = ""
    sent: datetime | None = None
    root: Path | None = None
    skip: Sequence[Path] = ()

    def uploads(self) -> Iterator[Upload]:
        prefixes = [str(self.root / "x")[:-1], f"{self.root.as_posix()}/"] if self.root else ["", ""]
        found = collect(self.paths, skip=self.skip)
        return (replace(each, name=each.name.removeprefix(prefixes[0]).removeprefix(prefixes[1])) for each in found)

    def count(self) -> int:
        return sum(1 for _upload in self.uploads())

    def require_files(self, results: Sequence[Result]) -> None:
        if not results:
            raise InputError(_("There are no files in {paths}.", paths=tuple(map(str, self.paths))))


@dataclass(frozen=True)
class Graded:
    """`notes` are about the whole batch."""

    results: list[Result]
    notes: Sequence[Text] = ()


def grade(course: Course, actor: Actor, batch: Batch, publish: Publish, progress: Progress = silently) -> Graded:
    """Store and mark the files. Gives their results as they stand in the course."""
    actor.require_instructor()
    claim = checked_claim(batch.assignment, batch.variant, in_course=True)
    claim = replace(claim, student=find_student(course, actor, batch.student) if batch.student else 0)
    batch = replace(batch, skip=[*batch.skip, *(course.folder / name for name in OWN_FOLDERS)])
    sent = batch.sent and in_zone(batch.sent, course.settings.zone)
    before = times_sent(course) if sent else {}
    taken = _take(course, actor, batch.uploads(), claim, sent, publish, progress)
    batch.require_files(results := [result for _number, result in taken])
    notes = list(_notes_on_time(course, {number for number, _result in taken}, before))
    if sent and sent > datetime.now(UTC):
        notes.insert(
            0,
            _(
                "The time given for these files is in the future, so the present was taken. "
                "If it was a slip, mark them again with the right one."
            ),
        )
    return Graded(results, notes)


def grade_and_write(course: Course | None, actor: Actor, batch: Batch, publisher: Publisher) -> Graded:
    """With no course, nothing is stored and each workbook is trusted. The gradebook is written before this returns."""
    batch = replace(batch, skip=[publisher.folder(course)])
    if course:
        graded = grade(course, actor, batch, publisher, publisher.progress)
    else:
        claim = checked_claim(batch.assignment, batch.variant, in_course=False)
        if batch.student or batch.sent:
            raise InputError(_("--student and --sent need --course."))
        marked = publisher.progress(results_of((upload, claim) for upload in batch.uploads()), _("Marking"), None)
        results = with_drawings_judged(_with_attempt_notes(with_evidence(marked)))
        batch.require_files(results)
        publisher.without_a_course(results)
        graded = Graded(results)
    publisher.require_gradebook()
    return graded


def place_file(course: Course, actor: Actor, number: int, student: int, key: str, publish: Publish) -> int:
    """Mark a stored file that named no student of the course as the work of one. Gives its number as theirs."""
    actor.require_instructor()
    submission, data = stored_file(course, actor, number)
    task_of_student(course, actor, student, key)
    upload, claim = Upload(submission.name, data, sender=submission.sender), Claim(key, student=student)
    *_charts, (placed, result) = _take(
        course, actor, [upload], claim, submission.sent if submission.timed else None, publish, silently
    )
    if result.status is Status.REJECTED and not drawings_in(course, placed):
        raise InputError(result.messages[0])
    return placed


def _take(
    course: Course,
    actor: Actor,
    uploads: Iterable[Upload],
    claim: Claim,
    sent: datetime | None,
    publish: Publish,
    progress: Progress,
) -> list[tuple[int, Result]]:
    if not (fresh := take_in(course, actor, uploads, claim, sent, progress)):
        return []
    stored = [stored_submission(course, number) for number, _result in fresh if number]
    listed, signs = (
        {each.number: each for each in of_the_class(course, stored) if not each.drawing_alone},
        signs_of_copying(course),
    )

    def standing(number: int, result: Result) -> Result:
        if number not in listed or not listed[number].result:
            return _unlisted(course, number, result)
        return replace(as_it_stands(course, listed[number]), evidence=signs.get(number, ()))

    results = [
        (number, replace(told, file=result.file))
        for number, result in fresh
        for told in _as_told(course, number, standing(number, result))
    ]
    # A new file may change which of its student's files counts.
    works = {(each.identity.student_id, each.identity.assignment) for _number, each in results if each.identity}
    unstored = [result for number, result in fresh if not number]
    publish(course, lambda each: (each.student, each.row.assignment) in works, unstored)
    return results


def _as_told(course: Course, number: int, result: Result) -> Iterable[Result]:
    """A photo or a scan is told of chart by chart."""
    if result.identity or not (drawn := drawings_in(course, number)):
        return [result]
    from hydrograde.intake.drawings import one_for_each_chart

    return one_for_each_chart(result, [each.sketch for each in drawn])


def _notes_on_time(course: Course, numbers: Collection[int], before: Mapping[int, datetime]) -> Iterator[Text]:
    """`before` are the times that were on record."""
    taken = [stored_submission(course, number) for number in numbers if number]
    # A correction is as late as its first attempt was.
    timeless = [each for each in taken if not (each.timed or each.late) and each.student and each.assignment]
    timeless = [each for each in timeless if rules_for(course, each.student or 0, each.assignment or "").deadline]
    if count := sum(bool(moodle_sender(each.name)) for each in timeless):
        yield _(
            "Moodle's zip does not say when a work was submitted, so these count as on time for now: {count}. "
            "Exporting with Moodle's worksheet takes their times from it.",
            count=count,
        )
    if count := len(timeless) - count:
        yield _(
            "A file's own date cannot be trusted, so these works count as on time: {count}. To charge for lateness, "
            "mark them again and say when they came (--sent).",
            count=count,
        )
    if count := sum(before.get(each.number, each.sent) != each.sent for each in taken):
        yield _("Works whose time on record was corrected: {count}. The history has both times.", count=count)


def _unlisted(course: Course, number: int, result: Result) -> Result:
    """A file that could not be stored, or one of a removed student or a withdrawn task, which is kept for an undo."""
    if not (number and result.identity and (owner := people(course).get(result.identity.student_id))):
        return result
    cause = _("The assignment was withdrawn.") if owner.active else was_removed(owner)
    return replace(result, status=Status.REVIEW, counts=False, messages=(cause, *result.messages))


def _with_attempt_notes(results: Sequence[Result]) -> list[Result]:
    """Where a student sent several files, say which counts: with no course, the best, and of equals the last."""
    attempts = defaultdict(list)
    for index, result in enumerate(results):
        if result.owner:
            attempts[result.owner].append(index)
    noted = list(results)
    for indices in (each for each in attempts.values() if len(each) > 1):
        best = max(indices, key=lambda index: (results[index].score or 0, index))
        for index in indices:
            if index == best:
                note = _("This is the best of the student's {count} files, and it counts.", count=len(indices))
            else:
                note = _("This file does not count: the student's best is {file}.", file=results[best].file)
            noted[index] = replace(results[index], messages=(*results[index].messages, note), counts=index == best)
    return noted
