"""An assignment, and the task that one variant of it sets."""

import math
from collections import namedtuple
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from solutions.model.editions import Differences, earlier_method
from solutions.model.guidance import Guidance, guided_method
from solutions.model.method import Method
from solutions.model.questions import Explain
from solutions.model.steps import NO_VALUE, Given
from solutions.model.units import UNITS
from solutions.model.values import Value, Words
from variants.allocation import find_variant
from variants.loading import DataSet, Loader, load_table
from variants.messages import InputError, _

Givens = Mapping[str, Any]
"""Numbers, but for a stated given that is a name."""


class SourceFile(NamedTuple):
    """The file of an instructor's own assignment, as it was when it was read."""

    path: Path
    text: bytes
    sources: tuple["SourceFile", ...] = ()
    """The files of the instructor's other assignments that it is derived from."""


@dataclass(frozen=True, eq=False)
class Assignment:
    """`method` is a function of the givens where variants differ in their steps.

    `examples` are the manual's worked examples: their givens and the choices that the manual makes.
    `main_answers` are the steps by which fresh variants are kept apart. Every method of the assignment has them.
    Those that earn points for accuracy are the method's own: see `Method.award`.
    `method` is the newest edition. `earlier_editions`, oldest first, each state how one differs from the next.
    """

    key: str
    title: Words
    manual: Words
    method: Method | Callable[[Givens], Method]
    load_variants: Callable[[], Mapping[str, Givens]]
    examples: Mapping[str, Mapping[str, Value]] = field(default_factory=dict)
    by_record_book: bool = False
    main_answers: tuple[str, ...] = ()
    earlier_editions: Sequence[Differences] = ()
    file: SourceFile | None = None
    """Set when it is loaded from an instructor's file, which no test pins."""
    questions: Sequence[Explain] = ()
    """For the defence. Those that ask to compute or to predict come from the steps."""
    earlier: "Assignment | None" = None
    """An imported assignment keeps the edition before it whole."""
    always_fresh: bool = False
    """Its printed variants only show the data's form, and every student's are drawn."""
    guidance: Guidance = Guidance.FORMULAS
    own_guidance: Guidance | None = None
    """What a derived assignment was made to have, in place of the course's usual."""
    unguided: "Assignment | None" = None
    derived_from: Mapping[str, str] = field(default_factory=dict)

    @property
    def sources(self) -> Mapping[str, str]:
        """By what their keys start with, the assignments that its steps first came from."""
        return self.derived_from or {"": self.key}

    @property
    def whole(self) -> "Assignment":
        """With every step and formula."""
        return self.unguided or self

    def guided(self, guidance: Guidance) -> "Assignment":
        return self if guidance is self.guidance else self.whole._at_each_level[guidance]

    @cached_property
    def _at_each_level(self) -> Mapping[Guidance, "Assignment"]:
        def at(level: Guidance) -> Assignment:
            def method(given: Givens) -> Method:
                return guided_method(self.method_for(given), level)

            return self if level is Guidance.FORMULAS else replace(self, method=method, guidance=level, unguided=self)

        return {level: at(level) for level in Guidance}

    @property
    def edition(self) -> int:
        return self.earlier.edition + 1 if self.earlier else len(self.earlier_editions) + 1

    def in_edition(self, edition: int | None) -> "Assignment":
        """The assignment as that edition had it; the newest, for None."""
        if edition is None or edition == self.edition:
            return self
        if not 1 <= edition < self.edition:
            raise InputError(
                _(
                    "{assignment} has no edition {edition}: its newest here is {newest}. A newer hydrograde, or a "
                    "newer file of the assignment, may have it.",
                    assignment=self.key,
                    edition=edition,
                    newest=self.edition,
                )
            )
        return (self.earlier or self.whole._previous).in_edition(edition).guided(self.guidance)

    @cached_property
    def _previous(self) -> "Assignment":
        *older, differences = self.earlier_editions

        def method(given: Givens) -> Method:
            return earlier_method(self.method_for(given), differences)

        steps = method(next(iter(self.variants.values()))).steps
        main_answers = tuple(key for key in self.main_answers if key in steps)
        return replace(self, method=method, main_answers=main_answers, earlier_editions=tuple(older))

    @cached_property
    def variants(self) -> Mapping[str, Givens]:
        """The printed variants, which are the ones that we issue."""
        return self.load_variants()

    @cached_property
    def methods(self) -> list[Method]:
        """Every method that a printed variant has."""
        return (
            [self.method]
            if isinstance(self.method, Method)
            else list(dict.fromkeys(map(self.method, self.variants.values())))
        )

    def method_for(self, given: Givens) -> Method:
        return self.method if isinstance(self.method, Method) else self.method(given)

    def task(self, variant: str, changes: Mapping[str, Value] | None = None, load: Loader = load_table) -> "Task":
        """A variant's task. `changes` replace givens or pin choices, in the units that users see."""
        rows: dict[str, Any] = {**self.variants, **self.examples}
        found = find_variant(variant, list(rows))
        if found is None:
            raise InputError(
                _(
                    "{assignment} has no variant “{variant}”. Its variants: {valid}.",
                    assignment=self.key,
                    variant=variant,
                    valid=self.variant_list(),
                )
            )
        values = {**rows[found], **(changes or {})}
        method = self.method_for(rows[found])
        choices = [key for key, step in method.steps.items() if step.kind.free]
        for key in values.keys() - {*method.givens, *choices}:
            raise InputError(
                _(
                    "{assignment} has no given or choice “{key}”. Givens: {givens}. Choices: {choices}.",
                    assignment=self.key,
                    key=key,
                    givens=tuple(method.givens),
                    choices=tuple(choices) or "—",
                )
            )
        own = {key: each for key, each in method.givens.items() if not each.stated or key in values}
        given = {key: checked(each, values.get(key, each.default)) for key, each in own.items()}
        try:
            task = self.task_with(method, found, given, load)
        except (ArithmeticError, ValueError, LookupError) as error:
            nothing = _(
                "{assignment}, variant {variant}: the catalogue has nothing for these values.",
                assignment=self.key,
                variant=found,
            )
            raise InputError(nothing) from error
        return replace(task, pinned={key: values[key] for key in choices if key in values})

    def task_with(self, method: Method, variant: str, given: Givens, load: Loader) -> "Task":
        """Picks the catalogues' rows, and works out the stated givens that are not among these."""
        datasets = {key: pick(given, load) for key, pick in method.datasets.items()}
        for origin in method.origins:
            given = {**origin.task(given, datasets).stated(origin.keys), **given}
        return Task(self, variant, {key: given[key] for key in method.givens} if method.origins else given, datasets)

    def variant_list(self) -> tuple[str, ...]:
        names = list(self.variants)
        return (f"{names[0]}…{names[-1]}" if len(names) > 1 else names[0], *self.examples)


