"""Marks returned files, and writes the gradebook and the feedback."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from grader.batches import Upload, collect
from grader.evidence import find_evidence
from grader.spreadsheets import Book
from grader.submission import OnRecord, grade_book
from hydrograde.course.records import Records
from hydrograde.course.store import Course
from hydrograde.intake import read_uploads
from hydrograde.progress import Progress, silently
from hydrograde.solving import in_every_language
from solutions.assignments import KEYS, find_assignment
from solutions.identity import Identity
from solutions.marks import Status
from solutions.results import Result
from templates.language import Language
from variants.messages import InputError, Text, _

DEFAULT_OUT = Path("hydrograde-results")


@dataclass(frozen=True)
class Grading:
    """`results` are those of this run. A course's gradebook holds its earlier submissions too."""

    results: list[Result]
    gradebook: Path
    feedback: Path | None


def check(path: Path) -> Result:
    """One file, with no course. Nothing is written."""
    uploads = list(collect([path])) if not path.is_dir() else []
    if len(uploads) != 1:
        raise InputError(
            _("{path} is not a single workbook. For a folder or an archive, use the command grade.", path=str(path))
        )
    return next(_result(upload, book) for upload, book in read_uploads(uploads))


def grade(
    paths: Sequence[Path],
    say: Language,
    *,
    course: Path | None = None,
    out: Path | None = None,
    feedback: bool = True,
    solutions: bool = False,
    progress: Progress = silently,
) -> Grading:
    from hydrograde.reports import write_feedback, write_gradebook  # `check` prints nothing, and starts sooner without.

    out = out or (course / "results" if course else DEFAULT_OUT)
    uploads = collect(paths, skip=[out, *([course / "submissions", course / "handouts"] if course else [])])
    if course:
        with Course(course) as opened:
            fresh = _grade_in_course(opened, uploads, progress)
            stored = opened.results()
            issued = [history[-1].identity for key in KEYS for history in opened.tasks(key).values()]
            released = opened.released()
        everything = dict(zip(stored, _as_a_class(list(stored.values()), issued), strict=True))
        results = [replace(everything.get(number, result), file=result.file) for number, result in fresh]
        listed = [*everything.values(), *(result for number, result in fresh if number not in everything)]
        with_feedback = {number for number, _result in fresh}
        wanted = [number in with_feedback for number in everything] + [False] * (len(listed) - len(everything))
    else:
        read = progress(read_uploads(uploads), _("Marking"), None)
        results = listed = _as_a_class([_result(upload, book) for upload, book in read])
        wanted, released = [True] * len(listed), set()
    if not results:
        raise InputError(_("There are no files in {paths}.", paths=tuple(map(str, paths))))
    gradebook = write_gradebook(listed, out, say)
    return Grading(
        results,
        gradebook,
        write_feedback(listed, wanted, set(KEYS) if solutions else released, out, say, progress) if feedback else None,
    )


def _grade_in_course(course: Course, uploads: Iterable[Upload], progress: Progress) -> list[tuple[int, Result]]:
    """Each file's submission and result. A file is stored before it is read; one that we could not get is number 0."""
    numbers: list[int] = []

    def stored() -> Iterator[Upload]:
        for upload in uploads:
            numbers.append(
                0 if upload.problem else course.receive(upload.name, upload.data, upload.sender, upload.modified)
            )
            yield upload

    records, results = Records(course), []
    for index, (upload, book) in enumerate(progress(read_uploads(stored()), _("Marking"), None)):
        results.append(_result(upload, book, records))
        course.record(numbers[index], results[-1])
    return list(zip(numbers, results, strict=True))


def _result(upload: Upload, book: Book | Text, on_record: OnRecord | None = None) -> Result:
    try:
        if isinstance(book, Text):
            raise InputError(book)
        return replace(
            grade_book(upload.name, book, find_assignment, in_every_language, on_record), sender=upload.sender
        )
    except InputError as error:
        return Result(
            upload.name, Status.REJECTED, messages=(_("{file}: {cause}", file=upload.name, cause=error.text),)
        )


def _as_a_class(results: Sequence[Result], issued: Sequence[Identity] = ()) -> list[Result]:
    """What shows only when the results stand together."""
    evidence = find_evidence(results, issued)
    return with_attempt_notes(
        [replace(result, evidence=found) for result, found in zip(results, evidence, strict=True)]
    )


def with_attempt_notes(results: Sequence[Result]) -> list[Result]:
    """Where a student sent several files, say which counts: the best, and of equals the last."""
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
