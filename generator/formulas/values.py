"""Evaluates the formulas as the sheet prints them, apart from the code that they describe."""

import math
import re
from functools import lru_cache
from typing import Any


def evaluate(formula: str, pi: float = math.pi, **terms: float) -> float:
    """`terms` are the values of the formula's placeholders."""
    names = {"sqrt": math.sqrt, "pi": pi, "sin": lambda degrees: math.sin(math.radians(degrees))}
    return eval(_compiled(formula), {"__builtins__": {}}, names | terms)


@lru_cache(maxsize=1024)
def _compiled(formula: str) -> Any:
    return compile(as_expression(formula), "formula", "eval")


def as_expression(formula: str) -> str:
    text = re.sub(r"<(\w+)>", r"\1", formula).replace(r"\mathrm{π}", "pi").replace("π", "pi")
    for mathtext, python in {
        r"\left": "",
        r"\right": "",
        r"\cdot": "*",
        r"\sin": "sin",
        r"\,": "",
        "[": "(",
        "]": ")",
    }.items():
        text = text.replace(mathtext, python)
    text = re.sub(r"\\sqrt\((\d)\)", r"\\root\1", text)
    while "{" in text:
        text, fractions = re.subn(r"\\d?frac\{([^{}]*)\}\{([^{}]*)\}", r"((\1)/(\2))", text)
        text, higher_roots = re.subn(r"\\root(\d)\{([^{}]*)\}", r"((\2)**(1/\1))", text)
        text, roots = re.subn(r"\\sqrt\{([^{}]*)\}", r"sqrt(\1)", text)
        text, powers = re.subn(r"\^\{([^{}]*)\}", r"**(\1)", text)
        if not fractions + higher_roots + roots + powers:
            raise ValueError(f"cannot read {formula}")
    # A number times a power of ten is one term.
    text = re.sub(r"([\d.]+) \* 10\*\*\((-?\d+)\)", r"\1e\2", text)
    return text.replace("^", "**")
