"""The instructor grades returned files, in a course or without one."""

import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from pathlib import Path

from grader.copying.evidence import with_evidence
from grader.reading.uploads.batches import Upload, collect
from grader.reading.uploads.senders import moodle_sender
from hydrograde.course.actors import Actor
from hydrograde.course.claims import Claim, checked_claim
from hydrograde.course.folders import BACKUPS, HANDOUTS, SUBMISSIONS
from hydrograde.course.people import was_removed
from hydrograde.course.submission import Clock, Submission
from hydrograde.course.times import in_zone
from hydrograde.handing_in.file_results import results_of, with_drawings_judged
from hydrograde.handing_in.receiving import Received, receive_and_grade
from hydrograde.marks.history import net_changes
from hydrograde.marks.reasons import on_a_writeup
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store.arrivals import Arrival
from hydrograde.store.copying import signs_of_copying
from hydrograde.store.record.assignment_files import loaded_assignments
from hydrograde.store.record.course import Course, stamp
from hydrograde.store.tables.drawings import drawings_in
from hydrograde.store.tables.students import people
from hydrograde.store.tables.submissions import of_present_students, stored_submission
from hydrograde.store.tables.writeups import writeups_in
from hydrograde.store.visible_students import find_student
from hydrograde.store.works import Results
from hydrograde.works.one_work import stored_file, task_of_student
from solutions.records.results import Result
from solutions.records.step_results import Status
from variants.messages import InputError, Text, _


@dataclass(frozen=True)
class Batch:
    """Files, folders and zips. `assignment` and `variant` are for files with no task code.

    `student` and `sent` need a course. Files are named from `root`, if they lie in it. A running watch tells when it
    had first `seen` some of the paths.
    """

    paths: Sequence[Path]
    assignment: str = ""
    variant: str = ""
    student: str = ""
    sent: datetime | None = None
    root: Path | None = None
    skip: Sequence[Path] = ()
    seen: Mapping[Path, datetime] = field(default_factory=dict)

    def uploads(self) -> Iterator[Upload]:
        return (replace(each, name=self._from_the_root(each.name)) for each in collect(self.paths, skip=self.skip))

    def times_seen(self) -> dict[str, datetime]:
        """When each file was seen, by its name. The names of a zip's entries begin with the zip's."""
        return {
            self._from_the_root(unicodedata.normalize("NFC", path.as_posix())): at for path, at in self.seen.items()
        }

    @property
    def is_one_file(self) -> bool:
        return len(self.paths) == 1 and self.paths[0].is_file() and self.count() == 1

    def _from_the_root(self, name: str) -> str:
        return (
            name.removeprefix(str(self.root / "x")[:-1]).removeprefix(f"{self.root.as_posix()}/") if self.root else name
        )

    def count(self) -> int:
        return sum(1 for _upload in self.uploads())

    def require_files(self, results: Sequence[Result]) -> None:
        if not results:
            raise InputError(_("There are no files in {paths}.", paths=tuple(map(str, self.paths))))


@dataclass(frozen=True)
class Graded:
    """`notes` are about the whole batch. `unstored` are the results of the files that a course could not take."""

    results: list[Result]
    notes: Sequence[Text] = ()
    unstored: Sequence[Result] = ()

    @property
    def works(self) -> set[tuple[int, str]]:
        return {(each.identity.student_id, each.identity.assignment) for each in self.results if each.identity}


def grade(course: Course, actor: Actor, batch: Batch, progress: Progress = silently) -> Graded:
    """Store and grade the files. Gives their results as they stand in the course."""
    actor.require_instructor()
    claim = checked_claim(course.assignments, batch.assignment, batch.variant, in_course=True)
    claim = replace(claim, student=find_student(course, actor, batch.student) if batch.student else 0)
    batch = replace(batch, skip=[*batch.skip, *(course.folder / name for name in (SUBMISSIONS, HANDOUTS, BACKUPS))])
    sent, came, seen = batch.sent and in_zone(batch.sent, course.settings.zone), datetime.now(UTC), batch.times_seen()
    alone, earlier = bool(sent) and batch.is_one_file, len(course.moved)

    def arrival(upload: Upload) -> Arrival:
        parts = upload.name.split("/")
        watched = next(filter(None, (seen.get("/".join(parts[: end + 1])) for end in range(len(parts)))), None)
        clock = Clock.AWAITED if moodle_sender(upload.name) else Clock.WATCH if watched else Clock.NONE
        clock = Clock.INSTRUCTOR if sent else clock
        return Arrival(
            upload.name, upload.data, clock, sent or watched, claim, upload.sender, came, upload.modified, alone
        )

    taken = receive_and_grade(course, actor, batch.uploads(), arrival, progress)
    batch.require_files([each.result for each in taken])
    stored = {each.number: stored_submission(course, each.number) for each in taken if each.number}
    standing = Results(course)
    graded = Graded(
        _current_results(course, taken, stored, standing),
        list(_notes_on_time(stored.values(), standing, sent, came, alone=alone)),
        [each.result for each in taken if not each.number],
    )
    # A first mark is in the results, which are this action's own answer.
    works = {(each.student, each.assignment) for each in stored.values()}
    course.moved[earlier:] = [
        each
        for each in net_changes(course.moved[earlier:])
        if each.before is not None or (each.student, each.assignment) not in works
    ]
    return graded


