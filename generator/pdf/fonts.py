"""The typefaces and colours of everything printed. DejaVu comes with matplotlib and covers Cyrillic and Greek."""

import unicodedata
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from reportlab.lib.colors import HexColor
from reportlab.pdfbase import pdfmetrics

from generator.pdf.reportlab_internals import CachingFont

INK = HexColor("#1a1a1a")
ACCENT = HexColor("#17496e")
MUTED = HexColor("#555555")
RULE = HexColor("#b8c0c6")
TINT = HexColor("#edf2f6")
SANS, SANS_BOLD, SERIF, SERIF_ITALIC = "DejaVuSans", "DejaVuSans-Bold", "DejaVuSerif", "DejaVuSerif-Italic"
CYRILLIC = "".join(map(chr, range(ord("А"), ord("я") + 1))) + "ЁёЄєІіЇїҐґ"
GREEK = "αβγδεζηθλμνξπρστφψωΔΣ"
# The characters beyond ASCII that every document embeds. Others are added to the documents that need them.
REPERTOIRES = {
    SANS: f"{CYRILLIC}{GREEK}–—−«»“”’…·°№×•○≤≥≈⁻⁰¹²³⁴⁵⁶⁷⁸⁹✓✗→′",
    SANS_BOLD: f"{CYRILLIC}–−«»“”’…·°№²³",
    SERIF: f"{CYRILLIC}{GREEK}−·⋅°²³⁴⁵⁶⁻¹′",
    SERIF_ITALIC: "",
    **dict.fromkeys((f"STIXSiz{size}SymReg" for size in ("One", "Two", "Three", "Four")), "√"),
    "STIXGeneral": "√",
}


@cache
def font(name: str) -> str:
    """Register one of matplotlib's fonts by its file's name, without importing matplotlib."""
    spec = find_spec("matplotlib")
    assert spec and spec.origin
    pdfmetrics.registerFont(CachingFont(name, Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / f"{name}.ttf"))
    return name


@cache
def register_fonts() -> None:
    for name in (SANS, SANS_BOLD, SERIF, SERIF_ITALIC):
        font(name)
    pdfmetrics.registerFontFamily(SANS, SANS, SANS_BOLD, SERIF_ITALIC, SANS_BOLD)


def can_print(text: str) -> bool:
    """Arabic and Hebrew have their letters here, but would come out backwards."""
    glyphs = [pdfmetrics.getFont(font(name)).face.charToGlyph for name in (SANS, SANS_BOLD)]
    return all(
        unicodedata.bidirectional(letter) not in ("R", "AL") and all(ord(letter) in each for each in glyphs)
        for letter in text
        if letter.isprintable()
    )
