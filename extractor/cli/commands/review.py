"""`taryfa review`"""

import getpass
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path

import click

from extractor.cli.options.reading import reading_options
from extractor.cli.views.shell import command_line
from extractor.cli.views.terminal import say, warn
from extractor.read.options import ReadOptions

_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)
_NEW_FOLDER = click.Path(file_okay=False, path_type=Path)
_WAKE_SECONDS = 1  # on Windows, Ctrl+C does not end a wait that has no limit


@click.command("review", context_settings={"default_map": {"sector": ["all"]}})
@click.argument("folder", type=_FOLDER, metavar="DIR")
@click.option(
    "--out",
    type=_NEW_FOLDER,
    metavar="DIR",
    help="Where the results of documents go. By default `taryfa-results` among them.",
)
@click.option(
    "--golden",
    type=_NEW_FOLDER,
    metavar="DIR",
    help="Where your work is saved. By default the folder `golden` inside the results.",
)
@click.option("--sources", type=_FOLDER, metavar="DIR", help="Where to look for source documents that have moved.")
@click.option("--user", metavar="NAME", help="The name saved with each action. By default your login.")
@click.option(
    "--port", type=click.IntRange(0, 65535), metavar="N", help="By default 8765, or a free one if that is taken."
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@click.option("--jobs", "-j", metavar="N", type=click.IntRange(min=1), help="Pages read at once.  [default: all cores]")
@reading_options
def command(
    folder: Path,
    out: Path | None,
    golden: Path | None,
    sources: Path | None,
    user: str | None,
    port: int | None,
    no_browser: bool,
    jobs: int | None,
    options: ReadOptions,
) -> None:
    """Explore and audit a folder of results or of documents in the browser.

    Documents are read while the page is open. Each action is saved at once to golden JSON.
    """
    from extractor.dataset.archive import own_golden
    from extractor.review.extraction import extraction_for
    from extractor.review.server import listen
    from extractor.review.workspace import Workspace

    extraction = extraction_for(folder, out, options, jobs)
    results = extraction.out if extraction else folder
    golden = golden or own_golden(results) or own_golden(folder) or results / "golden"
    warn(f"Reading {folder} …")
    server, address = listen(Workspace(results, golden, sources, user or _login(), extraction), port)
    say(address)
    warn(f"Your work is saved in {golden}. To use it, add this to validate, bill, export or report:")
    warn(f"  {command_line('--golden', golden)}")
    warn("Ctrl+C stops the page.")
    if not no_browser:  # a browser that runs in the terminal would keep the server from starting
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    if extraction is None:
        server.run()
        return
    serving = threading.Thread(target=server.run, daemon=True)
    serving.start()
    with suppress(KeyboardInterrupt):  # it reaches this thread, which can then stop the workers
        extraction.run(warn)
        warn(f"{extraction.summary.totals} The results are in {results}")
        while serving.is_alive():
            serving.join(_WAKE_SECONDS)


def _login() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        return "analyst"
