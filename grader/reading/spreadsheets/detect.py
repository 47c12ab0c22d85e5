"""Tells a file's format by its content, and calls the reader for it."""

import re
import zlib
from io import BytesIO
from zipfile import BadZipFile, ZipFile

from lxml.etree import LxmlError

from grader.reading.spreadsheets import advice, limits
from grader.reading.spreadsheets.container import Container
from grader.reading.spreadsheets.delimited import read_delimited
from grader.reading.spreadsheets.formulas import calculate
from grader.reading.spreadsheets.model import Book
from grader.reading.spreadsheets.ods import read_ods
from grader.reading.spreadsheets.xlsx import read_xlsx
from grader.reading.text import text_of
from variants.messages import InputError, _

ZIP = (b"PK\x03\x04", b"PK\x05\x06", b"PK\x07\x08")
COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
PDF = rb"\s*%PDF-"
PICTURE = rb"\xff\xd8\xff|\x89PNG|GIF8[79]a|II\*\0|MM\0\*|BM....\0\0\0\0|RIFF....WEBP|....ftyp(?:hei|hev|mif|avi)"
POINTS = b'{"hydrograde-points":'
ARCHIVES = {
    "RAR": rb"Rar!\x1a",
    "7z": rb"7z\xbc\xaf",
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh\d1AY&SY",
    "xz": rb"\xfd7zXZ",
    "Zstandard": rb"\x28\xb5\x2f\xfd",
    "CAB": rb"MSCF\0",
    "tar": rb".{257}ustar",
}
# A letter's headers: mailboxes put a line "From …" before them, and a saved web page has no sender.
LETTER = re.compile(rb"(?:\xef\xbb\xbf|From .*\n)?(?:[!-9;-~]+:.*\n(?:[ \t].*\n)*)+\r?\n")
LETTER_HEAD_BYTES = 100_000
OUTLOOK_STREAM = "__substg1.0_".encode("utf-16-le")
SIGNATURES = (
    (PDF, advice.PDF),
    (PICTURE, advice.PICTURE),
    *((signature, advice.packed(kind)) for kind, signature in ARCHIVES.items()),
    (rb"\x78\x9f\x3e\x22", advice.OUTLOOK),
    (rb"\{\\rtf", advice.WORD),
    (rb'L\0\0\0\x01\x14\x02|\[InternetShortcut\]|\{.{0,200}"doc_id"', advice.LINK),
)
CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
WORD_IN_UTF_8 = re.compile(rb"(?:[\xd0\xd1][\x80-\xbf]){4}")
MARKUP = re.compile(r"\s*(?:<(?:\?xml|!doctype|!--|html|head|meta|table|body)|MIME-Version:)", re.IGNORECASE)
# What zipfile, lxml and our own lookups raise on a broken package.
BREAKAGE = (BadZipFile, zlib.error, LxmlError, EOFError, NotImplementedError, LookupError, ValueError, OverflowError)


def read_book(data: bytes) -> Book:
    """Read a spreadsheet. The InputError gives the cause and advice, and leaves naming the file to the caller."""
    if len(data) > limits.FILE_BYTES:
        raise InputError(limits.too_large())
    if data.startswith(ZIP):
        try:
            return limits.checked(_read_package(data))
        except BREAKAGE as error:
            raise InputError(advice.DAMAGED) from error
    if is_letter(data):
        raise InputError(advice.LETTER)
    if data.startswith(COMPOUND_FILE) and OUTLOOK_STREAM in data:
        raise InputError(advice.OUTLOOK)
    if data.startswith(COMPOUND_FILE):
        from grader.reading.spreadsheets.xls import read_xls  # Few files need its library.

        return limits.checked(read_xls(data))
    for signature, text in SIGNATURES:
        if re.match(signature, data, re.DOTALL):
            raise InputError(text)
    # A download that reserved its space and never came is all zeros.
    if data and not data.strip(b"\0"):
        raise InputError(advice.DAMAGED)
    content = checked_text(data)
    if not content.strip():
        raise InputError(advice.EMPTY)
    if MARKUP.match(content):
        raise InputError(advice.MARKUP)
    return read_delimited(content)


def checked_text(data: bytes) -> str:
    """A damaged line is named, since it would give a wrong name or number in silence."""
    text = text_of(data).rstrip("\0\x1a").replace("\ufeff", "")
    if (word := WORD_IN_UTF_8.search(data)) and word[0].decode() not in text:
        text = data.decode(errors="replace")  # Two encodings are mixed, and the lines that are not UTF-8 are named.
    if len(CONTROL.findall(sample := text[:20_000])) > max(0.02 * len(sample), 1):
        raise InputError(advice.UNKNOWN)
    if stray := CONTROL.search(text) or re.search("\ufffd", text):
        line = text.count("\n", 0, stray.start()) + 1
        raise InputError(
            _("Line {line} is cut off or is in another encoding. Save the file as xlsx or as CSV UTF-8.", line=line)
            if stray[0] == "\ufffd"
            else _("Line {line} holds an invisible control character. Type that line again.", line=line)
        )
    return text


def is_letter(data: bytes) -> bool:
    head = LETTER.match(data[:LETTER_HEAD_BYTES])
    return bool(head and re.search(rb"(?im)^From:.*@|^(?:To|Received|MIME-Version):", head[0]))


def is_pdf(data: bytes) -> bool:
    return bool(re.match(PDF, data))


def is_picture(data: bytes) -> bool:
    return bool(re.match(PICTURE, data, re.DOTALL))


def is_drawing(data: bytes) -> bool:
    """Whether a file is to be searched for charts, and not for cells."""
    return is_pdf(data) or is_picture(data) or data.startswith(POINTS)


def is_document(archive: ZipFile) -> bool:
    """Whether a zip is one office document, and not a collection of files."""
    marks = {"[content_types].xml", "mimetype", "meta-inf/manifest.xml", "index/document.iwa"}
    return any(name.lower() in marks for name in archive.namelist())


def _read_package(data: bytes) -> Book:
    with ZipFile(BytesIO(data)) as archive:
        parts = Container(archive)
        if "xl/workbook.bin" in parts:
            raise InputError(advice.XLSB)
        if "index/document.iwa" in parts:
            raise InputError(advice.NUMBERS)
        if "word/document.xml" in parts:
            raise InputError(advice.WORD)
        if "_rels/.rels" in parts or "xl/workbook.xml" in parts:
            return calculate(data, *read_xlsx(parts))
        if "content.xml" in parts or "encrypted-package" in parts:
            return read_ods(parts)
        raise InputError(advice.DAMAGED if is_document(archive) else advice.ARCHIVE)
