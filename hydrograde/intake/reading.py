"""Reads submitted files in a process of their own, so that a file that hangs or kills its reader is rejected alone."""

from collections.abc import Iterable, Iterator

from grader.processes import Failure, run_jobs
from grader.spreadsheets import Book, read_book
from grader.uploads.batches import Upload
from variants.messages import InputError, Text, _

SECONDS_PER_FILE = 60
READER_MEMORY = 1 << 30
TOO_HARD = _("The file could not be read in the time and memory allowed. Save it again as .xlsx.")


def read_uploads(uploads: Iterable[Upload]) -> Iterator[tuple[Upload, Book | Text]]:
    """Each upload with its workbook, or with the cause for which it has none."""
    for upload, outcome in run_jobs(read_upload, uploads, workers=1, timeout=SECONDS_PER_FILE, memory=READER_MEMORY):
        if isinstance(outcome, Failure):
            yield upload, TOO_HARD
        else:
            yield upload, outcome


def read_upload(upload: Upload) -> Book | Text:
    try:
        return upload.problem or read_book(upload.data)
    except InputError as error:
        return error.text
