"""A student checks their own workbook, on their own computer."""

from collections.abc import Iterator
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from grader.reading.uploads.batches import Upload, collect
from hydrograde.handing_in.reading import is_small_and_plain, read_upload, read_uploads
from templates.language import LANGUAGES, Language
from variants.messages import InputError, _

if TYPE_CHECKING:
    from solutions.records.results import Result

GRADER = ("hydrograde.handing_in.file_results", "solutions.figures.charts")
"""They take as long to load as the file does to be read, so both are done at once."""


def check_file(path: Path, assignment: str = "", variant: str = "", named: str = "") -> "Result":
    """Check one file, with no course. Nothing is written. Messages call it `named`, if not by its path."""
    uploads = list(collect([path])) if not path.is_dir() else []
    if len(uploads) != 1:
        raise InputError(
            _(
                "{path} is not a single workbook. Choose one workbook.",
                path=named or str(path),
            )
        )

    upload = replace(uploads[0], name=named or uploads[0].name)

    def then_import() -> Iterator[Upload]:
        yield upload
        for name in GRADER:
            import_module(name)

    if is_small_and_plain(upload.data):
        book = read_upload(upload)
    else:
        ((_upload, book),) = read_uploads(then_import())
    from hydrograde.course.claims import checked_claim
    from hydrograde.handing_in.file_results import result_of, with_drawings_judged
    from hydrograde.store.record.assignment_files import loaded_assignments

    claim = checked_claim(assignments := loaded_assignments(), assignment, variant, in_course=False)
    return with_drawings_judged([result_of(upload, book, claim, assignments)], assignments)[0].for_its_student()


def workbook_language(result: "Result", otherwise: Language) -> Language:
    code = result.identity.language if result.identity else ""
    return Language(code) if code in LANGUAGES else otherwise
