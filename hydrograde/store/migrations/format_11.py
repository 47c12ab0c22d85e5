"""Format 11: marks that were given elsewhere."""

import sqlite3


def migrate(db: sqlite3.Connection) -> None:
    for statement in (
        # With no score, a row clears the one before it.
        """CREATE TABLE other_marks (
            id INTEGER PRIMARY KEY, student INTEGER NOT NULL, title TEXT NOT NULL, score REAL, made TEXT NOT NULL)""",
    ):
        db.execute(statement)
