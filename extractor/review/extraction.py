"""Reading a folder of documents while the page is open, so that the page can show how far that has come."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from extractor.batch.folder_run import Ended, extract_archive
from extractor.batch.inputs import SUMMARY_NAME, Found, Input, find_inputs
from extractor.batch.output_folder import open_folder
from extractor.batch.pools.interface import LocalPool, usable_cores
from extractor.batch.scheduler import Run
from extractor.batch.summary import Summary
from extractor.dataset.archive import RESULTS_FOLDER
from extractor.errors import InputError, TaryfaError
from extractor.read.options import ReadOptions
from extractor.store.atomic import write_atomically
from extractor.store.results import load_decision, result_files


class Extraction:
    """One thread calls `run`, and the server's threads read the rest."""

    def __init__(self, found: Found, out: Path, options: ReadOptions, jobs: int | None = None) -> None:
        self.total = len(found.inputs)
        self.ended = 0
        self.current = ""
        self.is_running = True
        self.summary = Summary(found.passed_over)
        self.out = out
        self._inputs, self._options, self._jobs = found.inputs, options, jobs
        self._shares: dict[Input, float] = {}

    @property
    def done(self) -> float:
        """In files, with the part that is done of those under way."""
        return self.ended + sum(list(self._shares.values()))

    def run(self, tell: Callable[[str], None]) -> None:
        """A failure is kept for the page, which stays open over what was read."""
        try:
            with (
                Run(LocalPool(self._jobs or usable_cores()), self._options, cache=True, tell=tell) as run,
                open_folder(self.out, self._options, tell) as folder,
            ):
                extract_archive(self._inputs, folder, run, self._advance, self._end)
                write_atomically(self.out / SUMMARY_NAME, self.summary.text().encode(errors="replace"))
        except TaryfaError as error:
            self.summary.add(error)
        finally:
            self.is_running = False

    def _advance(self, file: Input, share: float) -> None:
        self._shares[file] = share
        self.current = file.source_path

    def _end(self, ended: Ended) -> None:
        self._shares.pop(ended.file, None)
        self.summary.add(ended.outcome)
        self.ended += 1


def extraction_for(folder: Path, out: Path | None, options: ReadOptions, jobs: int | None) -> Extraction | None:
    """None for a folder of results. One that was read here before is read again, for the documents that are new."""
    if out is None and not (folder / RESULTS_FOLDER).is_dir() and _holds_a_result(folder):
        return None
    out = out or folder / RESULTS_FOLDER
    found = find_inputs([folder], out)
    return Extraction(found, out, options, jobs) if found.inputs else None


def _holds_a_result(folder: Path) -> bool:
    """Other JSON files may lie among documents."""
    with suppress(InputError):
        for path in result_files([folder]):
            with suppress(InputError):
                load_decision(path)
                return True
    return False
