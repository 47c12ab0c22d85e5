"""Every mark that a student has had, and the cache of each work's last assessment. Only an act adds to them."""

from datetime import datetime
from typing import NamedTuple

from hydrograde.course.actors import Actor
from hydrograde.marks.assessment import State
from hydrograde.marks.history import Change, Mark, net_changes
from hydrograde.store.record.course import Course, stamp
from hydrograde.store.record.result_codec import text_from_json, text_to_json
from hydrograde.store.tables.students import details_of


class Assessed(NamedTuple):
    """`summary` changes with whatever a change for the whole class can alter in the work's files."""

    score: float | None
    state: State
    in_review: bool
    summary: str
    wakes: str | None


def history(course: Course, student: int, assignment: str) -> list[Mark]:
    """Oldest first."""
    query = "SELECT score, submission, reason, made, by_hand_in FROM marks WHERE assignment = ? AND student = ?"
    return [
        Mark(score, submission, text_from_json(reason), datetime.fromisoformat(made), bool(by_hand_in))
        for score, submission, reason, made, by_hand_in in course.db.execute(
            f"{query} ORDER BY id", [assignment, student]
        )
    ]


def last_in_history(course: Course, student: int, assignment: str) -> tuple[float | None, int | None]:
    """The score, and the attempt that gave it."""
    query = "SELECT score, submission FROM marks WHERE assignment = ? AND student = ? ORDER BY id DESC LIMIT 1"
    return course.db.execute(query, [assignment, student]).fetchone() or (None, None)


def add_mark(course: Course, actor: Actor, change: Change, mark: Mark, *, unannounced: bool) -> None:
    course.db.execute(
        "INSERT INTO marks (student, assignment, score, submission, reason, made, actor, by_hand_in, unannounced,"
        " score_before) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        [
            change.student,
            change.assignment,
            mark.score,
            mark.submission,
            text_to_json(mark.reason),
            stamp(mark.made),
            actor.signature,
            mark.by_hand_in,
            unannounced,
            change.before,
        ],
    )


def has_unannounced(course: Course) -> bool:
    return bool(course.db.execute("SELECT 1 FROM marks WHERE unannounced").fetchone())


def take_unannounced(course: Course) -> list[Change]:
    """The marks that moved while nobody was looking. The caller tells the instructor."""
    query = "SELECT id, student, assignment, score_before, score FROM marks WHERE unannounced ORDER BY id"
    if not course.is_writable or not (rows := course.db.execute(query).fetchall()):
        return []
    course.db.execute("UPDATE marks SET unannounced = 0 WHERE unannounced AND id <= ?", [rows[-1][0]])
    return net_changes(
        [
            Change(student, who, key, before, after, course.assignments.title(key))
            for _number, student, key, before, after in rows
            if (who := details_of(course, student))
        ]
    )


def last_assessed(course: Course, student: int, assignment: str) -> Assessed | None:
    query = "SELECT score, state, in_review, summary, wakes FROM assessments WHERE student = ? AND assignment = ?"
    row = course.db.execute(query, [student, assignment]).fetchone()
    return Assessed(row[0], State(row[1]), bool(row[2]), *row[3:]) if row else None


def save_assessed(course: Course, student: int, assignment: str, assessed: Assessed) -> None:
    course.db.execute(
        "REPLACE INTO assessments (student, assignment, score, state, in_review, summary, wakes)"
        " VALUES (?, ?, ?, ?, ?, ?, ?)",
        [student, assignment, *assessed],
    )


def stop_waking(course: Course, student: int, assignment: str) -> None:
    course.db.execute("UPDATE assessments SET wakes = NULL WHERE student = ? AND assignment = ?", [student, assignment])


def forget_assessed(course: Course, student: int, assignment: str) -> None:
    course.db.execute("DELETE FROM assessments WHERE student = ? AND assignment = ?", [student, assignment])


def current_scores(course: Course, assignment: str | None = None) -> dict[tuple[int, str], float]:
    """The marks of the works that have one, by student and assignment."""
    query = "SELECT student, assignment, score FROM assessments WHERE score NOT NULL"
    rows = course.db.execute(f"{query} AND assignment = ?", [assignment]) if assignment else course.db.execute(query)
    return {(student, key): score for student, key, score in rows}


def works_in_state(course: Course, *states: State) -> set[tuple[int, str]]:
    query = f"SELECT student, assignment FROM assessments WHERE state IN ({', '.join('?' * len(states))})"
    return set(course.db.execute(query, states))


def works_in_review(course: Course) -> set[tuple[int, str]]:
    """The works in review, even if they are sent back too."""
    return set(course.db.execute("SELECT student, assignment FROM assessments WHERE in_review"))
