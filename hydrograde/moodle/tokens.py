"""Where a site's token is kept: in this process, the environment or the system's keyring. Never in a course."""

import base64
import os
import re
from contextlib import suppress
from urllib.parse import unquote

from variants.messages import InputError, _

VARIABLE = "HYDROGRADE_MOODLE_TOKEN"
SERVICE = "hydrograde Moodle"
_held: dict[str, str] = {}


def from_environment() -> str:
    return os.environ.get(VARIABLE, "").strip()


def find_token(address: str) -> str:
    if token := _held.get(address) or from_environment():
        return token
    with suppress(Exception):  # Each system's keyring has errors of its own.
        import keyring

        return keyring.get_password(SERVICE, address) or ""
    return ""


def keep_token(address: str, token: str) -> bool:
    """Whether it outlasts this process."""
    _held[address] = token
    with suppress(Exception):
        import keyring

        keyring.set_password(SERVICE, address, token)
        return keyring.get_password(SERVICE, address) == token
    return False


def forget_token(address: str) -> None:
    _held.pop(address, None)
    with suppress(Exception):
        import keyring

        keyring.delete_password(SERVICE, address)


def launch_page(address: str) -> str:
    """After single sign-on, it offers a link for the mobile app, which holds the token."""
    return f"{address}/admin/tool/mobile/launch.php?service=moodle_mobile_app&passport=1&confirmed=1"


def token_in(pasted: str) -> str:
    """From that link, or as it is."""
    if link := re.fullmatch(r"[\w.+-]+://token=(\S+)", pasted.strip()):
        with suppress(ValueError, IndexError):
            pasted = base64.b64decode(unquote(link[1]) + "==").decode().split(":::")[1]
    if not re.fullmatch(r"[\w-]{1,128}", pasted.strip(), re.ASCII):
        raise InputError(_("That is not the link for the mobile app. It starts with moodlemobile://token=."))
    return pasted.strip()
