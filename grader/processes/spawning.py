"""How a worker process starts. It runs nothing of the user's: not their script, nor a file in the current folder."""

import gc
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from multiprocessing import current_process
from multiprocessing.context import SpawnContext, SpawnProcess
from pathlib import Path
from types import ModuleType
from typing import Any

from grader.processes.memory import cap_memory

# The workers already fill the cores, and every further thread takes memory under the cap.
THREADS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS", "RAYON_NUM_THREADS")
ENVIRONMENT = dict.fromkeys((*THREADS, "PYTHONSAFEPATH"), "1")
# After a kill the resource tracker removes what is left, and need not tell the user.
ENVIRONMENT["PYTHONWARNINGS"] = "ignore:resource_tracker"
_starting = threading.RLock()


class Spawner(SpawnContext):
    """It remembers its processes, so that a pool can end them without waiting for its next look."""

    def __init__(self) -> None:
        self.processes: list[SpawnProcess] = []

    def Process(self, **options: Any) -> SpawnProcess:  # type: ignore[override]
        self.processes.append(process := _Worker(**options))
        return process

    def RLock(self) -> Any:
        with _apart_from_the_user():  # The first lock starts the standard library's resource tracker.
            return super().RLock()


class _Worker(SpawnProcess):
    def start(self) -> None:
        caller = current_process()  # A user's own pool has daemons, which may start no process by default.
        with _apart_from_the_user():
            was_a_daemon, caller.daemon = caller.daemon, False
            try:
                super().start()
            finally:
                caller.daemon = was_a_daemon


@contextmanager
def _apart_from_the_user() -> Iterator[None]:
    """multiprocessing takes a child's script, path and environment from ours, and has no option for any of them."""
    with _starting:
        script, path, settings = sys.modules["__main__"], sys.path, {name: os.getenv(name) for name in ENVIRONMENT}
        sys.modules["__main__"], sys.path = ModuleType("__main__"), [str(Path(__file__).parents[2]), *path]
        os.environ.update(ENVIRONMENT)
        try:
            yield
        finally:
            sys.modules["__main__"], sys.path = script, path
            for name, value in settings.items():
                os.environ.pop(name) if value is None else os.environ.update({name: value})


def prepare(memory: int | None) -> None:
    """In a new worker."""
    gc.set_threshold(20_000)  # Jobs make many short-lived objects, and sweeping often only slows them.
    # What an author's code or a dying library prints must not get into a command's output.
    sys.stdout = sys.stderr = Path(os.devnull).open("w", encoding="utf-8")  # noqa: SIM115
    for stream in (1, 2):
        os.dup2(sys.stdout.fileno(), stream)
    if memory:
        cap_memory(memory)
