"""The little of a work that is compared with its classmates' works."""

from array import array
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple
from zlib import crc32

from solutions.model.values import Value
from solutions.records.results import ANOTHERS_WORKBOOK, Habit, Result
from solutions.records.step_results import StepResult, Verdict

Number = tuple[str, float]
"""A step's key, and what was entered there, to four digits."""


class Trace(NamedTuple):
    """`owner` is the same for one student's attempts, and empty for a workbook with no name."""

    assignment: str
    variant: str
    student: str
    owner: str
    file: str
    sender: str
    issued_to: str | None
    """Where the workbook is another student's: their name, if the result has it."""
    fits: str
    too_exact: int
    places: Mapping[str, Sequence[Value | None]]
    """For the habits' steps, the value taken and its cell."""
    wrong: tuple[Number, ...]
    odd: tuple[Number, ...]
    """The wrong ones that no known slip explains."""
    habits: tuple[Habit, ...]
    right: "array[int]"
    """The `digest` of each correct number."""

    @property
    def name(self) -> str:
        return self.student or self.file


def trace_of(result: Result) -> Trace:
    identity, notable = result.identity, result.notable_steps
    step_results = dict(result.step_results.items()) if identity else {}
    wrong = tuple(_telling(_numbers(notable, Verdict.WRONG))) if identity else ()
    return Trace(
        assignment=identity.assignment if identity else "",
        variant=identity.variant if identity else "",
        student=identity.student.name if identity else "",
        owner=repr(result.owner) if result.owner else "",
        file=result.file,
        sender=result.sender,
        issued_to=result.issued_to if ANOTHERS_WORKBOOK in result.messages else None,
        fits=result.fits,
        too_exact=sum(step_result.too_exact for step_result in notable.values()),
        wrong=wrong,
        odd=tuple(number for number in wrong if not notable[number[0]].mistake),
        right=array("I", map(digest, _numbers(step_results, Verdict.CORRECT))),
        habits=result.habits,
        places={
            key: [step_results[key].taken, step_results[key].entry.cell]
            for key, *_rest in result.habits
            if key in step_results
        },
    )


def digest(number: Number) -> int:
    """Two of a class's may clash, but a sign needs two to match in the same pair of works."""
    return crc32(f"{number[0]} {number[1]:.4g}".encode())


def _numbers(step_results: Mapping[str, StepResult], verdict: Verdict) -> Iterator[Number]:
    for key, step_result in step_results.items():
        if step_result.verdict is verdict and isinstance(value := step_result.entry.value, float):
            yield key, value


def _telling(numbers: Iterator[Number]) -> Iterator[Number]:
    """Those with three digits or more."""
    for key, value in numbers:
        if (rounded := float(f"{value:.4g}")) != float(f"{value:.2g}"):
            yield key, rounded
