"""A formula as one line of text, for a page, a PDF or a console."""

import re
from collections.abc import Callable

from generator.formulas.notation import PLACEHOLDER
from templates.language import SUPERSCRIPTS, Language

PLAIN = {r"\left": "", r"\right": "", r"\cdot": "·", r"\times": "×", r"\,": " ", r"\pi": "π", "-": "−"}
GROUP = r"\{([^{}]*)\}"


def in_a_line(formula: str, term: Callable[[str], str], say: Language) -> str:
    r"""`term` gives the text for a placeholder's name.

    >>> in_a_line(r"\dfrac{4 \cdot <q>}{π \cdot <d>^2} - 0.5", {"q": "2·10⁻³", "d": "0,1"}.get, Language("ru"))
    '(4 · 2·10⁻³)/(π · 0,1²) − 0,5'
    """
    text = re.sub(r"(?<=\d)\.(?=\d)", say.decimal_mark, formula)
    for mathtext, plain in PLAIN.items():
        text = text.replace(mathtext, plain)

    def filled(match: re.Match[str]) -> str:
        value = term(match[1])
        raised = match.string[match.end() :].startswith("^")
        return f"({value})" if value.startswith("−") or (raised and "·" in value) else value

    text, before = re.sub(r"\^(\d)", _power, PLACEHOLDER.sub(filled, text)), ""
    while text != before:
        before = text
        text = re.sub(rf"\^{GROUP}", _power, text)
        text = re.sub(rf"\\(?:mathrm|text){GROUP}", r"\1", text)
        text = re.sub(rf"\\sqrt\[(\d)\]{GROUP}", r"(\2)^(1/\1)", text)
        text = re.sub(rf"\\sqrt{GROUP}", lambda match: f"√{_whole(match[1])}", text)
        text = re.sub(rf"\\[dt]?frac{GROUP}{GROUP}", lambda match: f"{_whole(match[1])}/{_whole(match[2])}", text)
    return " ".join(text.translate(str.maketrans("{}\\", "() ")).split())


def _power(match: re.Match[str]) -> str:
    return match[1].translate(SUPERSCRIPTS) if match[1].isdecimal() else f"^{_whole(match[1])}"


def _whole(text: str) -> str:
    """In brackets, unless it is one term."""
    outer, before = re.sub(r"\$[^$]*\$", "x", text.strip()), ""
    while outer != before:
        outer, before = re.sub(r"\([^()]*\)", "x", outer), outer
    return f"({text.strip()})" if re.search(r"[ +−·×/]", outer) else text.strip()
