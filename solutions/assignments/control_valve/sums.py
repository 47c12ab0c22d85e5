"""Steps that add up terms, where lines differ in the terms that they have."""

from collections.abc import Iterable, Mapping
from inspect import Parameter, Signature

from solutions.model.method import Declares, F


def formula(counts: Mapping[str, int]) -> str:
    """The sum of the named terms, each so many times."""
    return " + ".join(f"<{name}>" if count == 1 else rf"{count} \cdot <{name}>" for name, count in counts.items())


def of(terms: Iterable[str]) -> Declares:
    """Names the keys that a step with `**` parameters depends on."""

    def declare(function: F) -> F:
        vars(function)["__signature__"] = Signature([Parameter(name, Parameter.KEYWORD_ONLY) for name in terms])
        return function

    return declare
