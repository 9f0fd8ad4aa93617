"""Finding tables in OCR text, where only single spaces part the cells."""

import re
from itertools import pairwise

from extractor.layout.document import MOST_COLUMNS, Cell, LooseRow, LooseTable, Matrix
from extractor.layout.shapes import begins_like_band, has_amount, is_blank_mark, is_group_label
from extractor.layout.span import Span
from extractor.polish.bounds import find_bounds
from extractor.polish.numbers import looks_numeric
from extractor.polish.symbols import SYMBOL

_LABEL = re.compile(
    r"[|\[]? ?(?:[A-Za-z0-9$§]{1,4} ?[-–—‑~=]{1,2} ?[0-9lILO]\S{0,9}(?: _?[A-Z]{2}(?= [-–=0-9x]))?"
    r"|[A-Z]{1,3}[0-9]\S{0,6}|[A-Z] [0-9](?= [0-9]+,)|[A-Z])(?= |$)"
)
_BEFORE_LABEL = re.compile(r"(?:[0-9]{1,2}[.)]? )?(?:(?:E|L[wsn]) )?(?:Grupa |od )?")
_FILLER = re.compile(r"^\([^()0-9]{3,40}\)|^netto|nie dotyczy|brak")
_OPENS_BOUND = re.compile(r"[<>≤≥£]|^(?:do|od|pow|ponad|nie |wi.cej|mniej)")
_MORE_LABELS = re.compile(rf"(?:(?:[,;]| i| oraz| do| -| –) {SYMBOL}){{0,12}}")
_BAND = re.compile(
    r"(?:[0-9]{1,4} ?[<≤£] ?)?[a-z] ?[<≤£€sl>≥=]{1,2} ?(?:[0-9] 000|[0-9]{1,5})(?= )"
    r"|(?:(?:powyzej|ponad|od) [0-9]{1,5} )?(?:do|powyzej|ponad) [0-9]{1,5}(?= [0-9])(?! [0-9]{3} ?(?:m.|kwh))"
)
_INTRODUCTION = re.compile(r"(?:[0-9lL]{1,2}[.,][0-9]|[0-9]{1,2}\. ?[A-Z]|[a-z¢][.)] [a-z]{3})")
_MARKED_FIGURE = re.compile(r"[0-9],[0-9]+ (?:[1-9]\)|[12](?= |$))")
_STACKED = re.compile(rf"(?=.*{_MARKED_FIGURE.pattern})[0-9][0-9, )]+")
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
        if table and not waiting and _is_stacked(line) and _lacks_second(table.rows[-1]):
            table.rows[-1].below.append(line)
            continue
        above = [waiting.pop()] if waiting and _is_stacked(waiting[-1]) and _is_label_line(line) else []
        if (
            not (above or _is_row(line))
            or _heads_card(line, following)
            or (waiting and _ends_sentence(line, waiting[-1]))
        ):
            waiting.append(line)
            continue
        if table is None or len(waiting) > _MOST_BETWEEN_ROWS or any(map(_introduces, waiting)):
            start = _heading_start(waiting)
            table = LooseTable([line for line in waiting[start:] if not _is_band(line)], [])
            found += [*waiting[:start], table]
            waiting = waiting[start:]
            bands = []
        else:
            table.heading_lines += [line for line in waiting if not _is_band(line) and re.search(r"[0-9]", line.text)]
        bands = [line for line in reversed(waiting) if _is_band(line)] or bands
        table.rows.append(LooseRow(line, bands, above))
        waiting = []
    return _with_transposed(found + waiting)


def _is_stacked(line: Span) -> bool:
    """A line of figures with footnote marks and no label, which shares its cells with another line."""
    return bool(_STACKED.fullmatch(line.text))


def _lacks_second(row: LooseRow) -> bool:
    return not row.below and bool(row.above or _MARKED_FIGURE.search(row.span.text))


def _is_label_line(line: Span) -> bool:
    return _is_row(line) or (len(line.tokens) == 1 and is_group_label(line.text))


def _is_row(line: Span) -> bool:
    if len(line.text) > 140 or not re.search("[0-9]", line.text):
        return False
    label, cells = split_label(line)
    rest = _FILLER.sub("", cells.folded).strip()
    words = re.findall(r"[^\W\d]{4,}", rest)
    if label and rest and line.text[len(line.text) - len(cells.text) - 1] == " ":
        bounds = find_bounds(rest)
        if looks_numeric(rest.split()[0]) or is_blank_mark(rest.split()[0]):
            return len(words) <= 1 + 2 * bool(bounds) and bool(bounds or re.search("[0-9],[0-9]", rest))
        return len(words) <= 5 and bool(_OPENS_BOUND.search(rest)) and any(bound.start <= 16 for bound in bounds)
    band = band_length(line)
    return band > 0 and len(words) <= 1 and bool(re.search("[0-9]{2}", line.text[band:]))


