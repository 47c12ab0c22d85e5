import asyncio
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

from hydrograde.handing_in import lanes


class Pool:
    def __init__(self, *_settings):
        self.started = []

    def submit(self, work):
        self.started.append(work)
        (done := asyncio.get_running_loop().create_future()).set_result(None)
        return done


def test_marking_gives_way_while_receipts_queue_and_goes_on_once_all_are_given(monkeypatch):
    async def rush():
        precedence = lanes.Precedence()
        lane, seen, tasks = lanes.Lane(1, 5, precedence), [], []

        async def note(*works):
            tasks.extend(asyncio.create_task(lane.run(each)) for each in works)
            for _turn in range(10):
                await asyncio.sleep(0)
            seen.append(("".join(lane.pool.started), lane.files))

        with ExitStack() as receipts:
            receipts.enter_context(precedence.for_a_receipt())
            await note("a")
            with precedence.for_a_receipt():
                await note("b", "c")
            await note()
        await note()
        return seen

    monkeypatch.setattr(lanes, "Pool", Pool)
    with ThreadPoolExecutor(1) as thread:  # The browser's tests leave a loop running in this one.
        assert thread.submit(asyncio.run, rush()).result() == [("a", 0), ("a", 2), ("a", 2), ("abc", 0)]
