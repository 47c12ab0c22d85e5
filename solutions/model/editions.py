"""An earlier edition of a method, stated as its differences from the next one."""

import copy
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache
from typing import Any

from solutions.model.method import Method
from solutions.model.steps import Figure, Helper, Rule, Step, Table, Way
from solutions.model.values import Words


class EarlierMethod(Method):
    """A copy of a method, on which an earlier edition states how it differed. Every declaration works on it too."""

    def __init__(self, later: Method) -> None:
        vars(self).update({name: copy.copy(value) for name, value in vars(later).items()})
        self.helpers = {key: replace(each, mistakes=[*each.mistakes]) for key, each in later.helpers.items()}
        self.steps = {
            key: replace(each, ways=[*each.ways], mistakes=[*each.mistakes]) for key, each in later.steps.items()
        }
        self.sections = [
            replace(section, items=[copy.copy(item) if isinstance(item, Table) else item for item in section.items])
            for section in later.sections
        ]
        self._relink()

    def revise(self, key: str, **fields: Any) -> None:
        """A step or a row had other fields, such as `unit` or `weight`. A row's weight is that of its whole table."""
        if "weight" in fields:
            self._weigh(key, fields.pop("weight"))
        self._revise(key, **fields)

    def steps_alone(self, weights: Mapping[str, float] | None = None) -> None:
        """It had no points for accuracy, and the rules of credit that go with that. `weights` are as in `revise`."""
        self.points, self.main_answers = {}, ()
        for key, weight in (weights or {}).items():
            self._weigh(key, weight)
        self._relink()

    def worked_by(self, key: str, *functions: Callable[..., Any]) -> None:
        """A step with no formula had these ways, and no others. The first is the reference."""
        self._revise(key, ways=[Way(self._rule(function, self._uses[key])) for function in functions])

    def said(self, key: str, *texts: Words) -> None:
        """The section that holds this step had other texts."""
        next(section for section in self.sections if self.steps[key] in section.items).texts = texts

    def forget(self, *slips: str) -> None:
        """It did not know the slips with these keys."""
        for step in self.steps.values():
            step.mistakes[:] = [each for each in step.mistakes if each.key not in slips]

    def showed(self, function: Callable[..., Any], *, for_: Callable[..., Any]) -> None:
        """It had another figure in the place of this one."""
        for items in self._places_of_figures():
            for place, item in enumerate(items):
                if isinstance(item, Figure) and item.rule.function is for_:
                    items[place] = replace(item, rule=self._rule(function))

    def did_not_show(self, *functions: Callable[..., Any]) -> None:
        for items in self._places_of_figures():
            items[:] = [it for it in items if not (isinstance(it, Figure) and it.rule.function in functions)]

    def _places_of_figures(self) -> list[list[Any]]:
        return [self.figures, *(section.items for section in self.sections)]

    def drop(self, *keys: str) -> None:
        """These steps or rows were not asked for. Later steps that need their values take the reference's."""
        for step in [step for key in keys for step in self._line(key)]:
            del self.steps[step.key]
            self.helpers[step.key] = Helper(
                key=step.key, symbol=step.symbol, unit=step.unit, label=step.label, rule=_as_helper(step)
            )
        self.main_answers = tuple(key for key in self.main_answers if key in self.steps)
        self._relink()

    @contextmanager
    def after(self, key: str) -> Iterator[None]:
        """The steps declared within stood after this one. They may take the place of a helper or a dropped step."""
        anchor = self._line(key)[0]
        item = self.tables.get(anchor.key, anchor)
        last = self.sections[-1].items
        count = len(last)
        yield
        added, last[count:] = last[count:], []
        items = next(section.items for section in self.sections if item in section.items)
        items[items.index(item) + 1 : items.index(item) + 1] = added
        self._relink()

    def close_up(self) -> None:
        """Sections that have lost all their steps go, and the others are numbered anew. Their figures move along."""
        self._relink()
        sections, self.sections, waiting = self.sections, [], list[Any]()
        for section in sections:
            waiting += section.items
            if section.steps:
                self.section(section.name, *section.texts)
                self.sections[-1].items, waiting = waiting, []
        self.sections[-1].items += waiting

    def _weigh(self, key: str, weight: float) -> None:
        if key in self.rows:
            table = self.tables[self.rows[key][0].key]
            table.weight, lines = weight, [row[0].row for row in table.rows]
        else:
            self.steps[key], lines = replace(self.steps[key], weight=weight), [key]
        self.points = {line: points for line, points in self.points.items() if line not in lines}

    def _unused(self, key: str) -> str:
        self.helpers.pop(key, None)
        return super()._unused(key)


Differences = Callable[[EarlierMethod], None]


@lru_cache(maxsize=256)
def earlier_method(later: Method, differences: Differences) -> Method:
    method = EarlierMethod(later)
    differences(method)
    method._relink()
    emptied = {section.title for section in later.sections if section.items}
    method.sections = [section for section in method.sections if section.items or section.title not in emptied]
    return method


def _as_helper(step: Step) -> Rule:
    rule = step.ways[0].rule
    return Rule(lambda **inputs: step.kind.reference(rule.function(**inputs)), rule.sources)
