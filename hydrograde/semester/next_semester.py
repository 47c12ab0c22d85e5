"""The instructor starts the next semester from this one: its settings and own files, and none of its people."""

import json
from collections.abc import Iterator
from functools import reduce
from pathlib import Path

from hydrograde.course.actors import Actor, NotFound
from hydrograde.course.folders import ASSIGNMENTS, TABLES
from hydrograde.course.settings.editing import with_value, without_key
from hydrograde.course.settings.reader import parse_settings
from hydrograde.runtime.files import legal_name, new_folder, write_file
from hydrograde.store.record import settings_file
from hydrograde.store.record.course import DATABASE, Course
from hydrograde.store.tables.history import add_event
from hydrograde.store.tables.tasks import inherit_tasks
from hydrograde.store.transaction import act
from variants.messages import InputError, Text, _


def start_next_semester(course: Course, actor: Actor, folder: Path) -> list[Text]:
    """`folder` must be new or empty."""
    actor.require_instructor()
    text, files = _settings(course), dict(_own_files(course))
    for name, file in course.settings.catalogues.items():
        if (source := (course.folder / file).resolve()).is_relative_to(course.folder.resolve()) and source.is_file():
            files[place := source.relative_to(course.folder.resolve())] = source
            text = with_value(text, "catalogues", name, json.dumps(place.as_posix(), ensure_ascii=False))
        else:
            text = with_value(text, "catalogues", name, json.dumps(str(source), ensure_ascii=False))
    done = _(
        "The settings and your own tables and assignments came from the course “{folder}”.",
        folder=course.folder.resolve().name,
    )
    with new_folder(folder, last=DATABASE) as draft:
        for place, source in files.items():
            write_file(draft / place, source.read_bytes())
        write_file(draft / settings_file.FILE_NAME, text.encode())
        with Course(draft, create_in=course.language) as new, act(new, actor):
            count = inherit_tasks(new, course)
            add_event(new, actor, None, done)
    notes = [done, _("It has no students, marks, links or deadlines. Name its semester in the settings.")]
    if count:
        notes.append(_("Earlier tasks that fresh data will not repeat: {count}. A table's variants may.", count=count))
    tables = tuple(str(folder / place) for place in files if place.parent.name == TABLES)
    return notes + [_("Your own tables of variants are there to issue from: {files}.", files=tables)] * bool(tables)


def neighbours(course: Course, actor: Actor) -> list[str]:
    """The names of the other courses in the folder that holds this one."""
    actor.require_instructor()
    own = course.folder.resolve()
    return sorted(record.parent.name for record in own.parent.glob(f"*/{DATABASE}") if record.parent != own)


def neighbour(course: Course, actor: Actor, name: str) -> Path:
    if name not in neighbours(course, actor):
        raise NotFound
    return course.folder.resolve().parent / name


def folder_beside(course: Course, actor: Actor, name: str) -> Path:
    """Where a page may make a course."""
    actor.require_instructor()
    return course.folder.resolve().parent / checked_folder_name(name)


def checked_folder_name(name: str) -> str:
    if legal_name(name) != name:
        raise InputError(_("“{name}” cannot name a folder. Use letters, digits, spaces and hyphens.", name=name[:80]))
    return name


def _settings(course: Course) -> str:
    text = reduce(without_key, ("deadline", "opens", "closes", "selfcheck"), settings_file.read_text(course.folder))
    text = with_value(text, "course", "semester", '""')
    text = with_value(text, "", "timezone", json.dumps(course.settings.timezone))
    parse_settings(text, course.folder / settings_file.FILE_NAME, course.assignments)
    return text


def _own_files(course: Course) -> Iterator[tuple[Path, Path]]:
    for name in (ASSIGNMENTS, TABLES):
        for path in sorted((course.folder / name).rglob("*")):
            if path.is_file() and "__pycache__" not in path.parts:
                yield path.relative_to(course.folder), path
