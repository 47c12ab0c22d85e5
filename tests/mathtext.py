"""Evaluates a printed formula, so that tests can hold it against the code that it describes."""

import math
import re

FUNCTIONS = {"sqrt": math.sqrt, "pi": math.pi, "sin": lambda degrees: math.sin(math.radians(degrees))}


def evaluate(formula):
    text = formula.replace(r"\left", "").replace(r"\right", "").replace(r"\cdot", "*").replace(r"\mathrm{π}", "pi")
    text = text.replace(r"\sin", "sin").replace(r"\,", "").replace("°", "").replace("[", "(").replace("]", ")")
    text = re.sub(r"\\sqrt\((\d)\)", r"\\root\1", text)
    while "{" in text:
        text, changes = re.subn(r"\\d?frac\{([^{}]*)\}\{([^{}]*)\}", r"((\1)/(\2))", text)
        text, more = re.subn(r"\\root(\d)\{([^{}]*)\}", r"((\2)**(1/\1))", text)
        text, roots = re.subn(r"\\sqrt\{([^{}]*)\}", r"sqrt(\1)", text)
        text, powers = re.subn(r"\^\{([^{}]*)\}", r"**(\1)", text)
        assert changes + more + roots + powers, f"cannot read {formula}"
    # A number times a power of ten is one term.
    text = re.sub(r"([\d.]+) \* 10\*\*\((-?\d+)\)", r"\1e\2", text)
    return eval(text.replace("^", "**"), {"__builtins__": {}}, FUNCTIONS)
