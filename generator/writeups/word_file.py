"""The Word file in which a student writes: a title page, their data, and each part's heading and question."""

from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

import numpy as np

from generator.formulas.notation import runs, symbol_of, with_unit
from generator.writeups.title_page import title_lines
from solutions.model.assignment import Task
from solutions.model.values import DOLLAR
from solutions.records.identity import Identity
from solutions.records.page_code import writeup_code
from templates.language import Language, printable
from templates.texts import render

PARTS = {
    "[Content_Types].xml": "types",
    "_rels/.rels": "package",
    "word/_rels/document.xml.rels": "links",
    "word/_rels/footer1.xml.rels": "footer_links",
    "word/styles.xml": "styles",
    "word/footer1.xml": "footer",
    "word/document.xml": "document",
}


def word_file(task: Task, identity: Identity) -> bytes:
    """Every page bears the task's code, as text and as a picture, so a PDF or a photo of it finds its student too."""
    say, code = Language(identity.language), writeup_code(identity)
    givens = [
        (say(each.label), symbol_of(each, say), with_unit(each.written(task.given[key], say), each.unit, say))
        for key, each in task.method.printed_givens.items()
    ]
    values = {
        "lines": title_lines(task, identity, say),
        "givens": givens,
        "statement": list(map(say, task.method.statement)),
        "parts": list(task.method.written.values()),
        "code": code,
        "runs": lambda words: [each for each in runs(printable(say(words))) if each.text],
        "words": say,
        "dollar": DOLLAR,
        "language": say.code,
    }
    with ZipFile(output := BytesIO(), "w") as archive:
        for name, part in PARTS.items():
            archive.writestr(ZipInfo(name), render("word.xml.j2", say, part=part, **values).strip(), ZIP_DEFLATED)
        archive.writestr(ZipInfo("word/media/code.png"), _qr(code))
    return output.getvalue()


def _qr(text: str) -> bytes:
    import zxingcpp
    from PIL import Image

    modules = np.asarray(zxingcpp.create_barcode(text, zxingcpp.BarcodeFormat.QRCode, ec_level="M").to_image(scale=8))
    Image.fromarray(modules).convert("1").save(png := BytesIO(), "PNG")
    return png.getvalue()
