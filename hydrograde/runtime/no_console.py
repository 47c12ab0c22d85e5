"""A shortcut on Windows starts the program with no console, where a failure would go unseen."""

import ctypes
import io
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr

LONGEST, ERROR_ICON = 1500, 0x10


@contextmanager
def failure_in_a_window() -> Iterator[None]:
    """If there is no console and the program fails, a window shows the end of what it wrote to standard error."""
    if sys.stderr is not None:
        yield
        return
    with redirect_stderr(io.StringIO()) as said:
        try:
            yield
        except SystemExit as end:
            if end.code:
                show(said.getvalue())
            raise
        except Exception:
            show(traceback.format_exc())
            raise


def show(text: str) -> None:
    if sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, text.strip()[-LONGEST:], "hydrograde", ERROR_ICON)
