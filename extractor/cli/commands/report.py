"""`taryfa report`"""

from pathlib import Path

import click

from extractor.cli.options.golden import warn_of_unused_audits
from extractor.cli.views.terminal import warn
from extractor.errors import RequestError
from extractor.export.words import Language
from extractor.store.atomic import write_atomically
from extractor.store.golden import open_golden_folder
from extractor.store.results import load_decision, result_files

_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


@click.command("report")
@click.argument("paths", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option(
    "--out",
    type=click.Path(dir_okay=False, path_type=Path),
    help="The file for one decision. Without it each report goes beside its result.",
)
@click.option("--golden", type=_FOLDER, metavar="DIR", help="Apply the values confirmed in this folder.")
@click.option("--sources", type=_FOLDER, metavar="DIR", help="Where to look for source documents that have moved.")
@click.option("--polish", is_flag=True, help="Write the report in Polish.")
def command(paths: tuple[Path, ...], out: Path | None, golden: Path | None, sources: Path | None, polish: bool) -> None:
    """Write each result as one self-contained HTML file, with every figure's place in the source."""
    from extractor.review.audit import Audit
    from extractor.review.originals import find_original
    from extractor.review.report import report_html

    files = list(result_files(paths))
    if out and len(files) > 1:
        raise RequestError(f"--out names one file, and there are {len(files)} results. Give one, or leave out --out.")
    warn_of_unused_audits(paths, golden)
    folder = open_golden_folder(golden, warn) if golden else None
    for file in files:
        decision = load_decision(file)
        target = out or file.with_suffix(".html")
        if target.exists() and target.samefile(file):
            raise RequestError(f"{target}: is the result itself. Choose another name with --out.")
        if target.exists() and not _is_report(target):
            raise RequestError(f"{target}: exists, and is not a web page. Choose another name with --out.")
        source = find_original(file, decision, sources)
        if source.original is None:
            problem = "page.source_changed" if source.changed else "page.source_moved"
            warn(f"No close-ups: {Language.ENGLISH.say(problem, decision.source.name)}")
        audit = Audit(decision, folder.find(decision) if folder else None)
        write_atomically(target, report_html(audit, source, Language.POLISH if polish else Language.ENGLISH).encode())
        warn(f"Wrote {target}")


def _is_report(path: Path) -> bool:
    """Or anything else that may be replaced by one, unlike a source document."""
    return path.suffix.lower() in (".html", ".htm") or not path.is_file() or path.stat().st_size == 0
