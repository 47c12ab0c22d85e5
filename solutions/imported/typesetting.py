"""A tree as an engineer writes it, in mathtext. No text of the workbook gets in but for letters and digits."""

import math
import re
from collections.abc import Callable

from solutions.imported.trees import Tree, children, kind

SUM, PRODUCT, POWER, TERM = range(4)
SIGNS = {"=": "=", "<>": "≠", "<": "<", "<=": "≤", ">": ">", ">=": "≥"}
NAMES = {"LOG10": "lg", "LOG": "lg", "ASIN": "arcsin", "ACOS": "arccos", "ATAN": "arctan", "AVERAGE": "mean"}
NAMES |= {"ROUNDUP": "ceil", "CEILING": "ceil", "ROUNDDOWN": "floor", "INT": "floor", "MROUND": "round"}
TRIGONOMETRY = ("SIN", "COS", "TAN", "COT")
PI = ("PI",)


class Typesetter:
    """`named` gives the text for a part that is not to be written out, or None."""

    def __init__(self, named: Callable[[Tree], str | None]) -> None:
        self._named = named

    def __call__(self, tree: Tree, least: int = SUM, depth: int = 0) -> str:
        text, binding = self._set(tree, depth)
        return rf"\left({text}\right)" if binding < least else text

    def _set(self, tree: Tree, depth: int) -> tuple[str, int]:
        name, parts = kind(tree), children(tree)
        if (named := self._named(tree)) is not None:
            return named, TERM
        if not name:
            return _literal(tree)
        if name in ("+", "-"):
            return f"{self(parts[0], SUM, depth)} {name} {self(parts[1], self._after(name, parts[1]), depth)}", SUM
        if name in ("*", "/"):
            return self._product(tree, depth)
        if name in SIGNS:
            return f"{self(parts[0], SUM, depth + 1)} {SIGNS[name]} {self(parts[1], SUM, depth + 1)}", SUM
        if name in ("AND", "OR"):
            inner = (self(each, PRODUCT if kind(each) in ("AND", "OR") else SUM, depth) for each in parts)
            return (r";\ " if name == "AND" else r"\ ∨\ ").join(inner), SUM
        return self._function(name, parts, depth)

    @staticmethod
    def _after(sign: str, tree: Tree) -> int:
        return SUM if sign == "+" and kind(tree) in ("+", "-") else PRODUCT

    def _function(self, name: str, parts: tuple[Tree, ...], depth: int) -> tuple[str, int]:
        first = parts[0] if parts else None
        if name == "^":
            return f"{self(first, TERM, depth)}^{{{self(parts[1], SUM, 2)}}}", POWER
        if name == "NEG":
            return f"-{self(first, PRODUCT, depth)}", SUM
        if name in TRIGONOMETRY and (degrees := _in_degrees(first)) is not None:
            return rf"\mathrm{{{name.lower()}}}\left({self(degrees, TERM, depth)}°\right)", POWER
        if name == "LOG" and parts[1:] not in ((), (10.0,)):
            return self._set(("/", ("LN", first), ("LN", parts[1])), depth)
        if name in ("RADIANS", "DEGREES"):
            return self._set(
                ("/", ("*", first, PI), 180.0) if name == "RADIANS" else ("/", ("*", first, 180.0), PI), depth
            )
        inner = r";\ ".join(
            self(each, SUM, depth + (name == "EXP") * 2) for each in parts[: 1 if name == "LOG" else None]
        )
        special = {
            "PI": ("π", TERM),
            "SQRT": (rf"\sqrt{{{inner}}}", POWER),
            "ABS": (rf"\left|{inner}\right|", TERM),
            "EXP": (rf"\mathrm{{e}}^{{{inner}}}", POWER),
            "ISNUMBER": (f"{inner} ≠ —", SUM),
        }
        word = re.sub("[^a-z0-9]", "", NAMES.get(name, name.lower())) or "f"
        return special.get(name, (rf"\mathrm{{{word}}}\left({inner}\right)", POWER))

    def _product(self, tree: Tree, depth: int) -> tuple[str, int]:
        """All its factors over one bar. Deep inside another, it has a stroke."""
        above, below = self._factors(tree)
        above = [each for each in above if each != 1.0] or [1.0]

        def line(factors: list[Tree], least: int) -> str:
            deeper = depth + bool(below)
            return r" \cdot ".join(self(each, PRODUCT if factors[1:] else least, deeper) for each in factors)

        if not below:
            return line(above, PRODUCT), PRODUCT
        if depth < 2:
            return rf"\dfrac{{{line(above, SUM)}}}{{{line(below, SUM)}}}", PRODUCT
        under = rf"\left({line(below, SUM)}\right)" if below[1:] else line(below, POWER)
        return f"{line(above, PRODUCT)}/{under}", PRODUCT

    def _factors(self, tree: Tree) -> tuple[list[Tree], list[Tree]]:
        if kind(tree) not in ("*", "/") or self._named(tree) is not None:
            return [tree], []
        (above, below), (top, bottom) = map(self._factors, tree[1:])
        if tree[0] == "/" and bottom:  # A divisor stays whole, as d/1000 does.
            return above, [*below, tree[2]]
        return (above + top, below + bottom) if tree[0] == "*" else (above, below + top)


def _in_degrees(angle: Tree) -> Tree | None:
    match angle:
        case ("RADIANS", degrees) | ("*", ("/", degrees, 180.0), ("PI",)) | ("*", degrees, ("/", ("PI",), 180.0)):
            return degrees
        case ("/", ("*", degrees, ("PI",)) | ("*", ("PI",), degrees), 180.0):
            return degrees
    return None


def _literal(value: Tree) -> tuple[str, int]:
    if isinstance(value, str):
        letters = re.sub(r"[^A-Za-z0-9А-яЁёІіЇїЄєҐґ.]+", " ", value).strip()[:40].replace(" ", r"\ ")
        return rf"\mathrm{{{letters or '—'}}}", TERM
    mantissa, _e, power = f"{float(value or 0):.10g}".partition("e")
    if not power:
        return mantissa, SUM if mantissa.startswith("-") else TERM
    ten = f"10^{{{int(power)}}}"
    return (
        (ten, POWER)
        if mantissa == "1"
        else (rf"{mantissa} \cdot {ten}", SUM if math.copysign(1, value) < 0 else PRODUCT)
    )
