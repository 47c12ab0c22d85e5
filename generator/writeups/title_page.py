"""What the department's title page says, in the Word file and in the department's file alike."""

from typing import Literal, NamedTuple

from generator.formulas.notation import plain
from solutions.model.assignment import Task
from solutions.records.identity import Identity
from templates.language import Language
from variants.messages import _

BLANK = "_" * 24


class TitleLine(NamedTuple):
    """`above` is the space over it, in millimetres."""

    text: str
    style: Literal["owner", "title", "subject", "person"]
    above: int = 0


def title_lines(task: Task, identity: Identity, say: Language) -> list[TitleLine]:
    head, student = identity.head, identity.student
    people = {_("Student"): student.name, _("Group"): student.group, _("Lecturer"): head.lecturer}
    signed = (_("Student's signature"), _("Lecturer's signature"), _("Date"))
    lines = [
        TitleLine(head.university or BLANK * 2, "owner"),
        TitleLine(head.department or BLANK * 2, "owner", 2),
        TitleLine(say(_("Explanatory note")), "title", 55),
        TitleLine(plain(say(task.assignment.title)), "subject", 5),
        TitleLine(head.discipline and f"{say(_('Discipline'))}: {head.discipline}", "subject", 3),
        TitleLine(f"{say(_('Variant'))} {task.variant}", "subject", 3),
        *(
            TitleLine(f"{say(label)}: {it or BLANK}", "person", 2 if place else 40)
            for place, (label, it) in enumerate(people.items())
        ),
        *(TitleLine(f"{say(label)} {BLANK[:16]}", "person", 7) for label in signed),
    ]
    return [each for each in lines if each.text]
