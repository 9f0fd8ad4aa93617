"""Serving the review page, on loopback only."""

import logging
import socket
from typing import Any

from waitress import create_server

from extractor.errors import SetupError
from extractor.review.app import create_app
from extractor.review.workspace import Workspace

_LOOPBACK = "127.0.0.1"
_USUAL_PORT = 8765


def listen(workspace: Workspace, port: int | None) -> tuple[Any, str]:
    """A server that is ready to `run()`, and its address."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a held arrow key is no cause for alarm
    listener = _listener(port)
    server = create_server(create_app(workspace), sockets=[listener])
    return server, f"http://{_LOOPBACK}:{listener.getsockname()[1]}/"


def _listener(port: int | None) -> socket.socket:
    try:
        return socket.create_server((_LOOPBACK, _USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listener(0)
        raise SetupError(f"Port {port} is taken or not allowed. Choose another with --port.") from error
