"""Worker processes that stay alive between requests."""

import asyncio
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from queue import SimpleQueue
from typing import Any

from grader.processes import Failure
from grader.processes.worker import Worker

__all__ = ["Failure", "WorkerPool"]


class WorkerPool:
    """Runs `function` on items, each within `seconds` and `memory` bytes. A new process first gets the `warm_up`."""

    def __init__(
        self, function: Callable[[Any], Any], size: int, seconds: float, memory: int, warm_up: Sequence[object] = ()
    ) -> None:
        self._queue: SimpleQueue[tuple[object, Future[Any]] | None] = SimpleQueue()
        self._warm_up, self._closing = warm_up, False
        self.ready = threading.Event()
        self._workers = [Worker(function, seconds, memory) for _ in range(size)]
        self._threads = [threading.Thread(target=self._serve, args=[each], daemon=True) for each in self._workers]
        for thread in self._threads:
            thread.start()

    async def run(self, item: object) -> Any:
        """The function's result, or a Failure."""
        future: Future[Any] = Future()
        self._queue.put((item, future))
        return await asyncio.wrap_future(future)

    def close(self) -> None:
        self._closing = True
        for worker in self._workers:
            self._queue.put(None)
            worker.interrupt()
        for thread in self._threads:
            thread.join()

    def _serve(self, worker: Worker) -> None:
        self._warm(worker)
        self.ready.set()
        while job := self._queue.get():
            item, future = job
            if not future.set_running_or_notify_cancel():
                continue
            outcome = worker.run(item)
            future.set_result(outcome)
            if isinstance(outcome, Failure) and outcome.kind != "raised":
                self._warm(worker)
        worker.close()

    def _warm(self, worker: Worker) -> None:
        for item in self._warm_up:
            if not self._closing:
                worker.run(item)
