"""Finding tables in OCR text, where only single spaces part the cells."""

import re
from itertools import pairwise

from extractor.layout.document import LooseRow, LooseTable, Matrix
from extractor.layout.shapes import begins_like_band, has_amount, is_blank_mark, is_group_label, is_unit
from extractor.layout.span import Span
from extractor.layout.tables.transposed import MARKED_FIGURE, introduces, is_stacked, with_transposed
from extractor.polish.bounds import find_bounds
from extractor.polish.numbers import looks_numeric
from extractor.polish.symbols import SYMBOL
from extractor.polish.units import find_units

_TWO_DIGITS = re.compile("[0-9]{2}")
_LABEL = re.compile(
    r"[|\[]? ?(?:[A-Za-z0-9$§]{1,4} ?[-–—‑~=]{1,2} ?[0-9lILO]\S{0,9}(?: _?[A-Z]{2}(?= [-–=0-9x]))?"
    r"|[A-Z]{1,3}[0-9]\S{0,8}|[A-Z] [0-9](?= [0-9]+,)|[A-Z])(?= |$)"
)
_BEFORE_LABEL = re.compile(r"(?:[0-9]{1,2}[.)]? )?(?:(?:E|L[wsn]) )?(?:Grupa |GRUPA |od |OD )?")
_FILLER = re.compile(r"^\([^()0-9]{3,40}[1-9]?\)|^(?:netto|lato|zima|dla [a-z ]{3,30})|nie dotyczy|brak")
_OPENS_BOUND = re.compile(r"[<>≤≥£]|^(?:do|od|pow|ponad|nie |wi.cej|mniej)")
_MORE_LABELS = re.compile(rf"(?:(?i:[,;]| i| oraz| do| -| –) {SYMBOL}){{0,12}}")
_BAND = re.compile(
    r"(?:[0-9]{1,4} ?[<≤£] ?)?[a-z] ?[<≤£€sl>≥=]{1,2} ?(?:[0-9] 000|[0-9]{1,5})(?= )"
    r"|(?:(?:powyzej|ponad|od) [0-9]{1,5} )?(?:do|powyzej|ponad) [0-9]{1,5}(?= [0-9])(?! [0-9]{3} ?(?:m.|kwh))"
)
_DIGIT = re.compile("[0-9]")
_DECIMAL = re.compile("[0-9],[0-9]")
_WORD = re.compile(r"[^\W\d]{4,}")
_ENDS_INTRODUCTION = re.compile(r" \S+:$")
_ENDS_SENTENCE = re.compile(r"[a-z]{3}[.:]$")
_CARD_ENTRY = re.compile(r"(?!grupa )\D{5,90}[0-9 ]+,[0-9]+ (?:z.|gr)")
_LEADS_TO_GROUPS = re.compile(r" (?:grup\w*|taryfow\w+|od|do|i|oraz|dla)$")
_ENDS_IN_A_WORD = re.compile(r"[^\W\d][,;.]$|[^\W\d]{4}$")
_LONGEST_ROW = 140  # characters
_SHORTEST_PROSE = 40
_MOST_HEADING_LINES = 16
_MOST_BETWEEN_ROWS = 3


def split_label(line: Span) -> tuple[Span, Span]:
    """A row's group symbols, and what follows them. A row number or a gas kind may come first."""
    lead = _BEFORE_LABEL.match(line.text)
    for start in (lead.end() if lead else 0, 0):
        label = _LABEL.match(line.text, start)
        if more := label and _MORE_LABELS.match(line.text, label.end() - label[0].endswith((",", ";"))):
            return line.cut(start, more.end()), line.cut(more.end())
    return Span(), line


