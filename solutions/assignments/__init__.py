"""The assignments. Each of ours is a package named after its key, and offers an `ASSIGNMENT`."""

from collections.abc import Iterable
from importlib import import_module
from pkgutil import iter_modules

from solutions.model.assignment import Assignment, Task
from solutions.model.method import Method
from solutions.model.values import Words
from solutions.records.identity import Identity
from variants.messages import InputError, _

KEYS = tuple(sorted(module.name.replace("_", "-") for module in iter_modules(__path__) if module.ispkg))
_own: dict[str, Assignment] = {}


def register(assignment: Assignment) -> None:
    """Make an instructor's own assignment known to this process."""
    _own[assignment.key] = assignment


def known_keys() -> tuple[str, ...]:
    return (*KEYS, *_own)


def find_assignment(key: str) -> Assignment:
    if key not in known_keys():
        raise InputError(_("There is no assignment “{key}”. The assignments: {valid}.", key=key, valid=known_keys()))
    return _own.get(key) or import_module(f"{__name__}.{key.replace('-', '_')}").ASSIGNMENT


def titles(keys: Iterable[str]) -> dict[str, Words]:
    """An instructor's own assignment whose file is missing goes by its key."""
    return {key: find_assignment(key).title if key in known_keys() else key for key in keys}


def method_of(identity: Identity) -> Method:
    """It holds even for a task that an instructor's changed file can no longer set."""
    return find_assignment(identity.assignment).in_edition(identity.edition).method_for(identity.given)


def task_of(identity: Identity) -> Task:
    return identity.task(find_assignment(identity.assignment))
