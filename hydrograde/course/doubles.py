"""Pairs of students on record who may be one person."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from itertools import combinations

from hydrograde.course import names
from hydrograde.course.people import Person, common_signs, signs


def likely_doubles(people: Mapping[int, Person], distinct: Collection[tuple[int, int]]) -> list[tuple[int, int]]:
    """Pairs with nearly one name, or one record book or e-mail, unless known to be `distinct`. Earlier id first."""
    active = {number: each.details for number, each in sorted(people.items()) if each.active}
    common = common_signs(active.values(), least=3)
    by_name: dict[object, list[int]] = defaultdict(list)
    by_sign: dict[object, list[int]] = defaultdict(list)
    for number, student in active.items():
        for key in names.index_keys(student.name):
            by_name[key].append(number)
        for sign in signs(student) - common:
            by_sign[sign].append(number)
    alike = {pair for numbers in by_name.values() for pair in combinations(numbers, 2)}
    pairs = {(first, second) for first, second in alike if names.nearly(active[first].name, active[second].name)}
    pairs |= {pair for numbers in by_sign.values() for pair in combinations(numbers, 2)}
    return sorted(pairs - set(distinct))
