"""Format 11: marks that were given elsewhere, and the mailbox."""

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
    ):
        db.execute(statement)
