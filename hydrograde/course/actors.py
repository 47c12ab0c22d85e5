"""Who does an action, and what each may do."""

from dataclasses import dataclass

from grader.reading.parsing.folding import fold
from variants.messages import InputError, Text, _
from variants.students import Student

NOT_FOUND = _("There is no such page. Check that the whole link was copied.")
ONLY_THE_INSTRUCTOR = _("Only the instructor can do this.")


class NotAllowed(InputError):
    """This is not the actor's to do."""


class NotFound(InputError):
    """No such thing is on record, or it is not the actor's to see."""

    def __init__(self, text: Text = NOT_FOUND) -> None:
        super().__init__(text)


@dataclass(frozen=True)
class Actor:
    """`person` is a student's id, or 0 for the instructor and for an assistant, who has a `colleague` id.

    An assistant with no `groups` has them all.
    """

    person: int
    colleague: int = 0
    groups: tuple[str, ...] = ()

    @property
    def is_staff(self) -> bool:
        return self.person == 0

    @property
    def is_instructor(self) -> bool:
        return self.is_staff and not self.colleague

    @property
    def signature(self) -> str:
        """How the record names the author of a change."""
        if self.colleague:
            return f"assistant {self.colleague}"
        return "instructor" if self.is_instructor else f"student {self.person}"

    def sees(self, student: Student) -> bool:
        return not self.groups or fold(student.group) in map(fold, self.groups)

    def require_instructor(self) -> None:
        if not self.is_instructor:
            raise NotAllowed(ONLY_THE_INSTRUCTOR)

    def require_staff(self) -> None:
        """For an action that shows and changes only the students whom the actor `sees`."""
        if not self.is_staff:
            raise NotAllowed(ONLY_THE_INSTRUCTOR)


INSTRUCTOR = Actor(0)
