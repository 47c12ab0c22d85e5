"""What a chain leads to at one step, allowing for rounding and for reading a chart."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import product
from typing import Any

from grader.judging.chains import Chain, Held
from grader.judging.rounding import roundings
from solutions.model.choices import same
from solutions.model.steps import Rule, Step
from solutions.model.values import Limits, Span, Value
from solutions.physics.dead_ends import DEAD_ENDS
from solutions.records.scoring import Marking

# Catalogues skip some standard ratings, so the next one may be this much larger.
RATINGS_APART = 1.3


class Expectation:
    """What a chain leads to at one step, by any of the rules. Most answers pass the first, cheapest test."""

    def __init__(self, step: Step, chain: Chain, marking: Marking, rules: Sequence[Rule] = ()) -> None:
        self._step = step
        self._chain = chain
        self._marking = marking
        self._rules = rules or [way.rule for way in step.ways]
        self._method = chain.task.method
        self._limits: dict[Rule, Limits] = {}
        """Each rule's band or spread, once it has been worked out in full."""
        self._results: dict[Rule, Any] = {}
        self._known_spans: list[tuple[Rule, Span]] | None = None

    @property
    def result(self) -> Any:
        """What the first rule returns. Raises one of DEAD_ENDS if the chain leads nowhere."""
        return self._result(self._rules[0])

    @property
    def value(self) -> Value | None:
        return self._step.kind.reference(self.result)

    @property
    def _spans(self) -> list[tuple[Rule, Span]]:
        if self._known_spans is None:
            self._known_spans = [(rule, span) for rule in self._rules if (span := self._span(rule))]
        return self._known_spans

    def match(self, typed: Value) -> Held | None:
        """What to go on from if the answer is accepted, else None."""
        return self._step.kind.judge(self, typed)

    def limits(self) -> Limits:
        """All that honest work gives here: the band of a reading, or what rounding does to a computed value."""
        return self._step.kind.limits(self)

    def within_tolerance(self, typed: float) -> Held | None:
        for exact in self._values_by_nearness(typed):
            if self._close(typed, (exact, exact)):
                return Held.typed(self._step, typed, exact, unrounded=same(typed, exact) and self._is_unrounded())
        if any(self._close(typed, self._spread(rule, span)) for rule, span in self._spans):
            return Held.typed(self._step, typed)
        return self._rounded_up(typed)

    def within_band(self, typed: float) -> Held | None:
        return Held.typed(self._step, typed) if any(self._in_band(rule, typed) for rule in self._rules) else None

    def among_allowed(self, typed: Value) -> Held | None:
        return Held.typed(self._step, typed) if any(self._allows(rule, typed) for rule in self._rules) else None

    def rounding_spread(self) -> Limits:
        spreads = [self._spread(rule, span) for rule, span in self._spans]
        return min(low for low, _ in spreads), max(high for _, high in spreads)

    def reading_band(self) -> Limits:
        bands = [self.band(rule) for rule in self._rules if rule is self._rules[0] or self._span(rule)]
        return min(low for low, _ in bands), max(high for _, high in bands)

    def nearest(self, typed: float) -> float | None:
        """Of the values that the accepted ways give, the nearest."""
        return min((span.value for _, span in self._spans), key=lambda value: abs(value - typed), default=None)

    def band_near(self, typed: float) -> Limits:
        """Of the bands of a reading's accepted ways, the nearest."""
        bands = [self.band(rule) for rule in self._rules if self._span(rule)]
        return min(bands, key=lambda band: max(band[0] - typed, typed - band[1], 0))

    def band(self, rule: Rule) -> Limits:
        values = [value for span in self._readings(rule) for value in (span.low, span.high)]
        down, up = self._unseen_shifts(rule)
        return min(values) + down - self._margin, max(values) + up + self._margin

    def _values_by_nearness(self, typed: float) -> list[float]:
        if len(self._rules) == 1 and type(value := self._results.get(self._rules[0])) is float and math.isfinite(value):
            return [value]  # Most steps have one way, which has been worked already.
        return sorted((span.value for _, span in self._spans), key=lambda value: abs(value - typed))

    def _is_unrounded(self) -> bool:
        held = self._chain.held
        return not self._method.rounded_givens and all(
            held[each.key].unrounded for rule in self._rules for each in self._method.steps_behind(rule)
        )

    def _rounded_up(self, typed: float) -> Held | None:
        """A standard rating itself, with no tolerance: a miscalculation often lands near one."""
        if any(same(typed, rating) for rating in self._step.ratings):
            for _, span in self._spans:
                first = min((rating for rating in self._step.ratings if rating >= span.value), default=0)
                if span.value <= typed <= max(first * (1 + 1e-9), RATINGS_APART * span.value):
                    return Held.typed(self._step, typed, span.value)
        return None

    def _result(self, rule: Rule, changes: Mapping[str, Any] | None = None) -> Any:
        if changes:
            return rule.apply(self._chain.reader(changes))
        if rule not in self._results:
            self._results[rule] = rule.apply(self._chain.reader())
        return self._results[rule]

    def _span(self, rule: Rule, changes: Mapping[str, Any] | None = None) -> Span | None:
        try:
            result = self._result(rule, changes)
            value = self._step.kind.reference(result)
        except DEAD_ENDS:
            return None
        if not isinstance(value, float):
            return None
        return result if isinstance(result, Span) else Span(value, value, value)

    def _close(self, typed: float, limits: Limits) -> bool:
        low, high = limits
        unit = self._step.unit
        slack = max(
            self._marking.relative_tolerance(self._step) * max(abs(low), abs(high)), unit.to_si(self._step.floor)
        )
        if low - slack * (1 + 1e-9) <= typed <= high + slack * (1 + 1e-9):
            return True
        shown = unit.from_si(typed)
        return any(shown in roundings(unit.from_si(limit), 2) for limit in limits)

    def _spread(self, rule: Rule, span: Span) -> Limits:
        """Each input's rounding moves the result, and the moves add up. So near-equal terms widen it."""
        if rule in self._limits:
            return self._limits[rule]
        held = ((source.key, self._chain.held[source.key]) for source in self._method.steps_behind(rule))
        down, up = self._shifts(rule, span, (*((key, it.limits or it.others) for key, it in held), *self._stated(rule)))
        self._limits[rule] = span.low + down, span.high + up
        return self._limits[rule]

    def _shifts(self, rule: Rule, span: Span, sources: Iterable[tuple[str, Sequence[Value]]], **drawn: Any) -> Limits:
        down = up = 0.0
        for key, ends in sources:
            moved = (self._span(rule, drawn | {key: end}) for end in ends)
            shifts = [0, *(each.value - span.value for each in moved if each)]
            down, up = down + min(shifts), up + max(shifts)
        return down, up

    def _unseen_shifts(self, rule: Rule) -> Limits:
        """What steps that are not asked can do to a reading. Those that are asked are plotted as they were typed."""
        held = ((source.key, self._chain.held[source.key]) for source in self._method.steps_behind(rule))
        unseen = [(key, each.limits or each.others) for key, each in held if each.is_unseen]
        # The reference curve may be exact, and so ignore the points that a student's curve goes through.
        drawn = {key: options[-1] for key, options in self._method.constructions.items()}
        spans = [(self._span(rule, each), each) for each in ({}, drawn)] if unseen else []
        shifts = [(0.0, 0.0), *(self._shifts(rule, span, unseen, **each) for span, each in spans if span)]
        return min(down for down, _ in shifts), max(up for _, up in shifts)

    def _stated(self, rule: Rule) -> Iterator[tuple[str, Limits]]:
        """The givens that stand for steps, each with what rounding makes of it."""
        givens, values = self._method.rounded_givens, self._chain.task.given
        for key in self._method.reached(rule) if givens else ():
            if key in givens and isinstance(value := values[key], float):
                near = [givens[key].unit.to_si(each) for each in (value, *roundings(value, 3))]
                yield key, (min(near), max(near))

    def _allows(self, rule: Rule, typed: Value) -> bool:
        """Within the tolerance of a boundary, either side of it is allowed."""
        for changes in self._nudges(rule):
            with suppress(*DEAD_ENDS):
                offer = self._step.kind.offer(self._result(rule, changes))
                if offer and offer.allows(typed):
                    return True
        return False

    def _nudges(self, rule: Rule) -> Iterator[Mapping[str, Value]]:
        yield {}
        yield from ({key: end} for key, limits in self._stated(rule) for end in limits)
        for source in self._method.steps_behind(rule):
            yield from ({source.key: each} for each in self._chain.held[source.key].others)
            if limits := self._chain.held[source.key].limits:
                share = self._marking.relative_tolerance(source)
                yield {source.key: limits[0] - share * abs(limits[0])}
                yield {source.key: limits[1] + share * abs(limits[1])}
                if self._chain.held[source.key].is_unseen:  # It may have been anywhere between.
                    yield from ({source.key: limits[0] + (limits[1] - limits[0]) * tenth / 10} for tenth in range(11))

    @cached_property
    def _axes(self) -> tuple[float, float]:
        """One division along the axis that is read, and one along the other, on this student's own chart."""
        place = self._step.place
        assert place is not None
        chart = self._chain.reader()(place.chart)
        return chart.axes[place.axis].minor, chart.x.minor if place.axis != chart.x.name else chart.panels[0].left.minor

    @property
    def division(self) -> float:
        return self._axes[0]

    @property
    def _margin(self) -> float:
        return self.division * self._marking.reading_divisions

    def _in_band(self, rule: Rule, typed: float) -> bool:
        margin = self._margin * (1 + 1e-9)
        low, high = self._limits.get(rule, (math.inf, -math.inf))
        if (plain := self._span(rule)) and plain.low - margin <= typed <= plain.high + margin:
            return True
        if rule not in self._limits:
            for span in self._readings(rule):
                low, high = min(low, span.low), max(high, span.high)
                if low - margin <= typed <= high + margin:
                    return True
            self._limits[rule] = low, high
        down, up = self._unseen_shifts(rule)
        return low + down - margin <= typed <= high + up + margin

    def _readings(self, rule: Rule) -> Iterator[Span]:
        """The reading on each way of drawing the curves, and half a division to either side of where it is taken."""
        reached = self._method.reached(rule)
        drawn = {key: options for key, options in self._method.constructions.items() if key in reached}
        for points, options in product(self._plotted(rule) if drawn else [{}], product(*drawn.values())):
            changes = points | dict(zip(drawn, options, strict=True))
            if span := self._span(rule, changes):
                yield span
                yield from filter(None, (self._span(rule, changes | aside) for aside in self._asides(reached)))

    def _plotted(self, rule: Rule) -> list[dict[str, Any]]:
        """A curve is drawn through the exact points, or through the rounded ones of the student's own table."""
        held = {source.key: self._chain.held[source.key] for source in self._method.steps_behind(rule)}
        rounded = {key: each.entered for key, each in held.items() if each.entered != each.value}
        return [{}, rounded] if rounded and self._method.awards_accuracy else [{}]

    def _asides(self, reached: Sequence[str]) -> list[dict[str, float]]:
        assert self._step.place is not None
        key = self._step.place.at
        if key not in reached:
            return []
        held = self._chain.held.get(key)
        low, high = held.limits if held and held.limits else (self._chain.reader()(key),) * 2
        return [{key: low - self._axes[1] / 2}, {key: high + self._axes[1] / 2}]
