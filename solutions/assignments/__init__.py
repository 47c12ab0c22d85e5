"""The assignments. Each is a package named after its key, and offers an `ASSIGNMENT`."""

from importlib import import_module
from pkgutil import iter_modules

from solutions.assignment import Assignment
from variants.messages import InputError, _

KEYS = tuple(sorted(module.name.replace("_", "-") for module in iter_modules(__path__)))


def find_assignment(key: str) -> Assignment:
    if key not in KEYS:
        raise InputError(_("There is no assignment “{key}”. The assignments: {valid}.", key=key, valid=KEYS))
    assignment: Assignment = import_module(f"{__name__}.{key.replace('-', '_')}").ASSIGNMENT
    return assignment
