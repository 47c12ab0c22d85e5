"""A student's sheet, workbook and Word file."""

import re
from collections import deque
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from generator.pdf.merging import merged
from hydrograde.course.folders import HANDOUTS
from hydrograde.marks.shares import share_notes
from hydrograde.runtime.files import legal_name, unused_name, write_file, write_or_beside, writing_to
from hydrograde.runtime.parallel import make_all
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store.owed_files import language_of_file
from hydrograde.store.record.course import Course
from hydrograde.store.tables.access import student_link
from hydrograde.store.tables.printouts import Printout, note_printed, outdated_printouts, owed_handouts
from hydrograde.store.tables.students import present_id
from hydrograde.store.tables.tasks import IssuedTask, file_names, present_holders, rename_files, tasks
from hydrograde.store.works import assessment
from hydrograde.works.ways import other_ways
from solutions.assignments import method_of, task_of
from solutions.figures.chart_pages import ChartPage, pages_to_draw_on
from solutions.records.identity import Identity
from templates.language import Language
from variants.messages import InputError, Text, _
from variants.students import Student

PAGE_COUNT = re.compile(rb"/Count (\d+) /Kids")


class NumberedChart(NamedTuple):
    number: int
    page: ChartPage


@dataclass(frozen=True)
class Handout:
    identity: Identity
    sheet: Path
    workbook: Path
    note: Text | None = None
    link: str = ""
    shares: tuple[Text, ...] = ()
    is_printed_short: bool = False
    ways: tuple[Text, ...] = ()

    @classmethod
    def named(cls, identity: Identity, folder: Path, name: str) -> "Handout":
        return cls(identity, folder / f"{name}.pdf", folder / f"{name}.xlsx")

    def sheet_pdf(self) -> bytes:
        from generator.handout.sheet import (
            task_sheet,  # A class is printed by other processes, which need not wait for this.
        )

        return task_sheet(task_of(self.identity), self.identity, self.link, self.shares, self.ways)

    def charts(self) -> list[NumberedChart]:
        """The charts to draw on, each with its page. They end the sheet."""
        if not (pages := pages_to_draw_on(task_of(self.identity))):
            return []
        sheet = self.sheet.read_bytes() if self.sheet.is_file() else b""
        count = page_count(sheet) or page_count(self.sheet_pdf())
        return list(map(NumberedChart._make, enumerate(pages, count - len(pages) + 1)))

    @property
    def writeup(self) -> Path | None:
        """A class test has none."""
        is_asked = method_of(self.identity).written and not self.identity.head.closes
        return self.workbook.with_suffix(".docx") if is_asked else None

    def writeup_docx(self) -> bytes:
        from generator.writeups.word_file import word_file

        return word_file(task_of(self.identity), self.identity)

    def workbook_xlsx(self) -> bytes:
        from generator.handout.workbook import answer_workbook

        return answer_workbook(task_of(self.identity), self.identity)


def page_count(pdf: bytes) -> int:
    return int(found[1]) if (found := PAGE_COUNT.search(pdf)) else 0


def course_handout(course: Course, task: IssuedTask, say: Language) -> Handout:
    """A frozen task, with the course's present heading and marking settings, and the student's link."""
    key, number = task.identity.assignment, task.identity.student_id
    work = assessment(course, number, key)
    identity = replace(task.identity, marking=course.settings.marking(key), language=say.code, head=work.letterhead)
    return replace(
        Handout.named(identity, course.folder / HANDOUTS / key, task.file_name),
        link=student_link(course, number),
        shares=share_notes(work.rules, identity),
        is_printed_short=work.rules.printing == "short",
        ways=other_ways(course, number, key),
    )


def file_stem(student: Student) -> str:
    return legal_name(f"{student.group} {student.name}")


def rename_handouts(course: Course, key: str, students: Collection[int]) -> list[Path]:
    """Within a transaction: name the students' files as they are called now. Gives the files that are left over."""
    held, used = {each: tasks(course, key, each)[each] for each in students}, file_names(course, key)
    former = {number: {task.file_name for task in held[number]} for number in students}
    stems = {number: file_stem(held[number][-1].identity.student) for number in students}
    renamed = [
        number
        for number in students
        if len(former[number]) > 1 or not re.fullmatch(rf"{re.escape(stems[number])}( \(\d+\))?", min(former[number]))
    ]
    freed = {name for number in renamed for name in former[number]}
    used -= {name.casefold() for name in freed}
    for number in renamed:
        rename_files(course, number, key, unused_name(stems[number], used))
    folder = course.folder / HANDOUTS / key
    return [
        folder / f"{name}.{form}" for name in freed if name.casefold() not in used for form in ("pdf", "xlsx", "docx")
    ]


def write_handout(handout: Handout) -> None:
    write_file(handout.workbook, handout.workbook_xlsx())
    if handout.writeup:
        write_file(handout.writeup, handout.writeup_docx())
    write_file(handout.sheet, handout.sheet_pdf())


