"""How long the texts that the record keeps may be. docs/files.md states these figures."""

from collections.abc import Iterator
from dataclasses import replace

from variants.messages import Text, _
from variants.students import Student

LONGEST_NAME, LONGEST_GROUP, LONGEST_RECORD_BOOK, LONGEST_EMAIL = 200, 200, 100, 254
LONGEST_REASON = 2000
LONGEST_PATH = 1000


def overlong_details(student: Student) -> Iterator[Text]:
    for what, text, limit in (
        (_("The name"), student.name, LONGEST_NAME),
        (_("The group"), student.group, LONGEST_GROUP),
        (_("The record book"), student.record_book, LONGEST_RECORD_BOOK),
        (_("The e-mail"), student.email, LONGEST_EMAIL),
    ):
        if len(text) > limit:
            yield too_long(what, text, limit)


def too_long(what: Text, text: str, limit: int) -> Text:
    return _("{what} has {count} characters, and the limit is {limit}.", what=what, count=len(text), limit=limit)


def shortened(student: Student) -> Student:
    """Cut a long name in a returned file, which must not be refused for it."""
    return replace(student, name=student.name[:LONGEST_NAME], group=student.group[:LONGEST_GROUP])
