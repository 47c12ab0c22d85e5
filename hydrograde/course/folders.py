"""The folders within a course's own. docs/files.md says what each holds."""

from pathlib import Path

HANDOUTS, SUBMISSIONS, BACKUPS = "handouts", "submissions", "backups"
RESULTS, EXPORT, TICKETS = "results", "export", "defence"
ASSIGNMENTS, TABLES = "assignments", "tables"
ALL = (HANDOUTS, SUBMISSIONS, BACKUPS, RESULTS, EXPORT, TICKETS, ASSIGNMENTS, TABLES)

FEEDBACK, GRADEBOOK = "feedback", "gradebook.xlsx"
"""Within the results."""
RESULTS_WITHOUT_A_COURSE = Path("hydrograde-results")
LAST_GOOD = Path(BACKUPS, "last-good")
