"""Who does an action, and what each may do."""

from dataclasses import dataclass

from variants.messages import InputError, Text, _

NOT_FOUND = _("There is no such page. Check that the whole link was copied.")


class NotAllowed(InputError):
    """This is not the actor's to do."""


class NotFound(InputError):
    """No such thing is on record, or it is not the actor's to see."""

    def __init__(self, text: Text = NOT_FOUND) -> None:
        super().__init__(text)


@dataclass(frozen=True)
class Actor:
    """`person` is a student's id, or 0 for the instructor."""

    person: int

    @property
    def is_instructor(self) -> bool:
        return self.person == 0

    @property
    def signature(self) -> str:
        """How the record names the author of a change."""
        return "instructor" if self.is_instructor else f"student {self.person}"

    def require_instructor(self) -> None:
        if not self.is_instructor:
            raise NotAllowed(_("Only the instructor can do this."))


INSTRUCTOR = Actor(0)
