"""Format 9: the record keeps facts with their times, and notes which works they touch. It changes no mark.

The table `released`, and the columns `penalty`, `late` and `timed` of submissions, stay as they were and are
read no more.
"""

import base64
import json
import sqlite3
import zlib
from contextlib import suppress
from datetime import UTC, datetime, timedelta

LONG_AGO = "1970-01-01T00:00:00.000+00:00"
WEEK = timedelta(days=7)
# What earlier formats stored as sentences.
HANDED_IN = "A work was handed in."
RELEASED = "The solutions were released."
AFTER_MANUAL_MARK = "This attempt came after the instructor's manual mark, so a person will look at it."
DRAFT = (
    "It is a draft in Moodle, and has not been submitted.",
    "В Moodle это черновик, он не отправлен на проверку.",
    "У Moodle це чернетка, її не надіслано на перевірку.",
)


def migrate(db: sqlite3.Connection) -> None:
    now = datetime.now(UTC)
    _submissions(db)
    _steps_apart(db)
    _manual_marks(db)
    _deadlines(db)
    _sendings_back(db, now)
    _releases(db, _stamp(now))
    _assessments(db)
    _triggers(db)


def _steps_apart(db: sqlite3.Connection) -> None:
    """A result's steps get a column of their own, so that its score can be read without them."""
    for table in ("submissions", "checks"):
        db.execute(f"ALTER TABLE {table} ADD COLUMN steps TEXT")
        for (number,) in db.execute(f"SELECT id FROM {table} WHERE result NOT NULL").fetchall():
            fields = json.loads(db.execute(f"SELECT result FROM {table} WHERE id = ?", [number]).fetchone()[0])
            steps = fields.pop("marks")
            fields["flawless"] = all(
                each["verdict"] == "correct" and not each.get("too_exact") for each in steps.values()
            )
            result, steps = (
                json.dumps(each, ensure_ascii=False, separators=(",", ":")) if each else None
                for each in (fields, steps)
            )
            db.execute(f"UPDATE {table} SET result = ?, steps = ? WHERE id = ?", [result, steps, number])


def _submissions(db: sqlite3.Connection) -> None:
    for statement in (
        "ALTER TABLE submissions ADD COLUMN clock TEXT NOT NULL DEFAULT 'file'",
        # It tells copies of a file apart, and never costs points.
        "ALTER TABLE submissions ADD COLUMN file_date TEXT",
        # The answers' fingerprint. The first assessment fills it in.
        "ALTER TABLE submissions ADD COLUMN answers TEXT",
        "ALTER TABLE submissions ADD COLUMN admitted INTEGER NOT NULL DEFAULT 0",
        "ALTER TABLE submissions ADD COLUMN draft INTEGER NOT NULL DEFAULT 0",
        # Its name in the journal, where its number may come to be another's.
        "ALTER TABLE submissions ADD COLUMN token TEXT",
        "CREATE INDEX submissions_by_token ON submissions (token)",
        """UPDATE submissions SET token = 'earlier ' || id, clock = CASE
            WHEN NOT timed THEN iif(instr(name, '_assignsubmission_'), 'awaited', 'file')
            WHEN actor LIKE 'student %' THEN iif(sender = '', 'server', 'moodle')
            WHEN actor = '' AND json_extract(claim, '$.student') AND json_extract(claim, '$.assignment') != ''
                THEN 'server'
            ELSE 'instructor' END""",
        "UPDATE submissions SET file_date = sent, sent = stored WHERE NOT timed",
        "ALTER TABLE drawings ADD COLUMN decided TEXT",
        "ALTER TABLE checks ADD COLUMN variant TEXT NOT NULL DEFAULT ''",
    ):
        db.execute(statement)
    db.execute("UPDATE submissions SET draft = 1, voided = NULL WHERE voided IN (?, ?, ?)", DRAFT)
    query = "SELECT id, result FROM submissions WHERE instr(result, ?)"
    for number, text in db.execute(query, [AFTER_MANUAL_MARK]).fetchall():
        result = json.loads(text)
        said = [each["message"] for each in result["messages"]]
        result["status"] = "graded" if said[:1] == [AFTER_MANUAL_MARK] else result["status"]
        result["messages"] = [each for each in result["messages"] if each["message"] != AFTER_MANUAL_MARK]
        values = [result["status"], json.dumps(result, ensure_ascii=False, separators=(",", ":")), number]
        db.execute("UPDATE submissions SET status = ?, result = ? WHERE id = ?", values)
    # Which attempt counts was the last of the settings that a work was marked under, and now needs no regrade.
    for table, column in (("submissions", "marked_under"), ("applied", "marking")):
        for (text,) in db.execute(f"SELECT DISTINCT {column} FROM {table} WHERE {column} LIKE '[%'").fetchall():
            shorter = json.dumps(json.loads(text, parse_int=float)[:-1], sort_keys=True)
            db.execute(f"UPDATE {table} SET {column} = ? WHERE {column} = ?", [shorter, text])