def grade_without_a_course(batch: Batch, progress: Progress) -> Graded:
    """Nothing is stored, and each workbook is trusted."""
    assignments = loaded_assignments()
    claim = checked_claim(assignments, batch.assignment, batch.variant, in_course=False)
    if batch.student or batch.sent:
        raise InputError(_("--student and --sent need --course."))
    graded = progress(results_of(((upload, claim) for upload in batch.uploads()), assignments), _("Marking"), None)
    results = with_drawings_judged(_with_attempt_notes(with_evidence(graded)), assignments)
    batch.require_files(results)
    return Graded(results)


def place_file(course: Course, actor: Actor, number: int, student: int, key: str) -> int:
    """Grade a stored file that named no student of the course as the work of one. Gives its number as theirs."""
    actor.require_instructor()
    submission, data = stored_file(course, actor, number)
    task_of_student(course, actor, student, key)
    upload, claim = Upload(submission.name, data, sender=submission.sender), Claim(key, student=student)
    clock = Clock.INSTRUCTOR if submission.timed else submission.clock
    arrival = Arrival(
        upload.name, data, clock, submission.sent, claim, upload.sender, submission.stored, submission.file_date
    )
    (taken,) = receive_and_grade(course, actor, [upload], lambda _upload: arrival, silently)
    if taken.result.status is Status.REJECTED and not drawings_in(course, taken.number):
        raise InputError(taken.result.messages[0])
    return taken.number


def _current_results(
    course: Course, taken: Sequence[Received], stored: Mapping[int, Submission], standing: Results
) -> list[Result]:
    listed = {
        each.number for each in of_present_students(course, stored.values()) if each.result and not each.drawing_alone
    }
    signs = signs_of_copying(course)

    def current_result(number: int, result: Result) -> Result:
        if number not in listed:
            return _unlisted(course, number, result)
        return replace(standing.of(stored[number]), evidence=signs.get(number, ()))

    return [
        replace(told, file=result.file)
        for number, result, _is_new in taken
        for told in _split_by_chart(course, number, current_result(number, result))
    ]


def _split_by_chart(course: Course, number: int, result: Result) -> Iterable[Result]:
    """A photo or a scan is told of chart by chart, and write-up by write-up."""
    if result.identity:
        return [result]
    from hydrograde.handing_in.drawing_files import one_for_each_chart

    drawn, known = drawings_in(course, number), people(course)
    told = list(one_for_each_chart(result, [each.sketch for each in drawn])) if drawn else []
    for each in writeups_in(course, number) if result.drawing_alone else ():
        identity = replace(each.identity, student=known[each.identity.student_id].details)
        told.append(replace(result, identity=identity, messages=tuple(on_a_writeup(each))))
    return told or [result]


def _notes_on_time(
    files: Collection[Submission], standing: Results, sent: datetime | None, came: datetime, *, alone: bool
) -> Iterator[Text]:
    """Notes on the times of a batch that `came` at that moment.

    A known file was warned of before, unless it awaits Moodle's time.
    """
    if sent and sent > came:
        yield _(
            "The time given for these files is in the future, so the present was taken. "
            "If it was a slip, mark each again by itself with the right one."
        )
    new = [each for each in files if stamp(each.stored) == stamp(came)]
    due = [
        each
        for each in files
        if not each.timed and (work := standing.work_of(each.student, each.assignment)) and work.due
        if each.number in work.attempts and not work.attempts[each.number].days_late
    ]
    if count := sum(each.clock is Clock.AWAITED for each in due):
        yield _(
            "Moodle's zip does not say when a work was submitted, so these count as on time for now: {count}. "
            "Exporting with Moodle's worksheet takes their times from it.",
            count=count,
        )
    if count := sum(each.clock is Clock.NONE and stamp(each.stored) == stamp(came) for each in due):
        yield _(
            "A file's own date cannot be trusted, so these works count as on time: {count}. To charge one for "
            "lateness, mark it again by itself and say when it came.",
            count=count,
        )
    if not sent or not (known := len(files) - len(new)):
        return
    if not alone:
        yield _("Files that were known already keep their times: {count}. To correct one, name it alone.", count=known)
    elif any(each.clock.is_a_servers for each in files):
        yield _("This file keeps the time that the server gave it. To spare a penalty, extend the student's deadline.")
    else:
        yield _("The file was known already, and now has this time. The history has both times.")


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
