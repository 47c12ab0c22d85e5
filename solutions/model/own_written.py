"""The written parts that a lecturer adds to an imported or a derived assignment."""

import re
from collections.abc import Mapping, Sequence

from solutions.model.method import Method
from solutions.model.values import as_text

OwnPart = Mapping[str, str]
FIELDS = ("title", "question", "holds", "answer", "points")


def declare_own(work: Method, parts: Sequence[OwnPart]) -> None:
    """In the answer, <3> stands for the value of step 3."""
    keys = {str(number): key for key, number in reversed(work.numbers.items())}
    for part in parts:
        answer = re.sub(r"<(\d+)>", lambda found: f"<{keys.get(found[1], found[1])}>", part["answer"])
        title, question, holds = (as_text(part[name]) for name in FIELDS[:3])
        work.writes(part["key"], title, question, holds=holds, answer=as_text(answer), points=float(part["points"]))
