"""Only a server on this computer is spoken to without TLS."""

import ipaddress
from contextlib import suppress


def is_this_computer(host: str | None) -> bool:
    with suppress(ValueError):
        return ipaddress.ip_address(host or "").is_loopback
    return host == "localhost"
