"""Reads submitted files in a process of their own, so that a file that hangs or kills its reader is rejected alone."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from grader.drawings import finding
from grader.processes import Failure, run_jobs
from grader.spreadsheets import Book, read_book
from grader.spreadsheets.detect import POINTS, is_drawing
from grader.uploads.batches import Upload
from hydrograde.runtime.parallel import processes
from solutions.records.sketches import Sketch, Source
from variants.messages import InputError, Text, _

SECONDS_PER_FILE = 60
READER_MEMORY = 1 << 30
PAGES_AT_ONCE = 12
TOO_HARD = _("The file could not be read in the time and memory allowed. Save it again as .xlsx.")
PICTURE_TOO_HARD = _("The picture could not be read in the time and memory allowed. Send a smaller one.")


@dataclass(frozen=True)
class Drawn:
    """A file with drawings, and its `book` if it is a workbook. A `pile` of so many pages is not read yet."""

    sketches: list[Sketch]
    book: Book | None = None
    pile: int = 0


Contents = Book | Drawn | Text
"""A file as read, or the cause for which it could not be."""


def read_uploads(uploads: Iterable[Upload]) -> Iterator[tuple[Upload, Contents]]:
    for upload, outcome in run_jobs(read_upload, uploads, workers=1, timeout=SECONDS_PER_FILE, memory=READER_MEMORY):
        if isinstance(outcome, Failure):
            yield upload, too_hard_to_read(upload.data)
        elif isinstance(outcome, Drawn) and outcome.pile:
            yield upload, Drawn(list(_read_pile(upload.data, outcome.pile)))
        else:
            yield upload, outcome


def read_upload(upload: Upload) -> Contents:
    data = upload.data
    try:
        if upload.problem:
            return upload.problem
        if data.startswith(POINTS):
            return Drawn([finding.placed(data)])
        if is_drawing(data):
            from grader.drawings.pictures import count_pages

            count = count_pages(data)
            if count > PAGES_AT_ONCE:
                return Drawn([], pile=count)
            return Drawn(finding.photographed(data, range(1, count + 1), of_several=count > 1))
        book = read_book(data)
        return Drawn(sketches, book) if (sketches := finding.in_workbook(data, book)) else book
    except InputError as error:
        return error.text


def too_hard_to_read(data: bytes) -> Text:
    return PICTURE_TOO_HARD if is_drawing(data) else TOO_HARD


def _read_pile(data: bytes, count: int) -> Iterator[Sketch]:
    """In parts, each with the time that one file has."""
    parts = (
        (data, range(first, min(first + PAGES_AT_ONCE, count + 1))) for first in range(1, count + 1, PAGES_AT_ONCE)
    )
    lost = Sketch(0, Source.PHOTO, problem=PICTURE_TOO_HARD)
    for (_data, pages), outcome in run_jobs(
        _read_pages, parts, workers=processes(), timeout=SECONDS_PER_FILE, memory=READER_MEMORY
    ):
        yield from [replace(lost, page=page) for page in pages] if isinstance(outcome, Failure) else outcome


def _read_pages(part: tuple[bytes, range]) -> list[Sketch]:
    return finding.photographed(*part, of_several=True)
