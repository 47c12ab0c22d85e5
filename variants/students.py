"""A student, as a roster describes one."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Student:
    """One row of a roster. `variant` is the instructor's wish, and is empty where we choose."""

    name: str
    group: str = ""
    record_book: str = ""
    email: str = ""
    variant: str = ""