def _manual_marks(db: sqlite3.Connection) -> None:
    """Rows keep their numbers, since merges list them."""
    for statement in (
        # One is in force until it is `ended`. It was `confirmed` by the last review after it.
        """CREATE TABLE new_overrides (
            id INTEGER PRIMARY KEY, student INTEGER NOT NULL REFERENCES students, assignment TEXT NOT NULL,
            extent TEXT NOT NULL, step TEXT NOT NULL, score REAL NOT NULL, reason TEXT NOT NULL, made TEXT NOT NULL,
            actor TEXT NOT NULL, confirmed TEXT, ended TEXT)""",
        """INSERT INTO new_overrides (id, student, assignment, extent, step, score, reason, made, actor)
            SELECT rowid, student, assignment, iif(step = '', 'final', 'step'), step, score, reason, made, actor
            FROM overrides""",
        "DROP TABLE overrides",
        "ALTER TABLE new_overrides RENAME TO overrides",
        "CREATE UNIQUE INDEX overrides_in_force ON overrides (assignment, student, extent, step) WHERE ended IS NULL",
        "ALTER TABLE marks ADD COLUMN by_hand_in INTEGER NOT NULL DEFAULT 0",
        # A mark that moved while nobody was looking is `unannounced` until the instructor is told.
        "ALTER TABLE marks ADD COLUMN unannounced INTEGER NOT NULL DEFAULT 0",
        "ALTER TABLE marks ADD COLUMN score_before REAL",
        "CREATE INDEX marks_unannounced ON marks (id) WHERE unannounced",
    ):
        db.execute(statement)
    db.execute("UPDATE marks SET by_hand_in = 1 WHERE json_extract(reason, '$.message') = ?", [HANDED_IN])


def _deadlines(db: sqlite3.Connection) -> None:
    for statement in (
        # A row with no moment clears the last. The assignment's rows say when course.toml was seen to change.
        """CREATE TABLE new_deadlines (
            id INTEGER PRIMARY KEY, assignment TEXT NOT NULL, scope TEXT NOT NULL, student INTEGER REFERENCES students,
            study_group TEXT NOT NULL, moment TEXT, made TEXT NOT NULL)""",
        f"""INSERT INTO new_deadlines (id, assignment, scope, student, study_group, moment, made)
            SELECT rowid, assignment, iif(student IS NULL, 'group', 'own'), student, study_group, moment, '{LONG_AGO}'
            FROM deadlines""",
        "DROP TABLE deadlines",
        "ALTER TABLE new_deadlines RENAME TO deadlines",
        "CREATE INDEX deadlines_by_student ON deadlines (assignment, student)",
    ):
        db.execute(statement)


