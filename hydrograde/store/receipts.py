"""A line for each file that was received, kept outside the record, so that a backup of it can be brought up to date."""

import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from pathlib import Path

from hydrograde.course.claims import Claim
from hydrograde.store import backups
from hydrograde.store.result_codec import claim_from_json, claim_to_json

JOURNAL = Path(backups.FOLDER, "receipts.jsonl")


class Clock(StrEnum):
    """Where a work's time comes from. A file's own date can be set by a student and is changed by copying."""

    SERVER = "server"
    INSTRUCTOR = "instructor"
    MOODLE = "moodle"
    FILE = "file"


@dataclass(frozen=True)
class Receipt:
    """`claimant` is the name of the claim's student, whose id an older record may have given to nobody yet."""

    name: str
    path: str
    sent: datetime
    clock: Clock
    sender: str
    claim: Claim
    claimant: str


def note_receipt(folder: Path, receipt: Receipt) -> None:
    fields = {
        "name": receipt.name,
        "path": receipt.path,
        "sent": receipt.sent.isoformat(),
        "clock": receipt.clock.value,
        "sender": receipt.sender,
        "claim": claim_to_json(receipt.claim),
        "claimant": receipt.claimant,
    }
    with suppress(OSError), (folder / JOURNAL).open("ab") as journal:  # The record has it already.
        journal.write(f"\n{json.dumps(fields)}".encode())


def receipts(folder: Path) -> Iterator[Receipt]:
    """Oldest first. A line that was cut short is passed over."""
    for line in (folder / JOURNAL).read_bytes().splitlines() if (folder / JOURNAL).is_file() else ():
        with suppress(ValueError, KeyError):
            fields = json.loads(line)
            sent, claim = datetime.fromisoformat(fields["sent"]), claim_from_json(fields["claim"])
            yield Receipt(
                fields["name"],
                fields["path"],
                sent,
                Clock(fields["clock"]),
                fields["sender"],
                claim,
                fields["claimant"],
            )
