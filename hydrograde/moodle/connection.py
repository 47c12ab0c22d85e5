"""Speaks HTTP to one Moodle site. The token goes in the body of a request, and to that site alone."""

import re
import ssl
import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any
from urllib.parse import unquote, urlsplit

import httpx
import truststore

from hydrograde.moodle.errors import Refused, Unreachable, refusal
from hydrograde.runtime.hosts import is_this_computer
from variants.messages import InputError, _

WAITS = (1.0, 2.0, 4.0, 8.0)
"""Seconds before each further try."""
LONGEST_WAIT = 60
UNUSABLE_PROXY = _(
    "This computer is set to go through a proxy that we cannot use: a SOCKS proxy, one that asks for a sign-in, or one "
    "whose address is wrong. Turn it off or use another network, or work with Moodle's zip and worksheet instead."
)
TIMEOUT = httpx.Timeout(120, connect=15)
PASSING = (408, 429, 500, 502, 503, 504)
# People paste the address of whichever page they have open.
PAGE = re.compile(r"/(?:(?:my|login|course|mod|user|grade|admin|webservice)(?:/.*)?|[^/]*\.php)$")


def site_address(typed: str) -> str:
    text = typed.strip()
    try:
        parts = urlsplit(text if "://" in text else f"https://{text}")
        valid = parts.scheme in ("http", "https") and parts.hostname and not parts.username and parts.port != 0
        valid = valid and httpx.URL(parts.geturl()).host and not re.search(r"\s", text)
    except (ValueError, httpx.InvalidURL):
        valid = False
    if not valid:
        raise InputError(_("That is not a site's address, such as https://moodle.example.org."))
    if parts.scheme == "http" and not is_this_computer(parts.hostname):
        raise InputError(
            _("Your password and token would travel unprotected. Give an address that starts with https://.")
        )
    return f"{parts.scheme}://{parts.netloc.lower()}{PAGE.sub('', parts.path).rstrip('/')}"


class Connection:
    def __init__(self, address: str, token: str = "") -> None:
        self.address, self.token = address, token
        try:
            self._client = httpx.Client(
                verify=truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT),
                timeout=TIMEOUT,
                follow_redirects=False,
                trust_env=address.startswith("https:"),  # A proxy would see what is sent without TLS.
            )
        except (ImportError, ValueError, httpx.InvalidURL):
            raise Unreachable(UNUSABLE_PROXY) from None

    def close(self) -> None:
        self._client.close()

    def new_token(self, user: str, password: str) -> str:
        fields = {"username": user, "password": password, "service": "moodle_mobile_app"}
        reply = self._json(self._post(f"{self.address}/login/token.php", fields), password)
        if not isinstance(reply, dict) or not isinstance(token := reply.get("token"), str):
            raise self.not_moodle()
        return token

    def call(self, function: str, **arguments: Any) -> Any:
        fields = {"wstoken": self.token, "wsfunction": function, "moodlewsrestformat": "json"}
        return self._json(self._post(f"{self.address}/webservice/rest/server.php", fields | dict(_flat(arguments))))

    def upload(self, files: Mapping[str, bytes]) -> Any:
        parts = {f"file_{number}": file for number, file in enumerate(files.items(), 1)}
        fields = {"token": self.token, "itemid": "0"}
        return self._json(self._post(f"{self.address}/webservice/upload.php", fields, parts))

    def download(self, url: str, size: int) -> bytes:
        if not self._is_ours(url):
            raise Refused(
                _("Moodle says that the file is on another site, which is not given your token."), "elsewhere"
            )
        response = self._post(url, {"token": self.token})
        if len(response.content) != size:
            self._json(response)
            raise self.not_moodle()
        return response.content

    def not_moodle(self) -> Refused:
        cause = _(
            "{site} did not answer as Moodle does. Check the address, and that the site works.", site=self.address
        )
        return Refused(cause, "unexpected")

    def _is_ours(self, url: str) -> bool:
        with suppress(httpx.InvalidURL):
            ours, theirs = httpx.URL(self.address), httpx.URL(url)
            same = (theirs.scheme, theirs.host, theirs.port, theirs.userinfo) == (
                ours.scheme,
                ours.host,
                ours.port,
                b"",
            )
            inside = theirs.path.startswith(f"{ours.path.rstrip('/')}/webservice/pluginfile.php")
            return same and inside and ".." not in unquote(url).split("/")
        return False

    def _post(self, url: str, fields: Mapping[str, str], files: Any = None) -> httpx.Response:
        """Every call that we make may be repeated."""
        for wait in (*WAITS, None):
            asked = ""
            try:
                response = self._client.post(url, data=fields, files=files)
            except httpx.ProxyError:
                raise Unreachable(UNUSABLE_PROXY) from None
            except httpx.HTTPError as error:
                if "CERTIFICATE" in str(error).upper():
                    raise Refused(_("The certificate of {site} is not trusted.", site=self.address), "tls") from None
                cause: object = (
                    _("no answer in time") if isinstance(error, httpx.TimeoutException) else _("no connection")
                )
            else:
                if response.status_code not in PASSING:
                    return self._checked(response)
                cause, asked = f"HTTP {response.status_code}", response.headers.get("retry-after", "")
            if wait is not None:
                time.sleep(min(max(wait, int(asked[:6]) if asked.isdecimal() else 0), LONGEST_WAIT))
        raise Unreachable(
            _("{site} cannot be reached ({cause}). Nothing is lost: try again later.", site=self.address, cause=cause)
        )

    def _checked(self, response: httpx.Response) -> httpx.Response:
        if 300 <= response.status_code < 400:
            cause = _(
                "{site} sends us on to another address, which is not given your token. Connect with the address "
                "that your browser shows on Moodle's front page.",
                site=self.address,
            )
            raise Refused(cause, "elsewhere")
        if response.status_code == 403:
            raise refusal("enablewsdescription", "")
        if response.status_code == 413:
            raise refusal("maxbytes", "")
        if response.status_code != 200:
            raise self.not_moodle()
        return response

    def _json(self, response: httpx.Response, secret: str = "") -> Any:
        """Moodle's errors come as HTTP 200."""
        try:
            reply = response.json()
        except ValueError:
            raise self.not_moodle() from None
        for each in reply[:20] if isinstance(reply, list) else [reply]:
            if isinstance(each, dict) and each.keys() & {"exception", "errorcode", "error"}:
                code = str(each.get("errorcode") or each.get("errortype"))
                words = each.get("message") or each.get("error")
                hidden = "|".join(map(re.escape, filter(None, (self.token, secret)))) or "$^"
                raise refusal(*(re.sub(hidden, "…", str(text))[:200] for text in (code, words)))
        return reply


def _flat(value: Any, name: str = "") -> Iterator[tuple[str, str]]:
    """As PHP reads nested values: grades[0][userid]."""
    if isinstance(value, Mapping | list):
        for key, inner in value.items() if isinstance(value, Mapping) else enumerate(value):
            yield from _flat(inner, f"{name}[{key}]" if name else str(key))
    else:
        yield name, str(value)
