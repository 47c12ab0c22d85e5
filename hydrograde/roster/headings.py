"""The headings of a class list, as dean's offices and Moodle write them in the three languages."""

import re
from functools import lru_cache

from grader.parsing.folding import letters, plain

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
    "first_name": "first name, given name, forename",
    # The whole name, unless there is a column of surnames beside it.
    "name": "name, names, имя, ім'я",
    "patronymic": "patronymic, middle name, отчество, по батькові",
    "group": "group, groups, class, группа, группы, група, групи, гр, шифр группы, шифр групи",
    "record_book": (
        "record book, student id, student number, id number, зачётная книжка, зачётной книжки, зачётка, зачётки, "
        "зач книжка, зач книжки, зач кн, зк, залікова книжка, залікової книжки, заліковка, заліковки, зал книжки, "
        "залікова, шифр, шифр зачётной книжки, шифр залікової книжки, индивидуальный номер, ідентифікаційний номер, "
        "індивідуальний номер"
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


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub("['’ʼ`‘]", "", letters(plain(text.replace("№", " ")))))


_FIELDS = {"".join(_words(heading)): field for field, known in HEADINGS.items() for heading in known.split(",")}
_FILLERS = set(_words(FILLERS))


@lru_cache(maxsize=4096)
def field_of(heading: str) -> str | None:
    words = _words(re.sub(r"\([^()]*\)", " ", heading))
    # Fillers at the end go first, one by one: the "и" of "Ф. И. О. студента" is not one.
    while words and "".join(words) not in _FIELDS and words[-1] in _FILLERS:
        words.pop()
    return _FIELDS.get("".join(words)) or _FIELDS.get("".join(word for word in words if word not in _FILLERS))
