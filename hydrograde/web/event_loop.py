"""The server's event loop.

On Windows, asyncio stops listening for good after one failed accept, as when a phone leaves the network while it
connects (CPython issue 93821). Its other loop there takes only 512 sockets.
"""

import asyncio
import socket
import sys
from typing import Any

if sys.platform == "win32":

    class _PatientProactor(asyncio.IocpProactor):
        def accept(self, listener: socket.socket) -> Any:
            return asyncio.ensure_future(self._accept_in_the_end(listener))

        async def _accept_in_the_end(self, listener: socket.socket) -> Any:
            while True:
                try:
                    return await super().accept(listener)
                except OSError:
                    if listener.fileno() == -1:
                        raise
                    await asyncio.sleep(0.01)

    def new_loop() -> asyncio.AbstractEventLoop:
        return asyncio.ProactorEventLoop(_PatientProactor())

else:
    new_loop = asyncio.new_event_loop