@dataclass(frozen=True, eq=False)
class Task:
    """Everything that a student's work depends on. `given` and `pinned` are in the units that users see."""

    assignment: Assignment
    variant: str
    given: Givens
    datasets: Mapping[str, DataSet]
    pinned: Mapping[str, Value] = field(default_factory=dict)

    @cached_property
    def method(self) -> Method:
        return self.assignment.method_for(self.given)

    @cached_property
    def whole(self) -> "Task":
        """With every step and formula, whatever its student is shown."""
        return replace(self, assignment=self.assignment.whole) if self.assignment.unguided else self

    def stated(self, keys: Mapping[str, str]) -> dict[str, Value]:
        """The reference's answers to these steps, under other names and as a sheet would print them."""
        from solutions.model.solver import Solution  # It imports this module.

        solution, found = Solution(self), dict[str, Value]()
        for name, key in keys.items():
            step, value = self.method.steps[key], solution(key)
            shown = NO_VALUE if value is None else step.shown(value)
            found[name] = shown if isinstance(shown, str) else float(f"{shown:.{4 if step.kind.inexact else 6}g}")
        return found

    @cached_property
    def inputs(self) -> Mapping[str, Any]:
        """The graph's sources, in SI: givens, datasets, and the reference's way to draw each curve."""
        givens = {key: given.computable(self.given[key]) for key, given in self.method.givens.items()}
        return {
            **givens,
            "given": _record_type(tuple(givens))(**givens),
            **{key: records(dataset) for key, dataset in self.datasets.items()},
            **{key: options[0] for key, options in self.method.constructions.items()},
        }


@cache
def _record_type(fields: tuple[str, ...]) -> Any:
    return namedtuple("Record", fields)


@lru_cache(maxsize=256)
def records(dataset: DataSet) -> tuple[Any, ...]:
    """A dataset's rows as named tuples, in SI."""
    units = dataset.units
    record = _record_type(tuple(units))
    return tuple(
        record(
            *(
                cell if unit is None else UNITS[unit].to_si(float(cell))
                for unit, cell in zip(units.values(), row, strict=True)
            )
        )
        for row in dataset.rows
    )


def checked(given: Given, value: object) -> Any:
    """A given's value, or an InputError that says which values it takes."""
    number = float(value) if isinstance(value, int | float) and not isinstance(value, bool) else math.nan
    if given.stated and (isinstance(value, str) or math.isfinite(number)):
        return value
    if given.among:
        valid, allowed = number in given.among, _("one of {values}", values=given.among)
    elif given.within:
        low, high = given.within
        valid, allowed = low <= number <= high, _("a number from {low} to {high}", low=low, high=high)
    else:
        valid, allowed = 0 < number < math.inf, _("a number above zero")
    if value is None:
        raise InputError(_("{key} has no value.", key=given.key))
    if not valid:
        raise InputError(
            _("{key} cannot be “{value}”. It takes {allowed}.", key=given.key, value=value, allowed=allowed)
        )
    return number
