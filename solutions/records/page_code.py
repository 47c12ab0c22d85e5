"""The code in each corner of a chart's page. It names the task and the chart, and holds no name and no answer.

It is 34 digits, which the smallest QR code holds, so that a poor photo still shows it: the paper (1), the corner (1),
the chart (2), the assignment's digest (4), the course's (8), the student's number (6), and the task's digest (12).
"""

import hashlib
import json
import re
from dataclasses import dataclass

from solutions.records.identity import Identity

PAPERS = {"landscape": "7", "portrait": "8"}
CODE = re.compile(r"([78])([0-3])([0-9]{2})([0-9]{4})([0-9]{8})([0-9]{6})([0-9]{12})")
WRITEUP_CODE = re.compile(r"HGW([0-9]{4})([0-9]{8})([0-9]{6})([0-9]{12})")
"""Every page of a write-up bears the last four fields."""


@dataclass(frozen=True)
class PageCode:
    paper: str
    chart: int
    assignment: str
    course: str
    student: int
    task: str

    @classmethod
    def of(cls, identity: Identity, paper: str, chart: int) -> "PageCode":
        key, course = assignment_digest(identity.assignment), course_digest(identity.course)
        return cls(paper, chart, key, course, identity.student_id % 10**6, task_digest(identity))

    def text(self, corner: int) -> str:
        return f"{PAPERS[self.paper]}{corner}{self.chart:02}{self.assignment}{self.course}{self.student:06}{self.task}"


def read_code(text: str) -> tuple[PageCode, int] | None:
    """The code and its corner, or None for another's QR code."""
    if not (match := CODE.fullmatch(text)):
        return None
    paper = next(name for name, digit in PAPERS.items() if digit == match[1])
    return PageCode(paper, int(match[3]), match[4], match[5], int(match[6]), match[7]), int(match[2])


def writeup_code(identity: Identity) -> str:
    return "HGW" + PageCode.of(identity, "portrait", 0).text(0)[4:]


def writeup_code_in(text: str) -> PageCode | None:
    found = WRITEUP_CODE.search(text)
    return PageCode("portrait", 0, found[1], found[2], int(found[3]), found[4]) if found else None


def assignment_digest(key: str) -> str:
    return _digest(key, 4)


def course_digest(course: str) -> str:
    return _digest(course, 8)


def task_digest(identity: Identity) -> str:
    given = {key: value if isinstance(value, str) else float(value) for key, value in identity.given.items()}
    datasets = {key: [data.header, data.rows] for key, data in identity.datasets.items()}
    parts = [identity.assignment, identity.edition, identity.variant, given, datasets]
    return _digest(json.dumps(parts, sort_keys=True), 12)


def _digest(text: str, digits: int) -> str:
    return f"{int(hashlib.sha256(text.encode()).hexdigest(), 16) % 10**digits:0{digits}}"
