"""Many of our PDFs as one."""

import io
from collections.abc import Iterable
from typing import Any


def merged(documents: Iterable[bytes], *, own_leaves: bool = False) -> bytes:
    """Our PDFs as one. They embed the same fonts and pictures, which are kept once.

    With `own_leaves`, blank pages see to it that no two share a leaf when both sides are printed.
    """
    from pypdf import PdfReader, PdfWriter
    from pypdf.generic import DictionaryObject, NameObject

    writer, output = PdfWriter(), io.BytesIO()
    fonts: dict[bytes, Any] = {}
    pictures: dict[str, Any] = {}
    for document in documents:
        if own_leaves and len(writer.pages) % 2:
            writer.add_blank_page()
        source = io.BytesIO(document)
        reader = PdfReader(source)
        pages = reader.pages
        own: Any = pages[0]["/Resources"]["/Font"]  # type: ignore[index]
        shared = DictionaryObject()
        for name, reference in own.items():
            font = reference.get_object()
            fingerprint = f"{font['/BaseFont']}".encode() + (
                font["/ToUnicode"].get_data() if "/ToUnicode" in font else b""
            )
            if fingerprint not in fonts:
                fonts[fingerprint] = font.clone(writer).indirect_reference
            shared[name] = fonts[fingerprint]
        for page in pages:
            resources = DictionaryObject({NameObject("/Font"): shared})
            if shown := page["/Resources"].get("/XObject"):  # type: ignore[attr-defined]
                for name in shown.keys() - pictures.keys():  # A picture is named after its content.
                    pictures[name] = shown[name].clone(writer).indirect_reference
                resources[NameObject("/XObject")] = DictionaryObject({name: pictures[name] for name in shown})
            writer.add_page(page, excluded_keys=["/Resources"])[NameObject("/Resources")] = resources
        writer.reset_translation()
        reader.close()  # It is full of cycles, and would wait long for the collector.
        source.close()
    writer.write(output)
    return output.getvalue()
