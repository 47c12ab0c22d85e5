"""Decodes photos and scans, within limits, into grey pages of a size that is enough to judge by."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from typing import Any

from PIL import Image, ImageOps

from grader.reading.spreadsheets import advice
from grader.reading.spreadsheets.detect import is_pdf
from variants.messages import InputError, _

# docs/files.md states these figures. A JPEG can be decoded at a fraction of its size.
JPEG_PIXELS, OTHER_PIXELS = 110_000_000, 55_000_000
PAGES = 300
LONGER_SIDE = 2200
HEIF = re.compile(rb"....ftyp", re.DOTALL)
FORMATS = ("JPEG", "PNG", "TIFF", "WEBP", "BMP", "GIF")
TOO_MANY_PIXELS = _(
    "The picture is too large: the limit is {jpeg} megapixels for JPEG, and {other} otherwise. Send a smaller one.",
    jpeg=JPEG_PIXELS // 10**6,
    other=OTHER_PIXELS // 10**6,
)


def count_pages(data: bytes) -> int:
    with pdf_document(data) if is_pdf(data) else opened(data) as document:
        count = len(document) if is_pdf(data) else document.n_frames if document.format == "TIFF" else 1
    if count > PAGES:
        raise InputError(_("The scan has {count} pages, and the limit is {limit}. Split it.", count=count, limit=PAGES))
    return int(count)


def grey_page(data: bytes, number: int) -> Image.Image:
    """Pages count from 1."""
    if is_pdf(data):
        with pdf_document(data) as document:
            page = document[number - 1]
            return page.render(LONGER_SIDE / max(page.get_size()), grayscale=True).to_pil().convert("L")
    with opened(data, number) as image:
        scale = 0.85 * LONGER_SIDE / max(image.size)
        image.draft("L", (round(image.width * scale) or 1, round(image.height * scale) or 1))
        ImageOps.exif_transpose(image, in_place=True)
        grey = _grey(image)
    grey.thumbnail((LONGER_SIDE, LONGER_SIDE), Image.Resampling.BILINEAR, reducing_gap=None)
    return grey


@contextmanager
def opened(data: bytes, number: int = 1) -> Iterator[Any]:
    """Only its header has been read. A failure to decode it within the block becomes a message."""
    formats: tuple[str, ...] = FORMATS
    if HEIF.match(data):
        import pillow_heif

        pillow_heif.register_heif_opener()
        formats = ("HEIF", "AVIF") if "AVIF" in Image.registered_extensions().values() else ("HEIF",)
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(BytesIO(data), formats=formats) as image:
            if number > 1:
                image.seek(number - 1)
            if image.width * image.height > (JPEG_PIXELS if image.format in ("JPEG", "MPO") else OTHER_PIXELS):
                raise InputError(TOO_MANY_PIXELS)
            yield image
    except Image.DecompressionBombError as error:
        raise InputError(TOO_MANY_PIXELS) from error
    except (OSError, ValueError, SyntaxError, EOFError, RuntimeError, TypeError, LookupError) as error:
        raise InputError(advice.DAMAGED) from error


def jpeg(image: Image.Image, quality: int = 85) -> bytes:
    """The pixels alone, with none of the original's metadata."""
    image.info.clear()
    image.save(output := BytesIO(), "JPEG", quality=quality)
    return output.getvalue()


def _grey(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I;16"):
        return image.convert("I").point(lambda level: level / 256).convert("L")
    if image.has_transparency_data:
        grey, opacity = image.convert("RGBA").convert("LA").split()
        return Image.composite(grey, Image.new("L", image.size, 255), opacity)
    return image.convert("L")


@contextmanager
def pdf_document(data: bytes) -> Iterator[Any]:
    import pypdfium2

    try:
        document = pypdfium2.PdfDocument(data)
        try:
            yield document
        finally:
            document.close()
    except (pypdfium2.PdfiumError, ValueError, ZeroDivisionError) as error:
        raise InputError(advice.PASSWORD if "password" in str(error).lower() else advice.DAMAGED) from error
