"""What belongs to this computer's user: their private folder, and the lock that one running program holds."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


def private_folder() -> Path:
    """On Windows a user's profile is theirs alone already."""
    usual = {"win32": "AppData/Local", "darwin": "Library/Application Support"}.get(sys.platform, ".local/state")
    base = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_STATE_HOME") or Path.home() / usual
    (folder := Path(base, "hydrograde")).mkdir(parents=True, exist_ok=True)
    folder.chmod(0o700)
    return folder


@contextmanager
def locked(path: Path) -> Iterator[bool]:
    """Whether this process has got the lock. The system frees it when the process ends, however it ends."""
    with path.open("ab") as file:
        try:
            _lock(file.fileno())
            got = True
        except OSError:
            got = False
        yield got


if sys.platform == "win32":
    import ctypes
    import msvcrt

    def _lock(file: int) -> None:
        msvcrt.locking(file, msvcrt.LK_NBLCK, 1)

    def wait_for_the_end_of_input() -> None:
        """A thread that waits in a read would make every library that loads meanwhile hang."""
        pipe = ctypes.c_void_p(msvcrt.get_osfhandle(0))
        while ctypes.windll.kernel32.PeekNamedPipe(pipe, None, 0, None, None, None):
            time.sleep(0.2)

else:
    import fcntl

    def _lock(file: int) -> None:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)

    def wait_for_the_end_of_input() -> None:
        while os.read(0, 1024):
            pass
