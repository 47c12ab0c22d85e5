"""The record's tables, as numbered migrations. A new record runs them all.

A released migration never changes, and calls no code that may. To change the record, append one.
"""

import base64
import json
import secrets
import sqlite3
import uuid
import zlib
from collections.abc import Callable

from hydrograde.store.migrations import format_9, format_10, format_11


def _format_1(db: sqlite3.Connection) -> None:
    for statement in (
        "CREATE TABLE course (id TEXT NOT NULL)",
        """CREATE TABLE students (
            id INTEGER PRIMARY KEY, name TEXT NOT NULL, study_group TEXT NOT NULL,
            record_book TEXT NOT NULL, email TEXT NOT NULL)""",
        # A student's latest task is the current one. Earlier ones stay, since their workbooks may still come back.
        """CREATE TABLE tasks (
            id INTEGER PRIMARY KEY, student INTEGER NOT NULL REFERENCES students, assignment TEXT NOT NULL,
            code TEXT NOT NULL, file_name TEXT NOT NULL, issued TEXT NOT NULL)""",
        "CREATE INDEX tasks_by_student ON tasks (assignment, student)",
        "CREATE TABLE released (assignment TEXT PRIMARY KEY)",
        # The instructor is person 0.
        "CREATE TABLE links (person INTEGER PRIMARY KEY, token TEXT NOT NULL UNIQUE)",
        # Each set of answers whose verdicts a student was shown in the browser. `answers` is their fingerprint.
        """CREATE TABLE checks (
            id INTEGER PRIMARY KEY, student INTEGER NOT NULL REFERENCES students, assignment TEXT NOT NULL,
            answers TEXT NOT NULL, result TEXT NOT NULL, made TEXT NOT NULL, UNIQUE (assignment, student, answers))""",
        # The result is null between storing a file and marking it. The penalty is the share lost by lateness.
        """CREATE TABLE submissions (
            id INTEGER PRIMARY KEY, sha256 TEXT NOT NULL, name TEXT NOT NULL, path TEXT NOT NULL, sent TEXT NOT NULL,
            stored TEXT NOT NULL, sender TEXT NOT NULL, claim TEXT NOT NULL, student INTEGER REFERENCES students,
            assignment TEXT, penalty REAL NOT NULL DEFAULT 0, reviewed INTEGER NOT NULL DEFAULT 0, status TEXT,
            result TEXT)""",
        "CREATE INDEX submissions_by_content ON submissions (sha256)",
        "CREATE INDEX submissions_by_student ON submissions (assignment, student)",
        # The step is empty for a whole mark.
        """CREATE TABLE overrides (
            student INTEGER NOT NULL REFERENCES students, assignment TEXT NOT NULL, step TEXT NOT NULL,
            score REAL NOT NULL, reason TEXT NOT NULL, made TEXT NOT NULL, PRIMARY KEY (assignment, student, step))""",
        # Every mark that a student has had. The latest is in force.
        """CREATE TABLE marks (
            id INTEGER PRIMARY KEY, student INTEGER NOT NULL REFERENCES students, assignment TEXT NOT NULL, score REAL,
            submission INTEGER REFERENCES submissions, reason TEXT NOT NULL, made TEXT NOT NULL)""",
        "CREATE INDEX marks_by_student ON marks (assignment, student)",
    ):
        db.execute(statement)
    db.execute("INSERT INTO course (id) VALUES (?)", [uuid.uuid4().hex[:12]])


