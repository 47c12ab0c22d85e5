"""Looks into the instructor's mailbox. Folders are opened read-only, so no letter is changed or marked as read."""

from __future__ import annotations

import ssl
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, date, datetime
from imaplib import IMAP4
from typing import TYPE_CHECKING

import truststore

from hydrograde.course.settings.about import MailAccount
from hydrograde.runtime.hosts import is_this_computer
from variants.messages import InputError, _

if TYPE_CHECKING:  # Most commands read no mail.
    from imapclient import IMAPClient

TIMEOUT, ENCRYPTED_PORT, AT_ONCE = 30, 993, 1000
HEADERS = (
    "FROM SUBJECT DATE MESSAGE-ID IN-REPLY-TO REFERENCES CONTENT-TYPE RETURN-PATH AUTO-SUBMITTED PRECEDENCE LIST-ID "
    "X-AUTOREPLY X-AUTORESPOND"
)
PASSED_OVER = {rb"\noselect", rb"\nonexistent", rb"\sent", rb"\drafts"}


@dataclass(frozen=True)
class Envelope:
    """All that is known of a letter before it is downloaded. `parts` describes its attachments."""

    uid: int
    received: datetime
    size: int
    headers: bytes
    parts: str


def account_name(account: MailAccount) -> str:
    return f"{account.user or account.address} at {account.imap_host.lower()}"


@contextmanager
def connected(account: MailAccount, password: str) -> Iterator[Mailbox]:
    from imapclient import IMAPClient
    from imapclient.exceptions import LoginError

    host, trust, client = account.imap_host, truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT), None
    try:
        client = IMAPClient(
            host, account.imap_port, ssl=account.imap_port == ENCRYPTED_PORT, ssl_context=trust, timeout=TIMEOUT
        )
        client.normalise_times = False
        if not client.ssl and not is_this_computer(host):
            if not client.has_capability("STARTTLS"):
                raise InputError(_("{host} offers no encryption on this port, so nothing was sent.", host=host))
            client.starttls(trust)
        user = account.user or account.address
        (client.login if (user + password).isascii() else client.plain_login)(user, password)
        yield Mailbox(client)
        with suppress(OSError, IMAP4.error):
            client.logout()
    except ssl.SSLCertVerificationError:
        raise InputError(_("The certificate of {site} is not trusted.", site=host)) from None
    except LoginError:
        cause = _(
            "{host} does not accept the user name and password. In your mail's settings, allow IMAP, and make a "
            "password for programs.",
            host=host,
        )
        raise InputError(cause) from None
    except (OSError, IMAP4.error):
        cause = _(
            "There is no connection to {host}, port {port}. Check both, and your network.",
            host=host,
            port=str(account.imap_port),
        )
        raise InputError(cause) from None
    finally:
        with suppress(OSError):
            client and client.shutdown()


class Mailbox:
    def __init__(self, client: IMAPClient) -> None:
        self._client = client

    def folders(self) -> list[str]:
        """A work may have been moved anywhere, even to the spam or the bin."""
        return [
            name
            for flags, _mark, name in self._client.list_folders()
            if PASSED_OVER.isdisjoint(map(bytes.lower, flags))
        ]

    def open(self, folder: str) -> tuple[int, int] | None:
        """Its UIDVALIDITY, and its highest UID or 0 if that is not told. None if it cannot be read."""
        try:
            state = self._client.select_folder(folder, readonly=True)
        except IMAP4.abort:
            raise
        except IMAP4.error:
            if folder.upper() == "INBOX":
                raise
            return None
        return int(state[b"UIDVALIDITY"]), int(state.get(b"UIDNEXT", 1)) - 1

    def envelopes(self, after: int, since: date) -> Iterator[Envelope]:
        uids = sorted(each for each in self._client.search(["UID", f"{after + 1}:*", "SINCE", since]) if each > after)
        wanted = ["INTERNALDATE", "RFC822.SIZE", "BODYSTRUCTURE", f"BODY.PEEK[HEADER.FIELDS ({HEADERS})]"]
        for start in range(0, len(uids), AT_ONCE):
            for uid, told in self._client.fetch(uids[start : start + AT_ONCE], wanted).items():
                headers = next((each for name, each in told.items() if name.startswith(b"BODY[")), b"")
                received = told[b"INTERNALDATE"].astimezone(UTC)
                yield Envelope(uid, received, told[b"RFC822.SIZE"], headers or b"", repr(told.get(b"BODYSTRUCTURE")))

    def whole(self, uid: int) -> bytes | None:
        """None if it has been moved meanwhile."""
        return self._client.fetch([uid], ["BODY.PEEK[]"]).get(uid, {}).get(b"BODY[]")
