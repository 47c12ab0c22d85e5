"""Finds the files in a folder that have wholly arrived. It looks again and again, since shares tell of no changes."""

import os
import time
from collections.abc import Collection, Iterator
from datetime import UTC, datetime
from pathlib import Path
from zipfile import ZipFile

from grader.reading.spreadsheets.detect import ZIP
from grader.reading.uploads.batches import is_clutter
from grader.reading.uploads.zip_entries import BREAKAGE
from variants.messages import InputError, _

STILL_SECONDS = 2
"""A file must stay as it is for so long."""
BROKEN_SECONDS = 600
"""After so long, one that is empty or cut short is taken as it is, and rejected."""
LONGEST_PAUSE = 60
"""After a longer one, as when the computer slept, nothing tells when a file came."""
UNFINISHED = (".part", ".partial", ".filepart", ".crdownload", ".download", ".tmp", ".!sync", ".lock", "~")


class Arrivals:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._seen: dict[Path, tuple[str, float]] = {}
        self._last_look: datetime | None = None
        self.came: dict[Path, datetime] = {}
        """When the running watch first saw each file as it is now. One that was there before has no such time."""

    def ready(self, skip: Collection[Path], taken: Collection[tuple[str, str]]) -> dict[Path, str]:
        """The files that have wholly arrived, each with its version.

        `taken` are the real paths and the versions that need no second look.
        """
        if not self.folder.is_dir():
            raise InputError(_("There is no folder {path}.", path=str(self.folder)))
        now, seen, ready = time.monotonic(), {}, {}
        clock = datetime.now(UTC)
        is_running = self._last_look is not None and 0 <= (clock - self._last_look).total_seconds() <= LONGEST_PAUSE
        for path, version in self._files({each.resolve() for each in skip}):
            if self._seen.get(path, ("",))[0] != version:
                self.came.pop(path, None)
                self.came |= {path: clock} if is_running else {}
            earlier, since = self._seen.get(path, (version, now))
            seen[path] = version, (since := since if earlier == version else now)
            is_still = now - since >= STILL_SECONDS and (real_path(path), version) not in taken
            if is_still and _can_be_read(path, whole=now - since < BROKEN_SECONDS):
                ready[path] = version
        self._seen, self._last_look = seen, clock
        return ready

    def _files(self, skip: Collection[Path]) -> Iterator[tuple[Path, str]]:
        for place, folders, names in os.walk(self.folder):
            real = Path(place).resolve()
            folders[:], names = (
                [name for name in each if _is_wanted(name) and real / name not in skip] for each in (folders, names)
            )
            for path in (Path(place, name) for name in sorted(names)):
                try:
                    state = path.stat()
                except OSError:
                    continue
                if path.is_file():
                    yield path, f"{state.st_size} {state.st_mtime_ns}"


def real_path(path: Path) -> str:
    return os.path.abspath(path).encode(errors="replace").decode()  # noqa: PTH100 (a share's links are slow to follow)


def _is_wanted(name: str) -> bool:
    return not (is_clutter(name) or name.startswith((".", "~")) or name.lower().endswith(UNFINISHED))


def _can_be_read(path: Path, *, whole: bool) -> bool:
    """A workbook is a zip, whose list of contents is written last. Some programs first fill a file with zeros."""
    try:
        with path.open("rb") as file:
            if (start := file.read(16)).startswith(ZIP) and whole:
                ZipFile(file).close()
            return not whole or (len(start) > 4 and any(start))
    except BREAKAGE:
        return False
