"""Write-ups as students leave them, made with a library that the product does not use."""

import io
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import docx
from PIL import Image, ImageDraw

LONG = (
    "The pump gives rather more head than the network needs at the design flow, so a part of its power is wasted "
    "in the valve, although the efficiency stays near its best"
)


def sketch() -> bytes:
    picture = Image.new("RGB", (400, 200), "white")
    ImageDraw.Draw(picture).ellipse((120, 20, 280, 180), outline="navy", width=4)
    picture.save(output := io.BytesIO(), "PNG")
    return output.getvalue()


def written(
    blank: bytes | Path | str, answers: Mapping[int, str | bytes], edit: Callable[[Any], object] | None = None
) -> bytes:
    """`answers` are texts or pictures by the part's number. Each goes at the end of its part."""
    document = docx.Document(io.BytesIO(blank if isinstance(blank, bytes) else Path(blank).read_bytes()))
    headings = [each for each in document.paragraphs if each.style.name == "Heading 1" and each.text[:1].isdigit()]
    for number, answer in answers.items():
        following = headings[number:]
        paragraph = following[0].insert_paragraph_before() if following else document.add_paragraph()
        paragraph.add_run().add_picture(io.BytesIO(answer)) if isinstance(answer, bytes) else paragraph.add_run(answer)
    if edit:
        edit(document)
    document.save(output := io.BytesIO())
    return output.getvalue()
