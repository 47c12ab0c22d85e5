"""The files that Moodle takes back: the filled worksheet, and zips of feedback and handouts."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from grader.reading.parsing.folding import fold, name_words
from hydrograde.course.actors import Actor
from hydrograde.course.names import same_name
from hydrograde.course.submission import Submission
from hydrograde.issuing.handouts import Handout, course_handout
from hydrograde.marks.assessment import Assessment
from hydrograde.marks.reasons import about_the_latest, result_of
from hydrograde.moodle.by_files.worksheet import Worksheet
from hydrograde.moodle.by_files.worksheet_facts import Facts, newest_works, take_facts, zip_of
from hydrograde.moodle.by_files.worksheet_grades import fill_in, who
from hydrograde.moodle.matching import Participant, match
from hydrograde.results.files import feedback_pdf
from hydrograde.runtime.files import legal_name, write_or_beside
from hydrograde.runtime.parallel import make_all
from hydrograde.runtime.progress import Progress
from hydrograde.store.record.course import Course
from hydrograde.store.tables.students import people
from hydrograde.store.tables.submissions import nobodys_files, submissions
from hydrograde.store.tables.tasks import require_task
from hydrograde.store.works import assessments
from solutions.records.results import Result
from solutions.records.step_results import Status
from templates.language import Language
from variants.messages import Text, _

FOLDER = re.compile(r"(?:^|/)([^/]+?)_(\d{1,18})_assignsubmission_(?:file(/))?")
Files = dict[str, bytes]


@dataclass
class Uploads:
    """What goes to Moodle. It is read from the record at once, and printed afterwards."""

    grades: bytes | None = None
    feedback: list[tuple[str, Result, Language, bool]] = field(default_factory=list)
    handouts: list[tuple[str, Handout]] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)


def pack(course: Course, actor: Actor, keys: Sequence[str], worksheet: Worksheet | None, say: Language) -> Uploads:
    """Within an act. A worksheet is of one assignment. Without it, Moodle is known only by the works' paths."""
    made = Uploads()
    known = {number: each.details for number, each in people(course).items()}
    for key in keys:
        stored = _from_moodle(course, key, worksheet)
        (senders, folders, sent), newest = _senders(stored), newest_works(stored)
        if not worksheet and not senders:
            continue
        participants = [row.participant for row in worksheet.rows] if worksheet else senders
        students, facts = match(participants, known, sent), Facts()
        if worksheet and course.is_writable:
            facts = take_facts(course, actor, key, worksheet, students)
        issued = {each.student: each for each in assessments(course, key)}
        found = {row: issued[owner] for row, owner in students.items() if owner in issued}
        for participant in (each for each in participants if each.id in found):
            work = found[participant.id]
            folder = folders.get(participant.id) or _folder(participant)
            if result := _what_they_are_told(own := work.for_its_student, newest.get(participant.id, ())):
                made.feedback.append((folder, result, say, own.sees_solutions(result.identity)))
            if worksheet and not work.is_hidden:
                made.handouts.append((folder, course_handout(course, require_task(course, work.student, key), say)))
        expected = [each for each in issued.values() if each.counted]
        if worksheet:
            made.grades, notes = fill_in(course, key, worksheet, found, facts)
            made.notes += [*notes, *facts.notes]
            # Moodle gives the worksheet of one group too.
            groups = {fold(each.task.identity.student.group) for each in found.values()}
            expected = [
                each for each in issued.values() if not groups or fold(each.task.identity.student.group) in groups
            ]
        made.notes += _matching_notes(key, participants, expected, found)
    return made


def write(made: Uploads, out: Path, say: Language, progress: Progress, notes: list[Text]) -> list[Path]:
    lines = "".join(f"{say(note)}\r\n" for note in made.notes)
    files = {
        "moodle-grades.csv": made.grades,
        "moodle-feedback.zip": made.feedback and _zipped(_feedback, made.feedback, _("Writing feedback"), progress),
        "moodle-handouts.zip": made.handouts and _zipped(_handouts, made.handouts, _("Printing sheets"), progress),
        "moodle-notes.txt": lines and lines.encode("utf-8-sig"),
    }
    return [write_or_beside(out / name, data, notes) for name, data in files.items() if isinstance(data, bytes)]


