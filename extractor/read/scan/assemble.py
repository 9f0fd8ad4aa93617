"""Puts the words that were read into lines and grids, measured in points."""

from extractor.read.page import Cell, Grid, Line, Medium, Page, Rule, Trust, Word
from extractor.read.scan.sheet import Sheet
from extractor.read.scan.spans import Span
from extractor.read.scan.strips import Row, Strip
from extractor.read.scan.survey import Survey

_ILLEGIBLE = "\ufffd"


def assemble(number: int, sheet: Sheet, survey: Survey, spans: dict[Strip, list[Span]], dpi: float) -> Page:
    point = 72 / dpi / sheet.scale

    def words(row: Row, *, in_cell: bool) -> tuple[Word, ...]:
        main = max(row, key=lambda strip: strip.chain.width)
        top, bottom = (main.chain.baseline - 1.1 * main.rise) * point, (main.chain.baseline + 0.3 * main.rise) * point
        kept = [span for strip in row if in_cell or not _is_debris(spans[strip]) for span in spans[strip]]
        return tuple(word for span in kept for word in _words(span, sheet, point, top, bottom))

    placed: list[tuple[float, Line | Grid]] = []
    for table in survey.tables:
        cells = []
        for pane in table.panes:
            inside = tuple(word for row in survey.cells[pane] for word in words(row, in_cell=True))
            cells.append(Cell(pane.row, pane.column, inside, pane.rows, pane.columns))
        if any(cell.words for cell in cells):
            placed.append((table.rect.top, Grid(tuple(cells))))
    placed += [(row[0].chain.baseline, Line(found)) for row in survey.rows if (found := words(row, in_cell=False))]
    blocks = tuple(block for _, block in sorted(placed, key=lambda pair: pair[0]))
    rules = sorted((Rule(rule.start * point, rule.end * point, rule.at * point) for rule in survey.rules), key=_level)
    return Page(number, Medium.SCAN, blocks, tuple(rules), sheet.turn)


def _level(rule: Rule) -> float:
    return rule.y


def _is_debris(spans: list[Span]) -> bool:
    return not any(span.text for span in spans)


def _words(span: Span, sheet: Sheet, point: float, top: float, bottom: float) -> list[Word]:
    """Usually one word, and more where the second reader saw spaces that the first had missed."""
    text, rect = span.text or _ILLEGIBLE, span.rect
    trust = span.trust if span.text or span.trust is Trust.OBSCURED else Trust.DISPUTED
    step = (rect.right - rect.left) / len(text)
    words, start = [], 0
    for part in text.split(" "):
        left, right = rect.left + start * step, rect.left + (start + len(part)) * step
        box = sheet.box(rect._replace(left=round(left), right=round(right)))
        words.append(Word(part, left * point, top, right * point, bottom, box, None, trust, tuple(span.readings)))
        start += len(part) + 1
    return [word for word in words if word.text]
