"""Finds the tesseract program, and asks it for its version and its languages."""

import locale
import os
import re
import shutil
import subprocess
from functools import cache
from pathlib import Path
from typing import NamedTuple

PROGRAM = "tesseract"
_SECONDS = 20
# The Windows installer leaves the PATH alone. It installs for everyone, or for one user.
_WINDOWS_HOMES = (
    ("ProgramFiles", "Tesseract-OCR"),
    ("ProgramFiles(x86)", "Tesseract-OCR"),
    ("LOCALAPPDATA", "Programs/Tesseract-OCR"),
    ("LOCALAPPDATA", "Tesseract-OCR"),
)


class Tesseract(NamedTuple):
    """One way to reach Tesseract."""

    version: str
    tessdata: Path | None
    languages: tuple[str, ...]


def find_program() -> str | None:
    homes = (Path(root, folder) for variable, folder in _WINDOWS_HOMES if (root := os.environ.get(variable)))
    installed = (str(file) for home in homes if (file := home / f"{PROGRAM}.exe").is_file())
    return shutil.which(PROGRAM) or next(installed, None)


@cache
def ask_program(program: str | None, prefix: str | None) -> Tesseract | None:
    """`prefix` is TESSDATA_PREFIX, which the program reads."""
    if program is None:
        return None
    try:
        version, listing = (
            _decoded(subprocess.run([program, flag], capture_output=True, timeout=_SECONDS, check=True).stdout)
            for flag in ("--version", "--list-langs")
        )
    except (OSError, subprocess.SubprocessError):
        return None
    heading, *languages = listing.splitlines() or [""]
    named = re.search(r'"(.+)"', heading)
    number = re.search(r"\d[\w.]*", version)
    # A letter that the system's code page lacks is lost from the name that the program prints.
    folders = [*([Path(named[1])] if named else []), Path(prefix) if prefix else Path(program).parent / "tessdata"]
    tessdata = next((folder for folder in folders if folder.is_dir()), None)
    return Tesseract(number[0] if number else "?", tessdata, tuple(languages))


def _decoded(output: bytes) -> str:
    """On Windows the program writes in the system's code page."""
    try:
        return output.decode()
    except UnicodeDecodeError:
        return output.decode(locale.getencoding(), errors="replace")