def _format_2(db: sqlite3.Connection) -> None:
    for statement in (
        # Who made the change; empty where that was not recorded.
        "ALTER TABLE marks ADD COLUMN actor TEXT NOT NULL DEFAULT ''",
        "ALTER TABLE overrides ADD COLUMN actor TEXT NOT NULL DEFAULT ''",
        # For an instructor's own assignment: its steps and answers when the task was issued.
        "ALTER TABLE tasks ADD COLUMN outline TEXT",
        "ALTER TABLE submissions ADD COLUMN accepted_change TEXT",
        "ALTER TABLE students ADD COLUMN active INTEGER NOT NULL DEFAULT 1",
        # `moved` lists the rows that a merge gave to the other student.
        "ALTER TABLE students ADD COLUMN merged_into INTEGER REFERENCES students",
        "ALTER TABLE students ADD COLUMN moved TEXT",
        # After a merge of two who both held the assignment: 2 for the task that was one's present, 1 for their earlier.
        "ALTER TABLE tasks ADD COLUMN set_aside INTEGER NOT NULL DEFAULT 0",
        # Details that a student had before, and that a class list or a workbook may still bear.
        """CREATE TABLE former_details (
            student INTEGER NOT NULL REFERENCES students, ended TEXT NOT NULL, name TEXT NOT NULL,
            study_group TEXT NOT NULL, record_book TEXT NOT NULL, email TEXT NOT NULL)""",
        "CREATE INDEX former_details_by_student ON former_details (student)",
        # Namesakes who are known to be two people. The earlier id is first.
        """CREATE TABLE distinct_students (
            first INTEGER NOT NULL REFERENCES students, second INTEGER NOT NULL REFERENCES students,
            PRIMARY KEY (first, second))""",
        """CREATE TABLE events (
            id INTEGER PRIMARY KEY, made TEXT NOT NULL, actor TEXT NOT NULL, student INTEGER REFERENCES students,
            what TEXT NOT NULL)""",
        "CREATE INDEX events_by_student ON events (student)",
        # Each PDF to print, in the folder of handouts, and whose sheets it holds.
        """CREATE TABLE printouts (
            id INTEGER PRIMARY KEY, assignment TEXT NOT NULL, file TEXT NOT NULL, students TEXT NOT NULL,
            outdated INTEGER NOT NULL DEFAULT 0)""",
        """INSERT INTO printouts (assignment, file, students)
            SELECT assignment, assignment || '.pdf', json_group_array(DISTINCT student) FROM tasks
            GROUP BY assignment""",
    ):
        db.execute(statement)
    for student, code in db.execute(
        "SELECT student, code FROM tasks"
        " UNION SELECT student, json_extract(result, '$.identity') FROM submissions WHERE student AND result NOT NULL"
    ).fetchall():
        try:
            who = json.loads(zlib.decompress(base64.urlsafe_b64decode(code.split(".")[1] + "==")))["student"]
        except (ValueError, LookupError, zlib.error):
            continue  # A damaged task is reported when it is used.
        db.execute(
            """INSERT INTO former_details (student, ended, name, study_group, record_book, email)
            SELECT :student, 'list', :name, :group, '', '' WHERE NOT EXISTS (
                SELECT 1 FROM students WHERE id = :student AND name = :name AND :group IN (study_group, '')
                UNION SELECT 1 FROM former_details
                WHERE student = :student AND name = :name AND study_group = :group)""",
            {"student": student, "name": who["name"], "group": who["group"]},
        )


def _format_3(db: sqlite3.Connection) -> None:
    for statement in (
        # Opening the course fills it in, within the same transaction.
        "ALTER TABLE course ADD COLUMN timezone TEXT",
        # Whether `sent` is a time that the student could not set. Those already on record stay as they are.
        "ALTER TABLE submissions ADD COLUMN timed INTEGER NOT NULL DEFAULT 1",
        "ALTER TABLE submissions ADD COLUMN late INTEGER NOT NULL DEFAULT 0",
        "ALTER TABLE submissions ADD COLUMN actor TEXT NOT NULL DEFAULT ''",
        # The reason, and the last check that had been made then: those up to it are given back.
        "ALTER TABLE submissions ADD COLUMN voided TEXT",
        "ALTER TABLE submissions ADD COLUMN last_check INTEGER",
        # The comment that took it off the queue by sending it back.
        "ALTER TABLE submissions ADD COLUMN accepted_by INTEGER",
        "ALTER TABLE submissions ADD COLUMN marked_under TEXT",
        "CREATE INDEX submissions_by_settings ON submissions (assignment, marked_under)",
        "ALTER TABLE tasks ADD COLUMN withdrawn INTEGER NOT NULL DEFAULT 0",
        "ALTER TABLE events ADD COLUMN assignment TEXT",
        """CREATE TABLE comments (
            id INTEGER PRIMARY KEY, student INTEGER NOT NULL REFERENCES students, assignment TEXT NOT NULL,
            step TEXT NOT NULL, place TEXT NOT NULL, text TEXT NOT NULL, sends_back INTEGER NOT NULL,
            made TEXT NOT NULL, last_check INTEGER NOT NULL, taken_back INTEGER NOT NULL DEFAULT 0)""",
        "CREATE INDEX comments_by_student ON comments (assignment, student)",
        """CREATE TABLE deadlines (
            assignment TEXT NOT NULL, student INTEGER REFERENCES students, study_group TEXT NOT NULL,
            moment TEXT NOT NULL, UNIQUE (assignment, student, study_group))""",
        # The settings that the stored marks were last brought in step with; "?" for those of the first release.
        "CREATE TABLE applied (assignment TEXT PRIMARY KEY, lateness TEXT NOT NULL, marking TEXT NOT NULL)",
        """INSERT INTO applied (assignment, lateness, marking)
            SELECT DISTINCT assignment, '?', '' FROM submissions WHERE assignment IS NOT NULL""",
        "CREATE TABLE unpublished (id INTEGER PRIMARY KEY AUTOINCREMENT, student INTEGER, assignment TEXT)",
    ):
        db.execute(statement)


