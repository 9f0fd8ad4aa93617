"""Mends the symbols of groups by their repeats in the document, and by their siblings in a table."""

import re
from collections import Counter
from collections.abc import Sequence

from extractor.layout.mending.census import LONGEST_SYMBOL, SymbolCensus, look_of, undressed
from extractor.layout.mending.mentions import mend_mentions
from extractor.layout.mending.runs import WordRun, engine_of
from extractor.layout.shapes import has_amount, is_range
from extractor.polish.symbols import parse_symbol
from extractor.read.page import Medium, Trust, Word

_NUMBERED = re.compile(r"[A-Z]\w{0,3}-[0-9][\w.,]*?(?P<underscore>_?)")
_AREA = re.compile(r"_?(?P<name>[A-Za-z0-9ł|]{2,3})")
_AREA_SLIPS = str.maketrans("lł1|8052", "IIIIBOSZ")
_AREA_CODE = re.compile("[A-Z]{2}")
_AFTER_POINT = re.compile(r"[0-9]{1,2}[A-Z]?(_[A-Z]+)?")
_LIKE_ROMAN = {"1": ("I", 1), "l": ("I", 1), "|": ("I", 1), "111": ("III", -1)}  # with the way to its II
_LIST = re.compile(r"[,;÷/]|\b(?:i|oraz|lub|do)\b| [-–] ")


def mend_symbols(runs: Sequence[WordRun]) -> None:
    misread = [run for run in runs if run.may_be_misread]
    census = SymbolCensus(runs)
    for run in misread:
        _join_parts(run, census)
    census = SymbolCensus(runs)
    labels = [run for run in misread if _begins_with_label(run)]
    bare = Counter(run.text for run in labels)
    for run in labels:
        _mend_label(run, census)
    for run in labels:
        _hold_against_siblings(run, census, is_repeated=bare[run.text] > 1)
    for run in misread:
        mend_mentions(run, census)
        _mend_roman_numeral(run)


def _join_parts(run: WordRun, census: SymbolCensus) -> None:
    """OCR parts `W-6A. 1`, and loses the underscore of `R-4_BI`: in a scan maybe every one."""
    for index in reversed([index for index, word in enumerate(run.words[:-1]) if "-" in word.text]):
        word, following = run.words[index : index + 2]
        if not (symbol := _NUMBERED.fullmatch(word.text)):
            continue
        core, tail = undressed(following)
        is_whole_cell = run.is_cell and len(run.words) == 2
        area = _AREA.fullmatch(core)
        if is_whole_cell and word.text.endswith(".") and _AFTER_POINT.fullmatch(core):
            run.rewrite(index, index + 2, word.text + following.text)
        elif area and "_" not in word.text[:-1] and (core[0].isupper() or "_" in symbol["underscore"] + core):
            name = area["name"].translate(_AREA_SLIPS).upper()
            is_lost = is_whole_cell and run.medium is Medium.SCAN and _AREA_CODE.fullmatch(core)
            if name in census.areas or is_lost:
                trust = word.trust if following.trust is Trust.SINGLE else None
                run.rewrite(index, index + 2, f"{word.text.rstrip('_.')}_{name}{tail}", trust)


def _is_symbol(run: WordRun) -> bool:
    symbol = parse_symbol(run.words[0].text)
    return symbol is not None and not symbol.isalpha()


def _siblings(run: WordRun) -> list[WordRun]:
    """The other symbols of its column, or of its row where the groups run across."""
    for line in (run.column, run.row):
        near = line[max(line.index(run) - 4, 0) : line.index(run) + 5] if line else []
        others = [other for other in near if other is not run and _is_symbol(other)]
        if others and 2 * len(others) >= len(near) - 2:
            return others
    return []


def _begins_with_label(run: WordRun) -> bool:
    """Only there is a damaged symbol surely a symbol, and no range or figure."""
    first = run.words[0].text
    if len(first) > LONGEST_SYMBOL:
        return False
    if not run.is_cell:
        rest = run.text[len(first) :].strip()
        return "-" in first and (has_amount(rest) or is_range(rest))
    return _is_symbol(run) or bool(_siblings(run)) or (len(run.words) == 1 and "-" in first)


