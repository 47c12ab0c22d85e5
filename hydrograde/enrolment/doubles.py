"""Pairs of students on record who may be one person."""

from collections import defaultdict
from collections.abc import Collection, Mapping

from hydrograde.course import names
from hydrograde.course.people import Person, Sign, common_signs, signs


def likely_doubles(
    people: Mapping[int, Person], distinct: Collection[tuple[int, int]], of: int | None = None
) -> list[tuple[int, int]]:
    """Pairs with nearly one name, or one record book or e-mail, unless known to be `distinct`. Earlier id first.

    With `of`, only the pairs that this student is in.
    """
    active = {number: each.details for number, each in sorted(people.items()) if each.active}
    common = common_signs(active.values(), least=3)
    if of is not None:
        name, known_by = people[of].details.name, signs(people[of].details)
        active = {
            number: each
            for number, each in active.items()
            if names.share_a_word(name, each.name) or known_by & signs(each)
        }
    by_sign: dict[Sign, set[int]] = defaultdict(set)
    earlier, pairs = names.NameIndex(), set()
    for number, student in active.items():
        own = signs(student) - common
        pairs |= {(other, number) for other in earlier.near(student.name).union(*(by_sign[sign] for sign in own))}
        earlier.add(number, student.name)
        for sign in own:
            by_sign[sign].add(number)
    return sorted(pair for pair in pairs - set(distinct) if of is None or of in pair)
