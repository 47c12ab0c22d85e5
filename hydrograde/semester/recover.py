"""The instructor brings lost settings back, or a lost record from its newest backup with what came after it."""

import hashlib
import secrets
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

from hydrograde.course.actors import INSTRUCTOR, Actor
from hydrograde.course.claims import Claim
from hydrograde.course.submission import Clock
from hydrograde.enrolment.merge_students import merge_students, undo_merge
from hydrograde.handing_in.receiving import finish_interrupted
from hydrograde.store.arrivals import Arrival, insert
from hydrograde.store.record import backups, journal, settings_file
from hydrograde.store.record.course import DATABASE, Course
from hydrograde.store.record.result_codec import claim_from_json
from hydrograde.store.tables.history import last_change
from hydrograde.store.tables.students import names_had, present_id
from hydrograde.store.tables.submissions import count_submissions, number_of_token, restore_state, with_content
from hydrograde.store.transaction import act
from variants.messages import InputError, Text, _


def restore_what_is_lost(folder: Path, author: Actor) -> list[Text]:
    """This takes a folder, since the course cannot be opened. What is whole stays. Gives what was done."""
    author.require_instructor()
    return [*settings_file.restore_if_lost(folder), *backups.restore_if_lost(folder / DATABASE)]


def replay_journal(course: Course, actor: Actor) -> Text:
    """Take in the files, times, voidings and merges that the record is too old to have."""
    actor.require_instructor()
    before, since = count_submissions(course), last_change(course)
    for entry in list(journal.entries(course.folder)):
        with suppress(KeyError, ValueError, TypeError):  # The line is damaged.
            if "path" in entry:
                _replay_file(course, actor, entry, is_newer=entry.get("at", "") > since)
            elif entry["at"] > since:
                _replay_merge(course, actor, entry)
    finish_interrupted(course)
    return _("Works put back, each with its time: {count}.", count=count_submissions(course) - before)


def back_up(folder: Path, *, at_once: bool = False) -> None:
    """A server does this from time to time, so that no student waits for it."""
    backups.catch_up(folder / DATABASE, at_once=at_once)


def _replay_file(course: Course, actor: Actor, entry: Mapping[str, Any], *, is_newer: bool) -> None:
    claim = claim_from_json(entry["claim"])
    is_known = _was_called(course, claim.student, entry["claimant"])
    claim = replace(claim, student=present_id(course, claim.student) if is_known else 0)
    number = number_of_token(course, entry["token"]) if "token" in entry else None
    if number and not is_newer:
        return
    with act(course, actor) as this:
        this.reason = _("The record was restored from its backup.")
        if (number := number or _put_back(course, entry, claim)) and "token" in entry:
            restore_state(course, number, entry, claim)


def _put_back(course: Course, entry: Mapping[str, Any], claim: Claim) -> int | None:
    """An earlier release's line has no token and no checksum, and its file was one hand-in however often it came."""
    path, sent, clock = course.folder / entry["path"], datetime.fromisoformat(entry["sent"]), Clock(entry["clock"])
    digest = entry.get("sha256") or (path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest())
    if not digest or ("token" not in entry and with_content(course, digest)):
        return None
    came = datetime.fromisoformat(entry.get("stored") or entry["sent"])
    author = Actor(claim.student) if clock.tells_who_sent else INSTRUCTOR
    arrival = Arrival(entry["name"], b"", clock, sent, claim, entry["sender"], came)
    token = entry.get("token") or secrets.token_hex(8)
    return insert(course, arrival, digest, entry["path"], entry.get("actor", author.signature), token)


def _replay_merge(course: Course, actor: Actor, entry: Mapping[str, Any]) -> None:
    pair = entry.get("merged") or entry["parted"]
    if all(_was_called(course, number, name) for number, name in zip(pair, entry["names"], strict=True)):
        finish_interrupted(course)  # The works that came before it are then their own students'.
        with suppress(InputError):  # It is so already.
            (merge_students if "merged" in entry else undo_merge)(course, actor, *pair)


def _was_called(course: Course, student: int, name: str) -> bool:
    return name in (each.name for each in names_had(course, student))