def _sendings_back(db: sqlite3.Connection, now: datetime) -> None:
    """A sending back that is still open named no date, so its week starts now."""
    db.execute("ALTER TABLE comments ADD COLUMN asks TEXT")
    db.execute("ALTER TABLE comments ADD COLUMN until TEXT")
    query = """SELECT id, made, EXISTS (SELECT 1 FROM submissions WHERE stored > made AND voided IS NULL
        AND (student, assignment) = (comments.student, comments.assignment)) FROM comments WHERE sends_back"""
    for number, made, answered in db.execute(query).fetchall():
        until = (datetime.fromisoformat(made) if answered else now) + WEEK
        db.execute("UPDATE comments SET asks = 'either', until = ? WHERE id = ?", [_stamp(until), number])


def _releases(db: sqlite3.Connection, now: str) -> None:
    """A release closed handing in at once, but for those with a later deadline of their own or a correction to make."""
    for statement in (
        """CREATE TABLE releases (
            id INTEGER PRIMARY KEY, task INTEGER NOT NULL REFERENCES tasks, assignment TEXT NOT NULL,
            made TEXT NOT NULL, at_once INTEGER NOT NULL, taken_back TEXT)""",
        "CREATE INDEX releases_by_task ON releases (task)",
        "CREATE INDEX releases_by_assignment ON releases (assignment, taken_back)",
        # When the student first saw its solutions. The variant finds the other holders of the same task.
        "ALTER TABLE tasks ADD COLUMN shown TEXT",
        "ALTER TABLE tasks ADD COLUMN variant TEXT NOT NULL DEFAULT ''",
        "CREATE INDEX tasks_by_variant ON tasks (assignment, variant)",
    ):
        db.execute(statement)
    in_force = {key for (key,) in db.execute("SELECT assignment FROM released")}
    query = "SELECT assignment, max(made) FROM events WHERE json_extract(what, '$.message') = ? GROUP BY assignment"
    # The first release kept no history, so all its works count as earlier.
    times = dict.fromkeys(in_force, now) | dict(db.execute(query, [RELEASED]))
    query = """SELECT tasks.id, code, assignment, student, study_group, issued, withdrawn FROM tasks
        JOIN students ON students.id = student"""
    for task, code, key, student, group, issued, withdrawn in db.execute(query).fetchall():
        with suppress(ValueError, LookupError, zlib.error):  # A damaged task is reported when it is used.
            variant = json.loads(zlib.decompress(base64.urlsafe_b64decode(code.split(".")[1] + "==")))["variant"]
            db.execute("UPDATE tasks SET variant = ? WHERE id = ?", [variant, task])
        if key not in times or (key not in in_force and issued > times[key]):
            continue
        made = max(times[key], issued)
        shown = max(made, _waited_until(db, key, student, group))
        values = [task, key, made, shown <= now, None if key in in_force and not withdrawn else now]
        db.execute("INSERT INTO releases (task, assignment, made, at_once, taken_back) VALUES (?, ?, ?, ?, ?)", values)
        if shown <= (now if key in in_force else made):
            db.execute("UPDATE tasks SET shown = ? WHERE id = ?", [shown, task])


def _waited_until(db: sqlite3.Connection, key: str, student: int, group: str) -> str:
    query = """SELECT moment FROM deadlines WHERE assignment = ?
        AND (student = ? OR (student IS NULL AND study_group = ?)) ORDER BY student IS NULL LIMIT 1"""
    times = [moment for (moment,) in db.execute(query, [key, student, group])]
    query = """SELECT coalesce((SELECT min(stored) FROM submissions WHERE stored > made AND voided IS NULL
        AND (student, assignment) = (comments.student, comments.assignment)), until) FROM comments
        WHERE assignment = ? AND student = ? AND sends_back AND NOT taken_back"""
    return max([LONG_AGO, *times, *(moment for (moment,) in db.execute(query, [key, student]))])


