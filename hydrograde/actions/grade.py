"""Marks returned files, and writes the gradebook and the feedback."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from grader.evidence import find_evidence
from grader.uploads.batches import collect
from hydrograde.actions.review import find_student
from hydrograde.course.claims import checked_claim
from hydrograde.intake.file_results import results_of
from hydrograde.intake.receiving import hand_in
from hydrograde.printing.results_folder import write_feedback, write_gradebook
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store.course import Course
from hydrograde.store.mark_history import as_it_stands
from hydrograde.store.submissions import submissions
from solutions.assignments import known_keys
from solutions.records.identity import Identity
from solutions.records.results import Result
from templates.language import Language
from variants.messages import InputError, _

DEFAULT_OUT = Path("hydrograde-results")


@dataclass(frozen=True)
class Grading:
    """`results` are those of this run. A course's gradebook holds its earlier submissions too."""

    results: list[Result]
    gradebook: Path
    feedback: Path | None


def grade(
    paths: Sequence[Path],
    say: Language,
    *,
    course: Path | None = None,
    out: Path | None = None,
    feedback: bool = True,
    solutions: bool = False,
    assignment: str = "",
    variant: str = "",
    student: str = "",
    sent: datetime | None = None,
    progress: Progress = silently,
) -> Grading:
    """`assignment` and `variant` are for files with no task code. `student` and `sent` need a course."""
    claim = checked_claim(assignment, variant, in_course=bool(course))
    if (student or sent) and not course:
        raise InputError(_("--student and --sent need --course."))
    out = out or (course / "results" if course else DEFAULT_OUT)
    uploads = collect(paths, skip=[out, *([course / "submissions", course / "handouts"] if course else [])])
    released: Collection[str] = known_keys() if solutions else ()
    if course:
        with Course(course) as opened:
            claim = replace(claim, student=find_student(opened, student) if student else 0)
            fresh = hand_in(opened, uploads, claim, sent, progress)
            everything, released = course_results(opened), released or opened.released()
        results = [replace(everything.get(number, result), file=result.file) for number, result in fresh]
        listed = [*everything.values(), *(result for number, result in fresh if number not in everything)]
        # A new file may change which of its student's files counts.
        owners = {result.owner or result.file for result in results}
        wanted = [(result.owner or result.file) in owners for result in listed]
    else:
        marked = progress(results_of((upload, claim) for upload in uploads), _("Marking"), None)
        results = listed = _with_attempt_notes(_with_evidence(list(marked)))
        wanted = [True] * len(listed)
    if not results:
        raise InputError(_("There are no files in {paths}.", paths=tuple(map(str, paths))))
    gradebook = write_gradebook(listed, out, say)
    return Grading(
        results, gradebook, write_feedback(listed, wanted, released, out, say, progress) if feedback else None
    )


def course_results(course: Course, assignment: str | None = None) -> dict[int, Result]:
    """Every marked submission as it stands, with any signs of copying, by its number."""
    marked = sorted(
        (each for each in submissions(course, assignment=assignment) if each.result), key=lambda each: each.number
    )
    issued = [task.identity for task in course.current_tasks(assignment)]
    results = _with_evidence([as_it_stands(course, each) for each in marked], issued)
    return {each.number: result for each, result in zip(marked, results, strict=True)}


def refresh_results(
    course: Course,
    say: Language,
    assignment: str | None = None,
    students: Collection[int] | None = None,
    progress: Progress = silently,
) -> Path:
    """Write the course's gradebook again, and the feedback of an assignment or some students, so that none is stale."""
    results, out = list(course_results(course).values()), course.folder / "results"
    wanted = [
        bool(
            identity
            and assignment in (None, identity.assignment)
            and (students is None or identity.student_id in students)
        )
        for identity in (result.identity for result in results)
    ]
    write_gradebook(results, out, say)
    write_feedback(results, wanted, course.released(), out, say, progress)
    return out


def _with_evidence(results: Sequence[Result], issued: Sequence[Identity] = ()) -> list[Result]:
    evidence = find_evidence(results, issued)
    return [replace(result, evidence=found) for result, found in zip(results, evidence, strict=True)]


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
