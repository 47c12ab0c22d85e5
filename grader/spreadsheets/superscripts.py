"""Digits raised by formatting. Read as plain text, a typed 10⁵ would become 105."""

RAISED = str.maketrans("0123456789+-−–", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻")


def superscript(text: str) -> str:
    return text.translate(RAISED)
