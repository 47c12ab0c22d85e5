"""What all the requests to one course share."""

from collections.abc import Callable
from pathlib import Path

from hydrograde.parallel import succeeded
from hydrograde.web import guards
from hydrograde.web.crews import Crew
from hydrograde.web.desk import Desk
from hydrograde.web.jobs import Jobs
from hydrograde.web.printer import Order, print_order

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
