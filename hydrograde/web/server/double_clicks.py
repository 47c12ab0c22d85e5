"""A form that is sent twice acts once, and both requests lead to the same page.

Each showing of a form has a random field, `once`. Only a form that was carried out is remembered: it redirects.
"""

import asyncio
import hashlib
import time
from dataclasses import dataclass, field
from io import BytesIO
from typing import cast

from fastapi import Request
from starlette.datastructures import FormData, Headers, UploadFile
from starlette.types import ASGIApp, Message, Receive, Scope, Send

REMEMBERED_SECONDS = 60
# They differ from one click to the next.
VARYING = ("times", "was")


@dataclass
class SentAgain(Exception):
    location: str


@dataclass
class _Sent:
    digest: bytes
    location: "asyncio.Future[str]" = field(default_factory=asyncio.Future)
    ended: float = float("inf")


class SentForms:
    """It lives in the server's event loop."""

    def __init__(self) -> None:
        self._last: dict[tuple[str, str], _Sent] = {}

    async def admit(self, request: Request, sender: str, form: FormData) -> None:
        """Raises SentAgain if the sender's last form from that page was this one."""
        if not isinstance(once := form.get("once"), str):
            return
        page, digest = (sender, once[:32]), await asyncio.to_thread(_digest, str(request.url), form)
        self._last = {
            key: sent for key, sent in self._last.items() if time.monotonic() - sent.ended < REMEMBERED_SECONDS
        }
        while (last := self._last.get(page)) and last.digest == digest:
            if location := await asyncio.shield(last.location):
                raise SentAgain(location)
            if self._last.get(page) is last:
                break
        self._last[page] = request.state.sent_form = _Sent(digest)


class NoteOutcomes:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        location = ""

        async def noting(message: Message) -> None:
            nonlocal location
            if message["type"] == "http.response.start" and message["status"] == 303:
                location = Headers(raw=message["headers"])["location"]
            await send(message)

        try:
            await self._app(scope, receive, noting)
        finally:
            if sent := scope.get("state", {}).get("sent_form"):
                sent.ended = time.monotonic()
                sent.location.set_result(location)


def _digest(address: str, form: FormData) -> bytes:
    fields: list[object] = [address]
    for name, value in form.multi_items():
        if isinstance(value, UploadFile):
            fields.append((name, value.filename, hashlib.file_digest(cast(BytesIO, value.file), "sha256").digest()))
            value.file.seek(0)
        elif name not in VARYING:
            fields.append((name, value))
    return hashlib.sha256(ascii(fields).encode()).digest()
