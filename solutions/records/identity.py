"""The code in every workbook that says whose task it is. It holds no answer and no secret.

Its form is `HG<version>.<base64 of deflated JSON>.<CRC-32>`. The checksum detects damage, not forgery.
"""

import base64
import json
import re
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from solutions.model.assignment import Assignment, Task, checked
from solutions.records.step_marks import Marking
from variants.loading import DataSet, shared_dataset
from variants.messages import InputError, _
from variants.students import Student

FORMAT_VERSION = 1
CODE = re.compile(r"HG(\d{1,4})\.([A-Za-z0-9_-]+)\.([0-9a-f]{8})")
LARGEST_PAYLOAD = 1 << 20


@dataclass(frozen=True)
class Identity:
    """A task as issued. `course` and `student_id` point to a course's record, and are empty outside a course."""

    assignment: str
    variant: str
    given: Mapping[str, float]
    datasets: Mapping[str, DataSet]
    marking: Marking = field(default_factory=Marking)
    student: Student = field(default_factory=lambda: Student(""))
    language: str = "en"
    course: str = ""
    student_id: int = 0

    @classmethod
    def of(cls, task: Task, **fields: Any) -> "Identity":
        return cls(task.assignment.key, task.variant, task.given, task.datasets, **fields)

    def task(self, assignment: Assignment) -> Task:
        """The frozen task. A constant that a later release adds takes its default."""
        givens = assignment.method_for(self.given).givens
        given = {key: checked(each, self.given.get(key, each.default)) for key, each in givens.items()}
        return Task(assignment, self.variant, given, self.datasets)

    def encode(self) -> str:
        datasets = {key: {"header": data.header, "rows": data.rows} for key, data in self.datasets.items()}
        fields = vars(self) | {"datasets": datasets, "marking": vars(self.marking)}
        # A workbook gets passed around, so it says no more of a student than its first sheet shows.
        fields["student"] = {"name": self.student.name, "group": self.student.group}
        payload = zlib.compress(json.dumps(fields, ensure_ascii=False, separators=(",", ":")).encode(), 9)
        body = base64.urlsafe_b64encode(payload).decode().rstrip("=")
        return f"HG{FORMAT_VERSION}.{body}.{zlib.crc32(body.encode()):08x}"


def decode(text: str) -> Identity | None:
    """The identity in a text, or None if it holds none or a damaged one."""
    match = CODE.search("".join(text.split()))
    if not match or f"{zlib.crc32(match[2].encode()):08x}" != match[3]:
        return None
    if int(match[1]) > FORMAT_VERSION:
        raise InputError(_("This workbook was made by a newer hydrograde. Update the program to mark it."))
    try:
        fields = json.loads(zlib.decompressobj().decompress(base64.urlsafe_b64decode(match[2] + "=="), LARGEST_PAYLOAD))
        fields["datasets"] = {
            key: shared_dataset(tuple(data["header"]), tuple(map(tuple, data["rows"])))
            for key, data in fields["datasets"].items()
        }
        return Identity(**fields | {"marking": Marking(**fields["marking"]), "student": Student(**fields["student"])})
    except (ValueError, TypeError, KeyError, AttributeError, zlib.error):
        return None
