"""Where a teacher's token for Moodle is kept, and how single sign-on gives one."""

import base64
import re
from contextlib import suppress
from urllib.parse import unquote

from hydrograde.runtime.keychain import Keychain
from variants.messages import InputError, _

TOKENS = Keychain("hydrograde Moodle", "HYDROGRADE_MOODLE_TOKEN")


def launch_page(address: str) -> str:
    """The page that, after single sign-on, offers a link for the mobile app, which holds the token."""
    return f"{address}/admin/tool/mobile/launch.php?service=moodle_mobile_app&passport=1&confirmed=1"


def token_in(pasted: str) -> str:
    """The token in the mobile app's link, or the text itself."""
    if link := re.fullmatch(r"[\w.+-]+://token=(\S+)", pasted.strip()):
        with suppress(ValueError, IndexError):
            pasted = base64.b64decode(unquote(link[1]) + "==").decode().split(":::")[1]
    if not re.fullmatch(r"[\w-]{1,128}", pasted.strip(), re.ASCII):
        raise InputError(_("That is not the link for the mobile app. It starts with moodlemobile://token=."))
    return pasted.strip()
