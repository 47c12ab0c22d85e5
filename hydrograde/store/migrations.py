"""The tables of a course's record. A change to them needs a new version, and a migration from every earlier one."""

VERSION = 1
TABLES = (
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
    # The result is null between storing a file and marking it. The penalty is the share of the score lost by lateness.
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
)
