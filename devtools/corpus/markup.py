"""Plain text as reportlab's paragraph markup."""

import re
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Paragraph

from devtools.corpus.fonts import FALLBACK, has_glyph, registered
from devtools.corpus.style import Style

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾"
_LOWERED = str.maketrans(_SUPERSCRIPTS, "0123456789()")
_THOUSANDS_SPACE = re.compile(r"(?<=\d) (?=\d{3}(?!\d))")


def unbreakable(text: str) -> str:
    """Keeps `3 350` on one line."""
    return _THOUSANDS_SPACE.sub("\u00a0", text)


def paragraph(text: str, style: Style, *, size: float, bold: bool = False, **layout: Any) -> Paragraph:
    font = registered(style.family.bold if bold else style.family.regular)
    markup = escape(unbreakable(text))
    if style.raised_digits:
        markup = re.sub(f"[{_SUPERSCRIPTS}]+", lambda run: f"<super>{run[0].translate(_LOWERED)}</super>", markup)
    markup = "".join(
        sign if sign.isspace() or has_glyph(font, sign) else f'<font name="{registered(FALLBACK)}">{sign}</font>'
        for sign in markup
    )
    return Paragraph(markup, ParagraphStyle("", fontName=font, fontSize=size, leading=size * style.leading, **layout))
