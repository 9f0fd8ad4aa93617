"""The installed fonts that can set Polish text."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from extractor.errors import SetupError

_FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts", "/Library/Fonts", "~/Library/Fonts", "~/.local/share/fonts")


class Family(NamedTuple):
    """Fonts are named by their files, without `.ttf`."""

    regular: str
    bold: str


_FAMILIES = (
    Family("LiberationSerif-Regular", "LiberationSerif-Bold"),
    Family("LiberationSans-Regular", "LiberationSans-Bold"),
    Family("LiberationSansNarrow-Regular", "LiberationSansNarrow-Bold"),
    Family("Carlito-Regular", "Carlito-Bold"),
    Family("Caladea-Regular", "Caladea-Bold"),
    Family("DejaVuSansCondensed", "DejaVuSansCondensed-Bold"),
    Family("DejaVuSerifCondensed", "DejaVuSerifCondensed-Bold"),
    Family("DejaVuSans", "DejaVuSans-Bold"),
    Family("FreeSerif", "FreeSerifBold"),
    Family("FreeSans", "FreeSansBold"),
)
FALLBACK = "DejaVuSans"  # for the signs that a family lacks, such as ≤
MONOSPACED = "DejaVuSansMono"
STAMP = "DejaVuSans-Bold"


def installed_families() -> list[Family]:
    font_file(FALLBACK)
    return [family for family in _FAMILIES if set(family) <= _files().keys()]


def font_file(name: str) -> Path:
    if name not in _files():
        raise SetupError(f"The font {name} is missing. Install the DejaVu fonts: apt-get install fonts-dejavu-core.")
    return _files()[name]


@cache
def registered(name: str) -> str:
    """The font's name, once reportlab knows it."""
    pdfmetrics.registerFont(TTFont(name, font_file(name)))
    return name


def has_glyph(name: str, character: str) -> bool:
    return ord(character) in pdfmetrics.getFont(registered(name)).face.charToGlyph


@cache
def _files() -> dict[str, Path]:
    return {path.stem: path for folder in _FOLDERS for path in sorted(Path(folder).expanduser().rglob("*.ttf"))}