def _format_4(db: sqlite3.Connection) -> None:
    for statement in (
        # Its address alone. The token is never in the record.
        "ALTER TABLE course ADD COLUMN moodle_site TEXT NOT NULL DEFAULT ''",
        # `deadline` is Moodle's when it was last taken, so that one set here stands until Moodle's changes.
        """CREATE TABLE moodle_links (
            assignment TEXT PRIMARY KEY, course_id INTEGER NOT NULL, activity INTEGER NOT NULL, name TEXT NOT NULL,
            fresh INTEGER NOT NULL, deadline INTEGER NOT NULL)""",
        """CREATE TABLE moodle_users (
            id INTEGER PRIMARY KEY, student INTEGER NOT NULL REFERENCES students, study_group TEXT NOT NULL)""",
        # A student's own deadlines in Moodle, likewise as last taken.
        """CREATE TABLE moodle_deadlines (
            assignment TEXT NOT NULL, student INTEGER NOT NULL REFERENCES students, extension INTEGER NOT NULL,
            override INTEGER NOT NULL, PRIMARY KEY (assignment, student))""",
        "CREATE TABLE moodle_fetched (activity INTEGER NOT NULL, file TEXT NOT NULL, PRIMARY KEY (activity, file))",
        # What Moodle was seen to hold of ours, and what was about to be sent when a run was cut short.
        """CREATE TABLE moodle_sent (
            activity INTEGER NOT NULL, user INTEGER NOT NULL, confirmed TEXT, pending TEXT,
            PRIMARY KEY (activity, user))""",
        """CREATE TABLE moodle_worksheets (
            id INTEGER PRIMARY KEY, assignment TEXT NOT NULL, received TEXT NOT NULL, returned TEXT NOT NULL,
            graded TEXT NOT NULL, site_ahead INTEGER NOT NULL)""",
    ):
        db.execute(statement)


def _format_5(db: sqlite3.Connection) -> None:
    for statement in (
        # `study_groups` is a JSON list, and an empty one means all. One who is revoked has no token.
        """CREATE TABLE colleagues (
            id INTEGER PRIMARY KEY, name TEXT NOT NULL, study_groups TEXT NOT NULL, token TEXT UNIQUE,
            expires TEXT NOT NULL)""",
        # `content` is a fingerprint. A letter is not `confirmed` from just before it is sent until the server's reply.
        """CREATE TABLE letters (
            id INTEGER PRIMARY KEY, student INTEGER NOT NULL REFERENCES students, topic TEXT NOT NULL,
            content TEXT NOT NULL, confirmed INTEGER NOT NULL, made TEXT NOT NULL)""",
        "CREATE INDEX letters_by_student ON letters (student, topic)",
        # The fresh tasks of earlier semesters, without their students. `age` is 1 for the last.
        "CREATE TABLE earlier_tasks (assignment TEXT NOT NULL, code TEXT NOT NULL, age INTEGER NOT NULL)",
        "ALTER TABLE course ADD COLUMN watched_folder TEXT NOT NULL DEFAULT ''",
        # Each file that was taken from a watched folder, with its size and time then.
        "CREATE TABLE watched_files (path TEXT PRIMARY KEY, version TEXT NOT NULL)",
    ):
        db.execute(statement)


def _format_6(db: sqlite3.Connection) -> None:
    for statement in (
        # A photo, a scan or placed points: a file with a receipt, which is no attempt.
        "ALTER TABLE submissions ADD COLUMN drawing_alone INTEGER NOT NULL DEFAULT 0",
        # One chart in a file. `task` is its code, `picture` a path, and `judged_by` names the student's tables.
        """CREATE TABLE drawings (
            id INTEGER PRIMARY KEY, submission INTEGER NOT NULL REFERENCES submissions, place INTEGER NOT NULL,
            page INTEGER NOT NULL, student INTEGER NOT NULL REFERENCES students, assignment TEXT NOT NULL,
            task TEXT NOT NULL, source TEXT NOT NULL, chart TEXT NOT NULL, picture TEXT NOT NULL, strokes TEXT NOT NULL,
            problem TEXT, curves TEXT NOT NULL DEFAULT '{}', judged_by TEXT, decision TEXT,
            UNIQUE (submission, place))""",
        "CREATE INDEX drawings_by_student ON drawings (assignment, student)",
    ):
        db.execute(statement)


