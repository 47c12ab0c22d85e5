"""The attachments of a letter, from the mailbox or saved as a file (.eml)."""

from collections.abc import Iterator
from email import message_from_bytes, policy
from email.message import Message
from typing import Any

from grader.reading.text import text_of

# A signature's logo, and not a photo that was pasted into the letter.
LOGO_BYTES = 30_000
WINMAIL = b"\x78\x9f\x3e\x22"


class _Decoding(policy.EmailPolicy):
    """Old programs put raw bytes in headers."""

    def header_fetch_parse(self, name: str, value: str) -> Any:
        is_raw = any("\udc80" <= each <= "\udcff" for each in value)
        return super().header_fetch_parse(name, text_of(value.encode("utf-8", "surrogateescape")) if is_raw else value)


def parsed(data: bytes) -> Message:
    return message_from_bytes(data, policy=_Decoding())


def attachments(data: bytes) -> list[tuple[str, bytes]]:
    """Each with its name. Those of forwarded letters and of Outlook's winmail.dat are among them."""
    found = enumerate(each for part in parsed(data).walk() for each in _files_in(part))
    return [
        (name.replace("\\", "/").rpartition("/")[2] or str(number + 1), content) for number, (name, content) in found
    ]


def _files_in(part: Message) -> Iterator[tuple[str, bytes]]:
    content, kind, name = part.get_payload(decode=True), part.get_content_maintype(), part.get_filename("")
    if not isinstance(content, bytes) or not content:
        return
    is_logo = kind == "image" and "Content-ID" in part and len(content) < LOGO_BYTES
    if content.startswith(WINMAIL):
        from tnefparse import TNEF

        yield from ((each.long_filename(), each.data) for each in TNEF(content).attachments)
    elif (name or kind != "text") and not is_logo and "signature" not in part.get_content_subtype():
        yield name, content
