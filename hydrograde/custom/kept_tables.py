"""A course's copy of the own table of variants that each assignment was last given."""

from pathlib import Path

from hydrograde.runtime.files import write_file

FOLDER = "tables"


def find(course: Path, key: str) -> Path | None:
    kept = (path for path in (course / FOLDER).glob("*") if path.stem == key and path.is_file())
    return max(kept, key=lambda path: path.stat().st_mtime, default=None)


def keep(course: Path, key: str, suffix: str, data: bytes) -> None:
    write_file(course / FOLDER / f"{key}{suffix}", data)
