"""The name, time and content of one entry of a zip, whichever program packed it."""

import struct
import zlib
from contextlib import suppress
from datetime import datetime
from zipfile import BadZipFile, ZipFile, ZipInfo

from grader.reading.spreadsheets import advice
from grader.reading.spreadsheets.container import ENCRYPTED, METHODS
from variants.messages import InputError, _

UTF8_NAME = 0x800
UNICODE_PATH = 0x7075
BREAKAGE = (BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OverflowError, OSError)


def entry_path(entry: ZipInfo) -> tuple[str, ...]:
    return tuple(part for part in _name(entry).replace("\\", "/").split("/") if part not in ("", ".", ".."))


def entry_time(entry: ZipInfo) -> datetime | None:
    try:
        moment = datetime(*entry.date_time)
    except ValueError:
        return None
    # The format's earliest year is what programs write when they keep no time.
    return moment if moment.year > 1980 else None


def entry_data(archive: ZipFile, entry: ZipInfo, size: int) -> bytes:
    """At most `size` bytes of the entry."""
    if entry.flag_bits & ENCRYPTED:
        raise InputError(_("The archive is protected with a password. Unpack it and use the files from inside."))
    if entry.compress_type not in METHODS:
        raise InputError(_("The archive is packed in an unusual way. Unpack it and use the files from inside."))
    try:
        with archive.open(entry) as file:
            return file.read(size)
    except BREAKAGE as error:
        raise InputError(advice.DAMAGED) from error


def _name(entry: ZipInfo) -> str:
    if entry.flag_bits & UTF8_NAME:
        return entry.orig_filename
    raw = entry.orig_filename.encode("cp437")
    # WinRAR and 7-Zip add the true name in an extra field, which saves the і and ґ that cp866 lacks.
    extra = entry.extra
    while len(extra) >= 4:
        kind, size = struct.unpack_from("<HH", extra)
        if kind == UNICODE_PATH and extra[5:9] == struct.pack("<L", zlib.crc32(raw)):
            return extra[9 : 4 + size].decode("utf-8", "replace")
        extra = extra[4 + size :]
    # macOS writes UTF-8 without saying so.
    with suppress(UnicodeDecodeError):
        return raw.decode("utf-8")
    return raw.decode("cp866")
