"""The instructor brings a lost record back from its newest backup, with the works that came after it."""

from dataclasses import replace
from pathlib import Path

from hydrograde.actions.opening import open_course
from hydrograde.actions.publish import Publish, works_of
from hydrograde.course.actors import Actor
from hydrograde.intake.receiving import finish_interrupted
from hydrograde.store import backups
from hydrograde.store.course import DATABASE
from hydrograde.store.receipts import receipts
from hydrograde.store.students import names_had
from hydrograde.store.submissions import count_submissions, receive, who_handed_in
from hydrograde.store.upkeep import reassess
from variants.messages import Text, _


def recover(folder: Path, author: Actor, publish: Publish) -> list[Text]:
    """It takes a folder, since the course cannot be opened. A record that is whole stays. Gives what was done."""
    author.require_instructor()
    notes = backups.restore_if_lost(folder / DATABASE)
    with open_course(folder) as course:
        before = count_submissions(course)
        for receipt in (each for each in receipts(folder) if (folder / each.path).is_file()):
            known = receipt.claimant in (each.name for each in names_had(course, receipt.claim.student))
            claim = receipt.claim if known else replace(receipt.claim, student=0)
            data = (folder / receipt.path).read_bytes()
            receive(
                course,
                receipt.name,
                data,
                sender=receipt.sender,
                sent=receipt.sent,
                clock=receipt.clock,
                claim=claim,
                noted=False,
            )
        finish_interrupted(course)
        with course.transaction():  # A time may have been corrected after the backup.
            for student, key in sorted(each for each in who_handed_in(course) if all(each)):
                reassess(course, author, student, key, _("The record was restored from its backup."))
        publish(course, works_of(None))
        return [*notes, _("Works put back, each with its time: {count}.", count=count_submissions(course) - before)]


def back_up(folder: Path, *, at_once: bool = False) -> None:
    """A server does this from time to time, so that no student waits for it."""
    backups.catch_up(folder / DATABASE, at_once=at_once)
