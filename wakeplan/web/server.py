"""Running the desk: its address, its background work and its web server."""

import ipaddress
import os
import socket
from contextlib import suppress

import uvicorn

from wakeplan.api.desk.background import BackgroundWork
from wakeplan.errors import InputError
from wakeplan.web.app import desk_app

PASSWORD_VARIABLE = "WAKEPLAN_PASSWORD"
#: The seconds that responses under way get to finish, once the desk is told to stop.
SHUTDOWN_WAIT_S = 2


def password_for(host: str) -> str:
    """The desk's password from the environment. It may be empty only on a loopback `host`."""
    password = os.environ.get(PASSWORD_VARIABLE, "").strip()
    if not password and not is_loopback(host):
        raise InputError(
            f'--host "{host}" lets other computers reach the desk, so it needs a password. Set '
            f"{PASSWORD_VARIABLE}, and put TLS in front of the desk"
        )
    return password


def is_loopback(host: str) -> bool:
    with suppress(ValueError):
        return ipaddress.ip_address(host).is_loopback
    return host.lower() == "localhost"


def listening_socket(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except OSError as error:
        raise InputError(
            f"The desk can't listen on {host}, port {port} ({error.strerror or error}). If another "
            "desk is running there, use that one; or give another --port or --host"
        ) from None


def host_in_address(host: str) -> str:
    """A host as a URL writes it, which is in brackets for IPv6."""
    return f"[{host}]" if ":" in host else host


def run_desk(work: BackgroundWork, host: str, listener: socket.socket, password: str) -> None:
    """Answer on `listener` until the process is interrupted."""
    own_names = ["localhost", "127.0.0.1", "[::1]", host_in_address(host)]
    app = desk_app(work, password, own_names if is_loopback(host) else ["*"])
    # A log of requests would hold the skippers' secret links.
    config = uvicorn.Config(
        app, log_level="warning", access_log=False, timeout_graceful_shutdown=SHUTDOWN_WAIT_S
    )
    with work.running(), suppress(KeyboardInterrupt):
        uvicorn.Server(config).run([listener])
