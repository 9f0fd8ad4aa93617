import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from PIL import Image

PATIENCE = 120


class Rig:
    """Runs the real command and real workers in a folder of its own, with the stand-in for OCR in `rigged/`."""

    def __init__(self, folder):
        self.folder = folder
        self.env = os.environ | {
            "RIG": str(folder),
            "PYTHONPATH": os.pathsep.join(map(str, (Path(__file__).parent / "rigged", Path(__file__).parents[2]))),
            "TARYFA_CACHE": str(folder / "cache"),
            "TARYFA_ENGINE": "rapidocr",
        }
        self._started = []

    def scan(self, name, *greys):
        """A TIFF with a page for each grey level."""
        first, *others = (Image.new("L", (8, 8), grey) for grey in greys)
        first.save(self._place(name), "TIFF", save_all=True, append_images=others)

    def text(self, name, price="10,50"):
        self._place(name).write_text(f"Taryfa dla paliw gazowych\nCena paliwa gazowego wynosi {price} gr/kWh.\n")

    def start(self, *arguments, module="extractor", **settings):
        settings = {
            "env": self.env,
            "cwd": self.folder,
            "stdout": subprocess.PIPE,
            "stderr": subprocess.PIPE,
            # A test run in the background ignores Ctrl-C, and would hand that on.
            "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        } | settings
        self._started.append(subprocess.Popen([sys.executable, "-m", module, *arguments], encoding="utf-8", **settings))
        return self._started[-1]

    def finish(self, process):
        stdout, stderr = process.communicate(timeout=PATIENCE)
        assert "Traceback" not in stderr, stderr
        return subprocess.CompletedProcess(process.args, process.returncode, stdout, stderr)

    def extract(self, *arguments, source="in", out="out", **settings):
        return self.finish(self.start("extract", source, "--out", out, "--jobs", "2", *arguments, **settings))

    def log(self):
        """(process, grey level) for each page given to OCR."""
        file = self.folder / "log"
        return [tuple(map(int, line.split())) for line in file.read_text().splitlines()] if file.exists() else []

    def pages_read(self):
        """The grey levels read since the last call."""
        greys = sorted(grey for _, grey in self.log())
        (self.folder / "log").unlink(missing_ok=True)
        return greys

    def results(self, out="out"):
        return sorted(name for name in self.contents(out) if name.endswith(".json"))

    def contents(self, out="out"):
        files = (file for file in (self.folder / out).rglob("*") if file.is_file() and file.name != "lock")
        return {file.relative_to(self.folder / out).as_posix(): file.read_bytes() for file in files}

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not (value := condition()):
            assert time.monotonic() < deadline
            time.sleep(0.02)
        return value

    def close(self):
        for process in self._started:
            with process:
                process.kill()

    def _place(self, name):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        return self.folder / name


@pytest.fixture
def rig(tmp_path):
    made = Rig(tmp_path)
    yield made
    made.close()
