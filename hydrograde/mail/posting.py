"""Sends letters one by one, each at most once, and waits out a provider's limit."""

import time
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum

from hydrograde.course.actors import Actor
from hydrograde.mail.letters import ANSWERS, KINDS, Letter, message_of
from hydrograde.mail.refusals import Blocked, Deferred, Limited, Refused, Unconfirmed
from hydrograde.mail.smtp import Server
from hydrograde.store.record.course import Course
from hydrograde.store.tables.channels.mail import begin_letter, cancel_letter, confirm_letter, drop_resend, last_letter
from hydrograde.store.tables.history import add_event
from templates.language import Language
from variants.messages import InputError, Text, _

PAUSES = (1.0, 3.0, 10.0, 20.0, 40.0)
"""Seconds, one after another while no letter gets through. Together they outlast a limit by the minute."""
TRIES_OF_ONE_ADDRESS = 3


class Status(StrEnum):
    SENT = "sent"
    TO_SEND = "to_send"
    ALREADY_SENT = "already_sent"
    UNCONFIRMED = "unconfirmed"
    NO_ADDRESS = "no_address"
    HELD = "held"
    REFUSED = "refused"
    WAITING = "waiting"


@dataclass
class Posted:
    letter: Letter
    status: Status
    note: Text | None = None


def post(course: Course, actor: Actor, server: Server, due: Sequence[Posted], say: Language) -> Iterator[Posted]:
    """Gives each once its status is settled. Those that the server never took are left waiting, for the next run."""
    for each in due:
        each.status = Status.WAITING
    try:
        for pause in (0, *PAUSES[:TRIES_OF_ONE_ADDRESS]):
            if waiting := [each for each in due if each.status is Status.WAITING]:
                time.sleep(pause)
                yield from _one_round(course, actor, server, waiting, say)
    except InputError as error:
        if not isinstance(error, Blocked | Limited) and all(each.status is Status.WAITING for each in due):
            raise
        for each in (each for each in due if each.status is Status.WAITING):
            each.note = error.text


def _one_round(course: Course, actor: Actor, server: Server, due: Sequence[Posted], say: Language) -> Iterator[Posted]:
    queue, pauses = deque(due), iter(PAUSES)
    while queue:
        each = queue.popleft()
        try:
            each.status, each.note = _send(course, actor, server, each.letter, say), None
            pauses = iter(PAUSES)
        except Limited:
            if (pause := next(pauses, None)) is None:
                raise
            queue.append(each)  # Last, in case the trouble is this address alone.
            time.sleep(pause)
            continue
        except Deferred as error:
            each.note = error.text
            continue
        except (Refused, Unconfirmed) as error:
            each.status, each.note = Status.REFUSED if isinstance(error, Refused) else Status.UNCONFIRMED, error.text
            drop_resend(course, each.letter.student_id, each.letter.topic)
        yield each


def _send(course: Course, actor: Actor, server: Server, letter: Letter, say: Language) -> Status:
    address, number = letter.student.email, 0
    try:
        message = message_of(letter, course, address, say)
    except InputError as error:
        raise Refused(error.text) from error

    def may_go() -> bool:
        nonlocal number
        with course.locked():  # Another run may have sent it meanwhile.
            if not letter.is_told_by(last_letter(course, letter.student_id, letter.topic)):
                number = begin_letter(course, letter.student_id, letter.topic, letter.content)
        return bool(number)

    try:
        if not server.send(message, address, may_go):
            return Status.ALREADY_SENT
    except Unconfirmed:
        raise
    except InputError:
        cancel_letter(course, number)
        raise
    with course.locked():
        confirm_letter(course, number)
        done = _("A letter went to {address}: {kind}.", address=address, kind=(KINDS | ANSWERS)[letter.kind])
        add_event(course, actor, letter.student_id, done, letter.assignment)
    return Status.SENT
