"""Several methods as one. Each keeps its keys behind a prefix of its own."""

from collections import namedtuple
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from inspect import Parameter, Signature, signature
from typing import Any, NamedTuple, TypeVar

from solutions.model.method import Method, Origin
from solutions.model.questions import Explain
from solutions.model.steps import Case, Figure, Given, Helper, Mistake, Place, Rule, Step, Table, Way
from solutions.model.units import UNITS
from solutions.model.values import Words
from variants.messages import _

T = TypeVar("T")


class Member(NamedTuple):
    prefix: str
    title: Words
    method: Method


def own_part(values: Mapping[str, T], prefix: str) -> dict[str, T]:
    return {key.removeprefix(prefix): value for key, value in values.items() if key.startswith(prefix)}


def bundled(members: Sequence[Member]) -> Method:
    units = {each.method.formula_units for each in members if not each.method.own_units}
    bundle = Method((), units.pop() if len(units) == 1 else (), numbered=False)
    for number, member in enumerate(members, 1):
        _Joining(bundle, member, number).add()
    bundle.take_the_steps_of_its_sections()
    return bundle


def prefixed_question(question: Explain, prefix: str) -> Explain:
    if not (when := question.when):
        return replace(question, step=prefix + question.step)

    def suits(*values: Any) -> bool:
        return when(*values)

    names = (Parameter(prefix + name, Parameter.POSITIONAL_ONLY) for name in signature(when).parameters)
    suits.__signature__ = Signature(list(names))  # type: ignore[attr-defined]
    return replace(question, step=prefix + question.step, when=suits)


class _Joining:
    def __init__(self, bundle: Method, member: Member, number: int) -> None:
        self._bundle, self._number = bundle, number
        self._prefix, self._title, self._own = member

    def add(self) -> None:
        bundle, own, key, number = self._bundle, self._own, self._key, self._number
        bundle.statement += (_("Part {number}. {title}", number=number, title=self._title), *own.statement)
        bundle.assumptions += map(self._of_this_part, own.assumptions)
        bundle.givens |= {key(name): self._given(each) for name, each in own.givens.items()}
        bundle.datasets |= {key(name): self._dataset(pick) for name, pick in own.datasets.items()}
        bundle.constructions |= {key(name): options for name, options in own.constructions.items()}
        bundle.helpers |= {each.key: each for each in (*map(self._helper, own.helpers.values()), self._record())}
        bundle.points |= {key(line): points for line, points in own.points.items()}
        bundle.main_answers += tuple(map(key, own.main_answers))
        bundle.origins += map(self._origin, own.origins)
        bundle.figures += map(self._item, own.figures)
        for name in ("remarks", "audits", "conditions"):
            getattr(bundle, name).extend(map(self._rule, getattr(own, name)))
        for name, each in own.drawings.items():
            keys = {field: key(getattr(each, field)) for field in ("key", "since", "until", "among", "after")}
            place, label = self._place(each.place), self._of_this_part(each.label)
            bundle.drawings[key(name)] = replace(each, **keys, label=label, place=place, rule=self._rule(each.rule))
        for name, part in own.written.items():
            bundle.written[key(name)] = replace(
                part,
                key=key(name),
                title=self._of_this_part(part.title),
                scheme=part.scheme and self._rule(part.scheme),
                after=key(part.after),
                prefix=self._prefix + part.prefix,
            )
        for section in own.sections:
            bundle.section(self._of_this_part(section.name), *section.texts)
            bundle.sections[-1].items += map(self._item, section.items)

    def _key(self, key: str) -> str:
        return key and self._prefix + key

    def _of_this_part(self, words: Words) -> Words:
        return _("Part {number}. {title}", number=self._number, title=words)

    def _rule(self, rule: Rule) -> Rule:
        key = self._key
        sources = {name: key(it) if isinstance(it, str) else tuple(map(key, it)) for name, it in rule.sources.items()}
        return Rule(rule.function, sources, rule.in_order and tuple(map(key, rule.in_order)))

    def _record(self) -> Helper:
        """What a function that takes `given` gets."""
        rule = Rule(namedtuple("Record", self._own.givens), {name: self._key(name) for name in self._own.givens})
        return Helper(key=self._key("given"), symbol="", unit=UNITS[""], label="", rule=rule)

    def _given(self, given: Given) -> Given:
        def fresh(drawn: Callable[[str], Any], printed: Mapping[str, float]) -> Any:
            def own(name: str) -> Any:
                special = {"drawn": own, "printed": own_part(printed, self._prefix)}
                return special[name] if name in special else drawn(self._key(name))

            return given.fresh and given.fresh.apply(own)

        rule = Rule(fresh, {"drawn": "drawn", "printed": "printed"})
        return replace(given, key=self._key(given.key), row=self._key(given.row), fresh=rule, part=self._number)

    def _dataset(self, pick: Callable[..., Any]) -> Callable[..., Any]:
        return lambda given, load: pick(own_part(given, self._prefix), load)

    def _origin(self, origin: Origin) -> Origin:
        return Origin(
            lambda given, datasets: origin.task(own_part(given, self._prefix), own_part(datasets, self._prefix)),
            {self._key(name): key for name, key in origin.keys.items()},
        )

    def _mistakes(self, mistakes: Sequence[Mistake]) -> list[Mistake]:
        return [replace(each, rule=self._rule(each.rule)) for each in mistakes]

    def _helper(self, helper: Helper) -> Helper:
        rule, mistakes = self._rule(helper.rule), self._mistakes(helper.mistakes)
        return replace(helper, key=self._key(helper.key), rule=rule, mistakes=mistakes)

    def _place(self, place: Place) -> Place:
        return Place(self._key(place.chart), place.axis, self._key(place.at))

    def _way(self, way: Way) -> Way:
        return replace(way, rule=self._rule(way.rule), cases=tuple(map(self._case, way.cases)))

    def _case(self, case: Case) -> Case:
        condition = self._way(case.condition) if case.condition else None
        applies = self._rule(case.applies) if case.applies else None
        return Case(self._key(case.term), self._way(case.result), case.words, condition, applies)

    def _item(self, item: Any) -> Any:
        if isinstance(item, Figure):
            return replace(item, rule=self._rule(item.rule))
        if isinstance(item, Table):
            rows = [list(map(self._step, row)) for row in item.rows]
            return replace(item, rows=rows, repeats=self._key(item.repeats))
        return self._step(item)

    def _step(self, step: Step) -> Step:
        own_units = self._own.formula_units if self._own.formula_units != self._bundle.formula_units else ()
        return replace(
            step,
            key=self._key(step.key),
            row=self._key(step.row),
            ways=list(map(self._way, step.ways)),
            mistakes=self._mistakes(step.mistakes),
            until=tuple(map(self._key, step.until)),
            place=step.place and self._place(step.place),
            options=self._key(step.options) if isinstance(step.options, str) else step.options,
            aliases=self._key(step.aliases) if isinstance(step.aliases, str) else step.aliases,
            formula_units=(*step.formula_units, *own_units),
        )
