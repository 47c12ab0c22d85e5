"""How much a model workbook may ask of us. docs/files.md states these figures."""

from variants.messages import InputError, _

CELLS, FORMULAS = 100_000, 10_000
NESTING, TERMS, AREA = 64, 1000, 20_000
"""Of one formula."""
STEPS, VARIANTS, COLUMNS = 300, 300, 40
WORK = 3_000_000
"""Cells read, for all the variants together. It bounds the time."""
PICTURE_SIDE = 1600


def require_within(count: int, limit: int) -> None:
    if count > limit:
        raise InputError(
            _(
                "This workbook is too large for an assignment, or its formulas read too many cells. Copy the one "
                "problem and its tables into a fresh workbook, and import that."
            )
        )
