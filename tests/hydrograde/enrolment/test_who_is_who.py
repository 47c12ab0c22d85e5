"""The table of who is who, and its properties on a simulated class whose true identities are known."""

import random
from dataclasses import replace

import pytest

from hydrograde.course import names
from hydrograde.course.people import Ended, Person, record_book_key
from hydrograde.enrolment.changes import RowOutcome, plan
from hydrograde.enrolment.class_list import ClassList, ListedStudent
from hydrograde.enrolment.doubles import likely_doubles
from hydrograde.enrolment.who_is_who import Is, who_is_who
from variants.students import Student

ANNA = Student("Зразкова Анна Петрівна", "ГМ-21", "004571", "anna@example.org")
BORYS = Student("Прикладенко Борис", "ГМ-21")
PEOPLE = {1: Person(1, ANNA), 2: Person(2, BORYS)}
MATE = Student("Макетний Євген", "ГМ-21")


@pytest.mark.parametrize(
    ("rows", "outcome", "who"),
    [
        ([Student("Зразкова Анна Петрівна", "ГМ-22", "4571")], Is.SAME, 1),
        ([Student("Тестова Анна Петрівна", "", "004571", "anna@example.org")], Is.SAME, 1),
        ([Student("Тестова Анна Петрівна", "ГМ-21", "004571"), BORYS], Is.SAME, 1),
        ([Student("Тестова Анна Петрівна", "", "004571")], Is.CONFLICT, 1),
        ([Student("Тестова Анна Петрівна", "ГМ-22", "004571"), MATE], Is.CONFLICT, 1),
        ([Student("Зразкова А. П.", "", "4571")], Is.SAME, 1),
        ([Student("А.П. Зразкова", email="ANNA@example.org")], Is.SAME, 1),
        ([Student("Зразкова Анна", "ГМ-21", "999999", "anna@example.org")], Is.SAME, 1),
        ([Student("анна петрівна ЗРАЗКОВА", "гм 21")], Is.SAME, 1),
        ([Student("Зразкова Анна Петрівна", "ГМ-21", "71")], Is.SAME, 1),
        ([Student("Прикладенко Борис", "ГМ-21", "210347")], Is.SAME, 2),
        ([Student("Прикладенко Борис")], Is.SAME, 2),
        ([Student("Прикладенко Борис", "ГМ-22"), ANNA], Is.SAME, 2),
        ([Student("Прикладенко Борис", "ГМ-22"), MATE], Is.DOUBTFUL, 2),
        ([Student("Макетний Євген", "ГМ-21", "4571")], Is.CONFLICT, 1),
        ([Student("Зразкова Дарина Олегівна", "ГМ-21", "004571")], Is.CONFLICT, 1),
        ([Student("Зразкова Д. О.", "ГМ-21", "004571")], Is.CONFLICT, 1),
        ([Student("Прикладенко Борис", "ГМ-21", email="anna@example.org")], Is.CONFLICT, 1),
        ([Student("Тестова Анна Петрівна", "ГМ-21", "004571"), Student("Зразкова Анна Петрівна")], Is.CONFLICT, 1),
        ([Student("Прикладенко Борис", "ГМ-22")], Is.DOUBTFUL, 2),
        ([Student("Прикладенко Борис", "ГМ-22"), BORYS], Is.DOUBTFUL, 2),
        ([Student("Прикладеко Борис", "ГМ-21")], Is.DOUBTFUL, 2),
        ([Student("Прикладенко Борис Ілліч", "ГМ-21")], Is.DOUBTFUL, 2),
        ([Student("Зразкова Анна Петровна", "ГМ-21")], Is.DOUBTFUL, 1),
        ([Student("Зразкова Анна Петрівна", "ГМ-21", "004572")], Is.DOUBTFUL, 1),
        ([Student("Зразкова Анна Петрівна", "ГМ-21", email="other@example.org")], Is.DOUBTFUL, 1),
        ([Student("Прикладенко Борисик", "ГМ-21")], Is.DOUBTFUL, 2),
        ([MATE], Is.NEW, None),
        ([Student("Макетний Євген", "ГМ-21", "71")], Is.NEW, None),
        ([Student("Прикладенко Богдан", "ГМ-21")], Is.NEW, None),
    ],
)
def test_the_table(rows, outcome, who):
    for order in (1, -1):
        match = who_is_who(PEOPLE, rows[::order])[::order][0]
        assert (match.outcome, match.people) == (outcome, (who,) if who else ())


def test_a_code_that_a_whole_class_holds_identifies_nobody():
    people = {number: Person(number, replace(each, record_book="133")) for number, each in ((1, ANNA), (2, BORYS))}
    rows = [replace(MATE, record_book="133"), replace(BORYS, record_book="210347"), people[1].details]
    assert [(each.outcome, each.people) for each in who_is_who(people, rows)] == [
        (Is.NEW, ()),
        (Is.SAME, (2,)),
        (Is.SAME, (1,)),
    ]


def test_two_namesakes_are_not_told_apart_by_a_guess():
    people = {1: Person(1, BORYS), 2: Person(2, replace(BORYS, group="ГМ-22"))}
    (match,) = who_is_who(people, [Student(BORYS.name)])
    assert (match.outcome, match.people) == (Is.DOUBTFUL, (1, 2))
    rows = [replace(BORYS, record_book="210347"), replace(BORYS, record_book="210348")]
    assert [each.outcome for each in who_is_who({1: people[1]}, rows)] == [Is.DOUBTFUL] * 2


