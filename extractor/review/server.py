"""Serving the review page, on loopback only."""

import logging
import socket
import threading
import time
from typing import Any

from flask import Flask
from waitress import create_server

from extractor.errors import SetupError
from extractor.review.app import create_app
from extractor.review.workspace import Workspace

_LOOPBACK = "127.0.0.1"
_USUAL_PORT = 8765
_REST_SECONDS = 0.1


def listen(workspace: Workspace, port: int | None) -> tuple[Any, str]:
    """A server that is ready to `run()`, and its address."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a held arrow key is no cause for alarm
    listener = _listener(port)
    app = create_app(workspace)
    server = create_server(app, sockets=[listener])
    _prepare_when_idle(app, workspace)
    return server, f"http://{_LOOPBACK}:{listener.getsockname()[1]}/"


def _prepare_when_idle(app: Flask, workspace: Workspace) -> None:
    """Works out each company's rates before they are asked for. It rests during requests, which it would slow."""
    answering: set[int] = set()
    app.before_request(lambda: answering.add(threading.get_ident()))
    app.teardown_request(lambda _: answering.discard(threading.get_ident()))

    def prepare() -> None:
        for tables in workspace.snapshot().dataset.by_company:
            while answering:
                time.sleep(_REST_SECONDS)
            _ = tables.rates

    threading.Thread(target=prepare, daemon=True).start()


def _listener(port: int | None) -> socket.socket:
    try:
        return socket.create_server((_LOOPBACK, _USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listener(0)
        raise SetupError(f"Port {port} is taken or not allowed. Choose another with --port.") from error
