"""The instructor keeps columns of marks that were given elsewhere, as for a lab or the exam."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from grader.reading.parsing.cells import shown
from grader.reading.spreadsheets import read_book
from grader.reading.tabular import file_bytes
from hydrograde.course.actors import Actor
from hydrograde.course.names import abridges
from hydrograde.course.numbers import parse_number
from hydrograde.course.settings.editing import with_value
from hydrograde.course.text_limits import LONGEST_NAME
from hydrograde.setup.edit_settings import edit_text
from hydrograde.store.record.course import Course
from hydrograde.store.tables.history import add_event
from hydrograde.store.tables.other_marks import add_other_mark, other_marks
from hydrograde.store.tables.students import students
from hydrograde.store.transaction import act
from hydrograde.store.visible_students import find_student
from templates.language import printable
from variants.messages import InputError, Text, _, each_of

ABSENT = re.compile(r"н/?[яб]|неявка|не явил(ся|ась)|не з[’']яви(вся|лася)|abs(ent)?", re.IGNORECASE)
NO_MARK = ("", "-", "–", "—")


@dataclass(frozen=True)
class Column:
    title: str
    points: float
    marks: Mapping[int, float]


def columns(course: Course, actor: Actor) -> list[Column]:
    actor.require_instructor()
    return [Column(title, points, other_marks(course, title)) for title, points in course.settings.columns.items()]


def set_column(course: Course, actor: Actor, title: str, points: float | None) -> None:
    """None removes it. Its marks are kept, and come back with it."""
    actor.require_instructor()
    if not (title := " ".join(printable(title).split())) or len(title) > LONGEST_NAME:
        raise InputError(_("Give the column a short title."))
    if points is not None and not max([0.01, *other_marks(course, title).values()]) <= points <= 1000:
        raise InputError(_("Say how many points the column is worth: no fewer than its highest mark."))
    with act(course, actor) as this:
        literal = None if points is None else f"{points:g}"
        if edit_text(course, this, lambda text: with_value(text, "columns", title, literal)):
            told = _("The column “{title}” is worth {points} points.", title=title, points=points)
            add_event(course, actor, None, told if points else _("The column “{title}” was removed.", title=title))


def enter_marks(course: Course, actor: Actor, title: str, typed: Mapping[int, str]) -> None:
    """All or none. An empty text or a dash clears a student's mark."""
    actor.require_instructor()
    if title not in course.settings.columns:
        raise InputError(_("There is no column “{title}”. Say how many points it is worth.", title=title))
    scores = {student: _score(text, course.settings.columns[title]) for student, text in typed.items()}
    with act(course, actor):
        had = other_marks(course, title)
        for student, score in (each for each in scores.items() if had.get(each[0]) != each[1]):
            add_other_mark(course, student, title, score)
            before, after = ("–" if each is None else each for each in (had.get(student), score))
            add_event(
                course, actor, student, _("{setting}: {before} → {after}.", setting=title, before=before, after=after)
            )


def pasted_rows(text: str) -> list[list[str]]:
    """Columns from a spreadsheet, or a name and then its mark."""
    plain = re.compile(r"(.*?)[\s;:,–—]+(\d+(?:[.,]\d+)?|[-–—]|(?i:" + ABSENT.pattern + "))")
    lines = (line.strip(" \r") for line in text.splitlines())
    return [
        it.split("\t") if "\t" in it else list(found.groups()) if (found := plain.fullmatch(it)) else [it]
        for it in lines
    ]


def rows_in(path: Path) -> list[list[str]]:
    cells = read_book(file_bytes(path)).sheets[0].cells
    rows, columns = (range(1, 1 + max((place[axis] for place in cells), default=0)) for axis in (0, 1))
    return [[shown(cells[row, at]) if (row, at) in cells else "" for at in columns[:20]] for row in rows[:20_000]]


def marks_in(course: Course, actor: Actor, title: str, rows: Sequence[Sequence[str]]) -> dict[int, str]:
    """Each row names a student, and ends with their mark. Every row that does not is told, but for the headings."""
    actor.require_instructor()
    found, filled = dict[int, str](), [(number, row) for number, row in enumerate(rows, 1) if "".join(row).strip()]

    def add(numbered: tuple[int, Sequence[str]]) -> None:
        number, (*cells, mark) = numbered[0], [each.strip() for each in numbered[1]]
        names = [each for each in cells if re.search(r"[^\W\d_]{2}|\d{4}", each)]
        try:
            student = _named(course, actor, names) if names else None
            _score(mark, course.settings.columns.get(title, 1000))
            if student is None or found.setdefault(student, mark) != mark:
                raise InputError(_("Write each student once, with their mark after the name."))
        except InputError as error:
            if found or (re.search(r"\d", mark) and mark[0].isdigit()):
                raise InputError(_("Row {row}: {cause}", row=number, cause=error.text)) from error

    each_of(add, filled)
    if not found:
        raise InputError(_("Write each student once, with their mark after the name."))
    return {student: mark for student, mark in found.items() if mark}


def _named(course: Course, actor: Actor, names: Sequence[str]) -> int:
    """A name may be split over cells, or stand beside a group."""
    causes: list[Text] = []
    for count in range(min(len(names), 3), 0, -1):
        try:
            return find_student(course, actor, " ".join(names[:count]))
        except InputError as error:
            causes.append(error.text)
    abridged = [number for number, each in students(course).items() if abridges(" ".join(names[:1]), each.name)]
    if len(abridged) == 1:
        return abridged[0]
    raise InputError(causes[-1])


def _score(typed: str, points: float) -> float | None:
    if typed.strip() in NO_MARK or ABSENT.fullmatch(typed.strip()):
        return None
    if not 0 <= (score := parse_number(typed)) <= points:
        raise InputError(_("“{text}” is not a mark from 0 to {points}.", text=typed[:40], points=points))
    return score
