"""Times the review page over 2,000 decisions, made by copying a folder of results. Half of them get a golden file.

python -m benchmarks.review_list RESULTS
"""

import statistics
import sys
import tempfile
import time
from datetime import timedelta
from itertools import cycle, islice
from pathlib import Path

from extractor.model import Decision, Figure, Golden, GoldenFigure
from extractor.review.app import create_app
from extractor.review.workspace import Workspace
from extractor.store.golden import golden_bytes, source_key
from extractor.store.results import decision_bytes, load_decision, result_files

_DECISIONS = 2000
_REQUESTS = 4
_YEARS = 8


def _moved(figure: Figure, number: int, sample: int) -> Figure:
    """The figure in the copy with this number. Each company has the same sample for several years in a row."""
    series, year = divmod(number // sample, _YEARS)
    if figure.item == "case_number":
        return figure.model_copy(update={"value": f"DRG.{number}"})
    if figure.item == "company":
        return figure.model_copy(update={"value": f"{series} {figure.value}"})
    return figure.model_copy(update={"value": figure.day - timedelta(days=365 * year)}) if figure.day else figure


def _write_copy(folder: Path, decision: Decision, number: int, sample: int) -> None:
    figures = tuple(_moved(figure, number, sample) for figure in decision.figures)
    source = decision.source.model_copy(update={"sha256": str(number)})
    copy = decision.model_copy(update={"figures": figures, "source": source})
    (folder / f"{number}.json").write_bytes(decision_bytes(copy))
    if number % 2:
        shared_fields = set(GoldenFigure.model_fields) - {"evidence"}
        entries = tuple(GoldenFigure(**f.model_dump(include=shared_fields)) for f in figures[-10:] if f.value)
        golden = Golden(source_sha256=(source_key(copy),), confirmed_by="the benchmark", figures=entries)
        (folder / "golden" / f"{number}.golden.json").write_bytes(golden_bytes(golden))


def main(results: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "golden").mkdir()
        samples = list(map(load_decision, result_files([results])))
        for number, decision in enumerate(islice(cycle(samples), _DECISIONS)):
            _write_copy(folder, decision, number, len(samples))

        started = time.process_time()
        workspace = Workspace(folder, folder / "golden", None, "")
        print(f"start: {time.process_time() - started:.1f} s")
        listings = workspace.listings()
        print(f"figures: {sum(listing.progress.figures for listing in listings)}")

        client = create_app(workspace).test_client()
        addresses = {
            "list": "/",
            "search": "/?q=gaz+2024",
            "decision": f"/decision/{listings[0].id}",
            **{view: f"/{view}" for view in ("prices", "expiring", "bill", "audit")},
        }
        for label, address in addresses.items():
            seconds = []
            for _ in range(_REQUESTS):
                started = time.process_time()
                assert client.get(address).status_code == 200
                seconds.append(time.process_time() - started)
            print(f"{label}: {seconds[0]:.2f} s at first, then {statistics.median(seconds[1:]):.2f} s")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