def _heads_card(line: Span, following: Span) -> bool:
    """A group's title, with its rates listed below it."""
    return (
        line.text.startswith("Grupa ")
        and not has_amount(line.text)
        and bool(re.match(r"(?!Grupa )\D{5,90}[0-9 ]+,[0-9]+ (?:z.|gr)", following.text))
    )


def _ends_sentence(line: Span, above: Span) -> bool:
    """A sentence may wrap right before the groups that it names."""
    leads_on = re.search(r" (?:grup\w*|taryfow\w+|od|do|i|oraz|dla)$", above.text)
    return bool(leads_on and re.search(r"[^\W\d][,;.]$|[^\W\d]{4}$", line.text)) and len(above.text) > 40


def band_length(line: Span) -> int:
    """How much of a row is its range of capacity or power."""
    band = _BAND.match(line.folded)
    return band.end() if band else 0


def _introduces(line: Span) -> bool:
    return bool(_INTRODUCTION.match(line.text)) or (bool(re.search(r" \S+:$", line.text)) and not _is_band(line))


def _heading_start(lines: list[Span]) -> int:
    for index in range(len(lines) - 1, max(-1, len(lines) - 1 - _MOST_HEADING_LINES), -1):
        line = lines[index]
        if _introduces(line) or re.search(r"[a-z]{3}[.:]$", line.folded):
            return index + 1
    return max(0, len(lines) - _MOST_HEADING_LINES)


def _is_band(line: Span) -> bool:
    return begins_like_band(line.folded)


def _with_transposed(items: list[Span | LooseTable | Matrix]) -> list[Span | LooseTable | Matrix]:
    """A line that ends in group symbols, over lines that end in as many figures."""
    result: list[Span | LooseTable | Matrix] = []
    heading: list[Cell] = []
    table = None
    for item in items:
        if (
            isinstance(item, Span)
            and "," not in item.text
            and 2 < len(symbols := _trailing(item, symbols=True)) <= MOST_COLUMNS
        ):
            heading, table = symbols, None
        elif isinstance(item, Span) and heading and len(row := _trailing(item, symbols=False)) == len(heading):
            row[0].span = Span.join([*_label_above(result, row[0].span), row[0].span])
            if table is None:
                table = Matrix([heading], spans_known=True)
                result.append(table)
            table.rows.append(row)
            continue
        elif table and result[-1] is table and isinstance(item, Span) and _is_wrapped_label(item):
            table.rows[-1][0].span = Span.join([table.rows[-1][0].span, item])
            continue
        elif not isinstance(item, Span) or _INTRODUCTION.match(item.text):
            heading = []
        result.append(item)
    return result


def _label_above(items: list[Span | LooseTable | Matrix], label: Span) -> list[Span]:
    """Takes out the line on which a row's label begins, where its figures stand on the next."""
    above = items[-1] if items else None
    if label.text[:1].isupper() or not isinstance(above, Span) or not re.fullmatch(r"[A-Z][a-z]\D*", above.text):
        return []
    items.pop()
    return [above]


def _is_wrapped_label(line: Span) -> bool:
    return bool(re.fullmatch(r"[a-z]{3}[^0-9.:]{0,40}", line.text))


def _trailing(line: Span, *, symbols: bool) -> list[Cell]:
    """A label cell, then one for each symbol or figure at the end of the line. A unit after them joins the label."""

    def fits(index: int) -> bool:
        text = line.tokens[index].word.text
        return is_group_label(text) if symbols else is_blank_mark(text) or (looks_numeric(text) and "," in text)

    end = len(line.tokens)
    while end > max(0, len(line.tokens) - 3) and not fits(end - 1):
        end -= 1
    start = end
    while start and fits(start - 1):
        start -= 1
    if start == end:
        return []
    tail = Span.of(line.tokens[end:])
    if tail and not (re.match(r"j\.?m|jedn", tail.folded) if symbols else "/" in tail.text):
        return []
    return [Cell(Span.of((*line.tokens[:start], *tail.tokens))), *(Cell(Span.of([t])) for t in line.tokens[start:end])]
