"""The deadlines that have been set. None is deleted: a later row clears or replaces an earlier one."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import datetime

from grader.reading.parsing.folding import fold
from hydrograde.marks.deadlines import deadline_in_force
from hydrograde.marks.facts import LONG_AGO, Deadline, Scope
from hydrograde.store.record.course import Course, stamp
from hydrograde.store.tables.students import details_of, people


@dataclass(frozen=True)
class Special:
    """A deadline in force that is a `student`'s, or else a `group`'s."""

    student: int | None
    group: str
    moment: datetime


class Deadlines:
    """The deadlines of one assignment, as they are when this is made."""

    def __init__(self, course: Course, assignment: str) -> None:
        self._course, self._assignment = course, assignment
        common = course.settings.rules(assignment).deadline
        self._general = [
            # course.toml has the assignment's, and the record only when it was set.
            (number, group, replace(each, moment=common) if each.scope is Scope.ASSIGNMENT and each.moment else each)
            for number, group, each in self._rows("student IS NULL")
        ]
        noted = [each for _number, _group, each in self._general if each.scope is Scope.ASSIGNMENT]
        if common and not (noted and noted[-1].moment):
            self._general.insert(len(self._general) if noted else 0, (0, "", Deadline(Scope.ASSIGNMENT, common)))

    def of(self, student: int, group: str) -> list[Deadline]:
        """All the deadlines that were set for the assignment, the group and the student, oldest first."""
        general = [row for row in self._general if not row[1] or fold(row[1]) == fold(group)]
        own = self._rows("student = ?", student)
        return [each for _number, _group, each in (sorted(general + own, key=lambda row: row[0]) if own else general)]

    def in_force(self, student: int, *, own: bool = True) -> Deadline | None:
        details = details_of(self._course, student)
        return deadline_in_force(self.of(student, details.group if details else ""), own=own)

    def of_groups(self) -> dict[str, Special]:
        """The groups' deadlines, by the folded name."""
        last = {fold(group): (group, each.moment) for _number, group, each in self._general if group}
        return {name: Special(None, group, moment) for name, (group, moment) in sorted(last.items()) if moment}

    def special(self) -> list[Special]:
        query = "SELECT DISTINCT student FROM deadlines WHERE assignment = ? AND student NOT NULL ORDER BY student"
        students = [student for (student,) in self._course.db.execute(query, [self._assignment])]
        found = ((student, self.in_force(student)) for student in students)
        own = [
            Special(student, "", each.moment)
            for student, each in found
            if each and each.moment and each.scope not in (Scope.ASSIGNMENT, Scope.GROUP)
        ]
        return [*self.of_groups().values(), *own]

    def _rows(self, condition: str, *values: object) -> list[tuple[int, str, Deadline]]:
        query = f"SELECT id, study_group, scope, moment, made FROM deadlines WHERE assignment = ? AND {condition}"
        zone = self._course.settings.zone
        return [
            (number, group, Deadline(Scope(scope), moment and _moment(moment).astimezone(zone), _moment(made)))
            for number, group, scope, moment, made in self._course.db.execute(
                f"{query} ORDER BY id", [self._assignment, *values]
            )
        ]


def add_deadline(
    course: Course,
    assignment: str,
    scope: Scope,
    moment: datetime | None,
    *,
    student: int | None = None,
    group: str = "",
    made: datetime | None = None,
) -> None:
    course.db.execute(
        "INSERT INTO deadlines (assignment, scope, student, study_group, moment, made) VALUES (?, ?, ?, ?, ?, ?)",
        [assignment, scope, student, group, moment and stamp(moment), stamp(made)],
    )


def note_common_deadline(course: Course, assignment: str, *, from_the_start: bool) -> None:
    """If course.toml has another than it had. It is compared as written, so a change of zone sets no new one."""
    written = course.settings.part(assignment, "rules").get("deadline")
    query = "SELECT moment FROM deadlines WHERE assignment = ? AND scope = ? ORDER BY id DESC LIMIT 1"
    (last,) = course.db.execute(query, [assignment, Scope.ASSIGNMENT]).fetchone() or (None,)
    if (moment := written and written.isoformat()) != last:
        course.db.execute(
            "INSERT INTO deadlines (assignment, scope, study_group, moment, made) VALUES (?, ?, '', ?, ?)",
            [assignment, Scope.ASSIGNMENT, moment, stamp(LONG_AGO if from_the_start else None)],
        )


@contextmanager
def keeping_deadlines(course: Course, moves: Mapping[int, str]) -> Iterator[None]:
    """Round a change that puts these students in these groups. A group that is renamed takes its deadlines along."""
    known = people(course) if moves else {}
    moves = {number: group for number, group in moves.items() if fold(group) != fold(known[number].details.group)}
    renamed = {}
    for old in {fold(known[number].details.group) for number in moves} - {""}:
        members = [number for number, each in known.items() if each.active and fold(each.details.group) == old]
        names = {fold(moves.get(number, "")): moves.get(number, "") for number in members}
        taken = {fold(each.details.group) for each in known.values() if each.active}
        if len(names) == 1 and not names.keys() & {"", *taken}:
            renamed[old] = next(iter(names.values()))
    joined = Counter(map(fold, renamed.values()))
    renamed = {old: new for old, new in renamed.items() if joined[fold(new)] == 1}
    left = (number for number, each in known.items() if fold(each.details.group) in renamed)
    had = deadlines_held(course, {*moves, *left})
    yield
    query = "SELECT DISTINCT assignment, study_group FROM deadlines WHERE scope = ?"
    rows = course.db.execute(query, [Scope.GROUP]).fetchall()
    rename = "UPDATE deadlines SET study_group = ? WHERE assignment = ? AND study_group = ?"
    for key, group in (row for row in rows if fold(row[1]) in map(fold, renamed.values())):
        # A group that has long had no member bore the new name.
        add_deadline(course, key, Scope.GROUP, None, group=group)
        course.db.execute(rename, [f"{group} until {stamp()}", key, group])
    for key, group in (row for row in rows if fold(row[1]) in renamed):
        course.db.execute(rename, [renamed[fold(group)], key, group])
    for (student, key), deadline in had.items():
        keep_deadline(course, key, student, deadline)


def deadlines_held(course: Course, students: Iterable[int]) -> dict[tuple[int, str], Deadline | None]:
    """For each of a student's works, the deadline that they would have without one of their own."""
    query = "SELECT DISTINCT student, assignment FROM tasks WHERE student = ?"
    works = [work for student in sorted(students) for work in course.db.execute(query, [student])]
    return {(student, key): Deadlines(course, key).in_force(student, own=False) for student, key in works}


def keep_deadline(course: Course, assignment: str, student: int, had: Deadline | None) -> None:
    """If the student would now have another."""
    now, had = Deadlines(course, assignment).in_force(student, own=False), had or Deadline(Scope.KEPT, None)
    now = now or Deadline(Scope.KEPT, None)
    if now.moment != had.moment or (now.moment and now.made != had.made):
        scope = Scope.ISSUE if had.scope is Scope.ISSUE else Scope.KEPT
        add_deadline(course, assignment, scope, had.moment, student=student, made=had.made)


_moment = datetime.fromisoformat
