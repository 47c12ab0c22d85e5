"""What the teacher has put into a student's feedback in Moodle. A save replaces everything, so it goes back in."""

from collections.abc import Collection, Mapping
from datetime import UTC, datetime
from pathlib import PurePosixPath

from hydrograde.moodle.web_services import File
from variants.messages import _

HIDDEN = _(
    "Moodle does not show us your feedback, and a save would overwrite it. It hides it under marking workflow until "
    "release, and while the grade item is hidden. Release or show it and sync again, or enter the grade yourself. If "
    "neither is so, write any comment there."
)


def their_files(present: Collection[File], names: Collection[str], sizes: Collection[int]) -> dict[str, File]:
    """By the name to keep each under. One that bears one of our `names` with another size has been written on."""
    kept: dict[str, File] = {}
    for file in present:
        if file.folder or file.name not in names or file.size not in sizes:
            kept[_free_name(file, names, kept, present)] = file
    return kept


def _free_name(file: File, ours: Collection[str], kept: Mapping[str, File], present: Collection[File]) -> str:
    """An upload goes into one folder."""
    path, time = PurePosixPath(" ".join([*PurePosixPath(file.folder).parts, file.name])), file.modified
    taken = {*ours, *kept, *(each.name for each in present if each is not file and not each.folder)}
    name = path.name
    while name in taken:
        name, time = f"{path.stem} {datetime.fromtimestamp(time, UTC):%Y-%m-%d %H%M%S}{path.suffix}", time + 1
    return name
