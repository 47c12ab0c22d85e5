"""The headings of a class list, as dean's offices and Moodle write them in the three languages."""

import re
from functools import lru_cache

from hydrograde.enrolment.roster.wording import BRACKETS, folded, pattern

HEADINGS = {
    "full_name": (
        "full name, student, students, student name, name of student, participant, фио, піб, піп, студент, студенты, "
        "студенти, полное имя, повне ім'я, фамилия имя отчество, фамилия имя, имя фамилия, фамилия и о, "
        "фамилия инициалы, прізвище ім'я по батькові, прізвище ім'я, ім'я прізвище, прізвище ініціали, прізвище і б, "
        "прізвище і п, first name last name, last name first name, first name surname, surname first name, "
        "surname name, name surname, обучающийся, учащийся, слушатель, курсант, "
        "участник, учасник, здобувач, здобувач освіти, слухач"
    ),
    "surname": "surname, last name, family name, фамилия, прізвище",
    "first_name": "first name, given name, forename, initials, инициалы, ініціали, имя отчество, ім'я по батькові",
    # The whole name, unless there is a column of surnames beside it.
    "name": "name, names, имя, ім'я",
    "patronymic": "patronymic, middle name, отчество, по батькові",
    "group": "group, groups, class, section, sections, группа, группы, група, групи, гр, шифр группы, шифр групи",
    "record_book": (
        "record book, зачётка, зачётки, зачётная, зк, заліковка, заліковки, залікова, залікової, "
        "інп, інпс, інпз, student id, sis user id, org defined id, "
        "student number, student no, id number, шифр, индивидуальный номер, "
        "ідентифікаційний номер, індивідуальний номер"
    ),
    "email": (
        "email, email address, mail, почта, эл почта, электронная почта, адрес электронной почты, пошта, ел пошта, "
        "електронна пошта, адреса електронної пошти, електронна адреса, электронный адрес, емейл"
    ),
    "variant": "variant, var, вариант, варианта, варіант, варіанта, варіанту, вар",
}
# Words that a heading may have or lack, as in "Номер учебной группы" and "ПІБ здобувача вищої освіти".
FILLERS = (
    "no n number of and student students номер и та і студента студентов студентів обучающегося учащегося здобувача "
    "вищої освіти полностью повністю учебная учебной академическая академічна академічної навчальна задания завдання"
)
# These are shortened in too many ways to list.
RECORD_BOOK = pattern(r"\b(?:за[чл]\w* ?кн|зач[её]тк|заліковк|зк\b|з к\b|record ?book|grade ?book n)")
STUDY_PLAN = pattern(r"\bінп[сз]?\b|\bінд\w* (?:навч\w* )?план")
ABOUT_A_BOOK = pattern(r"\b(?:дата|date|підпис|подпись|отметка|відмітка|видач|выдач|выдан|видан|наявн|налич|серія$)")
LIKE_A_BOOK = pattern(r"книж|\bквит|\bбилет|студак|\bшифр$|^id$|student card|matric|лич\w* дел|особов\w* справ")
NAME_AND_MORE = pattern(r"(?:ф ?и ?о|п ?і ?[бп]|фамилия имя|прізвище (?:та )?імя|full name)\b")
SOMEONE_ELSE = pattern(
    r"куратор|старост|декан|преподават|викладач|руководит|керівник|родител|батьків|экзаменат|teacher|tutor|parent"
)
ORDINALS = pattern(r"(?:no?|nr|номер)? ?(?:[пз] ?п|по порядку|за порядком)?")


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", folded(text.replace("№", " ")))


def _key(heading: str) -> str:
    return " ".join(_words(heading))


_FIELDS = {"".join(_words(heading)): field for field, known in HEADINGS.items() for heading in known.split(",")}
_FILLERS = set(_words(FILLERS))
MOST_WORDS = 50


@lru_cache(maxsize=4096)
def field_of(heading: str) -> str | None:
    key = _key(BRACKETS.sub(" ", heading))
    if (RECORD_BOOK.search(key) or STUDY_PLAN.search(key)) and not ABOUT_A_BOOK.search(key) and len(key) < 60:
        return None if re.search(r"\d", key) else "record_book"
    if len(words := key.split()) > MOST_WORDS:
        return None
    # Fillers at the end go first, one by one: the "и" of "Ф. И. О. студента" is not one.
    while words and "".join(words) not in _FIELDS and words[-1] in _FILLERS:
        words.pop()
    return _FIELDS.get("".join(words)) or _FIELDS.get("".join(word for word in words if word not in _FILLERS))


def may_head_names(heading: str) -> bool:
    """Such as "ПІБ здобувача ступеня бакалавра", which counts where no heading says just "ПІБ"."""
    key = _key(heading)
    return bool(NAME_AND_MORE.match(key)) and not SOMEONE_ELSE.search(key) and ":" not in heading


def heads_ordinals(heading: str) -> bool:
    return ORDINALS.fullmatch(key := _key(heading)) is not None and (len(key) > 1 or heading[0] in "№#N")


def looks_like_record_books(heading: str) -> bool:
    return bool(LIKE_A_BOOK.search(key := _key(heading))) and not ABOUT_A_BOOK.search(key)


def is_any_code(heading: str) -> bool:
    """A bare "Шифр" is the record book in one office, and the speciality in another."""
    return _words("шифр") == [word for word in _words(heading) if word not in _FILLERS]


def record_book_rank(heading: str) -> int:
    """Of several columns that may hold the record books, the lowest rank does."""
    key = _key(heading)
    return 0 if RECORD_BOOK.search(key) else 1 if STUDY_PLAN.search(key) else 3 if is_any_code(heading) else 2
