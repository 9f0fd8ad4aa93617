"""How wide text is. Arial, Times New Roman and Courier New have the widths of PDF's standard fonts."""

import re
from functools import lru_cache
from typing import NamedTuple

from pdfminer.fontmetrics import FONT_METRICS

_EM = 1000
_TYPEWRITER = re.compile("courier|mono|consol", re.I)
_SERIF = re.compile("times|(?<!sans )serif|cambria|garamond|georgia|antiqua|palatino", re.I)
_LIKE_ARIAL = re.compile("arial(?! narrow)|helvetica|liberation sans|tahoma|verdana", re.I)
_CALIBRI = 0.9  # of Arial's widths. It stands for any other face too


class Typeface(NamedTuple):
    name: str = ""
    size: float = 11
    is_bold: bool = False

    def width_of(self, text: str) -> float:
        widths, scale = _widths(self.name, self.is_bold)
        return sum(widths.get(character, widths["n"]) for character in text) * scale * self.size / _EM


@lru_cache(maxsize=64)
def _widths(name: str, is_bold: bool) -> tuple[dict[str, float], float]:
    if _TYPEWRITER.search(name):
        standard, scale = "Courier", 1.0
    elif _SERIF.search(name):
        standard, scale = "Times-Bold" if is_bold else "Times-Roman", 1.0
    else:
        standard, scale = "Helvetica-Bold" if is_bold else "Helvetica", 1.0 if _LIKE_ARIAL.search(name) else _CALIBRI
    return dict(FONT_METRICS[standard][1]), scale
