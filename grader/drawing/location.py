"""A stored file as it may be served: phones write into a photo where it was taken."""

import re
import struct
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from PIL import ExifTags, Image, ImageOps

from grader.drawing.pictures import jpeg, opened
from grader.reading.spreadsheets.detect import ZIP, is_pdf, is_picture
from grader.reading.spreadsheets.limits import FILE_BYTES, check_unpacked
from grader.reading.uploads.zip_entries import BREAKAGE, entry_data
from variants.messages import InputError, _

JPEG, PNG = b"\xff\xd8\xff", b"\x89PNG"
MARKER = re.compile(rb"\xff[^\x00\xd0-\xd7\xff]")
END_OF_IMAGE, COMMENT = 0xD9, 0xFE
DESCRIPTIONS = {*range(0xE1, 0xEE), 0xEF, COMMENT}
TEXT_CHUNKS = (b"eXIf", b"tEXt", b"zTXt", b"iTXt")
DEEPEST = 3


def without_location(data: bytes, depth: int = 0) -> bytes:
    """The very same bytes, unless they hold a picture. HEIC and the rarer formats become JPEG."""
    if data.startswith(JPEG):
        return _jpeg(data)
    if data.startswith(PNG):
        return _png(data)
    if is_picture(data):
        with opened(data) as image:
            return data if image.format in ("BMP", "GIF") else jpeg(ImageOps.exif_transpose(image).convert("RGB"), 90)
    if is_pdf(data) and (b"DCT" in data or b"GPS" in data):
        return _pdf(data)
    return _zip(data, depth) if data.startswith(ZIP) and depth < DEEPEST else data


def _jpeg(data: bytes) -> bytes:
    """The pixels are untouched. Of the description only the orientation stays, and nothing after the image's end."""
    parts, at = [data[:2]], 2
    while (marker := MARKER.search(data, at)) and (kind := marker[0][1]) != END_OF_IMAGE:
        end = marker.end() + max(int.from_bytes(data[marker.end() : marker.end() + 2]), 2)
        segment = data[marker.start() : end]
        parts += [data[at : marker.start()], _orientation(segment) if kind in DESCRIPTIONS else segment]
        at = end
    return b"".join([*parts, data[at : marker.end() if marker else None]])


def _orientation(segment: bytes) -> bytes:
    if not segment.startswith(b"Exif\0\0", 4):
        return b""
    found, kept = Image.Exif(), Image.Exif()
    try:
        found.load(segment[4:])
        kept[ExifTags.Base.Orientation] = int(found[ExifTags.Base.Orientation])
        body = kept.tobytes()
    except (LookupError, ValueError, TypeError, SyntaxError, struct.error):
        return b""
    return b"\xff\xe1" + (len(body) + 2).to_bytes(2) + body


def _png(data: bytes) -> bytes:
    parts, at = [data[:8]], 8
    while at < len(data) and parts[-1][4:8] != b"IEND":
        chunk = data[at : at + 12 + int.from_bytes(data[at : at + 4])]
        parts += [chunk] * (chunk[4:8] not in TEXT_CHUNKS)
        at += len(chunk)
    return b"".join(parts)


def _pdf(data: bytes) -> bytes:
    from pypdf import PdfWriter
    from pypdf.generic import NameObject, StreamObject

    try:
        document = PdfWriter(clone_from=BytesIO(data))
        for each in (each for each in document._objects if isinstance(each, StreamObject)):
            if "/DCT" in str(each.get("/Filter")):
                each._data = _jpeg(each.get_data())
                each[NameObject("/Filter")] = NameObject("/DCTDecode")
                each.pop("/DecodeParms", None)
            elif each.get("/Type") == "/Metadata":
                each._data = b""
                each.pop("/Filter", None)
        document.write(output := BytesIO())
    except Exception as error:  # pypdf raises all kinds on a damaged file.
        raise InputError(
            _("This file is damaged, so its location data cannot be removed. It is in the course's folder.")
        ) from error
    return output.getvalue()


def _zip(data: bytes, depth: int) -> bytes:
    try:
        with ZipFile(BytesIO(data)) as archive:
            check_unpacked(sum(entry.file_size for entry in archive.infolist()))
            entries = [(entry, entry_data(archive, entry, FILE_BYTES)) for entry in archive.infolist()]
    except (*BREAKAGE, InputError):  # No program would show its pictures either.
        return data
    cleaned = [without_location(content, depth + 1) for _entry, content in entries]
    if cleaned == [content for _entry, content in entries]:
        return data
    with ZipFile(output := BytesIO(), "w", ZIP_DEFLATED) as archive:
        for (entry, _content), content in zip(entries, cleaned, strict=True):
            archive.writestr(entry, content)
    return output.getvalue()


def served(data: bytes, name: str) -> tuple[bytes, str]:
    """With the name that suits what it has become."""
    cleaned = without_location(data)
    return cleaned, name + ".jpg" * (cleaned.startswith(JPEG) and not data.startswith(JPEG))
