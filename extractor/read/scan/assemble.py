"""Puts the words that were read into lines and grids, measured in points."""

from extractor.read.page import Grid, GridCell, Line, Medium, Page, Rule, Trust, Word
from extractor.read.scan.prepare.sheet import LevelSheet
from extractor.read.scan.survey.page import SheetSurvey
from extractor.read.scan.survey.strips import Strip, StripRow
from extractor.read.scan.words.spans import WordSpan

_ILLEGIBLE = "\ufffd"


def assemble(
    number: int, sheet: LevelSheet, survey: SheetSurvey, spans: dict[Strip, list[WordSpan]], dpi: float
) -> Page:
    point = 72 / dpi / sheet.scale
    placed: list[tuple[float, Line | Grid]] = []
    for table in survey.tables:
        cells = []
        for pane in table.panes:
            inside = words_of(survey.cells[pane], sheet, spans, dpi)
            width = (pane.rect.right - pane.rect.left) * point
            cells.append(GridCell(pane.row, pane.column, inside, pane.rows, pane.columns, width, sheet.box(pane.rect)))
        if any(cell.words for cell in cells):
            placed.append((table.rect.top, Grid(tuple(cells))))
    for row in survey.rows:
        if legible := [strip for strip in row if any(span.text for span in spans[strip])]:
            placed.append((row[0].chain.baseline, Line(words_of([legible], sheet, spans, dpi))))
    blocks = tuple(block for _, block in sorted(placed, key=lambda pair: pair[0]))
    rules = [
        Rule(rule.start * point, rule.end * point, rule.at * point, sheet.box(rule.rect))
        for rule in sorted(survey.rules, key=lambda rule: rule.at)
    ]
    return Page(number, Medium.SCAN, blocks, tuple(rules), sheet.turn)


def words_of(
    rows: list[StripRow], sheet: LevelSheet, spans: dict[Strip, list[WordSpan]], dpi: float
) -> tuple[Word, ...]:
    """The words of a row share its top and bottom."""
    point = 72 / dpi / sheet.scale
    words = []
    for row in rows:
        main = max(row, key=lambda strip: strip.chain.width)
        top, bottom = (main.chain.baseline - 1.1 * main.rise) * point, (main.chain.baseline + 0.3 * main.rise) * point
        words += [word for strip in row for span in spans[strip] for word in _words(span, sheet, point, top, bottom)]
    return tuple(words)


def _words(span: WordSpan, sheet: LevelSheet, point: float, top: float, bottom: float) -> list[Word]:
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
