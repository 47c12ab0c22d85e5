"""Goes on marking a folder until Ctrl+C."""

import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from hydrograde.actions.grade import Batch, Graded
from hydrograde.actions.opening import INSTRUCTOR, Course
from hydrograde.actions.watch_folder import LOOK_SECONDS, Watched, mark_arrivals
from hydrograde.cli import views
from templates.language import Language
from variants.messages import InputError, _

PAUSE_AFTER_TROUBLE = 5


Look = Callable[[Course | None, Callable[[Batch], Graded]], object]
"""It is given the open course, if there is one, and the way to mark files in it."""


def keep_marking(batch: Batch, out: Path | None, in_the_course: Callable[[Look], None], say: Language) -> None:
    """Trouble that begins later, such as a share that goes away, is told once and waited out."""
    watched, trouble = Watched(batch, out).require_folders(), None
    begun = _("Watching {paths}. Ctrl+C stops it.", paths=tuple(map(str, batch.paths)))
    in_the_course(lambda _opened, _mark: views.warn([begun], say))
    with suppress(KeyboardInterrupt):
        while True:
            try:
                in_the_course(lambda opened, mark: mark_arrivals(opened, INSTRUCTOR, watched, mark))
                trouble = None
            except InputError as error:
                views.warn([error.text] * (error.text != trouble), say)
                trouble = error.text
            sys.stdout.flush()
            time.sleep(PAUSE_AFTER_TROUBLE if trouble else LOOK_SECONDS)
