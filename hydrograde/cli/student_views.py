"""What the commands about students show to a person."""

from collections.abc import Sequence
from pathlib import Path

from hydrograde.actions.catch_up import Offer
from hydrograde.actions.enrol import DOUBTFUL_ROWS, OUTCOME_WORDS, Enrolment, Outcome
from hydrograde.actions.view_students import Person
from hydrograde.cli.views import SETTLE_DOUBLES, command_for, show_table
from templates.language import Language
from variants.messages import _


def show_enrolment(done: Enrolment, late: Sequence[Offer], course: Path, say: Language, *, dry_run: bool) -> None:
    for outcome, words in OUTCOME_WORDS.items():
        lines = done.of(outcome)
        print(f"{say(words)}: {len(lines)}")
        if shown := [line for line in lines if line.notes or outcome is not Outcome.UNCHANGED]:
            rows = [
                (
                    line.place,
                    f"#{line.id} {line.student.name}" if line.id and not dry_run else line.student.name,
                    line.student.group,
                    line.student.record_book,
                    " ".join(map(say, line.notes)),
                )
                for line in shown
            ]
            show_table(say, ("", _("Student"), _("Group"), _("Record book"), _("Notes")), rows)
    for note in done.notes:
        print(say(note))
    if done.of(Outcome.DOUBTFUL):
        print(say(DOUBTFUL_ROWS), say(SETTLE_DOUBLES))
    for offer in late:
        print(say(offer.text))
    if dry_run:
        print(say(_("Nothing was saved.")))
    elif late:
        print(say(_("To give them these assignments, run: {command}", command=command_for("catch-up", course))))


def show_students(listed: Sequence[Person], say: Language) -> None:
    for title, active in (
        (_("Students: {count}", count=sum(each.active for each in listed)), True),
        (_("Removed"), False),
    ):
        rows = [
            (f"#{each.id}", each.details.name, each.details.group, each.details.record_book, each.details.email)
            for each in listed
            if each.active == active
        ]
        if rows or active:
            show_table(say, ("", _("Student"), _("Group"), _("Record book"), _("E-mail")), rows, say(title))
