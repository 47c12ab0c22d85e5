"""A student's sheet, workbook and Word file."""

import re
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from hydrograde.course.folders import HANDOUTS
from hydrograde.marks.shares import share_notes
from hydrograde.runtime.files import legal_name, unused_name, write_file
from hydrograde.store.record.course import Course
from hydrograde.store.tables.access import student_link
from hydrograde.store.tables.tasks import IssuedTask, file_names, rename_files, tasks
from hydrograde.store.works import assessment
from hydrograde.works.ways import other_ways
from solutions.assignments import method_of, task_of
from solutions.figures.chart_pages import ChartPage, pages_to_draw_on
from solutions.records.identity import Identity
from templates.language import Language
from variants.messages import Text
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


def remove_handouts(paths: Iterable[Path]) -> None:
    for path in paths:
        with suppress(OSError):  # It is open somewhere, and is in no list any more.
            path.unlink(missing_ok=True)
