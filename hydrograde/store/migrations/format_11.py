"""Format 11: marks that were given elsewhere, the mailbox, and write-ups."""

import sqlite3


def migrate(db: sqlite3.Connection) -> None:
    for statement in (
        # With no score, a row clears the one before it.
        """CREATE TABLE other_marks (
            id INTEGER PRIMARY KEY, student INTEGER NOT NULL, title TEXT NOT NULL, score REAL, made TEXT NOT NULL)""",
        "CREATE TABLE mail_folders (folder TEXT PRIMARY KEY, validity INTEGER NOT NULL, last INTEGER NOT NULL)",
        """CREATE TABLE mail_taken (
            id INTEGER PRIMARY KEY, fingerprint TEXT NOT NULL UNIQUE, student INTEGER, assignment TEXT,
            status TEXT NOT NULL, address TEXT NOT NULL, received TEXT NOT NULL, message_id TEXT NOT NULL,
            files TEXT NOT NULL, checks TEXT NOT NULL, notes TEXT NOT NULL, owes_answer INTEGER NOT NULL)""",
        """CREATE TABLE writeups (
            id INTEGER PRIMARY KEY, submission INTEGER NOT NULL, student INTEGER NOT NULL, assignment TEXT NOT NULL,
            task TEXT NOT NULL, parts TEXT NOT NULL, is_anothers INTEGER NOT NULL,
            UNIQUE (submission, student, assignment))""",
        "CREATE INDEX writeups_by_work ON writeups (assignment, student)",
        """CREATE TABLE part_marks (
            id INTEGER PRIMARY KEY, student INTEGER NOT NULL, assignment TEXT NOT NULL, variant TEXT NOT NULL,
            part TEXT NOT NULL, score REAL, comment TEXT NOT NULL, writeup INTEGER NOT NULL, made TEXT NOT NULL)""",
        "CREATE INDEX part_marks_by_work ON part_marks (assignment, student)",
        """CREATE TRIGGER touch_writeups_of_a_file AFTER UPDATE OF sent, clock, voided, draft ON submissions BEGIN
            INSERT INTO touched (student, assignment)
            SELECT student, assignment FROM writeups WHERE submission = NEW.id;
        END""",
    ):
        db.execute(statement)
    for table in ("writeups", "part_marks"):
        for event, rows in (("INSERT", ["NEW"]), ("UPDATE", ["OLD", "NEW"])):
            touch = "INSERT INTO touched (student, assignment) VALUES ({0}.student, {0}.assignment); "
            actions = "".join(map(touch.format, rows))
            db.execute(
                f"CREATE TRIGGER touch_on_{event.lower()}_of_{table} AFTER {event} ON {table} BEGIN {actions}END"
            )
