"""Tells the instructor of the names that our PDFs cannot show."""

from collections.abc import Iterable

from variants.messages import Text, _, first_few
from variants.students import Student

LAST_CYRILLIC = "\u045f"


def unprintable_names(students: Iterable[Student]) -> list[Text]:
    if not (unusual := [each for each in students if max(f"{each.name} {each.group}") > LAST_CYRILLIC]):
        return []
    from generator.pdf.fonts import can_print  # Most classes need no look at the fonts.

    names = first_few([each.name for each in unusual if not can_print(f"{each.name} {each.group}")])
    note = _(
        "Our PDFs cannot print the script of these students' names or groups: {students}. Edit them to Latin or "
        "Cyrillic letters. Pages and workbooks show them as they are.",
        students=names,
    )
    return [note] if names else []
