"""The instructor's own assignments and tables of variants, as files in a course's folder."""

from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from hydrograde.course.folders import ASSIGNMENTS, LAST_GOOD, TABLES
from hydrograde.course.submission import missing_assignment
from hydrograde.runtime.files import disk_fault, write_file
from solutions.assignments import KEYS, Assignments
from solutions.assignments.own_file import SUFFIXES, assignment_in, sources_of
from solutions.model.assignment import SourceFile
from variants.messages import InputError, Text

_loaded: dict[str, SourceFile] = {}
"""Only what a program has asked every function to know, by `load` or `--load`. Opening a course adds nothing."""


def load(path: Path) -> list[str]:
    """Make a file's assignment, or those of a course, known without a course. Gives their keys."""
    _loaded.update(found := read_assignments(files_of(path) if path.is_dir() else [path]))
    return list(found)


def loaded_assignments() -> Assignments:
    return Assignments(dict(_loaded))


def course_assignments(folder: Path, *, serving: bool) -> tuple[Assignments, list[Text]]:
    """A course that is `serving` goes on with the last good copy of a faulty file, and the faults are given too."""
    own, faults = dict[str, SourceFile](), list[Text]()
    for file in files_of(folder):
        try:
            own |= read_assignments([file])
        except InputError as error:
            if not serving:
                raise
            faults.append(error.text)
    lacking = [copy for copy in files_of(folder / LAST_GOOD) if copy.stem not in own] if serving else []
    for copy in lacking:
        with suppress(InputError):
            own |= read_assignments([copy])
    return Assignments(_loaded | own), faults or [missing_assignment(copy.stem) for copy in lacking]


def files_of(folder: Path) -> list[Path]:
    """The course's top is not searched, since a student's files may have been unpacked there."""
    files = sorted((folder / ASSIGNMENTS).glob("*"))
    return [file for file in files if file.suffix in SUFFIXES and not file.name.startswith(".")]


def read_assignments(paths: Iterable[Path]) -> dict[str, SourceFile]:
    return {assignment_in(file).key: file for file in map(_read, map(Path.resolve, paths))}


def _read(path: Path, behind: tuple[Path, ...] = ()) -> SourceFile:
    """A derived assignment comes with its sources, which lie beside it."""
    try:
        file = SourceFile(path, path.read_bytes())
    except OSError as error:
        raise InputError(disk_fault(error, path)) from error
    if not (wanted := sources_of(file) - {*KEYS}):
        return file
    others = (each for each in sorted(path.parent.iterdir()) if each not in (path, *behind))
    # Only a Python file may have another name than its key.
    likely = (each for each in others if each.suffix == ".py" or (each.suffix in SUFFIXES and each.stem in wanted))
    sources = (_read(each, (*behind, path)) for each in likely)
    return file._replace(sources=tuple(each for each in sources if assignment_in(each).key in wanted))


def keep_as_last_good(folder: Path, assignments: Assignments, keys: Collection[str]) -> None:
    for key in assignments.own.keys() & keys:
        path, text, sources = assignments.own[key]
        keep_as_last_good(folder, assignments, [assignment_in(each).key for each in sources])
        copy = folder / LAST_GOOD / ASSIGNMENTS / f"{key}{path.suffix}"
        with suppress(InputError, OSError):
            if not (copy.is_file() and copy.read_bytes() == text):
                write_file(copy, text)


def kept_variant_table(folder: Path, key: str) -> Path | None:
    """The own table of variants that an assignment was last given."""
    kept = (path for path in (folder / TABLES).glob("*") if path.stem == key and path.is_file())
    return max(kept, key=lambda path: path.stat().st_mtime, default=None)


def keep_variant_table(folder: Path, key: str, suffix: str, data: bytes) -> None:
    write_file(folder / TABLES / f"{key}{suffix}", data)
