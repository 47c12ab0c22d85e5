"""A command's, or a program's, use of a course: afterwards the moved marks are told, and the owed files are written."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from hydrograde.actions.opening import Change, Course, moved_marks, open_course
from hydrograde.actions.publish import Publisher, language_of
from templates.language import Language
from variants.messages import InputError


@contextmanager
def session(
    folder: Path,
    publisher: Publisher,
    announce: Callable[[list[Change]], None],
    *,
    create_in: Language | None = None,
    dry_run: bool = False,
) -> Iterator[Course]:
    """Both are done even if the action is refused. A `dry_run` does neither."""
    with open_course(folder, create_in=create_in, as_it_is=dry_run) as course:
        before = course.writes

        def finish() -> None:
            if course.writes == before:  # What others have left behind is in the course's language.
                publisher.say = language_of(course)
            if not dry_run:
                try:
                    publisher.write_owed(course)
                finally:
                    if moved := moved_marks(course):
                        announce(moved)

        try:
            yield course
        except InputError:
            finish()
            raise
        finish()
