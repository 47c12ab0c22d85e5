"""What an issue is asked to do, and reading that from options and files."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path

from hydrograde.authoring.catalogues import course_loader
from hydrograde.authoring.variant_tables import with_table
from hydrograde.course.settings.index import DECLARED
from hydrograde.course.times import END_OF_DAY, parse_moment
from hydrograde.enrolment.changes import Answers, Enrolment
from hydrograde.enrolment.class_list import ClassList
from hydrograde.enrolment.roster.reading import read_roster
from hydrograde.runtime.files import legal_suffix
from hydrograde.store.record import settings_file
from solutions.model.assignment import Assignment
from variants.allocation import find_variant
from variants.messages import InputError, _
from variants.students import Student


@dataclass(frozen=True)
class Order:
    """An order is for a `class_list`, which it enrols as `enrol` does; or else for some `students`, a `group`, or the
    class.

    `fresh` draws new givens, and `avoid` are the folders of earlier courses.
    """

    assignment: Assignment
    class_list: ClassList | None = None
    students: Collection[int] = ()
    group: str = ""
    fresh: bool = False
    avoid: Sequence[Path] = ()
    answers: Answers = field(default_factory=dict)
    seen: Enrolment | None = None
    deadline: datetime | None = None
    """For those who get a task by it: see `give_with_an_issue`."""
    table: tuple[str, bytes] | None = None
    """The extension and the bytes of the own table that the `assignment` has its variants from."""
    opens: datetime | None = None
    closes: datetime | None = None
    """Of a class test. For a second sitting, it is the newcomers' deadline."""
    settings: Mapping[str, str] = field(default_factory=dict)
    """The assignment's own `guidance` and `printing`, from now on."""


def read_order(
    folder: Path,
    key: str,
    roster: Path | None,
    *,
    table: Path | None = None,
    serving: bool = False,
    group: str = "",
    fresh: bool = False,
    avoid: Sequence[Path] = (),
    deadline: str = "",
    opens: str = "",
    closes: str = "",
    guidance: str = "",
    printing: str = "",
) -> Order:
    """An order's files are read before the course is opened, so that a wrong one leaves no new course behind."""
    settings, _faults = settings_file.in_force(folder, serving=serving)
    assignment, class_list = settings.assignments.find(key), None
    for name, word in {"guidance": guidance, "printing": printing}.items():
        if word and word not in DECLARED[name].words:
            raise InputError(_("{key} takes {allowed}", key=name, allowed=DECLARED[name].takes))
    if table:
        assignment = with_table(assignment, table, course_loader(folder, settings.catalogues))
    if roster:
        read = read_roster(roster)
        listed = [replace(each, student=_with_known_variant(each.student, assignment, roster)) for each in read.listed]
        class_list = replace(read, listed=listed)
    return Order(
        assignment,
        class_list,
        group=group,
        fresh=fresh or (assignment.always_fresh and not table),
        avoid=avoid,
        deadline=parse_moment(deadline, END_OF_DAY) if deadline else None,
        opens=parse_moment(opens, "00:00") if opens else None,
        closes=parse_moment(closes, END_OF_DAY) if closes else None,
        settings={name: word for name, word in {"guidance": guidance, "printing": printing}.items() if word},
        table=(legal_suffix(table), table.read_bytes()) if table else None,
    )


def _with_known_variant(student: Student, assignment: Assignment, roster: Path) -> Student:
    if not student.variant:
        return student
    variant = find_variant(student.variant, list(assignment.variants))
    if variant is None:
        raise InputError(
            _(
                "{file}: {student} has variant “{variant}”, but the variants of {assignment} are {valid}.",
                file=str(roster),
                student=student.name,
                variant=student.variant,
                assignment=assignment.key,
                valid=assignment.variant_list()[0],
            )
        )
    return replace(student, variant=variant)
