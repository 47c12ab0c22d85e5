"""A mail server on loopback, which keeps what it takes."""

import email
import email.policy
import socket

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import SMTP, AuthResult

PASSWORD = "пароль sample"


class Inbox:
    """`on_recipient` and `on_data` may give a reply in place of the usual one, and so may `on_sender`.

    It hangs up in the middle of the next `hang_ups` letters.
    """

    def __init__(self, **options):
        self.letters, self.hang_ups = [], 0
        self.on_sender = self.on_recipient = self.on_data = lambda _address: None
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self._controller = _Controller(self, "127.0.0.1", self.port, ready_timeout=60, authenticator=_check, **options)
        self._controller.start()

    def close(self):
        self._controller.stop()

    @property
    def addresses(self):
        return [address for address, _letter in self.letters]

    async def handle_MAIL(self, _server, _session, envelope, address, _options):
        if reply := self.on_sender(address):
            return reply
        envelope.mail_from = address
        return "250 OK"

    async def handle_RCPT(self, _server, _session, envelope, address, _options):
        if reply := self.on_recipient(address):
            return reply
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, _server, _session, envelope):
        (address,) = envelope.rcpt_tos
        if reply := self.on_data(address):
            return reply
        self.letters.append((address, email.message_from_bytes(envelope.content, policy=email.policy.default)))
        return "250 OK"


def _check(_server, _session, _envelope, _mechanism, given):
    return AuthResult(success=(given.login, given.password.decode()) == (b"lecturer", PASSWORD), handled=False)


class _Session(SMTP):
    async def smtp_DATA(self, arg):
        if not self.event_handler.hang_ups:
            return await super().smtp_DATA(arg)
        self.event_handler.hang_ups -= 1
        await self.push("354 Go on")
        await self._reader.readline()
        return self.transport.close()


class _Controller(Controller):
    def factory(self):
        return _Session(self.handler, **self.SMTP_kwargs)
