"""Symbols and formulas, from their declared form to runs of text and to mathtext."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from solutions.model.method import Method
from solutions.model.steps import Quantity, Step, Way
from solutions.model.units import Unit
from solutions.model.values import DOLLAR
from templates.language import Language

PLACEHOLDER = re.compile(r"<(\w+)>")
GREEK = re.compile(r"[Α-Ωα-ω]+")


@dataclass(frozen=True)
class Run:
    text: str
    symbol: bool = False
    italic: bool = False
    subscript: bool = False


def runs(text: str) -> Iterator[Run]:
    """Split our own text, whose symbols stand between dollar signs. Only a lone Latin letter leans, so ν is not v."""
    for index, part in enumerate(text.split("$")):
        if index % 2 == 0:
            yield Run(part.replace(DOLLAR, "$"))
            continue
        base, _, subscript = part.partition("_")
        for piece in re.findall(r"[A-Za-z]+|[^A-Za-z]+", base):
            yield Run(piece, symbol=True, italic=len(piece) == 1 and piece.isascii() and piece.isalpha())
        yield Run(subscript, symbol=True, subscript=True)


def plain(text: str) -> str:
    return text.replace("$", "").replace(DOLLAR, "$")


def symbol_of(quantity: Quantity, say: Language) -> str:
    """A quantity's symbol, as it stands in our texts."""
    return f"${say(quantity.symbol)}$" if quantity.symbol else ""


def math_symbol(symbol: str) -> str:
    parts = []
    for run in filter(lambda run: run.text, runs(f"${symbol}$")):
        upright = r"\mathrm{" + run.text.replace(",", "{,}").replace(" ", r"\ ").replace("−", "{-}") + "}"
        parts.append(f"_{{{upright}}}" if run.subscript else run.text if run.italic else upright)
    return "".join(parts)


def math_number(value: float, say: Language, digits: int = 4) -> str:
    mantissa, _, power = Language("en").number(value, digits).replace("−", "-").partition("·10")
    text = mantissa.replace(".", "{,}") if say.decimal_mark == "," else mantissa
    exponent = power.translate(str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789"))
    return rf"{text} \cdot 10^{{{exponent}}}" if power else text


def terms(method: Method, way: Way) -> dict[str, Quantity]:
    """The quantities in a formula, by placeholder."""
    return {name: method.quantity(str(way.rule.sources[name])) for name in PLACEHOLDER.findall(way.formula)}


def in_symbols(method: Method, way: Way, say: Language) -> str:
    return _filled(method, way, say, lambda quantity, _raised: math_symbol(say(quantity.symbol)))


def in_numbers(
    method: Method, step: Step, way: Way, value_of: Callable[[str], float], say: Language, digits: int = 4
) -> str:
    def number(quantity: Quantity, raised: bool) -> str:
        value = method.formula_unit(step, quantity.unit).from_si(value_of(quantity.key))
        text = math_number(value, say, max(digits, 6) if quantity.key in method.givens else digits)
        return f"({text})" if value < 0 or (raised and "cdot" in text) else text

    return _filled(method, way, say, number)


def _filled(method: Method, way: Way, say: Language, show: Callable[[Quantity, bool], str]) -> str:
    formula = GREEK.sub(lambda match: rf"\mathrm{{{match[0]}}}", way.formula)
    if say.decimal_mark == ",":
        formula = re.sub(r"(?<=\d)\.(?=\d)", "{,}", formula)
    quantities = terms(method, way)
    return PLACEHOLDER.sub(lambda match: show(quantities[match[1]], formula[match.end() :].startswith("^")), formula)


def with_unit(text: str, unit: Unit, say: Language) -> str:
    """A number and its unit, which never part at the end of a line."""
    return f"{text}{'' if unit.key == 'deg' else chr(0xA0)}{say(unit.label)}".strip()
