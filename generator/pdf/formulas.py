"""Sets a formula with matplotlib's mathtext, and draws its glyphs as searchable text."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from reportlab.platypus import Flowable

from generator.pdf.fonts import INK, font
from generator.pdf.replay import Replayed


@dataclass(frozen=True)
class Setting:
    """Glyphs are (font, size, character, x, y) and bars are (x, y, width, height), from the baseline."""

    width: float
    height: float
    depth: float
    glyphs: tuple[tuple[str, float, str, float, float], ...]
    bars: tuple[tuple[float, ...], ...]


@lru_cache(maxsize=4096)
def set_formula(mathtext: str, size: float) -> Setting:
    from matplotlib.font_manager import FontProperties  # Slow to import, and feedback needs no formula.
    from matplotlib.mathtext import MathTextParser

    parsed = MathTextParser("path").parse(f"${mathtext}$", 72, FontProperties(size=size, math_fontfamily="dejavuserif"))
    glyphs = tuple(
        (Path(str(face.fname)).stem, points, chr(code), x, y) for face, points, code, _, x, y in parsed.glyphs
    )
    return Setting(parsed.width, parsed.height, parsed.depth, glyphs, tuple(map(tuple, parsed.rects)))


class Formula(Flowable):
    """One line of mathematics. It shrinks if it is wider than its place."""

    def __init__(self, mathtext: str, size: float = 9.5) -> None:
        super().__init__()
        self._setting = set_formula(mathtext, size)
        self._scale = 1.0

    @property
    def natural_width(self) -> float:
        return self._setting.width

    def wrap(self, available_width: float, available_height: float) -> tuple[float, float]:
        self._scale = min(1.0, available_width / self._setting.width)
        return self._setting.width * self._scale, (self._setting.height + 3) * self._scale

    def draw(self) -> None:
        canvas, setting = self.canv, self._setting
        canvas.scale(self._scale, self._scale)
        canvas.translate(0, setting.depth + 1.5)
        canvas.setFillColor(INK)
        text, current = canvas.beginText(), None
        for name, size, character, x, y in setting.glyphs:
            if (name, size) != current:
                text.setFont(font(name), size)
                current = name, size
            text.setTextOrigin(x, y)
            text.textOut(character)
        canvas.drawText(text)
        for bar in setting.bars:
            canvas.rect(*bar, stroke=0, fill=1)


def formula(mathtext: str) -> Flowable:
    return Replayed(("formula", mathtext), lambda: Formula(mathtext))
