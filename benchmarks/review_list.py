"""Times the review page over 2,000 decisions, made by copying a folder of results. Half of them get a golden file.

python -m benchmarks.review_list RESULTS
"""

import statistics
import sys
import tempfile
import time
from itertools import cycle, islice
from pathlib import Path

from extractor.model import Decision, Golden, GoldenFigure
from extractor.review.app import create_app
from extractor.review.workspace import Workspace
from extractor.store.golden import golden_bytes, source_key
from extractor.store.results import decision_bytes, load_decision, result_files

_DECISIONS = 2000
_REQUESTS = 9


def _write_copy(folder: Path, decision: Decision, number: int) -> None:
    figures = tuple(
        figure.model_copy(update={"value": f"DRG.{number}"}) if figure.item == "case_number" else figure
        for figure in decision.figures
    )
    source = decision.source.model_copy(update={"sha256": str(number)})
    copy = decision.model_copy(update={"figures": figures, "source": source})
    (folder / f"{number}.json").write_bytes(decision_bytes(copy))
    if number % 2:
        shared_fields = set(GoldenFigure.model_fields)
        entries = tuple(GoldenFigure(**f.model_dump(include=shared_fields)) for f in figures[-10:] if f.value)
        golden = Golden(source_sha256=(source_key(copy),), confirmed_by="the benchmark", figures=entries)
        (folder / "golden" / f"{number}.golden.json").write_bytes(golden_bytes(golden))


def main(results: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "golden").mkdir()
        for number, decision in enumerate(islice(cycle(map(load_decision, result_files([results]))), _DECISIONS)):
            _write_copy(folder, decision, number)

        started = time.process_time()
        workspace = Workspace(folder, folder / "golden", None, "")
        print(f"start: {time.process_time() - started:.1f} s")
        listings = workspace.listings()
        print(f"figures: {sum(listing.progress.figures for listing in listings)}")

        client = create_app(workspace).test_client()
        addresses = {"list": "/", "search": "/?q=gaz+2024", "decision": f"/decision/{listings[0].id}"}
        for label, address in addresses.items():
            seconds = []
            for _ in range(_REQUESTS):
                started = time.process_time()
                assert client.get(address).status_code == 200
                seconds.append(time.process_time() - started)
            print(f"{label}: {statistics.median(seconds):.2f} s")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
