"""What a new user does, in an empty folder. It runs in the installed environment, without the checkout's code."""

import importlib
import importlib.metadata
import json
import pkgutil
import re
import shutil
import socket
import subprocess
import sys
import sysconfig
import time
import urllib.request
from pathlib import Path
from xml.etree import ElementTree

import pypdfium2
from PIL import ImageDraw

_TARYFA = str(Path(sysconfig.get_path("scripts"), "taryfa"))
_PERIOD = ("--group", "W-3.6", "--from", "2019-01-01", "--to", "2019-02-28", "--kwh", "4200")
_REGRESS = ("regress", "corpus", "--golden", "golden", "--baseline", "baseline.json")
_SHIPPED = ("extractor/py.typed", "LICENSE", "schemas/decision.schema.json", "schemas/golden.schema.json")
_SPOILT = "rate/subscription/W-3.6;gas_kind=E"
_SCAN_DPI = 300
_START_TRIES = 150


def taryfa(*arguments: str, exit_code: int = 0) -> str:
    done = subprocess.run([_TARYFA, *arguments], capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == exit_code, f"taryfa {arguments} exits {done.returncode}:\n{done.stdout}{done.stderr}"
    return done.stdout


def check_contents() -> None:
    shipped = [file.as_posix() for file in importlib.metadata.files("taryfa") or ()]
    for name in _SHIPPED:
        assert any(file.endswith(name) for file in shipped), f"{name} is not in the wheel"
    package = importlib.import_module("extractor")
    for module in pkgutil.walk_packages(package.__path__, "extractor."):
        if not module.name.endswith("__main__"):
            importlib.import_module(module.name)


def extract_and_bill() -> None:
    taryfa("extract", "corpus", "--out", "results")
    # 4200 kWh at 9,208 gr, and two months at 10,72 zł.
    assert json.loads(taryfa("bill", "results/seller.json", *_PERIOD, "--json"))["net"] == "408.18"
    assert "408.18" in taryfa("compare", "results/seller.json", *_PERIOD)
    taryfa("charge", "--help")
    taryfa("export", "results", "--format", "xlsx", "--out", "tariff.xlsx")


def serve_the_review_page() -> None:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    fetch, site = urllib.request.build_opener(urllib.request.ProxyHandler({})).open, f"http://127.0.0.1:{port}"
    with subprocess.Popen([_TARYFA, "review", "results", "--port", str(port), "--no-browser"]) as server:
        try:
            page = ""
            for _ in range(_START_TRIES):
                try:
                    page = fetch(site).read().decode()
                    break
                except OSError:
                    time.sleep(0.2)
            assert "Gazownia Nadnotecka" in page
            assert fetch(site + re.findall(r'href="(/static/[^"]+)"', page)[0]).read()
        finally:
            server.kill()


def keep_a_regression_corpus() -> None:
    taryfa("golden", "corpus", "--out", "golden")
    taryfa(*_REGRESS, "--update")
    taryfa(*_REGRESS)
    _blot_out(_SPOILT)
    taryfa(*_REGRESS, "--junit", "junit.xml", "--html", "changes.html", exit_code=1)
    failed = [case.get("name") for case in ElementTree.parse("junit.xml").iterfind(".//testcase[failure]")]
    assert _SPOILT in failed, failed
    assert "data:image/jpeg" in Path("changes.html").read_text(encoding="utf-8")


def _blot_out(figure: str) -> None:
    """Paints over one figure in the scan."""
    baseline = json.loads(Path("baseline.json").read_bytes())
    place = baseline["documents"]["seller.pdf"]["figures"][figure]
    document = pypdfium2.PdfDocument(Path("corpus/seller.pdf").read_bytes())
    pages = [page.render(_SCAN_DPI / 72, grayscale=True).to_pil().copy() for page in document]
    page = pages[place["page"] - 1]
    ImageDraw.Draw(page).rectangle([share * side for share, side in zip(place["box"], page.size * 2, strict=True)], 255)
    first, *others = (page.point(lambda grey: 255 * (grey > 127), "1") for page in pages)
    first.save("corpus/seller.pdf", save_all=True, append_images=others, resolution=_SCAN_DPI)


if __name__ == "__main__":
    Path("corpus").mkdir()
    shutil.copy(Path(sys.argv[1], "scans", "seller.office.pdf"), "corpus/seller.pdf")
    check_contents()
    extract_and_bill()
    serve_the_review_page()
    keep_a_regression_corpus()
