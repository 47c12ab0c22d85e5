"""What the place of a course's folder means for it: a long path, a synced folder or a network share."""

import re
import sys
from pathlib import Path

from hydrograde.runtime.files import LONGEST_WINDOWS_PATH
from variants.messages import InputError, Text, _

SYNCED = re.compile(
    r"onedrive\b.*|dropbox\b.*|google drive|my drive|мой диск|мій диск|yandex\.?disk|icloud ?drive", re.IGNORECASE
)
ROOM_FOR_FILES = 120
"""The longest path within a course, such as that of a student's feedback."""
REMOTE_DRIVE = 4


def require_room_for_paths(folder: Path) -> None:
    """For a new course. Later, each file that cannot be written is named."""
    most = LONGEST_WINDOWS_PATH - ROOM_FOR_FILES
    if len(str(folder.absolute())) > most and not _takes_long_paths():
        raise InputError(
            _(
                "Windows limits the length of a path, so a course's folder can have at most {limit} characters in "
                "its own. Choose a shorter one than {folder}.",
                limit=most,
                folder=str(folder.absolute()),
            )
        )


def sharing_notes(folder: Path) -> list[Text]:
    if not (any(map(SYNCED.fullmatch, folder.absolute().parts)) or _is_remote(folder.absolute())):
        return []
    return [
        _(
            "This course is in a synced or shared folder. Open it on one computer at a time, and let the syncing "
            "finish in between, or changes will be lost. Make backups."
        )
    ]


def conflict_notes(folder: Path) -> list[Text]:
    """A syncing program keeps both records, under two names, when two computers have changed it."""
    others = tuple(sorted(path.name for path in folder.glob("course?*.sqlite")))
    cause = _(
        "The course's folder has a second record, {files}: it was probably open on two computers. What was done on the "
        "other one is not here. Do that again here, and then move that file away.",
        files=others,
    )
    return [cause] if others else []


if sys.platform == "win32":
    import ctypes

    def _takes_long_paths() -> bool:
        enabled = getattr(ctypes.windll.ntdll, "RtlAreLongPathsEnabled", None)
        return bool(enabled and enabled() & 0xFF)

    def _is_remote(folder: Path) -> bool:
        return folder.drive.startswith("\\\\") or ctypes.windll.kernel32.GetDriveTypeW(folder.anchor) == REMOTE_DRIVE

else:

    def _takes_long_paths() -> bool:
        return True

    def _is_remote(_folder: Path) -> bool:
        return False
