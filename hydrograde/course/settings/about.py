"""What a course is called, and the account from which its letters go and to which works come."""

import re
from dataclasses import dataclass
from email.utils import parseaddr
from pathlib import Path
from typing import Annotated, Literal

from annotated_types import Interval, MaxLen, Predicate

from hydrograde.course.text_limits import LONGEST_NAME
from solutions.records.setting import Setting
from templates.language import printable
from variants.messages import _

SSL_PORT = 465
HOST = re.compile(r"(([\w-]{1,63}\.)*[\w-]{1,63}\.?|[0-9a-f]*:[0-9a-f]*:[0-9a-f:]+)?")
ShortText = Annotated[str, MaxLen(LONGEST_NAME)]


def is_address(text: str) -> bool:
    """One address, and nothing else."""
    return bool(re.fullmatch(r"[\w!#$%&'*+/=?^`{|}~-]+(\.[\w!#$%&'*+/=?^`{|}~-]+)*@([\w-]{1,63}\.)*[\w-]{1,63}", text))


def _line(value: object) -> object:
    return " ".join(printable(str(value)).split()) if type(value) in (str, int) else value


@dataclass(frozen=True)
class About:
    name: Annotated[
        ShortText,
        Setting(
            "course", _("Discipline"), _("These head the sheets, the feedback, the keys and the statement."), tidy=_line
        ),
    ] = ""
    university: Annotated[ShortText, Setting("course", _("University"), tidy=_line)] = ""
    department: Annotated[ShortText, Setting("course", _("Department"), tidy=_line)] = ""
    semester: Annotated[ShortText, Setting("course", _("Semester"), tidy=_line)] = ""
    lecturer: Annotated[ShortText, Setting("course", _("Lecturer"), tidy=_line)] = ""

    def title(self, folder: Path) -> str:
        return " · ".join(filter(None, (self.name or folder.resolve().name, self.semester)))


@dataclass(frozen=True)
class MailAccount:
    """`sender` may have a name before its address. With no `security`, the port decides."""

    host: Annotated[
        ShortText,
        Predicate(lambda text: bool(HOST.fullmatch(text))),
        Setting(
            "mail",
            _("Server for outgoing mail (SMTP)"),
            _("Your own account for sending letters. The password is never written here."),
            _("a server's name such as smtp.example.org"),
            _line,
            '"smtp.example.org"',
        ),
    ] = ""
    port: Annotated[int, Interval(ge=1, le=65535), Setting("mail", _("Port"), example="587")] = 587
    sender: Annotated[
        ShortText,
        Predicate(lambda text: not text or is_address(parseaddr(text)[1])),
        Setting("mail", _("Your e-mail address"), None, _("an e-mail address"), _line, '"you@example.org"'),
    ] = ""
    user: Annotated[
        ShortText, Setting("mail", _("User name for the mail server"), tidy=_line, example='"you@example.org"')
    ] = ""
    security: Annotated[
        Literal["", "starttls", "ssl"], Setting("mail", _("Encryption"), in_form=False, in_new_file=False)
    ] = ""
    imap_host: Annotated[
        ShortText,
        Predicate(lambda text: bool(HOST.fullmatch(text))),
        Setting(
            "mail",
            _("Server for incoming mail (IMAP)"),
            _("With this server, students can hand in by mail."),
            _("a server's name such as imap.example.org"),
            _line,
            '"imap.example.org"',
        ),
    ] = ""
    imap_port: Annotated[int, Interval(ge=1, le=65535), Setting("mail", _("Port for incoming mail"), example="993")] = (
        993
    )

    @property
    def address(self) -> str:
        return parseaddr(self.sender)[1]

    @property
    def starts_encrypted(self) -> bool:
        return self.security == "ssl" or (not self.security and self.port == SSL_PORT)
