"""Our own regression corpora, as arguments of `taryfa regress`."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from devtools.corpus.specimens import CORPUS, GOLDEN
from extractor.model import Golden, Section
from extractor.store.atomic import write_atomically
from extractor.store.files import read_record
from extractor.store.golden import golden_bytes

_BASELINES = CORPUS.parent / "tests" / "corpus" / "baselines"
_SHARED = Path(os.environ.get("TARYFA_SHARED", CORPUS.parent.parent / "shared"))


class GatedCorpus(NamedTuple):
    documents: Path
    golden: Path
    baseline: Path
    is_drafted: bool = False  # its golden files are drafts, which are renewed with the baseline

    def regress(self, *options: str) -> list[str]:
        return _taryfa("regress", self.documents, "--golden", self.golden, "--baseline", self.baseline, *options)

    def accept(self, *options: str) -> None:
        """Prints what has changed, and makes today's verdicts the baseline."""
        if self.is_drafted:
            if self.baseline.exists():
                subprocess.run(self.regress(*options), check=False)
            shutil.rmtree(self.golden, ignore_errors=True)
            subprocess.run(_taryfa("golden", self.documents, "--out", self.golden, *options), check=True)
            for draft in self.golden.iterdir():
                _keep_figures_only(draft)
            self.baseline.unlink(missing_ok=True)
        subprocess.run(self.regress("--update", *options), check=True)


SIMULATED_SCANS = GatedCorpus(CORPUS / "scans", GOLDEN, _BASELINES / "scans.json")
REAL_BULLETINS = GatedCorpus(_SHARED / "real", _BASELINES / "real-drafts", _BASELINES / "real.json", is_drafted=True)


def _keep_figures_only(path: Path) -> None:
    """A group's description is the document's own sentence, and the text of real documents stays out of here."""
    draft = read_record(path, Golden)
    figures = tuple(each for each in draft.figures if each.section is Section.DECISION or type(each.value) is not str)
    write_atomically(path, golden_bytes(draft.model_copy(update={"figures": figures, "complete": False})))


def _taryfa(*arguments: str | Path) -> list[str]:
    return [sys.executable, "-m", "extractor", *map(str, arguments), "--sector", "all"]
