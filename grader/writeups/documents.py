"""The text of a Word or OpenDocument file, with its pictures marked in their places."""

import posixpath
from collections.abc import Iterator, Mapping
from io import BytesIO
from zipfile import ZipFile

from grader.reading.spreadsheets import advice
from grader.reading.spreadsheets.container import Container, Element
from grader.reading.spreadsheets.detect import BREAKAGE, ZIP
from solutions.records.writeups import BETWEEN_CELLS, END, MARK, PICTURE, UNSHOWN
from variants.messages import InputError

LONGEST_TEXT = 300_000
WORD, OPEN_TEXT = "word/document.xml", b"application/vnd.oasis.opendocument.text"
SHOWN = (".png", ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".webp")
LEFT_OUT = {"del", "instrText", "Fallback", "sdtPr", "tracked-changes", "annotation", "table-of-content", "posOffset"}
SHAPES = {"wsp", "wgp", "chart", "relIds", "line", "rect", "oval", "contentPart", "custom-shape", "object"}
ENDINGS = {"p": "\n", "h": "\n", "br": "\n", "line-break": "\n", "tab": " ", "s": " ", "num": "/"}
CELLS = ("tc", "table-cell", "sdt")


def document_text(data: bytes) -> str | None:
    """None for any other kind of file. The header and the footer, which bear the code, come last."""
    if not data.startswith(ZIP) or not (WORD.encode() in data or OPEN_TEXT in data[:200]):
        return None
    try:
        with ZipFile(BytesIO(data)) as archive:
            parts = Container(archive)
            if WORD in parts:
                listed = "word/_rels/document.xml.rels"
                links = {
                    each.get("Id"): posixpath.join("word", each.get("Target", "")).lstrip("/")
                    for each in (parts.tree(listed) if listed in parts else ())
                }
                names = [WORD, *(it for it in archive.namelist() if it.startswith(("word/footer", "word/header")))]
            elif OPEN_TEXT in data[:200]:
                links, names = {}, ["content.xml", "styles.xml"]
            else:
                return None
            body, *margins = ("".join(_pieces(parts.tree(name), links)) for name in names[:9])
    except (*BREAKAGE, RecursionError) as error:
        raise InputError(advice.DAMAGED) from error
    return body[:LONGEST_TEXT] + "".join(f"\n{word}" for each in margins for word in each.split() if "HGW" in word)


def _pieces(node: Element, links: Mapping[str, str]) -> Iterator[str]:
    name, fields = _local(node.tag), {_local(key): value for key, value in node.attrib.items()}
    if name in LEFT_OUT:
        return
    if name in ("blip", "imagedata", "image"):
        target = links.get(fields.get("embed") or fields.get("id", "")) or fields.get("href", "")
        yield f"{PICTURE}{target}{END}" if target.lower().endswith(SHOWN) else UNSHOWN + END
    elif name in SHAPES:
        yield UNSHOWN + END
    if name in ("tr", "table-row"):
        cells = (" ".join("".join(_pieces(cell, links)).split()) for cell in node if _local(cell.tag) in CELLS)
        yield BETWEEN_CELLS.join(cells) + "\n"
        return
    if name == "sup" or (name, fields.get("val")) == ("vertAlign", "superscript"):
        yield "^"
    yield MARK.sub("", node.text or "")
    for child in node:
        yield from _pieces(child, links)
        yield child.tail or ""
    yield ENDINGS.get(name, "")


def _local(tag: object) -> str:
    return str(tag).rpartition("}")[2]
