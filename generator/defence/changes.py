"""The changed values that a question may offer."""

from solutions.model.steps import Given, Quantity, Step

FACTORS = (0.7, 0.75, 0.8, 1.2, 1.25, 1.3)
MOST_EFFICIENT = 0.98


def changed_values(quantity: Quantity, value: float) -> list[float]:
    """Round values that differ clearly from this one, and still make sense. All are in the quantity's own unit."""
    if quantity.key == "g" or (isinstance(quantity, Given) and quantity.among):
        return []
    whole = value.is_integer() and abs(value) < 10 and not quantity.unit.key  # A count stays whole.
    values = (float(round(value * factor) if whole else f"{value * factor:.2g}") for factor in FACTORS)
    return [
        each
        for each in dict.fromkeys(values)
        if abs(each - value) > 0.12 * abs(value) and _is_possible(quantity, value, each)
    ]


def _is_possible(quantity: Quantity, before: float, after: float) -> bool:
    if isinstance(quantity, Given) and quantity.within and not quantity.within[0] <= after <= quantity.within[1]:
        return False
    if isinstance(quantity, Step) and quantity.at_most is not None and quantity.unit.to_si(after) > quantity.at_most:
        return False
    # A ratio keeps its side of one: an efficiency stays below it, and a reserve above.
    was, now = quantity.unit.to_si(before), quantity.unit.to_si(after)
    return after != 0 and not (quantity.unit.dimension == "ratio" and was < 2 and (was <= 1) != (now < MOST_EFFICIENT))