@pytest.mark.parametrize(
    ("first", "second"),
    [("Sample A", "Sample B"), ("Sample 12", "Sample 13"), ("Sample 1", "Sample 1 2"), ("Ann", "Anna")],
)
def test_numbers_and_letters_are_no_slips(first, second):
    assert not names.nearly(first, second)


SURNAMES = ("Зразков", "Прикладенко", "Макетний", "Тестовий", "Умовний")
FIRST_NAMES = ("Іван", "Петро", "Олег", "Тарас")
PATRONYMICS = ("Іванович", "Петрович")
GROUPS = ("ГМ-21", "ГМ-22", "ГМ-23")


def simulated_class(rng):
    """Few names, so that many share two words, and some all three."""
    names = (" ".join(map(rng.choice, (SURNAMES, FIRST_NAMES, PATRONYMICS))) for _each in range(14))
    return [
        Student(name, rng.choice(GROUPS), f"0{4500 + index}", f"s{index}@example.org")
        for index, name in enumerate(names)
    ]


def as_typed(rng, student):
    """As another office has them. One of their two numbers is always there."""
    surname, first, patronymic = student.name.split()
    spellings = (
        student.name,
        f"{surname} {first}",
        f"{surname} {first[0]}. {patronymic[0]}.",
        f"{first} {patronymic} {surname}",
    )
    book = rng.choice((student.record_book, student.record_book.lstrip("0"), ""))
    email = rng.choice((student.email, "")) if book else student.email
    return Student(
        rng.choice((*spellings, student.name.replace(surname, surname[:-1]))),
        rng.choice((student.group, student.group, *GROUPS, "")),
        book,
        email,
    )


def enrolled(people, rows):
    """The people after a list, and what became of each row."""
    lines = plan(people, len(people) + 1, ClassList([ListedStudent(*each) for each in enumerate(rows)]), {}).lines
    after = dict(people)
    for line in (line for line in lines if line.id and line.outcome is not RowOutcome.UNCHANGED):
        old = people.get(line.id)
        after[line.id] = Person(
            line.id, line.student, former=(*old.former, (old.details, Ended.BY_LIST)) if old else ()
        )
    return after, lines


@pytest.mark.parametrize("seed", range(60))
def test_no_order_or_repetition_of_lists_gives_one_persons_id_to_another(seed):
    rng = random.Random(seed)
    truth = simulated_class(rng)
    lists = [
        [(index, as_typed(rng, truth[index])) for index in rng.sample(range(14), rng.randint(1, 14))]
        for _list in range(4)
    ]
    people, _lines = enrolled({}, truth)
    matched = 0
    for rows in rng.choices(lists, k=8):
        rng.shuffle(rows)
        people, lines = enrolled(people, [row for _index, row in rows])
        assert all(line.id in (0, index + 1) for line, (index, _row) in zip(lines, rows, strict=True))
        matched += sum(bool(line.id) for line in lines) / len(lines)
    assert len(people) == 14 and matched > 6


@pytest.mark.parametrize("seed", range(60))
def test_a_mistyped_record_book_takes_nobodys_place_in_a_list_that_has_its_owner(seed):
    rng = random.Random(seed)
    *truth, newcomer = simulated_class(rng)
    people, _lines = enrolled({}, truth)
    victim = rng.choice([each for each in truth if not names.nearly(each.name, newcomer.name)])
    rows = [*(replace(each, email="", record_book=rng.choice(("", each.record_book))) for each in truth)]
    rows.insert(place := rng.randrange(14), replace(newcomer, record_book=victim.record_book, email=""))
    after, lines = enrolled(people, rows)
    assert lines[place].outcome is RowOutcome.SKIPPED
    assert {number: after[number] for number in people} == people


def careless_list(rng, truth):
    """Any details may be missing or be a classmate's, and anyone may stand twice."""
    rows = (as_typed(rng, each) for each in rng.choices(truth, k=10))
    return [
        replace(
            row,
            record_book=rng.choice((row.record_book, "", "", rng.choice(truth).record_book)),
            email=rng.choice((row.email, "", "")),
        )
        for row in rows
    ]


@pytest.mark.parametrize("seed", range(150))
def test_however_careless_a_list_its_order_and_repetition_decide_nothing(seed):
    rng = random.Random(seed)
    truth = simulated_class(rng)
    people, _lines = enrolled({}, careless_list(rng, truth))
    rows = list(dict.fromkeys(careless_list(rng, truth)))

    def known_as(rows):
        matches = zip(rows, who_is_who(people, rows), strict=True)
        return {row: match.people for row, match in matches if match.outcome is Is.SAME}

    found = known_as(rows)
    assert len(set(found.values())) == len(found)
    assert known_as(rng.sample(rows, len(rows))) == found
    once, first = enrolled(people, rows)
    twice, second = enrolled(once, rows)
    # A row that was refused gets in once the list itself has given its record book's owner another.
    freed = {record_book_key(each.details.record_book) for each in people.values()}
    freed -= {record_book_key(each.details.record_book) for each in once.values()}
    assert all(record_book_key(twice[number].details.record_book) in freed for number in twice.keys() - once.keys())
    assert all(again.id in (0, line.id) for line, again in zip(first, second, strict=True) if line.id)


@pytest.mark.parametrize("seed", range(10))
def test_the_index_of_names_misses_no_likely_pair(seed):
    rng = random.Random(seed)
    people = {
        number: Person(number, Student(row.name))
        for number, row in enumerate(careless_list(rng, simulated_class(rng)) * 2)
    }
    pairs = [
        (a, b) for a in people for b in people if a < b and names.nearly(people[a].details.name, people[b].details.name)
    ]
    assert likely_doubles(people, ()) == pairs != []
