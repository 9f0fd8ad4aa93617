"""Mends the symbols of groups where a sentence names them."""

import re
from dataclasses import replace

from extractor.layout.mending.census import LONGEST_SYMBOL, SymbolCensus, undressed
from extractor.layout.mending.runs import WordRun
from extractor.polish.symbols import parse_symbol

_SHORTEST_LIST = 3
_LETTER_FOR_ONE = re.compile(r"(?P<family>[A-Z]{1,2})[IL]")
_AND = "i"
_LETTERED_PREFIX = re.compile(r"[0-9]?[A-Za-z$§]{1,3}[-~=]")


def mend_mentions(run: WordRun, census: SymbolCensus) -> None:
    _mend_prefixes(run, census)
    _mend_lettered_ones(run, census)
    _mend_list(run, census)
    _part_conjunction(run, census)


def _mend_prefixes(run: WordRun, census: SymbolCensus) -> None:
    """`$-4` or `wW-4` can be no range of numbers, wherever it stands."""
    for index, word in enumerate(run.words):
        if _LETTERED_PREFIX.match(word.text) and len(word.text) <= LONGEST_SYMBOL:
            core, tail = undressed(word)
            symbol = census.meant(core)
            if symbol and symbol in census.counts and symbol != parse_symbol(core):
                run.rewrite(index, index + 1, symbol + tail)


def _mend_lettered_ones(run: WordRun, census: SymbolCensus) -> None:
    """`DI` is D1 in a document that has a D2."""
    for index, word in enumerate(run.words):
        if len(word.text) <= 4 and word.text[0].isupper():
            core, tail = undressed(word)
            lettered = _LETTER_FOR_ONE.fullmatch(core)
            if lettered and any(f"{lettered['family']}{number}" in census.counts for number in "12"):
                run.rewrite(index, index + 1, f"{lettered['family']}1{tail}")


def _part_conjunction(run: WordRun, census: SymbolCensus) -> None:
    """`W-1i W-2` is W-1 i W-2, unless W-1i is a symbol that the document repeats."""
    for index in reversed([index for index, word in enumerate(run.words[:-1]) if word.text.endswith(_AND)]):
        word = run.words[index]
        stem = word.text.removesuffix(_AND)
        if stem in census.counts and census.counts[word.text] < 2 and parse_symbol(run.words[index + 1].text):
            run.words[index : index + 1] = [replace(word, text=stem), replace(word, text=_AND, left=word.right)]


def _mend_list(run: WordRun, census: SymbolCensus) -> None:
    """In `Si, 21, P1, P2`, the members that are plainly symbols show that the others are: S-1 and Z-1."""
    if sum(word.text.endswith(",") for word in run.words) < _SHORTEST_LIST - 1:
        return
    start = 0
    for end, word in enumerate(run.words, 1):
        if word.text.endswith(",") and len(word.text) <= 3:
            continue
        members = {at: undressed(run.words[at]) for at in range(start, end)}
        meant = {at: symbol for at, (core, _) in members.items() if (symbol := census.without_hyphen(core))}
        plain = [at for at in meant if parse_symbol(members[at][0])]
        if len(meant) >= _SHORTEST_LIST and 2 * len(plain) >= len(meant):
            for at in meant.keys() - plain:
                run.rewrite(at, at + 1, meant[at] + members[at][1])
        start = end
