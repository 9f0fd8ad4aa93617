"""Loaded by each process of a test run. Replaces OCR by a quick stand-in that can also hang, crash or wait.

A page's grey level says what it holds or does. `RIG` names a folder for the log of pages read, and for switches.
"""

import os
import signal
import sys
import time
from pathlib import Path

HANG, CRASH, CRASH_ONCE, WAIT, FAIL, HEAT = range(201, 207)
POISON = "TRUCIZNA"  # a page of text that begins so kills its worker
_GAS = "Taryfa dla paliw gazowych. Cena paliwa gazowego wynosi {},50 gr/kWh."
_HEAT = "Taryfa dla ciepła. Przedsiębiorstwo ciepłownicze ustala ceny ciepła i stawki opłat za usługi przesyłowe."


def _read_scan(image, *, number, dpi, options, hidden=()):
    from extractor.read.page import Medium, Page, TextLine, Word

    rig, grey = Path(os.environ["RIG"]), int(image[0, 0])
    with (rig / "log").open("a") as log:
        log.write(f"{os.getpid()} {grey}\n")
    if grey == CRASH or (grey == CRASH_ONCE and not (rig / "crashed").exists()):
        (rig / "crashed").touch()
        os.kill(os.getpid(), signal.SIGKILL)
    while grey == HANG or (grey == WAIT and not (rig / "go").exists()):
        time.sleep(0.02)
    if grey == FAIL:
        raise RuntimeError("the engine gave up")
    texts = [_HEAT] * 30 if grey == HEAT else [_GAS.format(grey)]
    lines = (
        TextLine(tuple(Word(word, 40 * x, 12 * y, 40 * x + 37, 12 * y + 10) for x, word in enumerate(text.split())))
        for y, text in enumerate(texts)
    )
    return Page(number, Medium.SCAN, tuple(lines))


def _text_page(file, number):
    page = file.page(number)
    if page.blocks[0].text == POISON:
        os.kill(os.getpid(), signal.SIGKILL)
    return page


if "extractor.batch.pools.worker_main" in sys.orig_argv:
    import extractor.read.scan
    from extractor.read.text.pages import TextFile

    extractor.read.scan.read_scan = _read_scan
    TextFile.page_without_ocr = _text_page
