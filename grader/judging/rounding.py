"""What a typed number may have been rounded from."""

import math

from solutions.model.values import Limits

CONSTANTS = 0.0015
"""What g = 9.8 and π = 3.14 can do to a value."""


def digits(number: float) -> int:
    """The significant digits in which a number was typed, as far as they show."""
    return len(f"{abs(number):.11e}".split("e")[0].replace(".", "").rstrip("0")) or 1


def rounds_from(number: float, places: int) -> Limits:
    """The numbers that round to this one, at so many significant digits."""
    half = 0.5 * 10.0 ** (math.floor(math.log10(abs(number))) + 1 - places) if number else 0.0
    return number - half, number + half


def roundings(number: float, places: int) -> set[float]:
    """A number to so many digits. A final 5 may go either way."""
    return {float(f"{number * nudge:.{places}g}") for nudge in (1 - 1e-9, 1 + 1e-9)}
