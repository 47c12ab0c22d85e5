"""What a letter in the mailbox says of itself: who wrote, whether a robot did, and whether it asks for a check."""

import hashlib
import re
from collections.abc import Iterable
from email.parser import BytesHeaderParser
from email.utils import parseaddr
from functools import cached_property
from html import unescape
from itertools import islice

from grader.reading.text import text_of
from grader.reading.uploads.batches import Upload, unpacked
from grader.reading.uploads.letters import attachments, parsed
from hydrograde.mail.imap import Envelope
from hydrograde.mail.secrets import SECRET

# “Проверьте” and “на проверку” are how students hand in.
CHECK = re.compile(r"\b(check|проверка|проверить|перевірка|перевірити)\b", re.IGNORECASE)
HAND_IN = re.compile(r"\b([сз]даю|[сз]да[тч][иьа]|hand(ing)?[ -]in|submit)", re.IGNORECASE)
MAY_BE_A_WORKBOOK = re.compile(r"spreadsheet|excel|\.xls|\.ods|octet-stream|tnef|zip", re.IGNORECASE)
MAY_BE_A_WORK = re.compile(rf"{MAY_BE_A_WORKBOOK.pattern}|'image'|'application'", re.IGNORECASE)
ROBOT = re.compile(r"(mailer-daemon|postmaster|(do-?)?not?-?reply)[^@]*@")


class Heading:
    """The headers, which the server gives without the letter."""

    def __init__(self, envelope: Envelope) -> None:
        self.envelope, self._raw = envelope, BytesHeaderParser().parsebytes(envelope.headers)
        self.sender = parseaddr(self["From"])[1].casefold()

    def __getitem__(self, name: str) -> str:
        return str(self._raw.get(name, ""))

    @cached_property
    def subject(self) -> str:
        return (
            self["Subject"]
            if self["Subject"].isascii() and "=?" not in self["Subject"]
            else str(parsed(self.envelope.headers).get("Subject", ""))
        )

    @property
    def message_id(self) -> str:
        return found[0] if (found := re.search(r"<[!-;=?-~]{1,250}>", self["Message-ID"])) else ""

    @property
    def thread(self) -> str:
        """Where a reply bears our secret, the nearest first."""
        return " ".join((self["In-Reply-To"], self.subject, *self["References"].split()[::-1]))

    @property
    def is_an_echo(self) -> bool:
        """A letter of ours, its bounce or an automatic reply. Whatever it holds is ours too."""
        is_automatic = (
            self["Auto-Submitted"].lower().startswith("auto-replied") or self["X-Autoreply"] or self["X-Autorespond"]
        )
        is_a_bounce = "multipart/report" in self["Content-Type"].lower() or self.sender.startswith("mailer-daemon@")
        return bool(
            is_automatic
            or is_a_bounce
            or self["Precedence"].lower() == "auto_reply"
            or SECRET.search(self["Message-ID"])
        )

    @property
    def is_a_robots(self) -> bool:
        is_bulk = self["List-Id"] or self["Precedence"].lower() in ("bulk", "junk", "list")
        return bool(
            is_bulk
            or self["Auto-Submitted"].lower() not in ("", "no")
            or self["Return-Path"] == "<>"
            or ROBOT.match(self.sender)
        )

    @property
    def answers_advice(self) -> bool:
        return ".advice." in self["In-Reply-To"]


class Body:
    def __init__(self, data: bytes) -> None:
        self._data = data
        self.files = [
            each
            for name, content in attachments(data)
            for each in _opened(name, content)
            if not _is_our_printout(each.data)
        ]

    @property
    def first_line(self) -> str:
        part = parsed(self._data).get_body(("plain", "html"))  # type: ignore[attr-defined]
        if part is None:
            return ""
        try:
            text = part.get_content()
        except LookupError:  # It names a character set that does not exist.
            text = text_of(part.get_payload(decode=True))
        if part.get_content_subtype() == "html":
            text = re.sub(r"(?is)<(head|style)\b.*?</\1>|<blockquote.*", "", text[:100_000])
            text = unescape(re.sub(r"<[^<>]*>", "", re.sub(r"(?i)<(br|/?p|/?div)\b[^<>]*>", "\n", text)))
        first, second, *_rest = *islice(filter(None, map(str.strip, text.splitlines())), 2), "", ""
        # The word may stand alone under a greeting.
        return "" if first.startswith(">") else f"{first} {second * bool(CHECK.fullmatch(second.rstrip('.!')))}"


def asks_for_a_check(heading: Heading, body: Body, own_words: Iterable[str]) -> bool:
    """A reply quotes our `own_words`, and an assignment may be called “Check valve”."""
    said = " ".join(f"{heading.subject} {body.first_line}".split())
    for words in own_words:
        said = said.replace(words, " ") if CHECK.search(words) else said
    return bool(CHECK.search(said)) and not HAND_IN.search(body.first_line)


def fingerprint(heading: Heading, files: Iterable[Upload]) -> str:
    """The same in any folder, and under any UID. A Message-ID alone may be missing, or be used twice."""
    digests = [hashlib.sha256(each.data).hexdigest() for each in files]
    told = heading.message_id or heading.envelope.received.timestamp(), heading.sender, heading["Date"], heading.subject
    return hashlib.sha256(repr((told, digests)).encode()).hexdigest()


def _opened(name: str, data: bytes) -> list[Upload]:
    """A zip that cannot be opened is kept whole, and is rejected with the cause when it is marked."""
    inner = list(unpacked(name, data))
    return [Upload(inner[0].name if len(inner) == 1 else name, data)] if any(each.problem for each in inner) else inner


def _is_our_printout(data: bytes) -> bool:
    """A forwarded letter brings its sheet back. One that has been drawn on was saved again."""
    return (
        data.startswith(b"%PDF")
        and b"/Creator (hydrograde)" in data
        and b"ReportLab" in data[:200]
        and data.count(b"%%EOF") == 1
    )
