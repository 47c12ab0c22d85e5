"""What every request passes: limits on size and rate, the refusal of other sites' forms, and the protective headers."""

import threading
import time
from collections import defaultdict, deque
from urllib.parse import urlsplit

from starlette.datastructures import FormData, MutableHeaders
from starlette.requests import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from grader.reading.spreadsheets.limits import MEGABYTE, too_large
from hydrograde.web.parts.pages import Refusal
from variants.messages import _

# docs/files.md states these figures.
STUDENT_BYTES = 20 * MEGABYTE
INSTRUCTOR_BYTES = 1024 * MEGABYTE
DRAFT_BYTES = MEGABYTE
DRAFTS_PER_MINUTE = 60
UPLOADS_PER_MINUTE = 12
DOCUMENTS_PER_MINUTE = 30

HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "X-Robots-Tag": "noindex",
    "Cache-Control": "no-store",
}
FOREIGN_FORM = _("This form came from another site, or is out of date. Open the page again, and send it from there.")


class ProtectiveHeaders:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(HEADERS)
                if scope["path"].startswith("/static/"):
                    headers["Cache-Control"] = "no-cache"
            await send(message)

        await self._app(scope, receive, with_headers)


class RateLimit:
    """Counts by person, since a whole hall of residence may share one network address."""

    def __init__(self, per_minute: int) -> None:
        self._per_minute, self._lock = per_minute, threading.Lock()
        self._times: dict[int, deque[float]] = defaultdict(deque)

    def admit(self, person: int) -> None:
        now = time.monotonic()
        with self._lock:
            times = self._times[person]
            while times and times[0] < now - 60:
                times.popleft()
            if len(times) >= self._per_minute:
                raise Refusal(429, _("That was too many requests in a row. Wait a minute, and try again."))
            times.append(now)


def require_own_site(request: Request, address: str) -> None:
    """A browser names no origin for our own forms, since we forbid referrers."""
    origin = request.headers.get("origin", "null")
    ours = (request.headers.get("host", ""), urlsplit(address).netloc or None)
    if request.headers.get("sec-fetch-site") in ("cross-site", "same-site") or (
        origin != "null" and origin.partition("://")[2] not in ours
    ):
        raise Refusal(403, FOREIGN_FORM)


async def read_form(request: Request, limit: int) -> FormData:
    """A body that says it is too large is not read at all, and one that does not say is cut off at the limit."""
    refusal, received = Refusal(413, too_large(limit)), 0
    limit += MEGABYTE // 16  # The form's own bytes.
    if int(request.headers.get("content-length", 0)) > limit:
        raise refusal

    async def counted() -> Message:
        nonlocal received
        message = await request.receive()
        received += len(message.get("body", b""))
        if received > limit:
            raise refusal
        return message

    return await Request(request.scope, counted).form(max_files=2000, max_fields=2000)
