"""The one process pool. Pebble keeps the time of each job, and replaces a worker that has died."""

import faulthandler
import pickle
import sys
import threading
import time
import traceback
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import closing, nullcontext, suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeVar

if TYPE_CHECKING:  # Many commands start no process, and these are slow to load.
    from pebble import ProcessPool

    from grader.processes.spawning import Spawner

Item = TypeVar("Item")
Result = TypeVar("Result")

# Results leave in order, so the other workers need a stock of jobs while one is slow.
JOBS_AHEAD_PER_WORKER, SMALL_JOBS_AHEAD_PER_WORKER, BYTES_AHEAD = 3, 32, 32 * 2**20
GRACE_SECONDS = 5
# Hang-up, Ctrl+C, kill and terminate; on Windows, Ctrl+C or a closed console, and the Task Manager or a shutdown.
STOPS = (0xC000013A, 0x40010004, 1) if sys.platform == "win32" else (-1, -2, -9, -15, 15)


@dataclass(frozen=True)
class Failure:
    """Stands for the result of a job that gave none. `detail` is for a bug report, and is not translated.

    A job that was "stopped" was ended from outside, through no fault of its item.
    """

    kind: Literal["raised", "timeout", "crashed", "stopped"]
    detail: str
    error: BaseException | None = None


class Pool(Generic[Item, Result]):
    """Runs `function`, which must be importable by its name. Each job has `timeout` seconds, and each worker `memory`
    bytes. A new worker first runs the items of `warm_up`. Workers start with the first job.
    """

    def __init__(
        self,
        function: Callable[[Item], Result],
        workers: int,
        timeout: float | None = None,
        memory: int | None = None,
        warm_up: Sequence[Item] = (),
    ) -> None:
        self._workers, self._timeout, self._setup = workers, timeout, (memory, pickle.dumps((function, warm_up)))
        self._lock, self._closed = threading.Lock(), False
        self._pool: ProcessPool | None = None
        self._spawner: Spawner
        self._pending: set[Future[Result | Failure]] = set()

    def submit(self, item: Item) -> "Future[Result | Failure]":
        outcome: Future[Result | Failure] = Future()
        outcome.set_running_or_notify_cancel()
        earliest_timeout = time.monotonic() + 0.9 * (self._timeout or 0)
        with self._lock:
            self._pending.add(outcome)
            if self._closed:
                self._settle(outcome, Failure("stopped", "the pool is closed"))
            else:
                job = self._running().schedule(_work, (item, self._timeout), timeout=self._timeout)
                job.add_done_callback(
                    lambda done: self._settle(outcome, _outcome_of(done, time.monotonic() < earliest_timeout))
                )
        return outcome

    def close(self) -> None:
        """Jobs that have not ended are "stopped"."""
        with self._lock:
            self._closed = True
            self._stop()
        for outcome in list(self._pending):
            self._settle(outcome, Failure("stopped", "the pool is closed"))

    def _running(self) -> "ProcessPool":
        from pebble import ProcessPool

        from grader.processes.spawning import Spawner

        if self._pool is None or not self._pool.active:  # Pebble gives up if a worker is killed while all are idle.
            self._stop()
            self._spawner = Spawner()
            self._pool = ProcessPool(self._workers, 0, _start, self._setup, self._spawner)
        return self._pool

    def _stop(self) -> None:
        if pool := self._pool:
            pool.stop()
            for process in self._spawner.processes:
                with suppress(AttributeError):  # It has not started.
                    process.kill()
            threading.Thread(target=pool.join, daemon=True).start()  # That takes a tenth of a second.
        self._pool = None

    def _settle(self, outcome: "Future[Result | Failure]", value: Result | Failure) -> None:
        with suppress(KeyError):  # It is settled already.
            self._pending.remove(outcome)
            outcome.set_result(value)


def run_jobs(
    function: Callable[[Item], Result],
    items: Iterable[Item],
    *,
    workers: int,
    timeout: float | None = None,
    memory: int | None = None,
    size: Callable[[Item], int] | None = None,
    running: Pool[Item, Result] | None = None,
) -> Iterator[tuple[Item, Result | Failure]]:
    """Yield each item with `function(item)`, or with a Failure, in order.

    With `workers=0` the jobs run in this process, with no limits. Given an item's `size` in bytes, more of the small
    ones are taken ahead. A pool that is already `running` the function is used, and left open.
    """
    if workers == 0:
        yield from ((item, _tried(function, item)) for item in items)
        return

    def enough_ahead() -> bool:
        if size and len(pending) < workers * SMALL_JOBS_AHEAD_PER_WORKER:
            return len(pending) > workers and sum(size(item) for item, _future in pending) > BYTES_AHEAD
        return len(pending) >= workers * JOBS_AHEAD_PER_WORKER

    pending: deque[tuple[Item, Future[Result | Failure]]] = deque()
    with nullcontext(running) if running else closing(Pool(function, workers, timeout, memory)) as pool:
        for item in items:
            pending.append((item, pool.submit(item)))
            while enough_ahead():
                first, future = pending.popleft()
                yield first, future.result()
        for item, future in pending:
            yield item, future.result()


def succeeded(outcome: Result | Failure) -> Result:
    """A job's result. Raises what the job raised."""
    if isinstance(outcome, Failure):
        raise outcome.error or RuntimeError(outcome.detail)
    return outcome


def _outcome_of(job: "Future[Any]", had_time_left: bool) -> Any:
    from pebble import ProcessExpired

    error = job.exception()
    if isinstance(error, TimeoutError):  # Pebble goes by the wall clock, which jumps when a laptop wakes.
        return Failure("stopped" if had_time_left else "timeout", str(error))
    if isinstance(error, ProcessExpired):
        return Failure("stopped" if error.exitcode in STOPS else "crashed", f"exit status {error.exitcode}")
    if isinstance(error, RuntimeError):  # The pool is broken.
        return Failure("stopped", str(error))
    return _raised(error) if error else _tried(pickle.loads, job.result())


def _tried(function: Callable[[Item], Result], item: Item) -> Result | Failure:
    try:
        return function(item)
    except (Exception, SystemExit) as error:
        return _raised(error)


def _raised(error: BaseException) -> Failure:
    """It holds the exception only if that can cross a pipe."""
    detail = "".join(traceback.format_exception(error)).strip()
    try:
        return Failure("raised", detail, pickle.loads(pickle.dumps(error)))
    except Exception:
        return Failure("raised", detail)


# In a worker

_function: Callable[[Any], Any]


def _start(memory: int | None, pickled: bytes) -> None:
    """The function comes pickled, so that its imports run only once the worker is prepared."""
    from grader.processes.spawning import prepare

    global _function
    prepare(memory)
    _function, warm_up = pickle.loads(pickled)
    for item in warm_up:
        _tried(_function, item)


def _work(item: object, timeout: float | None) -> bytes:
    """The outcome is pickled here, so that one that cannot cross the pipe fails its own job and not the pool."""
    if timeout:  # It ends a hung job whose parent was itself killed, even inside native code.
        faulthandler.dump_traceback_later(timeout + GRACE_SECONDS, exit=True)
    outcome = _tried(pickle.dumps, _tried(_function, item))
    faulthandler.cancel_dump_traceback_later()
    return outcome if isinstance(outcome, bytes) else pickle.dumps(outcome)
