"""Reads submitted files in a process of their own, so that a file that hangs or kills its reader is rejected alone."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from io import BytesIO
from typing import Any, TypeVar
from zipfile import ZipFile

from grader.drawing import finding
from grader.processes.pool import Failure, Pool, run_jobs
from grader.reading.spreadsheets import Book, read_book
from grader.reading.spreadsheets.detect import BREAKAGE, POINTS, is_drawing, is_pdf
from grader.reading.uploads.batches import Upload
from grader.writeups.documents import document_text
from hydrograde.runtime.parallel import processes
from solutions.records.sketches import Sketch, Source
from variants.messages import InputError, Text, _

Item = TypeVar("Item")
SECONDS_PER_FILE = 60
READER_MEMORY = 1 << 30
PAGES_AT_ONCE = 12
SMALL_BYTES = 500_000
TOO_HARD = _("The file could not be read in the time and memory allowed. Save it again as .xlsx.")
PICTURE_TOO_HARD = _("The picture could not be read in the time and memory allowed. Send a smaller one.")


@dataclass(frozen=True)
class Drawn:
    """A file with drawings, and its `book` if it is a workbook. A `pile` of so many pages is not read yet."""

    sketches: list[Sketch]
    book: Book | None = None
    pile: int = 0
    texts: Sequence[str] = ()
    """Of a PDF's pages."""


@dataclass(frozen=True)
class Document:
    """A Word file, or the like."""

    text: str


Contents = Book | Drawn | Document | Text | None
"""A file as read, or the cause for which it could not be. None if its reading was stopped from outside."""
Reader = Pool[Upload, Contents]


def lasting_reader() -> Reader:
    """For many small batches, since starting a process takes longer than reading one. Close it afterwards."""
    return Pool(read_upload, 1, SECONDS_PER_FILE, READER_MEMORY)


def read_uploads(uploads: Iterable[Upload], reader: Reader | None = None) -> Iterator[tuple[Upload, Contents]]:
    for upload, outcome in _tried_twice(read_upload, uploads, 1, reader):
        if isinstance(outcome, Failure):
            yield upload, None if outcome.kind == "stopped" else too_hard_to_read(upload.data)
        elif isinstance(outcome, Drawn) and outcome.pile:
            yield upload, (pile := _read_pile(upload.data, outcome.pile)) and replace(pile, texts=outcome.texts)
        else:
            yield upload, outcome


def _tried_twice(
    read: Callable[[Item], Any], items: Iterable[Item], workers: int, running: Pool[Item, Any] | None = None
) -> Iterator[tuple[Item, Any]]:
    """A process may die of something else than its file."""
    for item, outcome in run_jobs(
        read, items, workers=workers, timeout=SECONDS_PER_FILE, memory=READER_MEMORY, running=running
    ):
        if isinstance(outcome, Failure) and outcome.kind in ("crashed", "stopped"):
            yield from run_jobs(read, [item], workers=1, timeout=SECONDS_PER_FILE, memory=READER_MEMORY)
        else:
            yield item, outcome


def read_upload(upload: Upload) -> Contents:
    data = upload.data
    try:
        if upload.problem:
            return upload.problem
        if data.startswith(POINTS):
            return Drawn([finding.placed(data)])
        if is_drawing(data):
            from grader.drawing.pictures import count_pages
            from grader.writeups.pages import page_texts

            count = count_pages(data)
            texts = page_texts(data) if is_pdf(data) else [""] * count
            # A write-up that was saved as a PDF may be long, and has no chart to search for.
            pages = [number for number, text in enumerate(texts, 1) if "HGW" not in text]
            if len(pages) > PAGES_AT_ONCE:
                return Drawn([], pile=count, texts=texts)
            return Drawn(finding.photographed(data, pages, of_several=count > 1), texts=texts)
        if (text := document_text(data)) is not None:
            return Document(text)
        book = read_book(data)
        return Drawn(sketches, book) if (sketches := finding.in_workbook(data, book)) else book
    except InputError as error:
        return error.text


def is_small_and_plain(data: bytes) -> bool:
    """A workbook of little XML and nothing else is read sooner than a process starts, and can use little memory."""
    with suppress(*BREAKAGE), ZipFile(BytesIO(data)) as archive:
        parts = archive.infolist()
        is_plain = all(part.filename.endswith((".xml", ".rels")) for part in parts)
        return is_plain and sum(part.file_size for part in parts) <= SMALL_BYTES
    return False


def too_hard_to_read(data: bytes) -> Text:
    return PICTURE_TOO_HARD if is_drawing(data) else TOO_HARD


def _read_pile(data: bytes, count: int) -> Drawn | None:
    """Read a long scan in parts, each with the time that one file has."""
    parts = (
        (data, range(first, min(first + PAGES_AT_ONCE, count + 1))) for first in range(1, count + 1, PAGES_AT_ONCE)
    )
    lost, sketches = Sketch(0, Source.PHOTO, problem=PICTURE_TOO_HARD), list[Sketch]()
    for (_data, pages), outcome in _tried_twice(_read_pages, parts, processes()):
        if isinstance(outcome, Failure) and outcome.kind == "stopped":
            return None
        sketches += [replace(lost, page=page) for page in pages] if isinstance(outcome, Failure) else outcome
    return Drawn(sketches)


def _read_pages(part: tuple[bytes, range]) -> list[Sketch]:
    return finding.photographed(*part, of_several=True)
