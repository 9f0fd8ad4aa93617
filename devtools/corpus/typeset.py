"""Sets a decision's text as a born-digital PDF."""

import io
from typing import Any

from reportlab.lib.enums import TA_CENTER, TA_JUSTIFY, TA_LEFT
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import Flowable, PageBreak, Preformatted, SimpleDocTemplate

from devtools.corpus.fonts import MONOSPACED, registered
from devtools.corpus.manuscript import NUMBERED, AlignedText, Block, Grid, Text, parse_manuscript
from devtools.corpus.markup import paragraph
from devtools.corpus.style import Style
from devtools.corpus.tables import set_table

_FOOT = 105  # points left free for the stamp and the page number
_FRAME_PADDING = 6  # reportlab's own, on each side


def typeset(text: str, style: Style, running_head: str = "") -> bytes:
    """The same text and style always give the same bytes."""
    output = io.BytesIO()
    document = SimpleDocTemplate(
        output,
        pagesize=A4,
        leftMargin=style.margin,
        rightMargin=style.margin,
        topMargin=style.margin + 10,
        bottomMargin=_FOOT,
        title="An invented decision",
        invariant=True,
    )
    story: list[Flowable] = []
    for part in parse_manuscript(text):
        story += [*(_flowable(block, style, document.width - 2 * _FRAME_PADDING) for block in part), PageBreak()]

    def number_page(canvas: Any, _: Any) -> None:
        canvas.setFont(registered(style.family.regular), style.size - 2)
        canvas.drawCentredString(A4[0] / 2, 36, style.page_label.format(canvas.getPageNumber()))
        if style.running_head and canvas.getPageNumber() > 1:
            canvas.drawRightString(A4[0] - style.margin, A4[1] - 38, running_head)

    document.build(story[:-1], onFirstPage=number_page, onLaterPages=number_page)
    return output.getvalue()


def _flowable(block: Block, style: Style, width: float) -> Flowable:
    match block:
        case Grid():
            return set_table(block, style, width)
        case AlignedText():
            return _set_aligned(block, style, width)
        case Text():
            return _set_text(block, style)


def _set_text(block: Text, style: Style) -> Flowable:
    gap = style.size / 2
    numbered = NUMBERED.match(block.text)
    if block.is_heading:
        alignment = TA_CENTER if style.centred_titles and not numbered else TA_LEFT
        return paragraph(
            block.text, style, size=style.size, bold=True, alignment=alignment, spaceBefore=2 * gap, spaceAfter=gap
        )
    indent = 2 * style.size if numbered and style.hanging_numbers else 0
    return paragraph(
        block.text,
        style,
        size=style.size,
        alignment=TA_JUSTIFY if style.justified else TA_LEFT,
        leftIndent=indent,
        firstLineIndent=-indent,
        spaceAfter=gap,
    )


def _set_aligned(block: AlignedText, style: Style, width: float) -> Flowable:
    font = registered(MONOSPACED)
    size = min(style.table_size, width / max(stringWidth(line, font, 1) for line in block.lines))
    layout = ParagraphStyle("", fontName=font, fontSize=size, leading=size * 1.4, spaceAfter=style.size)
    return Preformatted("\n".join(block.lines), layout)
