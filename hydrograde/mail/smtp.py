"""Speaks SMTP to the instructor's server."""

import base64
import re
import smtplib
import ssl
from collections.abc import Callable
from contextlib import suppress
from email import policy
from email.message import EmailMessage

import truststore

from hydrograde.course.settings.about import MailAccount
from hydrograde.mail.refusals import NO_PASSWORDS, Deferred, Limited, Refused, Unconfirmed, refusal, takes_no_passwords
from hydrograde.runtime.hosts import is_this_computer
from hydrograde.runtime.keychain import Keychain
from variants.messages import InputError, Text, _

PASSWORDS = Keychain("hydrograde mail", "HYDROGRADE_MAIL_PASSWORD")
TIMEOUT = 60
LOOK = 0.1
"""Seconds to listen before a letter's last line. Until that line has gone, a broken connection has sent nothing."""


def account_name(account: MailAccount) -> str:
    """A password is kept for its server, so that a changed setting never sends it elsewhere."""
    return f"{account.user} at {account.host.lower()}"


class Server:
    def __init__(self, account: MailAccount, password: str) -> None:
        self._account, self._password = account, password
        self._smtp: smtplib.SMTP | None = None

    def open(self) -> smtplib.SMTP:
        if self._smtp:
            return self._smtp
        host = self._account.host
        try:
            self._connect()
        except OSError as error:
            self.close()
            if isinstance(error, ssl.SSLCertVerificationError):
                raise InputError(_("The certificate of {site} is not trusted.", site=host)) from None
            if isinstance(error, smtplib.SMTPAuthenticationError) and error.smtp_code >= 500:
                if NO_PASSWORDS.search(_decoded(error.smtp_error)):
                    raise takes_no_passwords(host) from None
                cause = _(
                    "{host} does not accept the user name and password. Many providers want a special password for "
                    "programs, which you make in your mail's settings. {reply}",
                    host=host,
                    reply=self._words(error.smtp_code, error.smtp_error),
                )
                raise InputError(cause) from None
            raise Limited(self._no_connection(error)) from None
        except InputError:
            self.close()
            raise
        assert self._smtp is not None
        return self._smtp

    def close(self) -> None:
        if smtp := self._smtp:
            self._smtp = None
            with suppress(OSError):
                smtp.quit()
            smtp.close()

    def send(self, message: EmailMessage, address: str, may_go: Callable[[], bool]) -> bool:
        """`may_go` is asked at the last moment at which nothing has been sent."""
        smtp, sender = self.open(), self._account.address
        if (wide := not (address + sender).isascii()) and not smtp.has_extn("smtputf8"):
            raise Refused(_("The mail server takes addresses in Latin letters alone."))
        data = message.as_bytes(policy=(policy.SMTPUTF8 if wide else policy.SMTP).clone(refold_source="none"))
        try:
            self._expect(*smtp.mail(sender, ["SMTPUTF8"] * wide), sender=sender)
            self._expect(*smtp.rcpt(address))
            self._expect(*smtp.docmd("DATA"))
            self._smtp = None  # In the middle of a letter, there is no way out but to hang up.
            smtp.send(re.sub(rb"(?m)^\.", b"..", data.removesuffix(b"\r\n") + b"\r\n"))
            self._expect_silence(smtp)
            if not may_go():
                return False
            smtp.send(b".\r\n")
            self._smtp = smtp
        except OSError as error:
            self.close()
            raise Limited(self._no_connection(error)) from None
        finally:
            if self._smtp is None:
                smtp.close()
        try:
            reply = smtp.getreply()
        except OSError as error:
            self.close()
            raise Unconfirmed(self._no_connection(error)) from None
        self._expect(*reply)
        return True

    def _expect_silence(self, smtp: smtplib.SMTP) -> None:
        assert smtp.sock is not None
        smtp.sock.settimeout(LOOK)
        try:
            early = smtp.sock.recv(1024)
        except TimeoutError:
            smtp.sock.settimeout(TIMEOUT)
            return
        if early[:3].isdigit():
            self._expect(int(early[:3]), early[4:])
        raise smtplib.SMTPServerDisconnected

    def _connect(self) -> None:
        account, trust = self._account, truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        # A computer's own name may be Cyrillic, which a greeting cannot hold.
        smtp: smtplib.SMTP
        if account.starts_encrypted:
            smtp = self._smtp = smtplib.SMTP_SSL(
                account.host, account.port, "[127.0.0.1]", timeout=TIMEOUT, context=trust
            )
        else:
            smtp = self._smtp = smtplib.SMTP(account.host, account.port, "[127.0.0.1]", timeout=TIMEOUT)
            smtp.ehlo_or_helo_if_needed()
            if smtp.has_extn("starttls"):
                smtp.starttls(context=trust)
            elif account.security or not is_this_computer(account.host):
                raise InputError(_("{host} offers no encryption on this port, so nothing was sent.", host=account.host))
        smtp.ehlo_or_helo_if_needed()
        if not account.user or (not smtp.has_extn("auth") and is_this_computer(account.host)):
            return
        ways = set(smtp.esmtp_features.get("auth", "").upper().split())
        if ways & {"XOAUTH2", "OAUTHBEARER"} and not ways & {"PLAIN", "LOGIN", "CRAM-MD5"}:
            raise takes_no_passwords(account.host)
        if (account.user + self._password).isascii():
            smtp.login(account.user, self._password)
            return
        plain = base64.b64encode(f"\0{account.user}\0{self._password}".encode()).decode()  # smtplib sends ASCII alone.
        if (reply := smtp.docmd("AUTH", f"PLAIN {plain}"))[0] != 235:
            raise smtplib.SMTPAuthenticationError(*reply)

    def _expect(self, code: int, reply: bytes | str, *, sender: str = "") -> None:
        if 200 <= code < 400:
            return
        error = refusal(code, _decoded(reply), self._words(code, reply), self._account.host, sender=sender)
        try:
            if self._smtp and isinstance(error, Refused | Deferred):
                self._smtp.rset()
            else:
                self.close()
        except OSError:
            self.close()
        raise error

    def _words(self, code: int, reply: bytes | str) -> Text:
        text = _decoded(reply).replace(self._password, "…") if self._password else _decoded(reply)
        return _("The server says: {reply}", reply=" ".join((str(code), *text.split()))[:200])

    def _no_connection(self, error: OSError) -> Text:
        if isinstance(error, smtplib.SMTPResponseException):
            return self._words(error.smtp_code, error.smtp_error)
        account = self._account
        return _(
            "There is no connection to {host}, port {port}. Check both, and your network.",
            host=account.host,
            port=str(account.port),
        )


def _decoded(reply: bytes | str) -> str:
    return reply.decode(errors="replace") if isinstance(reply, bytes) else reply
