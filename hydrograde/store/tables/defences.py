"""Tickets as they were drawn, the results of defences, and sittings."""

import json
from collections.abc import Sequence
from datetime import datetime

from hydrograde.course.defence import Seat, Sitting, Ticket
from hydrograde.marks.facts import Defence
from hydrograde.store.record.course import Course, stamp
from solutions.model.values import Value
from solutions.records.tickets import Question, QuestionKind

SPENT = """EXISTS (SELECT 1 FROM seats WHERE ticket = tickets.id) OR EXISTS (SELECT 1 FROM defences
    WHERE (assignment, student) = (tickets.assignment, tickets.student) AND ticket = tickets.id AND NOT taken_back)"""


def course_secret(course: Course) -> str:
    return str(course.db.execute("SELECT secret FROM course").fetchone()[0])


def tickets(course: Course, student: int, assignment: str) -> list[Ticket]:
    """Oldest first."""
    return _tickets(course, "assignment = ? AND student = ?", [assignment, student])


def add_ticket(course: Course, student: int, assignment: str, ticket: Ticket) -> int:
    questions = [
        {
            "kind": each.kind.value,
            "step": each.step,
            "answer": each.answer,
            "changed": each.changed,
            "values": each.values,
            "moves": each.moves,
        }
        for each in ticket.questions
    ]
    cursor = course.db.execute(
        "INSERT INTO tickets (student, assignment, task, from_work, questions) VALUES (?, ?, ?, ?, ?)",
        [student, assignment, ticket.task, ticket.from_work, json.dumps(questions)],
    )
    return cursor.lastrowid or 0


def defence(course: Course, student: int, assignment: str) -> Defence | None:
    """The latest result counts."""
    query = "SELECT score, made FROM defences WHERE assignment = ? AND student = ? AND NOT taken_back ORDER BY id DESC"
    row = course.db.execute(query, [assignment, student]).fetchone()
    return Defence(float(row[0]), datetime.fromisoformat(row[1])) if row else None


def defence_scores(course: Course, assignment: str) -> dict[int, float]:
    query = "SELECT student, score FROM defences WHERE assignment = ? AND NOT taken_back ORDER BY id"
    return {student: float(score) for student, score in course.db.execute(query, [assignment])}


def defence_score(course: Course, student: int, assignment: str) -> float | None:
    return found.score if (found := defence(course, student, assignment)) else None


def add_defence(course: Course, student: int, assignment: str, ticket: int | None, score: float) -> None:
    query = "INSERT INTO defences (student, assignment, ticket, score, made) VALUES (?, ?, ?, ?, ?)"
    course.db.execute(query, [student, assignment, ticket, score, stamp()])


def take_back_defence(course: Course, student: int, assignment: str) -> None:
    latest = "SELECT max(id) FROM defences WHERE assignment = ? AND student = ? AND NOT taken_back"
    course.db.execute(f"UPDATE defences SET taken_back = 1 WHERE id = ({latest})", [assignment, student])


def latest_sitting(course: Course, assignment: str) -> Sitting | None:
    return next(iter(_sittings(course, "assignment = ? ORDER BY id DESC LIMIT 1", assignment)), None)


def add_sitting(course: Course, assignment: str, code: str, closes: datetime) -> None:
    query = "INSERT INTO sittings (assignment, code, opened, closes) VALUES (?, ?, ?, ?)"
    course.db.execute(query, [assignment, code, stamp(), stamp(closes)])


def set_closing(course: Course, sitting: int, closes: datetime) -> None:
    course.db.execute("UPDATE sittings SET closes = ? WHERE id = ?", [stamp(closes), sitting])


def latest_seats(course: Course, assignment: str, student: int | None = None) -> dict[int, Seat]:
    """Each student's latest seat."""
    rows = course.db.execute(
        "SELECT sitting, student, ticket, replies, answered FROM seats"
        " WHERE sitting IN (SELECT id FROM sittings WHERE assignment = ?)"
        f" AND {'student = ?' if student else '? IS NULL'} ORDER BY sitting",
        [assignment, student],
    ).fetchall()
    held = {each.number: each for each in _sittings(course, "assignment = ?", assignment)} if rows else {}
    return {
        number: Seat(
            held[sitting],
            number,
            _tickets(course, "id = ?", [ticket])[0],
            replies and json.loads(replies),
            answered and datetime.fromisoformat(answered),
        )
        for sitting, number, ticket, replies, answered in rows
    }


def add_seat(course: Course, sitting: int, student: int, ticket: int) -> None:
    course.db.execute(
        "INSERT OR IGNORE INTO seats (sitting, student, ticket) VALUES (?, ?, ?)", [sitting, student, ticket]
    )


def save_replies(course: Course, seat: Seat, replies: Sequence[Value | None], answered: datetime) -> None:
    query = "UPDATE seats SET replies = ?, answered = ? WHERE sitting = ? AND student = ?"
    course.db.execute(query, [json.dumps(replies), stamp(answered), seat.sitting.number, seat.student])


def _sittings(course: Course, condition: str, value: object) -> list[Sitting]:
    rows = course.db.execute(f"SELECT id, assignment, code, closes FROM sittings WHERE {condition}", [value])
    return [Sitting(number, key, code, datetime.fromisoformat(closes)) for number, key, code, closes in rows]


def _tickets(course: Course, condition: str, values: Sequence[object]) -> list[Ticket]:
    query = f"SELECT id, task, from_work, questions, {SPENT} FROM tickets WHERE {condition} ORDER BY id"
    return [
        Ticket(number, task, bool(from_work), _questions(questions), bool(spent))
        for number, task, from_work, questions, spent in course.db.execute(query, values)
    ]


def _questions(stored: str) -> list[Question]:
    return [
        Question(
            QuestionKind(each["kind"]), each["step"], each["answer"], each["changed"], each["values"], each["moves"]
        )
        for each in json.loads(stored)
    ]
