"""What the record knows of Moodle: the site, the links, who is who there, and what has passed each way."""

import json
from dataclasses import asdict, dataclass

from hydrograde.store.record.course import Course
from hydrograde.store.tables.students import present_id


@dataclass(frozen=True)
class Link:
    """Joins an assignment to Moodle's, which is an `activity` here. Moodle's times are seconds, and 0 is none."""

    assignment: str
    course_id: int
    activity: int
    name: str
    fresh: bool = False
    deadline: int = 0


@dataclass(frozen=True)
class Sent:
    """One student's feedback in Moodle. `task` and `content` are fingerprints of what it was made from.

    `modified` is Moodle's time of the grade record as we left it. One that is `shared` has something of the teacher's.
    `sizes` are those of our files.
    """

    grade: float | None = None
    task: str = ""
    content: str = ""
    paragraphs: tuple[str, ...] = ()
    attempt: int = 0
    modified: int = 0
    shared: bool = False
    revealed: bool = False
    dropped: bool = False
    sizes: tuple[int, ...] = ()


@dataclass(frozen=True)
class UsedWorksheet:
    """Fingerprints of a worksheet and of what was made of it, and the participants whose grades were filled in."""

    received: str
    returned: str
    graded: tuple[int, ...]
    site_ahead: int
    """By how many minutes the site's clock is ahead of the teacher's."""


def site_address(course: Course) -> str:
    return str(course.db.execute("SELECT moodle_site FROM course").fetchone()[0])


def set_site(course: Course, address: str) -> None:
    """Another site's numbers mean other things."""
    if address != site_address(course):
        for table in ("moodle_links", "moodle_users", "moodle_fetched", "moodle_sent"):
            course.db.execute(f"DELETE FROM {table}")
        course.db.execute("UPDATE course SET moodle_site = ?", [address])


def links(course: Course) -> list[Link]:
    query = "SELECT assignment, course_id, activity, name, fresh, deadline FROM moodle_links ORDER BY assignment"
    return [
        Link(key, course_id, activity, name, bool(fresh), deadline)
        for key, course_id, activity, name, fresh, deadline in course.db.execute(query)
    ]


def save_link(course: Course, link: Link) -> None:
    course.db.execute(
        "REPLACE INTO moodle_links (assignment, course_id, activity, name, fresh, deadline, penalty_before)"
        " VALUES (?1, ?2, ?3, ?4, ?5, ?6, (SELECT penalty_before FROM moodle_links WHERE assignment = ?1))",
        [link.assignment, link.course_id, link.activity, link.name, link.fresh, link.deadline],
    )


def remove_link(course: Course, assignment: str) -> None:
    course.db.execute("DELETE FROM moodle_links WHERE assignment = ?", [assignment])


def penalty_before(course: Course, assignment: str) -> str | None:
    """The assignment's own late penalty before Moodle's took its place, or "" for the course's. None if it has not."""
    query = "SELECT penalty_before FROM moodle_links WHERE assignment = ?"
    return next((literal for (literal,) in course.db.execute(query, [assignment])), None)


def set_penalty_before(course: Course, assignment: str, literal: str | None) -> None:
    course.db.execute("UPDATE moodle_links SET penalty_before = ? WHERE assignment = ?", [literal, assignment])


def drafts_free_at(course: Course) -> float:
    """When Moodle will have freed all the draft areas that our uploads took."""
    return float(course.db.execute("SELECT moodle_drafts FROM course").fetchone()[0])


def set_drafts_free_at(course: Course, seconds: float) -> None:
    course.db.execute("UPDATE course SET moodle_drafts = ?", [seconds])


def known_users(course: Course) -> dict[int, tuple[int, str]]:
    """By Moodle's id: the student, and their group there when it was last seen."""
    rows = course.db.execute("SELECT id, student, study_group FROM moodle_users").fetchall()
    return {user: (present_id(course, student), group) for user, student, group in rows}


def save_user(course: Course, user: int, student: int, group: str) -> None:
    """A user stays with their first entry, so that an undone merge parts them again."""
    course.db.execute(
        "INSERT INTO moodle_users (id, student, study_group) VALUES (?, ?, ?)"
        " ON CONFLICT (id) DO UPDATE SET study_group = excluded.study_group",
        [user, student, group],
    )


def own_deadlines(course: Course, assignment: str) -> dict[int, tuple[int, int]]:
    """Each student's extension and override."""
    query = "SELECT student, extension, override FROM moodle_deadlines WHERE assignment = ?"
    return {student: (extension, override) for student, extension, override in course.db.execute(query, [assignment])}


def save_own_deadlines(course: Course, assignment: str, student: int, extension: int, override: int) -> None:
    course.db.execute(
        "REPLACE INTO moodle_deadlines (assignment, student, extension, override) VALUES (?, ?, ?, ?)",
        [assignment, student, extension, override],
    )


def fetched(course: Course, activity: int) -> set[str]:
    return {file for (file,) in course.db.execute("SELECT file FROM moodle_fetched WHERE activity = ?", [activity])}


def note_fetched(course: Course, activity: int, file: str) -> None:
    course.db.execute("INSERT OR IGNORE INTO moodle_fetched (activity, file) VALUES (?, ?)", [activity, file])


def sent(course: Course, activity: int) -> dict[int, tuple[Sent | None, Sent | None]]:
    """By user: what is confirmed, and what is pending."""
    rows = course.db.execute("SELECT user, confirmed, pending FROM moodle_sent WHERE activity = ?", [activity])
    return {user: (_sent_from(confirmed), _sent_from(pending)) for user, confirmed, pending in rows}


def save_sent(course: Course, activity: int, user: int, confirmed: Sent | None, pending: Sent | None = None) -> None:
    course.db.execute(
        "REPLACE INTO moodle_sent (activity, user, confirmed, pending) VALUES (?, ?, ?, ?)",
        [activity, user, _sent_to_json(confirmed), _sent_to_json(pending)],
    )


def used_worksheets(course: Course, assignment: str) -> list[UsedWorksheet]:
    query = "SELECT received, returned, graded, site_ahead FROM moodle_worksheets WHERE assignment = ? ORDER BY id"
    return [
        UsedWorksheet(received, returned, tuple(json.loads(graded)), ahead)
        for received, returned, graded, ahead in course.db.execute(query, [assignment])
    ]


def note_worksheet(course: Course, assignment: str, used: UsedWorksheet) -> None:
    course.db.execute(
        "INSERT INTO moodle_worksheets (assignment, received, returned, graded, site_ahead) VALUES (?, ?, ?, ?, ?)",
        [assignment, used.received, used.returned, json.dumps(used.graded), used.site_ahead],
    )


def _sent_to_json(each: Sent | None) -> str | None:
    return json.dumps(asdict(each), ensure_ascii=False) if each else None


def _sent_from(stored: str | None) -> Sent | None:
    if not stored:
        return None
    fields = json.loads(stored)
    return Sent(**fields | {name: tuple(fields.get(name, ())) for name in ("paragraphs", "sizes")})
