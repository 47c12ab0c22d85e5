"""The assignments. Each of ours is a package named after its key, and offers an `ASSIGNMENT`."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from importlib import import_module
from pkgutil import iter_modules

from solutions.assignments.own_file import assignment_in
from solutions.model.assignment import Assignment, SourceFile, Task
from solutions.model.method import Method
from solutions.model.values import Words
from solutions.records.identity import Identity
from variants.messages import InputError, _

KEYS = tuple(sorted(module.name.replace("_", "-") for module in iter_modules(__path__) if module.ispkg))


@dataclass(frozen=True)
class Assignments:
    """Ours, and the instructor's `own` files by their keys. Each course has its own, and hands it to its workers."""

    own: Mapping[str, SourceFile] = field(default_factory=dict)

    @property
    def keys(self) -> tuple[str, ...]:
        return *KEYS, *self.own

    def find(self, key: str) -> Assignment:
        if key not in self.keys:
            raise InputError(_("There is no assignment “{key}”. The assignments: {valid}.", key=key, valid=self.keys))
        return assignment_in(self.own[key]) if key in self.own else built_in(key)

    def title(self, key: str) -> Words:
        """An own assignment whose file is missing goes by its key."""
        return self.find(key).title if key in self.keys else key

    def titles(self, keys: Iterable[str]) -> dict[str, Words]:
        return {key: self.title(key) for key in keys}

    def with_file(self, identity: Identity) -> Identity:
        """A task that has been read from its code, ready for `task_of`."""
        return replace(identity, file=file) if (file := self.own.get(identity.assignment)) else identity


def built_in(key: str) -> Assignment:
    return import_module(f"{__name__}.{key.replace('-', '_')}").ASSIGNMENT


def has_assignment(identity: Identity) -> bool:
    """False for a task of an own assignment whose file is missing."""
    return bool(identity.file) or identity.assignment in KEYS


def assignment_of(identity: Identity) -> Assignment:
    return assignment_in(identity.file) if identity.file else Assignments().find(identity.assignment)


def method_of(identity: Identity) -> Method:
    """It holds even for a task that an instructor's changed file can no longer set."""
    return identity.form_of(assignment_of(identity)).method_for(identity.given)


def task_of(identity: Identity) -> Task:
    return identity.task(assignment_of(identity))
