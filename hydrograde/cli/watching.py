"""Goes on marking a folder until Ctrl+C."""

import sys
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from hydrograde.actions.grade import Batch, Graded
from hydrograde.actions.opening import INSTRUCTOR, Course, open_if_any
from hydrograde.actions.watch_folder import LOOK_SECONDS, Watched, mark_arrivals
from hydrograde.cli import views
from templates.language import Language
from variants.messages import InputError, _

PAUSE_AFTER_TROUBLE = 5


def keep_marking(
    course: Path | None, batch: Batch, out: Path | None, mark: Callable[[Course | None, Batch], Graded], say: Language
) -> None:
    """Trouble that begins later, such as a share that goes away, is told once and waited out."""
    watched, trouble = Watched(batch, out).require_folders(), None
    with open_if_any(course):
        views.warn([_("Watching {paths}. Ctrl+C stops it.", paths=tuple(map(str, batch.paths)))], say)
    with suppress(KeyboardInterrupt):
        while True:
            try:
                with open_if_any(course) as opened:
                    mark_arrivals(opened, INSTRUCTOR, watched, partial(mark, opened))
                trouble = None
            except InputError as error:
                views.warn([error.text] * (error.text != trouble), say)
                trouble = error.text
            sys.stdout.flush()
            time.sleep(PAUSE_AFTER_TROUBLE if trouble else LOOK_SECONDS)
