"""What steps take and give."""

from dataclasses import dataclass

from variants.messages import Text

Words = Text | str
Value = float | str
Limits = tuple[float, float]
DOLLAR = "\ue024"
"""Stands for a dollar sign in a lecturer's words, since in ours the sign marks a symbol."""


def as_text(words: str) -> str:
    """A lecturer's own words, in which nothing is markup."""
    return words.replace("$", DOLLAR)


@dataclass(frozen=True)
class Span:
    """A result that hides a chart reading, so that honest work gives anything from `low` to `high`."""

    value: float
    low: float
    high: float