def _mend_label(run: WordRun, census: SymbolCensus) -> None:
    word = run.words[0]
    core, tail = undressed(word)
    name, underscore, area = core.partition("_")
    if area.translate(_AREA_SLIPS).upper() in census.areas:
        core = name + underscore + area.translate(_AREA_SLIPS).upper()
    symbol = census.meant(core)
    if symbol is None or symbol.isalpha():
        return
    trust = Trust.AGREED if word.trust is Trust.DISPUTED and _is_vouched(word, symbol, census) else word.trust
    if symbol != parse_symbol(word.text) or trust is not word.trust:
        run.rewrite(0, 1, symbol + tail, trust)


def _is_vouched(word: Word, symbol: str, census: SymbolCensus) -> bool:
    """Readings such as `L-2` and `1-2` differ, yet both can only mean a group that is printed clearly elsewhere."""
    meant = []
    for reading in word.readings:
        text = reading.text.replace(" ", "_" if "_" in symbol else "").replace("__", "_")
        found = (
            symbol
            if look_of(text) == look_of(symbol) and census.meant(text) not in census.counts
            else census.meant(text)
        )
        if found in census.counts:
            meant.append((engine_of(reading.reader), found))
    return {found for _, found in meant} == {symbol} and len({engine for engine, _ in meant}) > 1


def _hold_against_siblings(run: WordRun, census: SymbolCensus, *, is_repeated: bool) -> None:
    word = run.words[0]
    symbol = parse_symbol(word.text)
    if symbol is None:
        return
    siblings = [found for other in _siblings(run) if (found := parse_symbol(other.words[0].text))]
    areas = Counter(other.partition("_")[2] for other in siblings if "_" in other)
    if symbol.isalpha():
        has_lost_number = len(run.words) == 1 and any(other.startswith(f"{symbol}-") for other in siblings)
        is_doubted = has_lost_number and not is_repeated
    elif "_" not in symbol and len(areas) == 1 and areas.total() >= 2:
        is_doubted = not _restore_area(run, f"{symbol}_{next(iter(areas))}", census) and not is_repeated
    else:
        is_doubted = census.is_odd(symbol) or _has_run_together(run)
    if is_doubted and word.trust is not Trust.OBSCURED:
        run.rewrite(0, 1, word.text, Trust.DISPUTED)


def _restore_area(run: WordRun, whole: str, census: SymbolCensus) -> bool:
    """A stamp may cover the area that all its siblings have. What is left of it, and of the stamp, is dropped."""
    if (
        not run.is_cell
        or len(run.words) == 1
        or any(map(parse_symbol, (word.text for word in run.words[1:] if "-" in word.text)))
    ):
        return False
    is_elsewhere = whole in census.counts and not any(other.words[0].text == whole for other in run.column)
    run.rewrite(0, len(run.words), whole, run.words[0].trust if is_elsewhere else Trust.DISPUTED)
    return True


def _has_run_together(run: WordRun) -> bool:
    """Symbols with no comma between them, beside single figures: a scan has lost the rule between two rows."""
    symbols = [word for word in run.words if "-" in word.text and parse_symbol(word.text)]
    is_one_line = len({word.top for word in symbols}) == 1
    return run.is_cell and run.medium is Medium.SCAN and len(symbols) > 1 and is_one_line and not _LIST.search(run.text)


def _mend_roman_numeral(run: WordRun) -> None:
    """`Grupa 1` is Grupa I before a Grupa II, and `Grupa 111` is Grupa III after it."""
    *lead, last = (word.text for word in run.words)
    if run.is_cell and last in _LIKE_ROMAN:
        numeral, step = _LIKE_ROMAN[last]
        places = [(line, line.index(run) + step) for line in (run.column, run.row)]
        if any(0 <= at < len(line) and line[at].text.split() == [*lead, "II"] for line, at in places):
            run.rewrite(len(lead), len(lead) + 1, numeral)
