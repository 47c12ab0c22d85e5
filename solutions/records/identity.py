"""A task as issued: whose it is, and all that its answers and marks depend on."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from solutions.model.assignment import Assignment, Givens, SourceFile, Task, checked
from solutions.model.guidance import Guidance
from solutions.records.letterhead import Letterhead
from solutions.records.outline import Outline, solved_outline
from solutions.records.scoring import Marking
from variants.loading import DataSet
from variants.messages import InputError, Text, _
from variants.students import Student


@dataclass(frozen=True)
class Identity:
    """`course` and `student_id` point to a course's record, and are empty outside a course.

    Its `head` is for printing, and is no part of the task.
    Only a task of an instructor's own assignment has an `outline`, and the `file` that its course has for it now.
    """

    assignment: str
    variant: str
    given: Givens
    datasets: Mapping[str, DataSet]
    marking: Marking = field(default_factory=Marking)
    student: Student = field(default_factory=lambda: Student(""))
    language: str = "en"
    course: str = ""
    student_id: int = 0
    edition: int = 1
    outline: Outline | None = None
    guidance: Guidance = Guidance.FORMULAS
    head: Letterhead = field(default_factory=Letterhead, compare=False, repr=False)
    file: SourceFile | None = field(default=None, compare=False, repr=False)

    @classmethod
    def of(cls, task: Task, **fields: Any) -> "Identity":
        fields |= {
            "edition": task.assignment.edition,
            "guidance": task.assignment.guidance,
            "outline": solved_outline(task) if task.assignment.file else None,
            "file": task.assignment.file,
        }
        return cls(task.assignment.key, task.variant, task.given, task.datasets, **fields)

    def form_of(self, assignment: Assignment) -> Assignment:
        return assignment.in_edition(self.edition).guided(self.guidance)

    def task(self, assignment: Assignment) -> Task:
        """The frozen task, in its own edition. A constant that a later release adds takes its default."""
        assignment = self.form_of(assignment)
        givens = assignment.method_for(self.given).givens
        given = {key: checked(each, self.given.get(key, each.default)) for key, each in givens.items()}
        return Task(assignment, self.variant, given, self.datasets)

    def is_the_task(self, other: "Identity") -> bool:
        """Whether both have the same answers, whoever holds them."""
        parts = ("assignment", "edition", "variant", "given", "datasets")
        return all(getattr(self, part) == getattr(other, part) for part in parts)

    def change_in(self, assignment: Assignment) -> Text | None:
        """How an instructor's own assignment has changed since it set this task, if it has."""
        if self.outline is None:
            return None
        try:
            changes: tuple[Text | str, ...] = tuple(self.outline.changes(solved_outline(self.task(assignment))))
        except InputError as error:
            changes = (error.text,)
        except Exception as error:  # The instructor's own code.
            changes = (repr(error),)
        return _changed_assignment(*changes) if changes else None


def _changed_assignment(*changes: Text | str) -> Text:
    listed = changes[0]
    for change in changes[1:]:
        listed = _("{first}; {second}", first=listed, second=change)
    return _(
        "The assignment has changed since this task was issued ({changes}), so a person must look. The instructor can "
        "restore its file, make the change a new edition, or accept it when regrading.",
        changes=listed,
    )
