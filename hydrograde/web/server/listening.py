"""Listens on a port, and runs the application there."""

import asyncio
import socket
import sys
import threading
from collections.abc import Callable
from typing import Any

import uvicorn
from fastapi import FastAPI

from hydrograde.runtime.this_user import wait_for_the_end_of_input
from variants.messages import InputError, _

EVERY_ADDRESS = ("0.0.0.0", "::")


class Server(uvicorn.Server):
    """It keeps no log of requests, since their addresses hold the secrets. `on_ready` gets its own address."""

    def __init__(self, app: FastAPI, host: str, port: int, on_ready: Callable[[str], None]) -> None:
        self._socket, self._on_ready = _listen(host, port), on_ready
        name = "localhost" if host == "::" else "127.0.0.1" if host in EVERY_ADDRESS else host
        self._address = f"http://{f'[{name}]' if ':' in name else name}:{self._socket.getsockname()[1]}"
        super().__init__(
            uvicorn.Config(
                app,
                access_log=False,
                log_level="error",
                server_header=False,
                ws="none",
                timeout_graceful_shutdown=10,
            )
        )

    def serve_until_stopped(self) -> None:
        # A request gives way at each of its hundreds of queries, and would wait 5 ms for a busy thread every time.
        sys.setswitchinterval(0.0005)
        with self._socket, asyncio.Runner(loop_factory=new_loop) as runner:
            runner.run(self.serve([self._socket]))

    def stop_with_parent(self) -> None:
        """The start page closes our input to stop us, and so does its death."""

        def wait() -> None:
            wait_for_the_end_of_input()
            self.should_exit = True

        threading.Thread(target=wait, daemon=True).start()

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        if self.started:
            self._on_ready(self._address)


def _listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=1024)
    except (OSError, OverflowError, TypeError) as error:
        raise InputError(
            _(
                "Cannot listen on {host}, port {port} ({cause}). If another program uses it, give another --port.",
                host=host,
                port=port,
                cause=str(error),
            )
        ) from error
    # Connections inherit this. Without it, each small page waits 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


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
