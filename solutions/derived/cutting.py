"""A method with only some of its steps. What they need of the others is stated among the givens."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any

from solutions.figures.charts import Chart
from solutions.model.assignment import Assignment, Task
from solutions.model.choices import Between, OneOf
from solutions.model.editions import EarlierMethod
from solutions.model.method import Method, Origin
from solutions.model.steps import Drawing, Figure, Given, Rule, Section, Step, Table, Way, Written
from variants.messages import _

IN_PART = _("Only the steps below are asked. What they need from the rest of the problem is among the given data.")


def cut(source: Assignment, whole: Method, lines: Collection[str]) -> Method:
    method = EarlierMethod(whole)
    method.points = {step.line: 0.0 for step in whole.steps.values() if step.line in lines}
    for step in (step for step in whole.steps.values() if step.line in lines):
        method.points[step.line] += whole.weight(step)
    if len(method.points) < len({step.line for step in whole.steps.values()}):
        _Cut(source, whole, method, lines).apply()
    kept = list(method.steps.values())
    results = [step.key for step in kept if step.kind.inexact and not step.may_be_blank] or [kept[-1].key]
    method.main_answers = method.main_answers or (results[-1],)
    if not any(method.points.values()):
        method.points = dict.fromkeys(method.points, 1.0)
    return method


class _Cut:
    def __init__(self, source: Assignment, whole: Method, method: EarlierMethod, lines: Collection[str]) -> None:
        self._source, self._whole, self._method = source, whole, method
        self._kept = {key: step for key, step in whole.steps.items() if step.line in lines}
        self._drawings = {key: each for key, each in whole.drawings.items() if each.after in self._kept}
        self._used = self._reach(step.ways[0].rule for step in self._kept.values())
        places = [step.place for step in self._kept.values() if step.place]
        places += [each.place for each in self._drawings.values()]
        self._charts = list(dict.fromkeys(place.chart for place in places))
        lists = (key for step in self._kept.values() for key in (step.options, step.aliases) if isinstance(key, str))
        ends = (
            cell for each in self._drawings.values() for key in (each.since, each.until) for cell in whole.cells(key)
        )
        needed = self._used | self._reach(each.rule for each in self._drawings.values())
        needed |= self._reach(map(_value_of, (*self._charts, *lists, *ends)))
        self._stated = {key: step for key, step in whole.steps.items() if key in needed and key not in self._kept}

    def apply(self) -> None:
        whole, method = self._whole, self._method
        sections = [self._section(*pair) for pair in zip(whole.sections, method.sections, strict=True)]
        method.sections, method.figures = sections, [each for each in method.figures if self._is_of_use(each)]
        method.drop(*{step.line for key, step in whole.steps.items() if key not in self._kept})
        method.steps = {key: self._with_what_is_left(step) for key, step in method.steps.items()}
        for key, helper in method.helpers.items():
            helper.mistakes[:] = [each for each in helper.mistakes if key in self._used and self._can_be(each.rule)]
        method.drawings = {key: self._on_one_chart(each) for key, each in self._drawings.items()}
        method.written = {key: each for key, each in whole.written.items() if self._can_be_written(each)}
        method.audits = [rule for rule in whole.audits if self._can_be(rule) and self._bears(rule)]
        method.remarks = [rule for rule in whole.remarks if self._bears(rule)]
        method.conditions = [rule for rule in whole.conditions if self._can_be(rule)]
        method.statement += (IN_PART,)
        self._state()
        method.close_up()
        self._print_only_what_is_used()

    def _reach(self, rules: Iterable[Rule]) -> set[str]:
        return {key for rule in rules for key in self._whole.reached(rule)}

    def _steps_in(self, rule: Rule) -> set[str]:
        return {step.key for step in self._whole.steps_behind(rule)}

    def _can_be(self, rule: Rule) -> bool:
        return self._steps_in(rule) <= {*self._kept, *self._stated}

    def _can_be_written(self, part: Written) -> bool:
        """It needs no step that is gone, and follows one that is asked. One that names no step goes with any."""
        steps = {key for key in (*part.needs, part.after) if key in self._whole.steps}
        return (
            steps <= {*self._kept, *self._stated}
            and not (steps and steps.isdisjoint(self._kept))
            and part.after not in self._stated
        )

    def _bears(self, rule: Rule) -> bool:
        """On a step that is asked, or on a chart that is printed."""
        if steps := self._steps_in(rule):
            return not steps.isdisjoint(self._kept)
        return {*rule.needs} & {*self._whole.helpers} <= self._used | {*self._charts}

    def _with_what_is_left(self, step: Step) -> Step:
        ways = [step.ways[0], *(way for way in step.ways[1:] if self._can_be(way.rule))]
        return replace(step, ways=ways, mistakes=[each for each in step.mistakes if self._can_be(each.rule)])

    def _varies(self, chart: str) -> bool:
        """Whether the chart depends on the student's own choice."""
        return not self._steps_in(_value_of(chart)).isdisjoint(self._kept)

    def _on_one_chart(self, drawing: Drawing) -> Drawing:
        return drawing if self._varies(drawing.place.chart) else replace(drawing, among="")

    def _is_of_use(self, figure: Figure) -> bool:
        """A table of a catalogue that no step takes is not."""
        return not self._reach([figure.rule]) & {*self._whole.datasets} or self._shares_a_catalogue(figure)

    def _shares_a_catalogue(self, figure: Figure) -> bool:
        return bool(self._reach([figure.rule]) & self._used & {*self._whole.datasets})

    def _section(self, was: Section, section: Section) -> Section:
        own = [step for step in was.steps if step.key in self._kept]
        figures = {item: self._figure(item, near=bool(own)) for item in section.items if isinstance(item, Figure)}
        items = [figures[item] if isinstance(item, Figure) else item for item in section.items]
        for table in (item for item in items if isinstance(item, Table) and item.repeats):
            table.repeats *= self._whole.rows[table.repeats][0].key in self._kept
        return replace(section, items=[*filter(None, items)], texts=(*self._how_to_draw(was), *section.texts))

    def _how_to_draw(self, section: Section) -> tuple[Any, ...]:
        """A curve that is not asked for may still be read. The first section to read it says how to draw it."""
        texts, readings = list[Any](), [step for step in self._kept.values() if step.kind.read_by_eye]
        for drawing in self._whole.drawings.values():
            home = next(each for each in self._whole.sections if self._whole.steps[drawing.after] in each.steps)
            steps = self._steps_in(drawing.rule)
            first = next((it for it in readings if steps and steps <= self._steps_in(it.ways[0].rule)), None)
            is_a_curve = len(steps) > 2 and not any(step.key in self._kept for step in home.steps)
            texts += home.texts if first in section.steps and is_a_curve else ()
        return tuple(dict.fromkeys(texts))

    def _figure(self, figure: Figure, *, near: bool) -> Figure | None:
        """Charts stay where they are read or chosen from. Other pictures stay with their section or their catalogue."""
        if figure.worked:
            return figure if self._charts and self._can_be(figure.rule) and self._bears(figure.rule) else None
        shares, fixed = self._shares_a_catalogue(figure), [each for each in self._charts if not self._varies(each)]
        chooses = self._reach(step.ways[0].rule for step in self._kept.values() if step.kind.free and step.options)
        all_charts = bool(self._reach([figure.rule]) & chooses & {*self._whole.datasets})
        all_charts = all_charts or (shares and fixed != self._charts)
        tables = near or (shares and {*figure.rule.needs} <= self._used | {*self._whole.givens})
        names = [f"chart_{number}_" for number, _chart in enumerate(fixed)]

        def pictures(**inputs: Any) -> list[Any]:
            titles = [inputs.pop(name).title for name in names]
            found = figure.rule.function(**inputs)
            return [
                each
                for each in (found if isinstance(found, list) else [found])
                if (all_charts or each.title in titles if isinstance(each, Chart) else tables)
            ]

        rule = Rule(pictures, {**figure.rule.sources, **dict(zip(names, fixed, strict=True))})
        return Figure(rule) if tables or all_charts or fixed else None

    def _state(self) -> None:
        """The reference's values become givens. A choice that they were found with is no longer free."""
        whole, method, source = self._whole, self._method, self._source
        behind = _behind(whole, self._stated)
        bound = [
            step
            for key, step in self._kept.items()
            if step.kind.free and key in behind
            if step.options or (step.column and any(each.column for each in self._stated.values()))
        ]
        keys = {key: key for key in self._stated} | {f"{step.key}_taken": step.key for step in bound}
        steady = {key: replace(each, steady=True) for key, each in whole.givens.items() if {key, "given"} & behind}
        method.givens |= steady | {name: _as_given(whole, whole.steps[key], name) for name, key in keys.items()}
        for key in self._stated:
            del method.helpers[key]
        for step in bound:
            rule = Rule(_only(step), {"taken": f"{step.key}_taken"})
            note = _("Take it from the given data, since other values there were found with it.")
            method.steps[step.key] = replace(step, ways=[Way(rule)], mistakes=[], until=(), note=note)
            method.points[step.line] = 0.0

        def task(given: Mapping[str, Any], datasets: Mapping[str, Any]) -> Task:
            return Task(source, "", {key: given[key] for key in whole.givens}, datasets)

        method.origins.append(Origin(task, keys))

    def _print_only_what_is_used(self) -> None:
        """A given that no rule takes at all tells which case the task is, and stays."""
        whole, method = self._whole, self._method
        rules = [way.rule for step in method.steps.values() for way in step.ways]
        used, waiting = set[str](), [*rules, *(each.rule for each in method.drawings.values())]
        while waiting:  # What only sets a chart's scales is of no use to a student.
            used |= (near := {*waiting.pop().needs} - used)
            waiting += (method.helpers[key].rule for key in near if key in method.helpers and key not in self._charts)
        unused = self._reach(way.rule for step in whole.steps.values() for way in step.ways) - used
        for key in unused & {*whole.givens} if "given" not in used else ():
            method.givens[key] = replace(method.givens[key], printed=False)


def _value_of(key: str) -> Rule:
    return Rule(lambda value: value, {"value": key})


def _behind(method: Method, keys: Iterable[str]) -> set[str]:
    """All that these steps depend on, however distantly."""
    found, waiting = set[str](), list(keys)
    while waiting:
        near = {*method.reached(method.steps[waiting.pop()].ways[0].rule)} - found
        found |= near
        waiting += near & {*method.steps}
    return found


def _only(step: Step) -> Callable[..., OneOf | Between]:
    return lambda taken: OneOf((taken,)) if step.options else Between(taken, taken, taken)


def _as_given(method: Method, step: Step, key: str) -> Given:
    table = method.tables.get(step.key)
    label = _("{label} ({column})", label=step.label, column=table.headings[step.column - 1]) if table else step.label
    options = step.options if step.is_text and not isinstance(step.options, str) else None
    return Given(
        key=key, symbol=step.symbol, unit=step.unit, label=label, stated=True, steady=True, row=step.row, words=options
    )
