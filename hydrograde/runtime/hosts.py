"""This computer's own addresses."""

import ipaddress
import re
from contextlib import suppress

VIRTUAL = re.compile(r"virtual|vmware|docker|veth|vpn|^tun|^br-|wsl", re.IGNORECASE)


def is_this_computer(host: str | None) -> bool:
    """Only a server on this computer is spoken to without TLS."""
    with suppress(ValueError):
        return ipaddress.ip_address(host or "").is_loopback
    return host == "localhost"


def network_addresses() -> list[str]:
    """This computer's, with the likeliest for a classroom first. Those of virtual machines and tunnels come last."""
    import ifaddr

    found = [
        (bool(VIRTUAL.search(each.nice_name)), not address.ip.startswith("192.168."), address.ip)
        for each in ifaddr.get_adapters()
        for address in each.ips
        if isinstance(address.ip, str) and not address.ip.startswith(("127.", "169.254."))
    ]
    return [address for *_rank, address in sorted(found)]
