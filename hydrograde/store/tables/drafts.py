"""What students have typed into their forms, field by field. The newest typing wins, whenever it arrives."""

from collections.abc import Mapping
from datetime import datetime
from typing import NamedTuple

from hydrograde.store.record.course import Course, stamp
from hydrograde.store.tables.students import WITH_MERGED, present_id


class Typed(NamedTuple):
    text: str
    time: datetime


def answers_form(variant: str) -> str:
    return f"answers {variant}"


def typists_with_unsent_answers(course: Course, assignment: str) -> list[int]:
    """Those whose last typing has no hand-in of its time, or later."""
    query = """SELECT DISTINCT student FROM (SELECT student, max(typed) AS last FROM drafts
        WHERE assignment = ?1 AND form LIKE 'answers %' GROUP BY student) AS typist
        WHERE NOT EXISTS (SELECT 1 FROM submissions WHERE student = typist.student AND assignment = ?1
        AND (sent = last OR answers != '' AND sent > last))"""
    return [present_id(course, student) for (student,) in course.db.execute(query, [assignment]).fetchall()]


def draft(course: Course, student: int, assignment: str, form: str) -> dict[str, Typed]:
    query = f"SELECT field, text, typed FROM drafts WHERE student IN ({WITH_MERGED}) AND assignment = ? AND form = ?"
    rows = course.db.execute(f"{query} ORDER BY typed", [student, assignment, form])
    return {field: Typed(text, datetime.fromisoformat(time)) for field, text, time in rows}


def count_fields(course: Course, student: int, assignment: str) -> int:
    query = "SELECT count(*) FROM drafts WHERE student = ? AND assignment = ?"
    return int(course.db.execute(query, [student, assignment]).fetchone()[0])


def save_fields(course: Course, student: int, assignment: str, form: str, fields: Mapping[str, Typed]) -> None:
    with course.locked():
        course.db.executemany(
            "INSERT INTO drafts (student, assignment, form, field, text, typed) VALUES (?, ?, ?, ?, ?, ?)"
            " ON CONFLICT (student, assignment, form, field)"
            " DO UPDATE SET text = excluded.text, typed = excluded.typed WHERE excluded.typed >= typed",
            [(student, assignment, form, field, text, stamp(time)) for field, (text, time) in fields.items()],
        )
