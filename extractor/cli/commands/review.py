"""`taryfa review`"""

import getpass
import shlex
import threading
import webbrowser
from pathlib import Path

import click

from extractor.cli.views.terminal import say, warn

_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


@click.command("review")
@click.argument("results", type=_FOLDER, metavar="DIR")
@click.option(
    "--golden",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="Where your work is saved. By default the folder `golden` inside the results.",
)
@click.option("--sources", type=_FOLDER, metavar="DIR", help="Where to look for source documents that have moved.")
@click.option("--user", metavar="NAME", help="The name saved with each action. By default your login.")
@click.option(
    "--port", type=click.IntRange(0, 65535), metavar="N", help="By default 8765, or a free one if that is taken."
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def command(
    results: Path, golden: Path | None, sources: Path | None, user: str | None, port: int | None, no_browser: bool
) -> None:
    """Audit a folder of results in the browser. Each action is saved at once to golden JSON."""
    from extractor.review.server import listen
    from extractor.review.workspace import Workspace

    golden = golden or results / "golden"
    warn(f"Reading {results} …")
    server, address = listen(Workspace(results, golden, sources, user or _login()), port)
    say(address)
    warn(f"Your work is saved in {golden}. To use it, add this to validate, bill, export or report:")
    warn(f"  --golden {shlex.quote(str(golden))}")
    warn("Ctrl+C stops the page.")
    if not no_browser:  # a browser that runs in the terminal would keep the server from starting
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    server.run()


def _login() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        return "analyst"
