"""The labels by which a workbook's answers are found. The generator writes them, and the grader looks for them.

An answer cell has a defined name. It also lies in the row of its key and under the mark of its column, so it is still
found when the names are lost or no longer point to it.
"""

ANSWER_PREFIX = "ans_"
STUDENT_NAMES = {"name": "student_name", "group": "student_group"}
"""Where a student writes who they are, in a workbook that was issued to nobody."""
TYPED_NAME = "hydrograde_typed"
"""The answers were typed into a form, so their student has never seen these cells."""
END_NAME = "hydrograde_end"
END_MARK = "#end"
"""It stands below and right of every answer. While END_NAME points to it, the names have followed the edits."""


def column_mark(column: int) -> str:
    """The label above and below the answers of a table's column. Single answers stand in the first."""
    return f"#ans{max(column, 1)}"
