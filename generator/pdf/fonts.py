"""The typefaces and colours of everything printed. DejaVu comes with matplotlib and covers Cyrillic and Greek."""

from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from reportlab.lib.colors import HexColor
from reportlab.lib.rl_accel import fp_str
from reportlab.pdfbase import pdfmetrics, ttfonts
from reportlab.pdfbase.pdfdoc import PDFObject
from reportlab.pdfbase.ttfonts import TTFont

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


_character_map = lru_cache(maxsize=32)(ttfonts.makeToUnicodeCMap)
ttfonts.makeToUnicodeCMap = lambda name, characters: _character_map(name, tuple(characters))


class _Font(TTFont):
    """Most documents embed the same characters, so these are cut out, and their widths written, only once."""

    def __init__(self, name: str, path: Path) -> None:
        super().__init__(name, str(path))
        cut_out = lru_cache(maxsize=8)(self.face.makeSubset)
        self.face.makeSubset = lambda characters: cut_out(tuple(characters))
        self.face.getCharWidth = cache(self.face.getCharWidth)

    def addObjects(self, document: Any) -> None:
        names = [self.getSubsetInternalName(place, document)[1:] for place in range(len(self.state[document].subsets))]
        super().addObjects(document)
        for subset in map(document.idToObject.get, names):
            subset.Widths = document.Reference(_Widths(tuple(subset.Widths.sequence)))


@dataclass
class _Widths(PDFObject):
    """An object of its own, which merging need not read."""

    widths: tuple[float, ...]

    def format(self, _document: Any) -> bytes:
        return _array(self.widths)


@lru_cache(maxsize=64)
def _array(numbers: tuple[float, ...]) -> bytes:
    return f"[ {fp_str(numbers)} ]".encode()


@cache
def font(name: str) -> str:
    """Register one of matplotlib's fonts by its file's name, without importing matplotlib."""
    spec = find_spec("matplotlib")
    assert spec and spec.origin
    pdfmetrics.registerFont(_Font(name, Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / f"{name}.ttf"))
    return name


@cache
def register_fonts() -> None:
    for name in (SANS, SANS_BOLD, SERIF, SERIF_ITALIC):
        font(name)
    pdfmetrics.registerFontFamily(SANS, SANS, SANS_BOLD, SERIF_ITALIC, SANS_BOLD)