def _assessments(db: sqlite3.Connection) -> None:
    for statement in (
        # The works that await an assessment. Student -1 is all who hold the assignment, and 0 a file of nobody's.
        """CREATE TABLE touched (
            student INTEGER NOT NULL, assignment TEXT NOT NULL, upgraded INTEGER NOT NULL DEFAULT 0)""",
        "INSERT OR IGNORE INTO applied (assignment, lateness, marking) SELECT DISTINCT assignment, '', '' FROM tasks",
        "INSERT INTO touched (student, assignment, upgraded) SELECT DISTINCT student, assignment, 1 FROM tasks",
        # A cache of each work's last assessment. It `wakes` when its solutions will open with no further act.
        """CREATE TABLE assessments (
            student INTEGER NOT NULL, assignment TEXT NOT NULL, score REAL, state TEXT NOT NULL,
            in_review INTEGER NOT NULL, summary TEXT NOT NULL, wakes TEXT,
            PRIMARY KEY (student, assignment)) WITHOUT ROWID""",
        "CREATE INDEX assessments_by_waking ON assessments (wakes) WHERE wakes NOT NULL",
        "CREATE INDEX assessments_in_review ON assessments (assignment) WHERE in_review",
        # The marks of earlier releases that today's rules would not give. One stands until it is `ended`.
        """CREATE TABLE earlier_marks (
            student INTEGER NOT NULL, assignment TEXT NOT NULL, score REAL, by_rules REAL,
            accepted INTEGER NOT NULL DEFAULT 0, ended TEXT, PRIMARY KEY (student, assignment))""",
        # The works that were marked with --no-feedback, and whose feedback is not missed.
        "CREATE TABLE without_feedback (student INTEGER, assignment TEXT, PRIMARY KEY (student, assignment))",
        "CREATE TABLE owed_handouts (student INTEGER, assignment TEXT, PRIMARY KEY (student, assignment))",
        """INSERT OR IGNORE INTO owed_handouts (student, assignment)
            SELECT value, assignment FROM printouts, json_each(students) WHERE outdated""",
        # The language of each PDF to print, and of each assignment's tickets, for when they are written again.
        "CREATE TABLE languages (file TEXT PRIMARY KEY, language TEXT NOT NULL)",
    ):
        db.execute(statement)


def _triggers(db: sqlite3.Connection) -> None:
    touch = "INSERT INTO touched (student, assignment) "
    of_the_work = touch + "VALUES (ROW.student, ROW.assignment)"
    triggers = [
        (
            "submissions",
            " OF student, assignment, status, result, claim, sent, clock, reviewed, admitted, voided, draft, name",
            touch
            + """SELECT coalesce(ROW.student, 0), coalesce(ROW.assignment, '') WHERE ROW.result NOT NULL
            AND NOT ROW.drawing_alone
            UNION SELECT json_extract(ROW.claim, '$.student'), json_extract(ROW.claim, '$.assignment')
            WHERE ROW.student IS NULL AND ROW.result NOT NULL AND NOT ROW.drawing_alone
            UNION SELECT student, assignment FROM drawings WHERE submission = ROW.id""",
        ),
        *((table, "", of_the_work) for table in ("overrides", "comments", "drawings", "defences", "earlier_marks")),
        ("tasks", " OF student, withdrawn, set_aside, outline", of_the_work),
        ("deadlines", "", touch + "VALUES (coalesce(ROW.student, -1), ROW.assignment)"),
        ("releases", "", touch + "VALUES (-1, ROW.assignment)"),
        ("students", "", touch + "SELECT DISTINCT student, assignment FROM tasks WHERE student = ROW.id"),
    ]
    for table, columns, action in triggers:
        for event, rows in (("INSERT", ["NEW"]), (f"UPDATE{columns}", ["OLD", "NEW"])):
            actions = "".join(f"{action.replace('ROW.', f'{row}.')}; " for row in rows)
            name = f"touch_on_{event.split()[0].lower()}_of_{table}"
            db.execute(f"CREATE TRIGGER {name} AFTER {event} ON {table} BEGIN {actions}END")


def _stamp(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat(timespec="milliseconds")
