"""The pages of a PDF or a photo, as a write-up's, and the pictures of any write-up."""

from io import BytesIO
from zipfile import ZipFile

from grader.drawing.pictures import grey_page, jpeg, opened, pdf_document
from grader.reading.spreadsheets.limits import FILE_BYTES
from grader.reading.uploads.zip_entries import BREAKAGE, entry_data
from solutions.records.writeups import PAGE
from variants.messages import InputError

LONGEST_PAGE, SHOWN_SIDE = 20_000, 1600


def page_texts(data: bytes) -> list[str]:
    with pdf_document(data) as document:
        texts = (page.get_textpage().get_text_range()[:LONGEST_PAGE] for page in document)
        return [each.replace("\r\n", "\n").replace("\ufffe", "") for each in texts]


def picture_of(data: bytes, kind: str, name: str) -> bytes | None:
    """A JPEG of what a mark in the text stands for, with none of the original's metadata."""
    from PIL import Image, ImageOps

    try:
        if kind == PAGE:
            picture = grey_page(data, int(name))
        else:
            with (
                ZipFile(BytesIO(data)) as archive,
                opened(entry_data(archive, archive.getinfo(name), FILE_BYTES)) as it,
            ):
                it.thumbnail((SHOWN_SIDE, SHOWN_SIDE))
                whole = ImageOps.exif_transpose(it).convert("RGBA")
            picture = Image.alpha_composite(Image.new("RGBA", whole.size, "white"), whole).convert("RGB")
    except (InputError, *BREAKAGE):
        return None
    picture.thumbnail((SHOWN_SIDE, SHOWN_SIDE))
    return jpeg(picture, 80)
