"""The instructor's own tables of variants and catalogues, as a course keeps them."""

from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from hydrograde.actions.author import write_catalogue, write_table
from hydrograde.actions.edit_settings import edit_text
from hydrograde.course.actors import Actor
from hydrograde.course.settings_text import with_value
from hydrograde.custom import kept_tables
from hydrograde.custom.catalogues import course_loader, read_catalogue
from hydrograde.custom.variants import with_table
from hydrograde.runtime.files import legal_suffix, write_file
from hydrograde.store.acts import act
from hydrograde.store.course import Course
from hydrograde.store.events import add_event
from solutions.assignments import find_assignment
from solutions.model.assignment import Assignment
from templates.language import Language
from variants.loading import catalogue_names
from variants.messages import InputError, _


def kept_table(course: Course, actor: Actor, key: str) -> Path | None:
    actor.require_instructor()
    return kept_tables.find(course.folder, key)


def with_own_table(course: Course, actor: Actor, key: str, file: Path | None = None) -> Assignment:
    """With the variants of the `file`, or of the table that the course keeps, or else the manual's."""
    table, load = kept_table(course, actor, key), course_loader(course.folder, course.settings.catalogues)
    return with_table(find_assignment(key), table, load) if (table := file or table) else find_assignment(key)


def keep_table(course: Course, actor: Actor, key: str, file: Path) -> None:
    """To look at, and then to issue from. Every row is solved first."""
    count = len(with_own_table(course, actor, key, file).variants)
    kept_tables.keep(course.folder, key, legal_suffix(file), file.read_bytes())
    add_event(
        course, actor, None, _("Your table {file} is kept. Its variants: {count}.", file=file.name, count=count), key
    )


def table_file(course: Course, actor: Actor, key: str, say: Language) -> bytes:
    """The manual's variants, to start from."""
    actor.require_instructor()
    return _written(lambda path: write_table(key, path, say))


def catalogue_file(course: Course, actor: Actor, name: str, say: Language) -> bytes:
    actor.require_instructor()
    return _written(lambda path: write_catalogue(name, path, say))


def catalogues(course: Course, actor: Actor) -> dict[str, str]:
    """Each with the file that stands in its place, if one does."""
    actor.require_instructor()
    return {name: course.settings.catalogues.get(name, "") for name in catalogue_names()}


def set_catalogue(course: Course, actor: Actor, name: str, file: Path | None) -> None:
    """With no file, ours is used again."""
    if name not in catalogues(course, actor):
        raise InputError(
            _("There is no catalogue “{name}”. The catalogues: {valid}.", name=name, valid=catalogue_names())
        )
    literal, done = None, _("New tasks take our catalogue {name} again.", name=name)
    if file:
        read_catalogue(name, file)
        place = f"{kept_tables.FOLDER}/catalogues/{name}{legal_suffix(file)}"
        write_file(course.folder / place, file.read_bytes())
        literal, done = f'"{place}"', _("New tasks take the catalogue {name} from {file}.", name=name, file=file.name)
    with act(course, actor) as this:
        if edit_text(course, this, lambda text: with_value(text, "catalogues", name, literal)) or file:
            add_event(course, actor, None, done)


def _written(write: Callable[[Path], Path]) -> bytes:
    with TemporaryDirectory(prefix="hydrograde-") as scratch:
        return write(Path(scratch, "table.xlsx")).read_bytes()
