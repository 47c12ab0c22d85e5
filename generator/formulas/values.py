"""Evaluates the formulas as the sheet prints them, apart from the code that they describe."""

import ast
import math
import operator
import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}


def evaluate(formula: str, pi: float = math.pi, **terms: float) -> float:
    """`terms` are the values of the formula's placeholders."""
    names = {"sqrt": math.sqrt, "pi": pi, "sin": lambda degrees: math.sin(math.radians(degrees))}
    return _value(_parsed(formula), names | terms)


def _value(node: ast.AST, names: Mapping[str, Any]) -> Any:
    """Arithmetic alone: a formula is never run as code."""
    match node:
        case ast.Constant(value=int() | float() as number):
            return number
        case ast.Name(id=name) if name in names:
            return names[name]
        case ast.BinOp(left, sign, right) if type(sign) in OPERATORS:
            return OPERATORS[type(sign)](_value(left, names), _value(right, names))
        case ast.UnaryOp(ast.USub(), operand):
            return -_value(operand, names)
        case ast.Call(ast.Name() as function, [argument], []):
            return _value(function, names)(_value(argument, names))
    raise ValueError(f"cannot read {ast.unparse(node)}")


@lru_cache(maxsize=1024)
def _parsed(formula: str) -> ast.AST:
    return ast.parse(as_expression(formula).strip(), mode="eval").body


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
