"""Which student gets which variant."""

import hashlib
import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from variants.students import Student


def whole_number(text: str) -> str:
    """A spreadsheet or a script may save the variant `1` as `1.0` or `1,00`."""
    return re.sub(r"^([0-9]+)[.,]0+$", r"\1", text)


def find_variant(wish: str, variants: Sequence[str]) -> str | None:
    """The variant that a person means: `7` is `07` where ids have two digits, and `07` is `7` where they have one."""
    wish = wish.strip()
    if wish in variants:
        return wish
    wish = whole_number(wish)
    if wish in variants:
        return wish
    if wish.isascii() and wish.isdigit():
        return next((variant for variant in variants if variant.lstrip("0") == wish.lstrip("0")), None)
    return None


def record_book_variant(record_book: str) -> str | None:
    """The last two digits of a record book's number, where a manual picks the data by them."""
    digits = "".join(re.findall("[0-9]", record_book))
    return digits[-2:].zfill(2) if digits else None


def allocate(
    students: Sequence[Student],
    variants: Sequence[str],
    *,
    seed: str,
    held: Iterable[tuple[str, str]] = (),
    avoid: Sequence[Collection[str]] = (),
) -> list[str]:
    """A variant for each student: the one named in `Student.variant`, or else the least used.

    Variants differ while they last. After that a repeat goes to a group that does not have that variant yet.
    `held` lists the (group, variant) pairs that other students hold already, and `avoid` the variants that each
    student had before. The same input gives the same result.
    """
    in_group = Counter([*held, *((student.group, student.variant) for student in students if student.variant)])
    overall = Counter(variant for _, variant in in_group.elements())
    # Neighbouring rows of a manual's table are alike, so neighbours in a class list should not get them.
    shuffled = sorted(variants, key=lambda variant: hashlib.sha256(f"{seed} {variant}".encode()).digest())
    allocated = []
    for student, had in zip(students, avoid or [()] * len(students), strict=True):
        variant = student.variant
        if not variant:
            variant = min(shuffled, key=lambda v: (v in had, in_group[student.group, v], overall[v]))
            in_group[student.group, variant] += 1
            overall[variant] += 1
        allocated.append(variant)
    return allocated