def file_names(assignment: str) -> tuple[str, str, str, str]:
    """The names of a student's sheet, workbook, feedback and Word file in Moodle."""
    return f"{assignment}.pdf", f"{assignment}.xlsx", f"{assignment}-feedback.pdf", f"{assignment}.docx"


def _from_moodle(course: Course, key: str, worksheet: Worksheet | None) -> list[Submission]:
    """A rejected file is of no assignment. The worksheet, or the other works in its zip, tell that it is of this."""
    works = [each for each in submissions(course, assignment=key) if FOLDER.search(each.name)]
    zips = {(*zip_of(each), each.stored) for each in works}
    listed = {row.participant.id for row in worksheet.rows} if worksheet else set()
    return works + [
        each
        for each in nobodys_files(course)
        if not each.assignment and (path := FOLDER.search(each.name))
        if int(path[2]) in listed or (*zip_of(each), each.stored) in zips
    ]


def _what_they_are_told(work: Assessment, newest: Sequence[Submission]) -> Result | None:
    """The worksheet carries no comment, so word of a file that was not marked goes in the feedback."""
    rejected = [each.result for each in newest if each.result and each.result.status is Status.REJECTED]
    causes = [cause for each in rejected[:3] for cause in each.messages] if len(rejected) == len(newest) else []
    causes = causes or about_the_latest(work)
    result = result_of(work, work.counted.file.number) if work.counted else None
    if result and result.step_results:
        return None if work.review else replace(result, messages=(*result.messages, *causes))
    return Result("", Status.REJECTED, identity=work.task.identity, messages=tuple(causes)) if causes else None


def _senders(stored: Sequence[Submission]) -> tuple[list[Participant], dict[int, str], set[tuple[int, int]]]:
    """Who handed files in through Moodle, their folders there, and whose workbooks those were."""
    senders, folders, sent = {}, {}, set()
    for submission in stored:
        if path := FOLDER.search(submission.name):
            sender = senders[int(path[2])] = Participant(int(path[2]), path[1].strip())
            folders[sender.id] = _folder(sender).removesuffix("_" if path[3] else "")
            if submission.student:
                sent.add((sender.id, submission.student))
    return list(senders.values()), folders, sent


def _folder(participant: Participant) -> str:
    """Moodle finds the id after the first underscore. Before 4.1 it needs the last one, and later it allows it."""
    name = legal_name(participant.name.replace("_", " ") or "Participant").lstrip("_")
    return f"{name}_{participant.id}_assignsubmission_file_"


def _matching_notes(
    assignment: str,
    participants: Sequence[Participant],
    expected: Sequence[Assessment],
    found: Mapping[int, Assessment],
) -> Iterator[Text]:
    for each in participants:
        named = f"{each.id} {each.name}".strip()
        if each.id not in found:
            yield _(
                "{assignment}: Moodle's participant {participant} matches no student with this task, or several.",
                assignment=assignment,
                participant=named,
            )
        elif each.name and not same_name(name_words(each.name), name_words(found[each.id].task.identity.student.name)):
            yield _(
                "{assignment}: Moodle's participant {participant} is taken for {student}, though the names differ.",
                assignment=assignment,
                participant=named,
                student=who(found[each.id]),
            )
    matched = {each.student for each in found.values()}
    for work in (each for each in expected if each.student not in matched):
        yield _(
            "{assignment}: {student} matches no participant in Moodle, or several.",
            assignment=assignment,
            student=who(work),
        )


def _zipped(make: Callable[[Any], Files], jobs: list[Any], what: Text, progress: Progress) -> bytes:
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for files in make_all(make, jobs, what, progress):
            for name, data in files.items():
                archive.writestr(name, data)
    return output.getvalue()


def _feedback(job: tuple[str, Result, Language, bool]) -> Files:
    """The name never changes, so a later upload replaces the earlier feedback."""
    folder, result, say, shown = job
    assert result.identity is not None
    return {f"{folder}/{file_names(result.identity.assignment)[2]}": feedback_pdf(result, say, released=shown)}


def _handouts(job: tuple[str, Handout]) -> Files:
    folder, handout = job
    sheet, workbook, _feedback, writeup = file_names(handout.identity.assignment)
    files = {f"{folder}/{sheet}": handout.sheet_pdf(), f"{folder}/{workbook}": handout.workbook_xlsx()}
    return files | ({f"{folder}/{writeup}": handout.writeup_docx()} if handout.writeup else {})
