"""The works whose changes are yet to reach the gradebook and the feedback."""

from hydrograde.store.course import Course


def note_unpublished(course: Course, student: int, assignment: str) -> None:
    course.db.execute("INSERT INTO unpublished (student, assignment) VALUES (?, ?)", [student, assignment])


def unpublished(course: Course) -> dict[int, tuple[int, str]]:
    """The works whose changes have not reached the gradebook and the feedback, by the number of each change."""
    return {
        number: (student, key)
        for number, student, key in course.db.execute("SELECT id, student, assignment FROM unpublished")
    }


def note_published(course: Course, last: int) -> None:
    course.db.execute("DELETE FROM unpublished WHERE id <= ?", [last])
