"""Opens the file of an instructor's own assignment: a model or a recipe, which are data, or Python, which is run."""

import re
import sys
import threading
import traceback
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from types import ModuleType

from solutions.model.assignment import Assignment, SourceFile
from variants.messages import InputError, _

KEY = re.compile(r"[a-z][a-z0-9-]{0,29}")
MODULE, IMPORTED, DERIVED = "own_assignment", ".json", ".recipe"
SUFFIXES = (".py", IMPORTED, DERIVED)
DAMAGED = _("The file is damaged, or is from a newer hydrograde. Restore it from a backup, or update.")
_running = threading.RLock()  # A server opens its course in many threads.


def assignment_in(file: SourceFile) -> Assignment:
    """The same text of the same file is run only once."""
    with _running:
        return {IMPORTED: _imported, DERIVED: _derived}.get(file.path.suffix, _run)(file)


def fault_in(path: Path, error: BaseException) -> InputError:
    """An error in an author's code, with the last of its lines that was running."""
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)]
    line = error.lineno if isinstance(error, SyntaxError) else lines[-1] if lines else 1
    cause = error.text if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    return InputError(_("{file}, line {line}: {cause}", file=str(path), line=line, cause=cause))


@lru_cache(maxsize=64)
def _imported(file: SourceFile) -> Assignment:
    from solutions.imported.building import assignment_from  # Most courses have none.
    from solutions.imported.model import model_from_json

    try:
        return _checked(assignment_from(model_from_json(file.text), file))
    except Exception as error:
        raise InputError(_("{file}: {cause}", file=str(file.path), cause=DAMAGED)) from error


def sources_of(file: SourceFile) -> set[str]:
    """The keys of the assignments that it is derived from."""
    if file.path.suffix != DERIVED:
        return set()
    from solutions.derived.recipe import recipe_from_json

    try:
        return recipe_from_json(file.text).sources
    except ValueError as error:
        raise InputError(_("{file}: {cause}", file=str(file.path), cause=DAMAGED)) from error


@lru_cache(maxsize=64)
def _derived(file: SourceFile) -> Assignment:
    from solutions.assignments import Assignments  # That package imports this module.
    from solutions.derived.building import assignment_from
    from solutions.derived.recipe import recipe_from_json

    known = Assignments({assignment_in(each).key: each for each in file.sources})
    try:
        return _checked(assignment_from(recipe_from_json(file.text), known.find, file))
    except (InputError, ValueError) as error:
        cause = error.text if isinstance(error, InputError) else DAMAGED
        raise InputError(_("{file}: {cause}", file=str(file.path), cause=cause)) from error


@lru_cache(maxsize=64)
def _run(file: SourceFile) -> Assignment:
    if file.text.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        cause = _("This is a workbook. Make an assignment of it with `hydrograde import`, which checks it too.")
        raise InputError(_("{file}: {cause}", file=str(file.path), cause=cause))
    module = sys.modules[MODULE] = ModuleType(MODULE)  # A dataclass looks for its module there.
    module.__file__ = str(file.path)
    try:
        exec(compile(file.text, file.path, "exec"), vars(module))
        return replace(_checked(vars(module).get("ASSIGNMENT")), file=file)
    except (Exception, SystemExit) as error:
        raise fault_in(file.path, error) from error
    finally:
        sys.modules.pop(MODULE, None)


def _checked(assignment: object) -> Assignment:
    if not isinstance(assignment, Assignment):
        raise InputError(_("the file must set ASSIGNMENT = Assignment(…)"))
    is_ours = (Path(__file__).parent / assignment.key.replace("-", "_") / "__init__.py").is_file
    if not KEY.fullmatch(assignment.key) or is_ours():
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
    return assignment
