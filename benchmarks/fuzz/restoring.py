"""The target for backups: gets past their checksums, and stops any writing outside the course's folder."""

import hashlib
import json
import os
import shutil
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED

from benchmarks.fuzz import seeds
from benchmarks.fuzz.mutations import parts_of, zipped
from hydrograde.course.actors import INSTRUCTOR
from hydrograde.semester.backup import restore
from hydrograde.store.archives import MANIFEST
from hydrograde.store.record.course import DATABASE
from variants.messages import InputError

# The events that write, and how many of their first arguments are paths.
WRITING = {"open": 1, "os.mkdir": 1, "sqlite3.connect": 1, "os.rename": 2, "os.link": 2, "os.symlink": 2}


class Fence:
    """An audit hook, so a stray write is stopped before it happens."""

    folder: Path | None = None

    def __call__(self, event: str, arguments: tuple[Any, ...]) -> None:
        if self.folder and event in WRITING and (event != "open" or arguments[2] & (os.O_WRONLY | os.O_RDWR)):
            for path in arguments[: WRITING[event]]:
                assert Path(os.path.realpath(path)).is_relative_to(self.folder), f"writing outside: {path}"


def archives() -> Iterator[bytes]:
    """The seeds, and one of them packed, for the zip's own structure."""
    yield from (bundles := list(seeds.backups()))
    yield zipped(_signed(parts_of(bundles[-1])), ZIP_DEFLATED)


def restore_backup(data: bytes, scratch: Path) -> None:
    (file := scratch / "backup").write_bytes(zipped(_signed(parts)) if (parts := parts_of(data)) else data)
    fence = _fence()
    fence.folder = folder = scratch.resolve() / "restored"
    try:
        for note in restore(file, INSTRUCTOR, folder):
            str(InputError(note)).encode()
        assert (folder / DATABASE).is_file(), "a course with no record"
    except InputError:
        assert not folder.exists(), "a refused backup left files"
        raise
    finally:
        fence.folder = None
        shutil.rmtree(folder, ignore_errors=True)


def _signed(parts: list[tuple[str, bytes]]) -> list[tuple[str, bytes]]:
    if DATABASE not in dict(parts):
        parts = [*parts, (DATABASE, _record())]
    files = (part for part in parts if part[0] != MANIFEST and not part[0].endswith("/"))
    sums = {name: hashlib.sha256(content).hexdigest() for name, content in files}
    manifest = dict(parts).get(MANIFEST, b"").replace(b'"files":"*"', f'"files":{json.dumps(sums)}'.encode())
    for name, digest in sums.items():
        manifest = manifest.replace(f'"{name}":"*"'.encode(), f'"{name}":"{digest}"'.encode())
    return [(name, manifest if name == MANIFEST else content) for name, content in parts]


@cache
def _record() -> bytes:
    return dict(parts_of(next(seeds.backups())))[DATABASE]


@cache
def _fence() -> Fence:
    sys.addaudithook(fence := Fence())
    return fence
