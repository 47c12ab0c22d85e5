"""What an author sees of an assignment before it is saved: its first sheet, and its faults."""

from collections.abc import Iterator
from io import BytesIO
from itertools import accumulate, islice

from PIL import Image

from hydrograde.store.record.course import Course
from solutions.model.assignment import Assignment
from solutions.model.solver import solve
from solutions.records.identity import Identity
from templates.language import Language
from variants.messages import InputError, Text

PAGES_SHOWN = 8
PRINTED_IN_CHECKING = 2
"""So many variants also have their sheet, workbook and key made. `verify` does that for all."""


def faults_in(assignment: Assignment, say: Language) -> Iterator[tuple[str, Text]]:
    """Each with its variant."""
    from hydrograde.authoring import verifying  # It loads the PDF and workbook libraries.

    for number, variant in enumerate(assignment.variants):
        is_printed = number < PRINTED_IN_CHECKING
        checks = (*verifying.CHECKS, verifying.key_prints) if is_printed else (verifying.three_digits_suffice,)
        try:
            solution = solve(assignment.task(variant))
            yield from ((variant, fault) for check in checks for fault in check(solution, say))
        except InputError as error:
            yield variant, error.text


def first_sheet(course: Course, assignment: Assignment, say: Language) -> bytes:
    from generator.handout.sheet import task_sheet

    task, head = assignment.task(next(iter(assignment.variants))), course.settings.rules(assignment.key).letterhead()
    return task_sheet(task, Identity.of(task, language=say.code, marking=course.settings.common, head=head))


def as_one_picture(sheet: bytes) -> bytes:
    """Its first pages, one below another."""
    from pypdfium2 import PdfDocument

    with PdfDocument(sheet) as document:
        pages = [page.render(scale=1.3).to_pil() for page in islice(document, PAGES_SHOWN)]
    picture = Image.new("RGB", (max(page.width for page in pages), sum(page.height + 8 for page in pages)), "silver")
    for page, top in zip(pages, accumulate((page.height + 8 for page in pages), initial=0), strict=False):
        picture.paste(page, (0, top))
    picture.save(png := BytesIO(), "PNG", compress_level=2)
    return png.getvalue()
