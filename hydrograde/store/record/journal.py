"""Each file, voiding and merge, noted outside the record, so that a backup of it can be brought up to date."""

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from hydrograde.course.folders import BACKUPS
from hydrograde.store.record.course import Course, stamp

JOURNAL = Path(BACKUPS, "receipts.jsonl")


def note(course: Course, fields: Mapping[str, object]) -> None:
    """Within an act. It is written once that is on record."""
    course.to_journal.append({"at": stamp(), **fields})


def flush(course: Course) -> None:
    if course.to_journal:
        lines, course.to_journal[:] = "".join(f"\n{json.dumps(each)}" for each in course.to_journal), []
        with suppress(OSError):  # The record has it already.
            (course.folder / BACKUPS).mkdir(exist_ok=True)
            with (course.folder / JOURNAL).open("ab") as journal:
                journal.write(lines.encode())


def entries(folder: Path) -> Iterator[dict[str, Any]]:
    """Oldest first. A line that was cut short is passed over."""
    for line in (folder / JOURNAL).read_bytes().splitlines() if (folder / JOURNAL).is_file() else ():
        with suppress(ValueError):
            if isinstance(fields := json.loads(line), dict):
                yield fields
