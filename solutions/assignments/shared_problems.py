"""Tells when tasks of two assignments have answers in common, since they come from one source."""

from collections.abc import Mapping
from typing import NamedTuple

from solutions.assignments import assignment_of, has_assignment, method_of
from solutions.model.assignment import Assignment
from solutions.records.identity import Identity


class Problem(NamedTuple):
    """What a task takes from one source, under the source's own keys."""

    source: str
    steps: frozenset[str]
    given: Mapping[str, float]


def are_related(first: Assignment, second: Assignment) -> bool:
    return first.key != second.key and not {*first.sources.values()}.isdisjoint(second.sources.values())


def problems_in(identity: Identity) -> list[Problem]:
    sources = assignment_of(identity).sources if has_assignment(identity) else {}
    return [
        Problem(
            source,
            frozenset(key.removeprefix(prefix) for key in method_of(identity).steps if key.startswith(prefix)),
            {key.removeprefix(prefix): value for key, value in identity.given.items() if key.startswith(prefix)},
        )
        for prefix, source in sources.items()
    ]


def share_answers(ours: list[Problem], theirs: list[Problem]) -> bool:
    return any(
        one.source == other.source
        and all(other.given.get(key, value) == value for key, value in one.given.items())
        and not one.steps.isdisjoint(other.steps)
        for one in ours
        for other in theirs
    )
