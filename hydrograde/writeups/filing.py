"""The department's file: one PDF for each student, with all that they did and lines to sign."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from generator.pdf.merging import merged
from generator.writeups.department_file import Chapter, closing_pages, title_page
from hydrograde.course.actors import Actor
from hydrograde.course.folders import EXPORT
from hydrograde.issuing.handouts import file_stem
from hydrograde.marks.assessment import Assessment
from hydrograde.marks.reasons import RESERVATIONS, result_of
from hydrograde.marks.shares import share_notes
from hydrograde.marks.writeups import marks_of, parts_to_write
from hydrograde.runtime.files import unused_name, write_file
from hydrograde.runtime.parallel import make_all
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store.record.course import Course
from hydrograde.store.tables.tasks import present_identities, require_issued
from hydrograde.store.works import assessment
from hydrograde.writeups.showing import NOT_SHOWN, as_jpeg, pieces_on
from solutions.assignments import task_of
from solutions.records.identity import Identity
from templates.language import Language
from variants.messages import Text, _


class _Order(NamedTuple):
    folder: Path
    student: int
    key: str
    say: Language
    path: Path


def department_files(
    course: Course, actor: Actor, key: str, say: Language, out: Path | None = None, progress: Progress = silently
) -> list[Path]:
    """They hold no link and no expected value, so students may sign them before the solutions are released."""
    actor.require_instructor()
    require_issued(course, key)
    folder, used = out or course.folder / EXPORT / key, set[str]()
    orders = [
        _Order(course.folder, each.student_id, key, say, folder / f"{unused_name(file_stem(each.student), used)}.pdf")
        for each in present_identities(course, key)
    ]
    return list(make_all(_write, orders, _("Printing sheets"), progress))


def _write(order: _Order) -> Path:
    from generator.feedback.pdf import feedback
    from generator.handout.sheet import task_sheet

    say = order.say
    with Course(order.folder, serving=True) as course:
        work = assessment(course, order.student, order.key)
        result = result_of(work, work.counted.file.number).for_its_student() if work.counted else None
        identity = replace((result and result.identity) or work.written_task, student=work.task.identity.student)
        identity = replace(identity, language=say.code, head=work.letterhead)
        chapters = list(_chapters(course, work, identity, say))
    task = task_of(identity)
    pages = [
        title_page(task, identity, say),
        task_sheet(task, identity, shares=share_notes(work.rules, identity), charts=False),
    ]
    pages += [feedback(task, result, say)] if result and result.step_results else []
    pages.append(closing_pages(task, identity, chapters, Chapter(_("Result"), list(_verdict(work))), say))
    return write_file(order.path, merged(pages))


def _chapters(course: Course, work: Assessment, identity: Identity, say: Language) -> Iterator[Chapter]:
    """A page, or a text that was not sorted, is printed once, under the first part that it bears on."""
    printed = set[object]()
    for key, part in parts_to_write(identity).items():
        pieces, marks = pieces_on(key, work.facts.writeups, identity), marks_of(key, work.facts.part_marks, identity)
        notes: list[Text] = [_("{score} %. {comment}", score=each.score, comment=each.comment) for each in marks[-1:]]
        notes = notes or [_("not marked yet") if pieces else _("not handed in")]
        names = [(each.writeup.number, each.kind, each.text) for each in pieces]
        body = [
            (each.is_a_picture and as_jpeg(course, each)) or (say(NOT_SHOWN) if each.kind else each.text)
            for each, name in zip(pieces, names, strict=True)
            if name not in printed or (key in each.writeup.manuscript.parts and not each.is_a_page)
        ]
        printed |= {*names}
        notes += [_("The answer is on the pages above.")] * bool(pieces and not body)
        yield Chapter(_("{subject}: {cause}", subject=_("Explanatory note"), cause=part.title), notes, body)


def _verdict(work: Assessment) -> Iterator[Text]:
    if work.defence is not None:
        yield _("Defence: {score} out of 100.", score=work.defence)
    yield _("No mark yet") if work.mark is None else _("Mark: {score} out of 100", score=work.mark)
    if work.reservations:
        yield _("It is not final: {causes}.", causes=tuple(RESERVATIONS[each] for each in work.reservations))
