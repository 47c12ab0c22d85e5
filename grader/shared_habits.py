"""Finds works whose choices or formulas agree far more than chance allows, given how rare each is in the class."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from solutions.records.results import Habit, Result

SURPRISE = 1e-5
"""The chance of an agreement below which it is a sign."""
FEW, SHARE_OF_CLASS, MOST_COMPARED = 5, 0.15, 40
"""What more students share came from a lecture, and is no sign."""
OTHERS_NEEDED, UNUSUAL_SHAPE = 4, 0.05
Key = tuple[str, str, str]
"""An assignment, a step and a habit's token."""


@dataclass(frozen=True)
class Agreement:
    """Between two results, by their places. `choices` and `formulas` are steps' keys."""

    own: int
    other: int
    choices: tuple[str, ...]
    formulas: tuple[str, ...]


class _Class:
    """Students are counted, not their attempts."""

    def __init__(self, results: Sequence[Result]) -> None:
        self.owners = [result.owner or place for place, result in enumerate(results)]
        self.habits: list[dict[Key, Habit]] = []
        self.works: dict[Key, list[int]] = defaultdict(list)
        self._holders: dict[Key, set[object]] = defaultdict(set)
        self._students: dict[str, set[object]] = defaultdict(set)
        self._shapes: dict[str, dict[str, set[object]]] = defaultdict(lambda: defaultdict(set))
        for place, (result, owner) in enumerate(zip(results, self.owners, strict=True)):
            key = result.identity.assignment if result.identity else ""
            self._students[key].add(owner)
            self.habits.append({(key, each.step, each.token): each for each in result.habits})
            for name, habit in self.habits[-1].items():
                self.works[name].append(place)
                self._holders[name].add(owner)
                if habit.shape:
                    self._shapes[habit.layout][habit.shape].add(owner)
        self._usual = {step: max(map(len, shapes.values())) for step, shapes in self._shapes.items()}
        self._written = {step: sum(map(len, shapes.values())) for step, shapes in self._shapes.items()}

    def prior(self, name: Key, habit: Habit) -> float:
        """A plain formula counts only where most of the class agrees on another shape."""
        if habit.chance < 1 or not habit.shape:
            return habit.chance
        same = len(self._shapes[habit.layout][habit.shape])
        others, usual = self._written[habit.layout] - same, self._usual[habit.layout]
        return (
            UNUSUAL_SHAPE if same == len(self._holders[name]) < usual and usual >= max(OTHERS_NEEDED, others / 2) else 1
        )

    def is_rare(self, name: Key) -> bool:
        return len(self._holders[name]) <= MOST_COMPARED

    def chance(self, place: int, names: Sequence[Key]) -> float:
        """Of agreeing in all these. Those who do are left out of the count, or a ring would hide itself."""
        ring, size = len(set.intersection(*(self._holders[name] for name in names))), len(self._students[names[0][0]])
        if ring > max(FEW, SHARE_OF_CLASS * size):
            return 1
        own = self.habits[place]
        chances = (max(self.prior(name, own[name]), (len(self._holders[name]) - ring) / size) for name in names)
        choices = sum(not each.shape for each in own.values())
        return math.prod(chances) * math.comb(choices, sum(not own[name].shape for name in names))


def agreements(results: Sequence[Result]) -> Iterator[Agreement]:
    """Each is given from both sides, and once for each classmate."""
    if not any(len(result.habits) > 1 for result in results):
        return
    known = _Class(results)
    for place, habits in enumerate(known.habits):
        telling = [name for name, habit in habits.items() if known.prior(name, habit) < 1]
        sharing = Counter(other for name in telling if known.is_rare(name) for other in known.works[name])
        told = {known.owners[place]}
        for other, count in sharing.most_common():
            if count < 2:
                break
            names = [name for name in telling if name in known.habits[other]]
            if known.owners[other] not in told and known.chance(place, names) < SURPRISE:
                told.add(known.owners[other])
                choices, formulas = (
                    tuple(name[1] for name in names if bool(habits[name].shape) == kind) for kind in (False, True)
                )
                yield Agreement(place, other, choices, formulas)
