"""Loads instructors' own assignments, each from one Python file."""

import re
import runpy
import threading
import traceback
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from hydrograde.runtime.files import disk_fault
from solutions.assignments import KEYS, register
from solutions.model.assignment import Assignment
from variants.messages import InputError, _

FOLDER = "assignments"
"""Within a course. Its top is not searched, since a student's files may have been unpacked there."""
KEY = re.compile(r"[a-z][a-z0-9-]{0,29}")
_loaded: dict[Path, tuple[bytes, Assignment]] = {}
_loading = threading.RLock()  # A server opens its course in many threads.


def load(path: Path) -> list[Assignment]:
    """Run a file, or those of a course, and make their assignments known to this process."""
    with _loading:
        return [_load_file(file.resolve()) for file in (files_of(path) if path.is_dir() else [path])]


def files_of(course: Path) -> list[Path]:
    return [file for file in sorted((course / FOLDER).glob("*.py")) if not file.name.startswith(".")]


def source_of(key: str) -> bytes | None:
    """The file that an assignment was last loaded from, as it was then."""
    with _loading:
        return next((source for source, assignment in reversed(_loaded.values()) if assignment.key == key), None)


def with_own_assignments(function: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """The function, for a worker process that must know the same assignments as this one."""
    with _loading:
        return partial(_load_and_call, tuple(path for path in _loaded if path.is_file()), function)


def fault_in(path: Path, error: BaseException) -> InputError:
    """An error in an author's code, with the last of its lines that was running."""
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)]
    line = error.lineno if isinstance(error, SyntaxError) else lines[-1] if lines else 1
    cause = error.text if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    return InputError(_("{file}, line {line}: {cause}", file=str(path), line=line, cause=cause))


def _load_and_call(paths: Sequence[Path], function: Callable[[Any], Any], item: Any) -> Any:
    for path in paths:
        if path not in _loaded:
            _load_file(path)
    return function(item)


def _load_file(path: Path) -> Assignment:
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(disk_fault(error, path)) from error
    known = _loaded.pop(path, None)
    if known is None or known[0] != source:
        try:
            known = source, _checked(runpy.run_path(str(path)).get("ASSIGNMENT"))
        except (Exception, SystemExit) as error:
            raise fault_in(path, error) from error
    _loaded[path] = known
    register(known[1])
    return known[1]


def _checked(assignment: object) -> Assignment:
    if not isinstance(assignment, Assignment):
        raise InputError(_("the file must set ASSIGNMENT = Assignment(…)"))
    if not KEY.fullmatch(assignment.key) or assignment.key in KEYS:
        raise InputError(
            _("the key “{key}” is taken, or is not of small Latin letters, digits and hyphens", key=assignment.key)
        )
    if not assignment.variants or not all(isinstance(variant, str) for variant in assignment.variants):
        raise InputError(_("there must be variants, with texts for names"))
    editions = map(assignment.in_edition, range(1, assignment.edition + 1))
    for method in (method for edition in editions for method in edition.methods):
        known = {"given", *method.givens, *method.datasets, *method.helpers, *method.constructions, *method.steps}
        for key, step in method.steps.items():
            needs = {need for rule in step.rules for need in method.reached(rule)}
            if unknown := tuple(sorted(needs - known)):
                raise InputError(_("{step} needs {names}, which nothing declares", step=key, names=unknown))
    return replace(assignment, from_file=True)
