"""Hands jobs to workers and gives the results back in order."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from queue import LifoQueue
from typing import TypeVar

from grader.processes.protocol import Failure, raised
from grader.processes.worker import Worker

Item = TypeVar("Item")
Result = TypeVar("Result")

JOBS_AHEAD_PER_WORKER = 3
# Results leave in order, so the other workers need a stock of jobs while one is slow.
SMALL_JOBS_AHEAD_PER_WORKER, BYTES_AHEAD = 32, 32 * 2**20


def run_jobs(
    function: Callable[[Item], Result],
    items: Iterable[Item],
    *,
    workers: int,
    timeout: float | None = None,
    memory: int | None = None,
    size: Callable[[Item], int] | None = None,
) -> Iterator[tuple[Item, Result | Failure]]:
    """Yield each item with `function(item)`, or with a Failure. The function must be importable by its name.

    `timeout` is seconds for a job and `memory` is bytes for a worker. With `workers=0` the jobs run in this process,
    where neither can be enforced. Given an item's `size` in bytes, more of the small ones are taken ahead.
    """
    if workers == 0:
        yield from ((item, _run_here(function, item)) for item in items)
        return
    idle: LifoQueue[Worker] = LifoQueue()

    def run(item: Item) -> Result | Failure:
        worker = idle.get()
        try:
            return worker.run(item)
        finally:
            idle.put(worker)

    def enough_ahead() -> bool:
        if size and len(pending) < workers * SMALL_JOBS_AHEAD_PER_WORKER:
            return len(pending) > workers and sum(size(item) for item, _future in pending) > BYTES_AHEAD
        return len(pending) >= workers * JOBS_AHEAD_PER_WORKER

    pending: deque[tuple[Item, Future[Result | Failure]]] = deque()
    with _crew(function, workers, timeout, memory) as (crew, threads):
        for worker in crew:
            idle.put(worker)
        for item in items:
            pending.append((item, threads.submit(run, item)))
            while enough_ahead():
                first, future = pending.popleft()
                yield first, future.result()
        for item, future in pending:
            yield item, future.result()


def run_in_lanes(
    function: Callable[[Item], Result], items: Sequence[Item], lanes: Sequence[Iterable[int]]
) -> Iterator[tuple[Item, Result | Failure]]:
    """The same, with a worker for each lane of the items' places. One that has finished its own helps the others."""
    waiting = [deque(sorted(lane)) for lane in lanes]
    futures: dict[int, Future[Result | Failure]] = {place: Future() for place in range(len(items))}

    def work(worker: Worker, own: deque[int]) -> None:
        with suppress(IndexError):
            while True:
                place = own.popleft() if own else max(waiting, key=len).pop()
                try:
                    futures[place].set_result(worker.run(items[place]))
                except Exception as error:  # As when no process can be started.
                    futures[place].set_exception(error)

    with _crew(function, len(lanes), None, None) as (crew, threads):
        try:
            for worker, own in zip(crew, waiting, strict=True):
                threads.submit(work, worker, own)
            for place, item in enumerate(items):
                yield item, futures[place].result()
                del futures[place]
        finally:
            for lane in waiting:
                lane.clear()


@contextmanager
def _crew(
    function: Callable[[Item], Result], count: int, timeout: float | None, memory: int | None
) -> Iterator[tuple[list[Worker], ThreadPoolExecutor]]:
    """Workers, and a thread to wait for each."""
    crew, threads = [Worker(function, timeout, memory) for _ in range(count)], ThreadPoolExecutor(count)
    try:
        yield crew, threads
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        for worker in crew:
            worker.interrupt()
        threads.shutdown()
        for worker in crew:
            worker.close()


def _run_here(function: Callable[[Item], Result], item: Item) -> Result | Failure:
    try:
        return function(item)
    except (Exception, SystemExit) as error:
        return raised(error)
