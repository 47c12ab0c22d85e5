"""The drawings on record. Their flattened pictures are files, so that the record and its backups stay small."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from hydrograde.course.submission import Clock
from hydrograde.marks.drawings import Drawing
from hydrograde.marks.shares import curves_to_draw
from hydrograde.runtime.files import write_unless_whole
from hydrograde.store.record.course import Course, stamp
from hydrograde.store.record.result_codec import text_from_json, text_to_json
from hydrograde.store.tables.students import present_id
from hydrograde.store.tables.tasks import task_from
from solutions.records import task_code
from solutions.records.sketches import CurveResult, CurveVerdict, Decision, Sketch, Source
from variants.students import Student

FOLDER = "submissions/drawings"


def add_drawings(course: Course, submission: int, sketches: Iterable[Sketch]) -> None:
    """Within an act. One that is on record stays, unless it was unreadable.

    The same drawing in a later file keeps the decision that was made on it.
    """
    for sketch in sketches:
        if not (identity := sketch.identity) or identity.course != course.id or not curves_to_draw(identity):
            continue
        student, picture = present_id(course, identity.student_id), _keep_picture(course, sketch)
        unjudged = dict.fromkeys(curves_to_draw(identity), CurveResult(CurveVerdict.UNCLEAR))
        course.db.execute(
            """INSERT INTO drawings (submission, place, page, student, assignment, task, source, chart, picture,
                strokes, problem, curves, decision)
            VALUES (:submission, :place, :page, :student, :key, :task, :source, :chart, :picture, :strokes, :problem,
                :curves, (SELECT decision FROM drawings
                    WHERE assignment = :key AND student = :student AND picture = :picture AND strokes = :strokes))
            ON CONFLICT (submission, place) DO UPDATE
            SET (student, assignment, task, chart, picture, problem)
                = (:student, :key, :task, :chart, :picture, :problem)
            WHERE problem IS NOT NULL AND decision IS NULL""",
            {
                "submission": submission,
                "place": sketch.place,
                "page": sketch.page,
                "student": student,
                "key": identity.assignment,
                "task": task_code.encode(identity),
                "source": sketch.source.value,
                "chart": sketch.chart,
                "picture": picture,
                "strokes": json.dumps(sketch.strokes),
                "problem": sketch.problem and text_to_json(sketch.problem),
                "curves": _curves_to_json(unjudged),
            },
        )


def drawings(course: Course, assignment: str, student: int) -> list[Drawing]:
    """A work's, oldest first, without those in a void file."""
    return _select(course, "drawings.assignment = ? AND drawings.student = ?", [assignment, student])


def works_with_drawings(course: Course, assignment: str | None = None) -> list[tuple[int, str]]:
    query = "SELECT DISTINCT student, assignment FROM drawings WHERE assignment IS coalesce(?, assignment)"
    return course.db.execute(query, [assignment]).fetchall()


def drawings_in(course: Course, submission: int) -> list[Drawing]:
    return _select(course, "submission = ?", [submission])


def find_drawing(course: Course, number: int) -> Drawing | None:
    return next(iter(_select(course, "drawings.id = ?", [number])), None)


def save_verdicts(course: Course, number: int, curves: Mapping[str, CurveResult], judged_by: str) -> None:
    query = "UPDATE drawings SET curves = ?, judged_by = ? WHERE id = ?"
    course.db.execute(query, [_curves_to_json(curves), judged_by, number])


def save_decision(course: Course, numbers: Iterable[int], decision: Decision | None) -> None:
    rows = [(decision, decision and stamp(), number) for number in numbers]
    course.db.executemany("UPDATE drawings SET decision = ?, decided = ? WHERE id = ?", rows)


def _keep_picture(course: Course, sketch: Sketch) -> str:
    if not (data := sketch.picture_bytes):
        return ""
    path = f"{FOLDER}/{(digest := hashlib.sha256(data).hexdigest())[:24]}.jpg"
    write_unless_whole(course.folder / path, data, digest)
    return path


def _curves_to_json(curves: Mapping[str, CurveResult]) -> str:
    return json.dumps({key: {"verdict": each.verdict.value, "expected": each.expected} for key, each in curves.items()})


def _select(course: Course, condition: str, values: Sequence[object]) -> list[Drawing]:
    rows = course.rows_by_name(
        "SELECT drawings.*, sent, clock, stored, students.name, study_group FROM drawings"
        " JOIN submissions ON submissions.id = submission JOIN students ON students.id = drawings.student"
        f" WHERE {condition} AND voided IS NULL AND NOT draft ORDER BY drawings.id",
        values,
    )
    return [_drawing(course, row) for row in rows]


def _drawing(course: Course, row: Mapping[str, Any]) -> Drawing:
    who = Student(row["name"], row["study_group"])
    identity = replace(task_from(course, row["task"], None), student=who, student_id=row["student"])
    sketch = Sketch(
        row["place"],
        Source(row["source"]),
        row["page"],
        picture=course.folder / row["picture"] if row["picture"] else b"",
        strokes=tuple(tuple(map(tuple, stroke)) for stroke in json.loads(row["strokes"])),
        problem=row["problem"] and text_from_json(row["problem"]),
        identity=identity,
        chart=row["chart"],
        curves={
            key: CurveResult(CurveVerdict(fields["verdict"]), tuple(map(tuple, fields["expected"])))
            for key, fields in json.loads(row["curves"]).items()
        },
        decision=row["decision"] and Decision(row["decision"]),
    )
    sent, stored = datetime.fromisoformat(row["sent"]), datetime.fromisoformat(row["stored"])
    content = row["picture"] or row["strokes"]
    return Drawing(
        row["id"],
        row["submission"],
        row["student"],
        identity,
        sketch,
        content,
        sent,
        Clock(row["clock"]).is_trusted,
        stored,
        row["judged_by"],
        row["decided"] and datetime.fromisoformat(row["decided"]),
    )
