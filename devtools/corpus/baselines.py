"""Our own regression corpora, as arguments of `taryfa regress`."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from devtools.corpus.specimens import CORPUS, GOLDEN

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
            self.baseline.unlink(missing_ok=True)
        subprocess.run(self.regress("--update", *options), check=True)


SIMULATED_SCANS = GatedCorpus(CORPUS / "scans", GOLDEN, _BASELINES / "scans.json")
REAL_BULLETINS = GatedCorpus(_SHARED / "real", _BASELINES / "real-drafts", _BASELINES / "real.json", is_drafted=True)


def _taryfa(*arguments: str | Path) -> list[str]:
    return [sys.executable, "-m", "extractor", *map(str, arguments), "--sector", "all"]
