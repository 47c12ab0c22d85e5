"""Sorts what a mail server refuses by what to do about it."""

import re

from variants.messages import InputError, Text, _

CLOSING = 421
NO_PASSWORDS = re.compile(r"\b5\.7\.(139|30)\b|basic auth\w* is (disabled|not supported)", re.IGNORECASE)
MAILBOX = re.compile(r"[45]\.(1\.[0-6]|2\.[02]|3\.4)\b|.*gr[ae]y.?list", re.IGNORECASE | re.DOTALL)
# Microsoft gives a sender's troubles the codes of a mailbox's.
SENDERS_ACCOUNT = re.compile(r"SubmissionQuota|Submission\.Exception|OutboundSpam", re.IGNORECASE)
BLOCK = re.compile(
    r"spam|спам|rate.?limit|too many|sending (limit|quota)|limit exceeded|throttl|relay"
    r"|\b5\.(4\.5|1\.8|1\.90|7\.70\d)\b",
    re.IGNORECASE,
)


class Refused(InputError):
    """This letter was not taken. Others may be."""


class Deferred(InputError):
    """This address takes nothing just now. Others may."""


class Limited(InputError):
    """The server takes nothing just now."""


class Blocked(InputError):
    """The server takes nothing from this sender, and each further try may lengthen that."""


class Unconfirmed(InputError):
    """The connection broke after the letter's end, before the server's answer."""


def takes_no_passwords(host: str) -> InputError:
    return InputError(
        _(
            "{host} takes no passwords from programs, as Outlook.com and Microsoft 365 no longer do, so no password "
            "will help. Use a mailbox that gives passwords for programs, such as Gmail, Yandex or Ukr.net, or ask "
            "your university for its own mail server. Or hand out through Moodle, or print the links.",
            host=host,
        )
    )


def refusal(code: int, reply: str, words: Text, host: str, *, sender: str = "") -> InputError:
    """`words` quote the `reply`. With a `sender`, it is the answer to that address."""
    reply = re.sub(r"\S+@\S+", "", reply)
    of_a_mailbox = MAILBOX.match(reply) and not sender and not SENDERS_ACCOUNT.search(reply)
    if NO_PASSWORDS.search(reply):
        return takes_no_passwords(host)
    if code < 500:
        return Deferred(words) if of_a_mailbox and code != CLOSING else Limited(words)
    if not of_a_mailbox and (SENDERS_ACCOUNT.search(reply) or BLOCK.search(reply)):
        cause = _(
            "Your provider has stopped your sending; the students' addresses are not at fault. Wait a day, since each "
            "try may lengthen the block. {reply}",
            reply=words,
        )
        return Blocked(cause)
    if sender:
        return InputError(_("The mail server does not send from {sender}. {reply}", sender=sender, reply=words))
    return Refused(words)
