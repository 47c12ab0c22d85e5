"""The instructor's own tables of variants and catalogues, as a course keeps them."""

from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from hydrograde.authoring.catalogues import course_loader, read_catalogue, require_catalogue, unused_columns
from hydrograde.authoring.own_files import write_catalogue, write_table
from hydrograde.authoring.variant_tables import with_table
from hydrograde.course.actors import Actor
from hydrograde.course.folders import TABLES
from hydrograde.course.settings.editing import with_value
from hydrograde.runtime.files import legal_suffix, write_file
from hydrograde.setup.edit_settings import edit_text
from hydrograde.store.record.assignment_files import keep_variant_table, kept_variant_table
from hydrograde.store.record.course import Course
from hydrograde.store.tables.history import add_event
from hydrograde.store.transaction import act
from solutions.model.assignment import Assignment
from templates.language import Language
from variants.loading import catalogue_names
from variants.messages import _


def kept_table(course: Course, actor: Actor, key: str) -> Path | None:
    actor.require_instructor()
    return kept_variant_table(course.folder, key)


def with_own_table(course: Course, actor: Actor, key: str, file: Path | None = None) -> Assignment:
    """The assignment with the variants of the `file`, or of the table that the course keeps, or else the manual's."""
    kept = kept_table(course, actor, key)
    load = course_loader(course.folder, course.settings.catalogues)
    assignment, table = course.assignments.find(key), file or kept
    return with_table(assignment, table, load) if table else assignment


def keep_table(course: Course, actor: Actor, key: str, file: Path) -> None:
    """To look at, and then to issue from. Every row is solved first."""
    count = len(with_own_table(course, actor, key, file).variants)
    keep_variant_table(course.folder, key, legal_suffix(file), file.read_bytes())
    add_event(
        course, actor, None, _("Your table {file} is kept. Its variants: {count}.", file=file.name, count=count), key
    )


def table_file(course: Course, actor: Actor, key: str, say: Language) -> bytes:
    """The manual's variants, to start from."""
    actor.require_instructor()
    return _written(lambda path: write_table(course.assignments, key, path, say))


def catalogue_file(course: Course, actor: Actor, name: str, say: Language) -> bytes:
    actor.require_instructor()
    return _written(lambda path: write_catalogue(name, path, say))


def catalogues(course: Course, actor: Actor) -> dict[str, str]:
    """Each catalogue, with the file that stands in its place, if one does."""
    actor.require_instructor()
    return {name: course.settings.catalogues.get(name, "") for name in catalogue_names()}


def set_catalogue(course: Course, actor: Actor, name: str, file: Path | None) -> None:
    """With no file, ours is used again."""
    actor.require_instructor()
    require_catalogue(name)
    literal, done = None, _("New tasks take our catalogue {name} again.", name=name)
    if file:
        read_catalogue(name, file)
        place = f"{TABLES}/catalogues/{name}{legal_suffix(file)}"
        write_file(course.folder / place, file.read_bytes())
        literal, done = f'"{place}"', _("New tasks take the catalogue {name} from {file}.", name=name, file=file.name)
    with act(course, actor) as this:
        if edit_text(course, this, lambda text: with_value(text, "catalogues", name, literal)) or file:
            for what in (done, *unused_columns({name: file} if file else {})):
                add_event(course, actor, None, what)


def _written(write: Callable[[Path], Path]) -> bytes:
    with TemporaryDirectory(prefix="hydrograde-") as scratch:
        return write(Path(scratch, "table.xlsx")).read_bytes()
