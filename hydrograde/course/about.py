"""What a course is called, and the account from which its letters go."""

import re
from dataclasses import dataclass
from email.utils import parseaddr
from pathlib import Path

ABOUT = ("name", "university", "semester", "lecturer")
SECURITIES = ("starttls", "ssl")
SSL_PORT = 465


@dataclass(frozen=True)
class About:
    name: str = ""
    university: str = ""
    semester: str = ""
    lecturer: str = ""

    def title(self, folder: Path) -> str:
        return " · ".join(filter(None, (self.name or folder.resolve().name, self.semester)))


@dataclass(frozen=True)
class MailAccount:
    """`sender` may have a name before its address. With no `security`, the port decides."""

    host: str = ""
    port: int = 587
    sender: str = ""
    user: str = ""
    security: str = ""

    @property
    def address(self) -> str:
        return parseaddr(self.sender)[1]

    @property
    def starts_encrypted(self) -> bool:
        return self.security == "ssl" or (not self.security and self.port == SSL_PORT)


def is_address(text: str) -> bool:
    """One address, and nothing else."""
    return bool(re.fullmatch(r"[\w!#$%&'*+/=?^`{|}~-]+(\.[\w!#$%&'*+/=?^`{|}~-]+)*@([\w-]{1,63}\.)*[\w-]{1,63}", text))
