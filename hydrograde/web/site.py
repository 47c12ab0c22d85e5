"""What all the requests to one course share."""

from collections.abc import Callable
from pathlib import Path

from hydrograde.actions.download_handouts import Order, print_order
from hydrograde.runtime.parallel import succeeded
from hydrograde.runtime.worker_pool import Crew
from hydrograde.web import guards
from hydrograde.web.jobs import Jobs
from hydrograde.web.upload_queue import Desk

PRINTING_SECONDS = 120


class Site:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.desk, self.jobs = Desk(folder), Jobs()
        self.uploads = guards.RateLimit(guards.UPLOADS_PER_MINUTE)
        self.documents = guards.RateLimit(guards.DOCUMENTS_PER_MINUTE)
        self._printers = Crew(print_order, 1, PRINTING_SECONDS, [Order(folder, bytes)])

    async def printed(self, make: Callable[[], bytes]) -> bytes:
        """`make` runs in another process, so it must be a module's function or a `partial` of one."""
        return bytes(succeeded(await self._printers.run(Order(self.folder, make))))

    async def close(self) -> None:
        await self.desk.close()
        self.jobs.close()
        self._printers.close()
