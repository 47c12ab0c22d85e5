"""Finds works whose choices or formulas agree far more than chance allows, given how rare each is in the class."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass

from solutions.records.results import Habit, Result

SURPRISE = 1e-5
"""The chance of an agreement below which it is a sign."""
FEW, SHARE_OF_CLASS, MOST_COMPARED = 5, 0.15, 40
"""What more students share came from a lecture, and is no sign."""
OTHERS_NEEDED, UNUSUAL_SHAPE = 4, 0.05
Key = tuple[str, str]
"""A step and a habit's token."""
Holders = dict[Hashable, list[int]]
"""Students, each with the numbers of their works. Students are counted, not their attempts."""


@dataclass(frozen=True)
class Agreement:
    """Between two works, by their numbers. `choices` and `formulas` are steps' keys."""

    own: int
    other: int
    choices: tuple[str, ...]
    formulas: tuple[str, ...]


class ClassHabits:
    """Of one assignment. A work can be added or removed without a look at the rest."""

    def __init__(self) -> None:
        self._owners: dict[int, Hashable] = {}
        self._habits: dict[int, dict[Key, Habit]] = {}
        self._students: Holders = {}
        self._holders: dict[Key, Holders] = defaultdict(dict)
        self._shapes: dict[str, dict[str, Holders]] = defaultdict(lambda: defaultdict(dict))
        self._counted_shapes: dict[str, tuple[int, int]] = {}

    def add(self, number: int, owner: Hashable, habits: Sequence[Habit]) -> None:
        owner = self._owners[number] = owner or number
        self._habits[number] = {(each.step, each.token): each for each in habits}
        for holders in self._lists_of(number):
            holders.setdefault(owner, []).append(number)
        self._counted_shapes.clear()

    def remove(self, number: int) -> None:
        owner = self._owners.pop(number)
        for holders in self._lists_of(number):
            holders[owner].remove(number)
            if not holders[owner]:
                del holders[owner]
        del self._habits[number]
        self._counted_shapes.clear()

    def agreements(self, number: int) -> Iterator[Agreement]:
        """Once for each classmate, the closest first."""
        habits = self._habits[number]
        telling = [name for name, habit in habits.items() if self._prior(name, habit) < 1]
        rare = (self._holders[name] for name in telling if len(self._holders[name]) <= MOST_COMPARED)
        sharing = Counter(other for holders in rare for other in sorted(_works(holders)))
        told = {self._owners[number]}
        for other, count in sharing.most_common():
            if count < 2:
                break
            names = [name for name in telling if name in self._habits[other]]
            if self._owners[other] not in told and self._chance(number, names) < SURPRISE:
                told.add(self._owners[other])
                choices, formulas = (
                    tuple(name[0] for name in names if bool(habits[name].shape) == kind) for kind in (False, True)
                )
                yield Agreement(number, other, choices, formulas)

    def _lists_of(self, number: int) -> Iterator[Holders]:
        yield self._students
        for name, habit in self._habits[number].items():
            yield self._holders[name]
            if habit.shape:
                yield self._shapes[habit.layout][habit.shape]

    def _prior(self, name: Key, habit: Habit) -> float:
        """A plain formula counts only where most of the class agrees on another shape."""
        if habit.chance < 1 or not habit.shape:
            return habit.chance
        shapes = self._shapes[habit.layout]
        if habit.layout not in self._counted_shapes:
            self._counted_shapes[habit.layout] = max(map(len, shapes.values())), sum(map(len, shapes.values()))
        (usual, written), same = self._counted_shapes[habit.layout], len(shapes[habit.shape])
        stands_out = same == len(self._holders[name]) < usual and usual >= max(OTHERS_NEEDED, (written - same) / 2)
        return UNUSUAL_SHAPE if stands_out else 1

    def _chance(self, number: int, names: Sequence[Key]) -> float:
        """Of agreeing in all these. Those who do are left out of the count, or a ring would hide itself."""
        fewest, *others = sorted((self._holders[name] for name in names), key=len)
        ring, size = sum(all(owner in each for each in others) for owner in fewest), len(self._students)
        if ring > max(FEW, SHARE_OF_CLASS * size):
            return 1
        own = self._habits[number]
        chances = (max(self._prior(name, own[name]), (len(self._holders[name]) - ring) / size) for name in names)
        choices = sum(not each.shape for each in own.values())
        return math.prod(chances) * math.comb(choices, sum(not own[name].shape for name in names))


def agreements(results: Sequence[Result]) -> Iterator[Agreement]:
    """Among one assignment's results, by their places. Each is given from both sides."""
    known = ClassHabits()
    for place, result in enumerate(results):
        known.add(place, result.owner, result.habits)
    for place in range(len(results)):
        yield from known.agreements(place)


def _works(holders: Holders) -> Iterator[int]:
    return (number for numbers in holders.values() for number in numbers)
