"""A student, as a roster describes one, and the order of a class."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Student:
    """One row of a roster. `variant` is the instructor's wish, and is empty where we choose."""

    name: str
    group: str = ""
    record_book: str = ""
    email: str = ""
    variant: str = ""


ALPHABET = {letter: chr(0x400 + place) for place, letter in enumerate("абвгґдеёєжзиіїйклмнопрстуфхцчшщъыьэюя")}


def alphabetical(text: str) -> str:
    """A key to sort by. Unicode puts Ukrainian letters after the Russian ones."""
    return "".join(ALPHABET.get(letter, letter) for letter in text.casefold())


def in_class_order(student: Student) -> tuple[str, str]:
    return alphabetical(student.group), alphabetical(student.name)
