"""A student's sheet and workbook."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from generator.pdf.merging import merged
from hydrograde.course.folders import HANDOUTS
from hydrograde.marks.shares import share_notes
from hydrograde.runtime.files import legal_name, unused_name, write_file, write_or_beside, writing_to
from hydrograde.runtime.parallel import make_all
from hydrograde.runtime.progress import Progress
from hydrograde.store.owed_files import language_of_file
from hydrograde.store.record.course import Course
from hydrograde.store.tables.access import student_link
from hydrograde.store.tables.printouts import Printout, note_printed, outdated_printouts, owed_handouts
from hydrograde.store.tables.students import present_id
from hydrograde.store.tables.tasks import IssuedTask, file_names, rename_files, tasks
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

    @classmethod
    def named(cls, identity: Identity, folder: Path, name: str) -> "Handout":
        return cls(identity, folder / f"{name}.pdf", folder / f"{name}.xlsx")

    def sheet_pdf(self) -> bytes:
        from generator.handout.sheet import (
            task_sheet,  # A class is printed by other processes, which need not wait for this.
        )

        return task_sheet(task_of(self.identity), self.identity, self.link, self.shares)

    def charts(self) -> list[NumberedChart]:
        """The charts to draw on, each with its page. They end the sheet."""
        if not (pages := pages_to_draw_on(task_of(self.identity))):
            return []
        sheet = self.sheet.read_bytes() if self.sheet.is_file() else b""
        count = PAGE_COUNT.search(sheet) or PAGE_COUNT.search(self.sheet_pdf())
        assert count is not None
        return list(map(NumberedChart._make, enumerate(pages, int(count[1]) - len(pages) + 1)))

    def workbook_xlsx(self) -> bytes:
        from generator.handout.workbook import answer_workbook

        return answer_workbook(task_of(self.identity), self.identity)


def course_handout(course: Course, task: IssuedTask, say: Language) -> Handout:
    """A frozen task, with the course's present marking settings and the student's link."""
    identity = replace(task.identity, marking=course.settings.marking(task.identity.assignment), language=say.code)
    handout = Handout.named(identity, course.folder / HANDOUTS / identity.assignment, task.file_name)
    shares = share_notes(course.settings.rules(identity.assignment), identity)
    return replace(handout, link=student_link(course, identity.student_id), shares=shares)


def file_stem(student: Student) -> str:
    return legal_name(f"{student.group} {student.name}")


def rename_handouts(course: Course, key: str, students: Collection[int]) -> list[Path]:
    """Within a transaction: name the students' files as they are called now. Gives the files that are left over."""
    held, used = tasks(course, key), file_names(course, key)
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
    return [folder / f"{name}.{form}" for name in freed if name.casefold() not in used for form in ("pdf", "xlsx")]


def write_handout(handout: Handout) -> None:
    write_file(handout.workbook, handout.workbook_xlsx())
    write_file(handout.sheet, handout.sheet_pdf())


def write_handouts(
    handouts: Sequence[Handout], on_paper: Collection[int], to_print: Path, progress: Progress
) -> tuple[Path, list[Text]]:
    """Everyone's own files, and one PDF with the sheets of the students `on_paper`. Gives it, and what was locked."""
    notes: list[Text] = []

    def sheets() -> Iterator[bytes]:
        made = make_all(_write_what_is_free, list(handouts), _("Printing sheets"), progress, _likeness)
        for (sheet, causes), each in zip(made, handouts, strict=True):
            notes.extend(causes)
            if each.identity.student_id in on_paper:
                yield sheet.read_bytes()

    with writing_to(to_print):
        return write_or_beside(to_print, merged(sheets(), own_leaves=True), notes), notes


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
        numbers = [number for number, held in tasks(course, key).items() if number in wanted and held[-1].is_held]
        owed = owed_handouts(course, key) & {*numbers}
        left_behind, held = rename_handouts(course, key, owed), tasks(course, key)
        handouts = [course_handout(course, held[number][-1], say) for number in numbers]
    if key not in course.assignments.keys or any(
        each.identity.change_in(course.assignments.find(key)) for each in handouts
    ):
        return None  # It waits until the instructor's own file is as it was.
    due = [each for each in handouts if each.identity.student_id in owed or not each.sheet.is_file()]
    made = make_all(_write_what_is_free, due, _("Printing sheets"), progress, _likeness) if due else ()
    notes, path = [cause for _sheet, causes in made for cause in causes], course.folder / HANDOUTS / printout.file
    if handouts:
        with writing_to(path):
            write_or_beside(path, merged((each.sheet.read_bytes() for each in handouts), own_leaves=True), notes)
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
    return write_or_beside(handout.sheet, handout.sheet_pdf(), notes), notes