def write_handouts(
    handouts: Sequence[Handout], volumes: Mapping[Path, Collection[int]], progress: Progress
) -> tuple[list[Path], list[Text]]:
    """Everyone's own files, and the PDFs to print, each with its students' sheets. Gives those, and what was locked."""
    notes, paths = list[Text](), []
    made = make_all(_write_what_is_free, list(handouts), _("Printing sheets"), progress, _likeness)
    coming, written = zip(handouts, made, strict=True), dict[int, Path]()

    def sheet_of(student: int) -> bytes:
        """Sheets are merged while later ones are still being made."""
        while student not in written:
            handout, (sheet, causes) = next(coming)
            written[handout.identity.student_id] = sheet
            notes.extend(causes)
        return written[student].read_bytes()

    for path, students in volumes.items():
        printed = [each for each in handouts if each.identity.student_id in students]
        sheets = (sheet_of(each.identity.student_id) for each in printed)
        with writing_to(path):
            paths.append(write_or_beside(path, _to_print(printed, sheets, progress), notes))
    return paths, [*notes, *(cause for _handout, (_sheet, causes) in coming for cause in causes)]


def _to_print(handouts: Sequence[Handout], sheets: Iterable[bytes], progress: Progress) -> bytes:
    if not (handouts and handouts[0].is_printed_short):
        return merged(sheets, own_leaves=True)
    from generator.handout import short_print

    deque(sheets, 0)  # The students' own files are written on the way.
    tasks = [task_of(each.identity) for each in handouts]
    common = short_print.common_figures(tasks)
    jobs = [(each, common[task.method]) for each, task in zip(handouts, tasks, strict=True)]
    # The guide has only what the class shares, so it names no student, and no deadline.
    guide = make_all(_guide, [list(handouts)], _("Printing sheets"), silently)
    return merged(chain(guide, make_all(_slip, jobs, _("Printing sheets"), progress)), own_leaves=True)


def _guide(handouts: Sequence[Handout]) -> bytes:
    from generator.handout.short_print import guide

    return guide([task_of(each.identity) for each in handouts], handouts[0].identity, handouts[0].shares)


def _slip(job: tuple[Handout, Collection[int]]) -> bytes:
    from generator.handout.short_print import slip

    handout, common = job
    return slip(task_of(handout.identity), handout.identity, handout.link, handout.ways, common)


def remove_handouts(paths: Iterable[Path]) -> None:
    for path in paths:
        with suppress(OSError):  # It is open somewhere, and is in no list any more.
            path.unlink(missing_ok=True)


def print_what_is_owed(course: Course, usual: Language, progress: Progress) -> dict[Path, Text | None]:
    """The PDFs to print that are outdated, with the handouts in them that are. Gives each one's outcome."""
    outcomes: dict[Path, Text | None] = {}
    for key, printout in outdated_printouts(course) if course.is_writable else ():
        code, path = language_of_file(course, f"{HANDOUTS}/{printout.file}"), course.folder / HANDOUTS / printout.file
        try:
            outcomes[path] = _print_again(course, key, printout, Language(code) if code else usual, progress)
        except InputError as error:
            outcomes[path] = error.text
    return outcomes


def _print_again(course: Course, key: str, printout: Printout, say: Language, progress: Progress) -> Text | None:
    with course.locked():
        wanted = {present_id(course, each) for each in printout.students}
        numbers = [number for number in present_holders(course, key) if number in wanted]
        owed = owed_handouts(course, key) & {*numbers}
        left_behind = rename_handouts(course, key, owed)
        handouts = [course_handout(course, tasks(course, key, each)[each][-1], say) for each in numbers]
    if key not in course.assignments.keys or any(
        each.identity.change_in(course.assignments.find(key)) for each in handouts
    ):
        return None  # It waits until the instructor's own file is as it was.
    due = [each for each in handouts if each.identity.student_id in owed or not each.sheet.is_file()]
    made = make_all(_write_what_is_free, due, _("Printing sheets"), progress, _likeness) if due else ()
    notes, path = [cause for _sheet, causes in made for cause in causes], course.folder / HANDOUTS / printout.file
    if handouts:
        with writing_to(path):
            write_or_beside(path, _to_print(handouts, (each.sheet.read_bytes() for each in handouts), progress), notes)
    remove_handouts([*left_behind, *[path] * (not handouts)])
    if not notes:
        note_printed(course, key, printout, owed)
    return next(iter(notes), None)


def _likeness(handout: Handout) -> tuple[int, str]:
    """Tasks with one method share their tables and formulas, and those with one variant their charts too."""
    return id(method_of(handout.identity)), handout.identity.variant


def _write_what_is_free(handout: Handout) -> tuple[Path, list[Text]]:
    """Gives the sheet's path and not its bytes, for which a worker would wait at a full pipe."""
    notes: list[Text] = []
    write_or_beside(handout.workbook, handout.workbook_xlsx(), notes)
    if handout.writeup:
        write_or_beside(handout.writeup, handout.writeup_docx(), notes)
    return write_or_beside(handout.sheet, handout.sheet_pdf(), notes), notes
