"""The student's name, as a learning management system puts it into the path of a downloaded file."""

import re
from collections.abc import Sequence

MOODLE = re.compile(r"(.+?)_(\d+)_assignsubmission_")
ANONYMOUS = ("participant", "участник", "учасник")
# Canvas runs the name together in lower case. Its ids are long, which tells them from the likes of work_1_2_final.
CANVAS = re.compile(r"([^\W\d_]+)(?:_LATE|_late)?_\d{2,}_\d{3,}_.")
TEAMS_VERSION = re.compile(r"(?:version|версия|версія) ?\d+", re.IGNORECASE)


def moodle_sender(path: str) -> tuple[str, int] | None:
    """The name and the participant's number in a folder of Moodle's. The name is empty where marking is anonymous."""
    for part in path.split("/"):
        if match := MOODLE.match(part):
            name = match[1].strip()
            return "" if name.casefold() in ANONYMOUS else name, int(match[2][:18])
    return None


def sender(parts: Sequence[str]) -> str:
    """The name hinted at by the folders, archives and file name of a path, or ""."""
    if found := moodle_sender("/".join(parts)):
        return found[0]
    for index, part in enumerate(parts):
        if (match := CANVAS.match(part)) and match[1].islower():
            return match[1]
        if 2 <= index < len(parts) - 1 and TEAMS_VERSION.fullmatch(part):
            return parts[index - 2]
    return ""