def find_loose_tables(lines: list[Span]) -> list[Span | LooseTable | Matrix]:
    found: list[Span | LooseTable | Matrix] = []
    waiting: list[Span] = []
    bands: list[Span] = []
    table = None
    for line, following in pairwise([*lines, Span()]):
        if table and not waiting and is_stacked(line) and _lacks_second(table.rows[-1]):
            table.rows[-1].below.append(line)
            continue
        above = [waiting.pop()] if waiting and is_stacked(waiting[-1]) and _is_label_line(line) else []
        is_prose = _heads_card(line, following) or (waiting and _ends_sentence(line, waiting[-1]))
        if is_prose or not (above or _is_row(line)):
            waiting.append(line)
            continue
        if table is None or len(waiting) > _MOST_BETWEEN_ROWS or any(map(_introduces, waiting)):
            start = _heading_start(waiting)
            table = LooseTable([line for line in waiting[start:] if not _is_band(line)], [])
            found += [*waiting[:start], table]
            waiting = waiting[start:]
            bands = []
        elif any(is_unit(line.text) for line in waiting):  # other units hold from here on
            kept = [line for line in table.heading_lines if not any(find_units(line.text))]
            table = LooseTable([*kept, *(line for line in waiting if not _is_band(line))], [])
            found.append(table)
        else:
            table.heading_lines += [line for line in waiting if not _is_band(line) and _DIGIT.search(line.text)]
        bands = [line for line in reversed(waiting) if _is_band(line)] or bands
        table.rows.append(LooseRow(line, bands, above))
        waiting = []
    return with_transposed(found + waiting)


def _lacks_second(row: LooseRow) -> bool:
    return not row.below and bool(row.above or MARKED_FIGURE.search(row.span.text))


def _is_label_line(line: Span) -> bool:
    return _is_row(line) or (len(line.tokens) == 1 and is_group_label(line.text))


def _is_row(line: Span) -> bool:
    if len(line.text) > _LONGEST_ROW or not _DIGIT.search(line.text):
        return False
    label, cells = split_label(line)
    rest = _FILLER.sub("", cells.folded).strip()
    words = _WORD.findall(rest)
    band = band_length(line)  # in capitals, one with a misread sign looks like a group's symbol
    if band and len(words) <= 1 and _TWO_DIGITS.search(line.text, band):
        return True
    if label and rest and line.text[len(line.text) - len(cells.text) - 1] == " ":
        bounds = find_bounds(rest)
        if looks_numeric(rest.split()[0]) or is_blank_mark(rest.split()[0]):
            return len(words) <= 1 + 2 * bool(bounds) and bool(bounds or _DECIMAL.search(rest))
        return len(words) <= 5 and bool(_OPENS_BOUND.search(rest)) and any(bound.start <= 16 for bound in bounds)
    return False


def _heads_card(line: Span, following: Span) -> bool:
    """A group's title, with its rates listed below it."""
    return line.folded.startswith("grupa ") and not has_amount(line.text) and bool(_CARD_ENTRY.match(following.folded))


def _ends_sentence(line: Span, above: Span) -> bool:
    """A sentence may wrap right before the groups that it names."""
    leads_on = _LEADS_TO_GROUPS.search(above.folded)
    return bool(leads_on and _ENDS_IN_A_WORD.search(line.text)) and len(above.text) > _SHORTEST_PROSE


def band_length(line: Span) -> int:
    """How much of a row is its range of capacity or power."""
    band = _BAND.match(line.folded)
    return band.end() if band else 0


def _introduces(line: Span) -> bool:
    return introduces(line) or (bool(_ENDS_INTRODUCTION.search(line.text)) and not _is_band(line))


def _heading_start(lines: list[Span]) -> int:
    for index in range(len(lines) - 1, max(-1, len(lines) - 1 - _MOST_HEADING_LINES), -1):
        line = lines[index]
        if _introduces(line) or _ENDS_SENTENCE.search(line.folded):
            return index + 1
    return max(0, len(lines) - _MOST_HEADING_LINES)


def _is_band(line: Span) -> bool:
    return begins_like_band(line.folded)
