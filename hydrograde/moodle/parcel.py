"""The files that Moodle takes back: the filled worksheet, and zips of feedback and handouts."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from grader.parsing.folding import name_words
from hydrograde.moodle.matching import Participant, match, same_name
from hydrograde.moodle.worksheet import Worksheet
from hydrograde.printing.batches import make_all
from hydrograde.printing.handouts import Handout, course_handout
from hydrograde.printing.results_folder import feedback_pdf
from hydrograde.runtime.files import legal_name, write_file
from hydrograde.runtime.progress import Progress
from hydrograde.store.course import Course
from hydrograde.store.deadlines import shows_solutions
from hydrograde.store.standings import Standing, as_it_stands
from hydrograde.store.students import people
from hydrograde.store.submissions import submissions
from solutions.records.results import Result
from templates.language import Language
from variants.messages import Text, _

FOLDER = re.compile(r"(?:^|/)([^/]+?)_(\d{1,18})_assignsubmission_(?:file(/))?")
Files = dict[str, bytes]


@dataclass
class Parcel:
    """What goes to Moodle. It is read from the record at once, and printed afterwards."""

    grades: bytes | None = None
    feedback: list[tuple[str, Result, Language, bool]] = field(default_factory=list)
    handouts: list[tuple[str, Handout]] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)


def pack(course: Course, standings: Sequence[Standing], worksheet: Worksheet | None, say: Language) -> Parcel:
    """With a worksheet, `standings` are of one assignment. Without, Moodle is known only by the submissions' paths."""
    parcel = Parcel()
    known = {number: each.details for number, each in people(course).items()}
    for key in dict.fromkeys(each.assignment for each in standings):
        senders, folders, sent = _senders(course, key)
        if not worksheet and not senders:
            continue
        participants = [row.participant for row in worksheet.rows] if worksheet else senders
        issued = {each.student: each for each in standings if each.assignment == key}
        found = {row: issued[owner] for row, owner in match(participants, known, sent).items() if owner in issued}
        for participant in (each for each in participants if each.id in found):
            standing = found[participant.id]
            folder = folders.get(participant.id) or _folder(participant)
            if standing.counted and (result := as_it_stands(course, standing.counted)).marks:
                parcel.feedback.append((folder, result, say, shows_solutions(course, result)))
            if worksheet:
                parcel.handouts.append((folder, course_handout(course, standing.task, say)))
        if worksheet:
            scores = {row: each.score for row, each in found.items() if each.score is not None}
            parcel.grades = worksheet.filled(scores)
            parcel.notes += _worksheet_notes(worksheet, found)
        expected = [each for each in issued.values() if worksheet or each.counted]
        parcel.notes += _matching_notes(key, participants, expected, found)
    return parcel


def write(parcel: Parcel, out: Path, say: Language, progress: Progress) -> list[Path]:
    files = [] if parcel.grades is None else [write_file(out / "moodle-grades.csv", parcel.grades)]
    if parcel.feedback:
        data = _zipped(_feedback, parcel.feedback, _("Writing feedback"), progress)
        files.append(write_file(out / "moodle-feedback.zip", data))
    if parcel.handouts:
        data = _zipped(_handouts, parcel.handouts, _("Printing sheets"), progress)
        files.append(write_file(out / "moodle-handouts.zip", data))
    if parcel.notes:
        lines = "".join(f"{say(note)}\r\n" for note in parcel.notes)
        files.append(write_file(out / "moodle-notes.txt", lines.encode("utf-8-sig")))
    return files


def _senders(course: Course, assignment: str) -> tuple[list[Participant], dict[int, str], set[tuple[int, int]]]:
    """Who handed files in through Moodle, their folders there, and whose workbooks those were."""
    senders, folders, sent = {}, {}, set()
    for submission in submissions(course, assignment=assignment):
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


def _worksheet_notes(worksheet: Worksheet, found: Mapping[int, Standing]) -> Iterator[Text]:
    marked = [
        (row, each) for row in worksheet.rows if (each := found.get(row.participant.id)) and each.score is not None
    ]
    filled = sum(not row.locked for row, _standing in marked)
    yield _("Grades filled in: {count} of {rows} rows.", count=filled, rows=len(worksheet.rows))
    for row, standing in marked:
        if row.locked:
            yield _("{student}: Moodle does not let this grade be changed.", student=_who(standing))
        elif standing.review:
            yield _("{student}: the grade is filled in, but the work still awaits review.", student=_who(standing))


def _matching_notes(
    assignment: str, participants: Sequence[Participant], expected: Sequence[Standing], found: Mapping[int, Standing]
) -> Iterator[Text]:
    for each in participants:
        who = f"{each.id} {each.name}".strip()
        if each.id not in found:
            yield _(
                "{assignment}: Moodle's participant {participant} matches no student with this task, or several.",
                assignment=assignment,
                participant=who,
            )
        elif each.name and not same_name(name_words(each.name), name_words(found[each.id].task.identity.student.name)):
            yield _(
                "{assignment}: Moodle's participant {participant} is taken for {student}, though the names differ.",
                assignment=assignment,
                participant=who,
                student=_who(found[each.id]),
            )
    matched = {each.student for each in found.values()}
    for standing in (each for each in expected if each.student not in matched):
        yield _(
            "{assignment}: {student} matches no participant in Moodle, or several.",
            assignment=assignment,
            student=_who(standing),
        )


def _who(standing: Standing) -> str:
    student = standing.task.identity.student
    return f"{student.name} ({student.group})" if student.group else student.name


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
    return {f"{folder}/{result.identity.assignment}-feedback.pdf": feedback_pdf(result, say, released=shown)}


def _handouts(job: tuple[str, Handout]) -> Files:
    folder, handout = job
    name = f"{folder}/{handout.identity.assignment}"
    return {f"{name}.pdf": handout.sheet_pdf(), f"{name}.xlsx": handout.workbook_xlsx()}
