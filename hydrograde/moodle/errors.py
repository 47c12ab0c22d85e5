"""What Moodle refuses, in words that tell a teacher what to do."""

from variants.messages import InputError, Text, _

SERVICES_OFF = _(
    "This site has its web services for the mobile app switched off. Ask its administrator to enable them, or work "
    "with Moodle's zip and worksheet instead."
)
NO_RIGHTS = _("Your Moodle account may not do this. It must be a teacher's, with the right to grade in this course.")
EXPIRED = _("Moodle no longer accepts your sign-in: it lasts about twelve weeks. Connect again.")
TOO_LARGE = _("Moodle takes no files of this size from you. Ask its administrator for a higher limit.")
CAUSES = {
    "invalidtoken": EXPIRED,
    "invalidlogin": _(
        "Moodle does not accept this user name and password. If you sign in through your university's own page, choose "
        "that way of connecting."
    ),
    "accessexception": _(
        "Moodle refuses the call. Your sign-in may have expired, or the site may not let the mobile app do this. "
        "Connect again; if that does not help, ask its administrator."
    ),
    "sitemaintenance": _("The site is closed for maintenance. Nothing is lost: try again later."),
    "invalidparameter": _(
        "Moodle does not take one of the values that were sent. Its version may be too old or too new."
    ),
    "dmlwriteexception": _(
        "Moodle could not write to its database. Check the assignment's feedback types, and try again."
    ),
    "maxdraftitemids": _("Moodle takes no more uploads from you for now. Try again in five minutes."),
    **dict.fromkeys(("servicenotavailable", "enablewsdescription"), SERVICES_OFF),
    **dict.fromkeys(("nopermissions", "requireloginerror", "errorcoursecontextnotvalid"), NO_RIGHTS),
    **dict.fromkeys(("maxbytes", "fileoversized", "userquotalimit"), TOO_LARGE),
}


class Refused(InputError):
    """Moodle has answered, and not as we asked. Other calls may still succeed."""

    def __init__(self, text: Text, code: str = "") -> None:
        super().__init__(text)
        self.code = code


class SignedOut(InputError):
    """No call succeeds until the teacher connects again."""


class Unreachable(InputError):
    """No call succeeds now, but later ones may."""


def refusal(code: str, words: str) -> InputError:
    cause = CAUSES.get(code) or _("Moodle refuses: {words} ({code})", words=words, code=code)
    if code == "invalidtoken":
        return SignedOut(cause)
    return Unreachable(cause) if code == "sitemaintenance" else Refused(cause, code)
