"""The queues in which a server's files wait for a grading process."""

import asyncio
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from grader.processes.pool import Failure, Pool
from hydrograde.handing_in.grading_process import GradedFile, WarmUp, Work, grade_file
from hydrograde.handing_in.reading import READER_MEMORY


class Precedence:
    """Grading can fill any computer, and receipts would then be late. So it starts nothing while they queue."""

    def __init__(self) -> None:
        self._receipts, self._free = 0, asyncio.Event()
        self._free.set()

    @contextmanager
    def for_a_receipt(self) -> Iterator[None]:
        self._count(+1)
        try:
            yield
        finally:
            self._count(-1)

    async def give_way(self) -> None:
        await self._free.wait()

    def _count(self, change: int) -> None:
        self._receipts += change
        if self._receipts > 1:
            self._free.clear()
        elif not self._receipts:
            self._free.set()


class Lane:
    """Its files wait here, not in the pool, so that each can give way just before it starts."""

    def __init__(self, size: int, seconds: float, precedence: Precedence, warm_up: Sequence[WarmUp] = ()) -> None:
        self.pool: Pool[Work | WarmUp, GradedFile | None] = Pool(grade_file, size, seconds, READER_MEMORY, warm_up)
        self.files = 0
        self._places, self._precedence = asyncio.Semaphore(size), precedence

    async def run(self, work: Work) -> GradedFile | Failure | None:
        self.files += 1
        try:
            async with self._places:
                await self._precedence.give_way()
                return await asyncio.wrap_future(self.pool.submit(work))
        finally:
            self.files -= 1
