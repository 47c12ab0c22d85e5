"""The kinds of step. Each is one object that says how its steps are solved, printed, entered and judged.

Nothing else asks which kind a step is. A new kind is a class here, and a declaration in `method.py`.
"""

import math
from collections.abc import Sequence
from typing import Any, Protocol, TypeVar

from solutions.model.choices import Between, OneOf
from solutions.model.values import Limits, Span, Value, Words
from solutions.physics.dead_ends import NoSolution
from variants.messages import Text, _

Accepted = TypeVar("Accepted", covariant=True)


class Tests(Protocol[Accepted]):
    """The tests that the grader can put an answer to. Each gives what later steps go on from, or None."""

    def within_tolerance(self, typed: float) -> Accepted | None: ...
    def within_band(self, typed: float) -> Accepted | None: ...
    def among_allowed(self, typed: Value) -> Accepted | None: ...
    def rounding_spread(self) -> Limits: ...
    def reading_band(self) -> Limits: ...


class Kind(str):
    """As a text, it is its name in `solve --json`."""

    calculated = False
    """It follows by a formula from earlier values: it is printed as an equation, and has a tolerance."""
    free = False
    """The student picks it: it can be pinned, is never rounded, and later steps take it as it is."""
    read_by_eye = False
    """It is taken off a chart, so too many digits are suspect, and a wrong one tells nothing of the right one."""
    inexact = False
    """Honest work gives a range of numbers."""
    worded = False
    """The sheet lists its answers, and a student may put one in their own words."""
    sheet_note: Words = ""
    key_note: Words = ""
    advice: Words = ""
    """For a wrong answer that no known slip explains."""

    @property
    def value(self) -> str:
        return str(self)

    def reference(self, result: Any) -> Value | None:
        """The value in what a step's function returns. None means that the step does not apply, as λ at zero flow."""
        if result is None:
            return None
        number = result.value if isinstance(result, Span) else result
        if isinstance(number, complex) or not math.isfinite(number):
            raise NoSolution
        return float(number)

    def offer(self, result: Any) -> Between | OneOf | None:
        """All the right answers in what a step's function returns, where it names them."""
        return None

    def rules(self, divisions: float, *, drawn: bool) -> Sequence[Text]:
        """What the sheet says of its marking. `drawn` is whether students draw curves of their own."""
        return ()

    def judge(self, tests: Tests[Accepted], typed: Value) -> Accepted | None:
        raise NotImplementedError

    def limits(self, tests: Tests[Any]) -> Limits:
        """All that honest work gives, for a kind that is `inexact`."""
        raise NotImplementedError


class Computed(Kind):
    calculated = inexact = True
    advice = _("No usual slip gives this value. Work it out again, and check the unit of every term.")

    def judge(self, tests: Tests[Accepted], typed: Value) -> Accepted | None:
        return None if isinstance(typed, str) else tests.within_tolerance(typed)

    def limits(self, tests: Tests[Any]) -> Limits:
        return tests.rounding_spread()


class Reading(Kind):
    read_by_eye = inexact = True
    sheet_note = _("read off the chart")
    key_note = _("Read off the chart.")
    advice = _("Check which curve and which scale you read, and at which point.")

    def rules(self, divisions: float, *, drawn: bool) -> Sequence[Text]:
        margin = (
            _("A value read off a chart is accepted within one small division of its grid.")
            if divisions == 1
            else _(
                "A value read off a chart is accepted within {divisions} small divisions of its grid.",
                divisions=divisions,
            )
        )
        joins = _(
            "You may join points by straight lines, by a smooth curve, or by a trend line that passes within two "
            "divisions of them."
        )
        return (margin, joins) if drawn else (margin,)

    def judge(self, tests: Tests[Accepted], typed: Value) -> Accepted | None:
        return None if isinstance(typed, str) else tests.within_band(typed)

    def limits(self, tests: Tests[Any]) -> Limits:
        return tests.reading_band()


class Conclusion(Kind):
    worded = True
    advice = _("This does not follow from your own values. Compare them with the condition again.")

    def reference(self, result: Any) -> Value | None:
        return None if result is None else self.offer(result).allowed[0]

    def offer(self, result: Any) -> OneOf:
        if result is None:
            return OneOf(())
        if isinstance(result, str | tuple):
            return OneOf((result,) if isinstance(result, str) else result)
        return OneOf(("yes" if result else "no",))

    def rules(self, divisions: float, *, drawn: bool) -> Sequence[Text]:
        return (
            _(
                "A conclusion must follow from your own values. Within their tolerance of a limit, either answer is "
                "accepted."
            ),
        )

    def judge(self, tests: Tests[Accepted], typed: Value) -> Accepted | None:
        return tests.among_allowed(typed)


class Choice(Kind):
    free = True
    sheet_note = _("your choice")
    advice = _("The method does not allow this choice. Read the conditions on your sheet again.")

    def reference(self, result: Any) -> Value:
        return self.offer(result).default

    def offer(self, result: Any) -> Between | OneOf:
        return result

    def rules(self, divisions: float, *, drawn: bool) -> Sequence[Text]:
        return (_("Any allowed choice is right. Enter it, since later steps are checked with it."),)

    def judge(self, tests: Tests[Accepted], typed: Value) -> Accepted | None:
        return tests.among_allowed(typed)


COMPUTED = Computed("computed")
READING = Reading("reading")
CONCLUSION = Conclusion("conclusion")
CHOICE = Choice("choice")
KINDS = (COMPUTED, READING, CONCLUSION, CHOICE)
"""In the order in which a sheet states their rules."""
