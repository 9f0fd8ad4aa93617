import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    "files", ["decisions/*.txt", "typeset/*.digital.pdf", "invented/*.txt", "invented/*.digital.pdf"]
)
def test_every_fact_of_the_answer_keys_is_right(shared, files):
    taryfa = Path(sys.executable).with_name("taryfa")
    command = [sys.executable, shared / "score", "--taryfa", taryfa, "--right", "1", "--show", *shared.glob(files)]
    scored = subprocess.run(command, capture_output=True, text=True, check=False)
    assert scored.returncode == 0, scored.stdout + scored.stderr


@pytest.mark.parametrize("name", ["electricity-energa-2026.pdf", "electricity-tauron-2026.pdf"])
def test_other_tariffs_are_other(shared, name):
    import extractor

    (decision,) = extractor.extract(shared / "outside" / name)
    assert (decision.kind, decision.select("rate")) == ("other", [])
