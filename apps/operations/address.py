"""Where `serve` listens, and the address that users type."""

import ipaddress
import socket
from urllib.parse import urlsplit

from django.utils.translation import gettext as _

from apps.core.refusals import Refusal


def is_loopback(host: str | None) -> bool:
    try:
        return ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return host == "localhost"


def is_private_to_this_machine(host: str, public_url: str) -> bool:
    """A proxy can publish a loopback port, so the public address counts too."""
    return is_loopback(host) and (not public_url or is_loopback(urlsplit(public_url).hostname))


def check_public_url(host: str, public_url: str) -> None:
    if not public_url and is_loopback(host):
        return
    parts = urlsplit(public_url)
    if parts.scheme not in {"http", "https"} or not parts.hostname or parts.path or parts.query:
        raise Refusal(
            _("Set KYUSUI_PUBLIC_URL to the address that users type, with no path: https://kyusui.example.jp")
        )


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family, backlog=1024)
    except (OSError, OverflowError) as error:
        message = _("Cannot listen on %(host)s:%(port)d (%(cause)s). Choose another port with --port.")
        raise Refusal(message % {"host": host, "port": port, "cause": error}) from None


def local_url(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
