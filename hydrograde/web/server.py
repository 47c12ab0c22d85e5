"""Listens on a port, and runs the application there."""

import socket
from collections.abc import Callable
from pathlib import Path

import uvicorn

from hydrograde.web.app import create_app
from variants.messages import InputError, _

EVERY_ADDRESS = ("0.0.0.0", "::")


class Server(uvicorn.Server):
    """It keeps no log of requests, since their addresses hold the secrets. `on_ready` gets its own address."""

    def __init__(self, folder: Path, host: str, port: int, on_ready: Callable[[str], None]) -> None:
        self._socket, self._on_ready = _listen(host, port), on_ready
        name = "localhost" if host == "::" else "127.0.0.1" if host in EVERY_ADDRESS else host
        self._address = f"http://{f'[{name}]' if ':' in name else name}:{self._socket.getsockname()[1]}"
        super().__init__(
            uvicorn.Config(
                create_app(folder),
                access_log=False,
                log_level="error",
                server_header=False,
                ws="none",
                timeout_graceful_shutdown=10,
            )
        )

    def serve_until_stopped(self) -> None:
        with self._socket:
            self.run([self._socket])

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