def _format_7(db: sqlite3.Connection) -> None:
    for statement in (
        # Tickets are drawn with it. The course's id would not do, since every workbook has that.
        "ALTER TABLE course ADD COLUMN secret TEXT NOT NULL DEFAULT ''",
        # `task` is a digest. One that is not `from_work` was drawn before any workbook had come.
        """CREATE TABLE tickets (
            id INTEGER PRIMARY KEY, student INTEGER NOT NULL REFERENCES students, assignment TEXT NOT NULL,
            task TEXT NOT NULL, from_work INTEGER NOT NULL, questions TEXT NOT NULL)""",
        "CREATE INDEX tickets_by_student ON tickets (assignment, student)",
        """CREATE TABLE defences (
            id INTEGER PRIMARY KEY, student INTEGER NOT NULL REFERENCES students, assignment TEXT NOT NULL,
            ticket INTEGER REFERENCES tickets, score REAL NOT NULL, made TEXT NOT NULL,
            taken_back INTEGER NOT NULL DEFAULT 0)""",
        "CREATE INDEX defences_by_student ON defences (assignment, student)",
        """CREATE TABLE sittings (
            id INTEGER PRIMARY KEY, assignment TEXT NOT NULL, code TEXT NOT NULL, opened TEXT NOT NULL,
            closes TEXT NOT NULL)""",
        # A student takes a seat by giving the code. `replies` are null until they answer.
        """CREATE TABLE seats (
            sitting INTEGER NOT NULL REFERENCES sittings, student INTEGER NOT NULL REFERENCES students,
            ticket INTEGER NOT NULL REFERENCES tickets, replies TEXT, answered TEXT, PRIMARY KEY (sitting, student))""",
        "CREATE INDEX seats_by_ticket ON seats (ticket)",
    ):
        db.execute(statement)
    db.execute("UPDATE course SET secret = ?", [secrets.token_hex(16)])


def _format_8(db: sqlite3.Connection) -> None:
    token = "lower(hex(randomblob(16)))"
    for statement in (
        # A token for each work, which changes with it; for the student -1, with the class's results. See cache.py.
        """CREATE TABLE revisions (
            assignment TEXT NOT NULL, student INTEGER NOT NULL, token TEXT NOT NULL,
            PRIMARY KEY (student, assignment)) WITHOUT ROWID""",
        f"""INSERT INTO revisions (assignment, student, token) SELECT assignment, student, {token} FROM (
            SELECT assignment, student FROM submissions UNION SELECT assignment, -1 FROM submissions)
            WHERE assignment NOT NULL AND student NOT NULL""",
        "CREATE INDEX submissions_by_status ON submissions (coalesce(status, ''))",
        "CREATE INDEX submissions_of_student ON submissions (student, assignment, drawing_alone, voided)",
        "CREATE INDEX marks_of_student ON marks (student, assignment)",
        "CREATE INDEX tasks_of_student ON tasks (student, assignment, withdrawn)",
        "CREATE INDEX tasks_by_state ON tasks (assignment, withdrawn)",
    ):
        db.execute(statement)
    renew = f"UPDATE revisions SET token = {token} WHERE "
    add = (
        f"INSERT INTO revisions (assignment, student, token) SELECT ROW.assignment, WHO, {token}"
        " WHERE ROW.assignment NOT NULL AND WHO NOT NULL"
        " ON CONFLICT (student, assignment) DO UPDATE SET token = excluded.token"
    )
    of_the_work = renew + "student = ROW.student AND assignment = ROW.assignment"
    triggers = [
        ("submissions", "", add.replace("WHO", "ROW.student")),
        ("submissions", " OF result, student, assignment, claim", add.replace("WHO", "-1")),
        (
            "submissions",
            "",
            renew + "(student, assignment) IN (SELECT student, assignment FROM drawings WHERE submission = ROW.id)",
        ),
        *((table, "", of_the_work) for table in ("marks", "overrides", "comments", "drawings", "defences")),
        ("deadlines", "", renew + "assignment = ROW.assignment AND student = coalesce(ROW.student, student)"),
        ("tasks", "", renew + "student = -1 AND assignment = ROW.assignment"),
        ("students", "", renew + "student IN (ROW.id, -1)"),
    ]
    for number, (table, columns, action) in enumerate(triggers):
        for event, rows in (("INSERT", ["NEW"]), (f"UPDATE{columns}", ["OLD", "NEW"]), ("DELETE", ["OLD"])):
            actions = "".join(f"{action.replace('ROW.', f'{row}.')}; " for row in rows)
            name = f"revise_{number}_on_{event.split()[0].lower()}"
            db.execute(f"CREATE TRIGGER {name} AFTER {event} ON {table} BEGIN {actions}END")


MIGRATIONS: list[Callable[[sqlite3.Connection], None]] = [
    _format_1,
    _format_2,
    _format_3,
    _format_4,
    _format_5,
    _format_6,
    _format_7,
    _format_8,
    format_9.migrate,
    format_10.migrate,
    format_11.migrate,
]


def version_of(db: sqlite3.Connection) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0])


def migrate(db: sqlite3.Connection) -> None:
    """Within one transaction. The version is part of it, so a kill leaves the record wholly old or wholly new."""
    assert db.in_transaction
    for migration in MIGRATIONS[version_of(db) :]:
        migration(db)
    db.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
