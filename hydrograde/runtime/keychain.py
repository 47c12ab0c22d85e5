"""Where a password or a token is kept: in this process, the environment or the system's keyring. Never in a course."""

import hmac
import os
from contextlib import suppress


class Keychain:
    """The secrets of one kind of service, by account. Each system's keyring has errors of its own, or may be absent."""

    def __init__(self, service: str, variable: str) -> None:
        self._service, self._variable = service, variable
        self.held: dict[str, str] = {}

    def from_environment(self) -> str:
        return os.environ.get(self._variable, "").strip()

    def find(self, account: str) -> str:
        if secret := self.held.get(account) or self.from_environment():
            return secret
        with suppress(Exception):
            import keyring

            return keyring.get_password(self._service, account) or ""
        return ""

    def keep(self, account: str, secret: str) -> bool:
        """Whether it outlasts this process."""
        self.held[account] = secret
        with suppress(Exception):
            import keyring

            keyring.set_password(self._service, account, secret)
            return keyring.get_password(self._service, account) == secret
        return False

    def forget(self, account: str) -> None:
        self.held.pop(account, None)
        with suppress(Exception):
            import keyring

            keyring.delete_password(self._service, account)


def is_the_secret(given: str, ours: str) -> bool:
    """The time that it takes tells nothing of the secret."""
    return hmac.compare_digest(ours.encode(), given.encode(errors="replace"))
