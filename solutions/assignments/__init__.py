"""The assignments. Each of ours is a package named after its key, and offers an `ASSIGNMENT`."""

from importlib import import_module
from pkgutil import iter_modules

from solutions.model.assignment import Assignment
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
