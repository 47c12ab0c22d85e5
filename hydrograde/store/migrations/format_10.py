"""Format 10: drafts, ended sign-ins, the authors of comments, one spelling for each group, Moodle's limits."""

import re
import sqlite3
import unicodedata

LOOK_ALIKES = str.maketrans("авеёкмнорстухіѕ", "abeekmhopctyxis")


def migrate(db: sqlite3.Connection) -> None:
    for statement in (
        """CREATE TABLE drafts (
            student INTEGER NOT NULL, assignment TEXT NOT NULL, form TEXT NOT NULL, field TEXT NOT NULL,
            text TEXT NOT NULL, typed TEXT NOT NULL, PRIMARY KEY (student, assignment, form, field)) WITHOUT ROWID""",
        "CREATE TABLE ended_sign_ins (signature TEXT PRIMARY KEY)",
        # The assistant's id, or 0 for the instructor.
        "ALTER TABLE comments ADD COLUMN colleague INTEGER NOT NULL DEFAULT 0",
        "ALTER TABLE moodle_links ADD COLUMN penalty_before TEXT",
        "ALTER TABLE course ADD COLUMN moodle_drafts REAL NOT NULL DEFAULT 0",
    ):
        db.execute(statement)
    _comment_authors(db)
    _group_spellings(db)


def _comment_authors(db: sqlite3.Connection) -> None:
    """The history has them: a comment's event is the first of its work from that moment on."""
    event = """SELECT actor FROM events WHERE student = ? AND assignment = ? AND made >= ?
        AND julianday(made) - julianday(?) < 5.0 / 86400 ORDER BY id LIMIT 1"""
    for number, student, key, made in db.execute("SELECT id, student, assignment, made FROM comments").fetchall():
        (actor,) = db.execute(event, [student, key, made, made]).fetchone() or ("",)
        if actor.startswith("assistant "):
            db.execute("UPDATE comments SET colleague = ? WHERE id = ?", [int(actor.split()[1]), number])


def _group_spellings(db: sqlite3.Connection) -> None:
    """The first student's spelling stays."""
    spellings: dict[str, str] = {}
    for number, group in db.execute("SELECT id, study_group FROM students ORDER BY id").fetchall():
        letters = unicodedata.normalize("NFKC", group).casefold().translate(LOOK_ALIKES)
        key = re.sub(r"[-‐-―−\s]", "", re.sub(r"(?<=\d)[-‐-―−\s]+(?=\d)", "×", letters))
        if (usual := spellings.setdefault(key, group)) != group:
            db.execute("UPDATE students SET study_group = ? WHERE id = ?", [usual, number])
