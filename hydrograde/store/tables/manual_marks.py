"""The marks that stand in place of what the rules give: manual ones, and those of earlier releases."""

from datetime import datetime

from hydrograde.course.actors import Actor
from hydrograde.marks.facts import LONG_AGO, EarlierMark, Extent, ManualMark
from hydrograde.store.record.course import Course, stamp

IN_FORCE = "assignment = ? AND student = ? AND ended IS NULL"


def manual_marks(course: Course, student: int, assignment: str) -> list[ManualMark]:
    query = f"SELECT extent, score, reason, made, step, confirmed FROM overrides WHERE {IN_FORCE} ORDER BY id"
    moment = datetime.fromisoformat
    return [
        ManualMark(Extent(extent), score, reason, moment(made), step, moment(confirmed) if confirmed else LONG_AGO)
        for extent, score, reason, made, step, confirmed in course.db.execute(query, [assignment, student])
    ]


def end_manual_mark(course: Course, student: int, assignment: str, extent: Extent, step: str) -> None:
    query = f"UPDATE overrides SET ended = ? WHERE {IN_FORCE} AND extent = ? AND step = ?"
    course.db.execute(query, [stamp(), assignment, student, extent, step])


def add_manual_mark(course: Course, actor: Actor, student: int, assignment: str, mark: ManualMark) -> None:
    end_manual_mark(course, student, assignment, mark.extent, mark.step)
    course.db.execute(
        "INSERT INTO overrides (student, assignment, extent, step, score, reason, made, actor)"
        " VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        [student, assignment, mark.extent, mark.step, mark.score, mark.reason, stamp(mark.made), actor.signature],
    )


def confirm_marks(course: Course, student: int, assignment: str) -> None:
    """A person has looked at the work, and they stand."""
    course.db.execute(f"UPDATE overrides SET confirmed = ? WHERE {IN_FORCE}", [stamp(), assignment, student])
    course.db.execute(f"UPDATE earlier_marks SET accepted = 1 WHERE {IN_FORCE}", [assignment, student])


def earlier_mark(course: Course, student: int, assignment: str) -> EarlierMark | None:
    query = f"SELECT score, by_rules, accepted FROM earlier_marks WHERE {IN_FORCE}"
    row = course.db.execute(query, [assignment, student]).fetchone()
    return EarlierMark(row[0], row[1], bool(row[2])) if row else None


def keep_earlier_mark(course: Course, student: int, assignment: str, mark: EarlierMark) -> None:
    course.db.execute(
        "REPLACE INTO earlier_marks (student, assignment, score, by_rules, accepted) VALUES (?, ?, ?, ?, ?)",
        [student, assignment, mark.score, mark.by_rules, mark.accepted],
    )


def end_earlier_mark(course: Course, student: int, assignment: str) -> None:
    course.db.execute(f"UPDATE earlier_marks SET ended = ? WHERE {IN_FORCE}", [stamp(), assignment, student])
