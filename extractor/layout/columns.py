"""A page set in two columns, or a sheet that holds two pages, in the order in which it is read."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from statistics import median

from extractor.read.page import Grid, Page, Rule, TextLine, Word, words_of

_NARROWEST_GUTTER = 1.9  # in letters' widths
_WIDEST_SPACE = 5.0  # likewise, in justified text
_MIDDLE = (0.35, 0.7)  # of the text's width: where the second column may begin
_FULL_LINE, _FEWEST_WORDS = 0.7, 4  # of its column's width, and in words
_FEWEST_FULL_LINES = 3  # in each column; a table as wide as the column counts for as many
_FEWEST_FULL_LINES_IN_BOTH = 8
_LEAST_PROSE = 0.2  # the share of a column's lines that are full
_MOST_UNEVEN = 0.7  # the narrower column's width, to the wider's
_MOST_RULES_ACROSS = 2  # more make the two columns those of a table
_WIDEST_PAGE = 1000  # in letters; no print is wider, and trying each gutter of such text takes minutes
_LONGEST_CAPTION = 3  # in lines
_WORD = re.compile(r"[^\W\d_]{2}")

_Block = TextLine | Grid


@dataclass(frozen=True, slots=True)
class _Placed:
    block: _Block
    stretches: list[tuple[float, float]]  # from left to right, parted by gaps as wide as a gutter
    top: float
    bottom: float

    def crosses(self, x: float) -> bool:
        return any(left < x < right for left, right in self.stretches)


def in_columns(page: Page) -> list[Page]:
    """Each column is a page of its own with the same number, moved to stand below the one before it."""
    lines = [block.words for block in page.blocks if isinstance(block, TextLine) and len(block.words) >= _FEWEST_WORDS]
    if len(lines) < _FEWEST_FULL_LINES:
        return [page]
    letter = median([(words[1].right - words[1].left) / max(len(words[1].text), 1) for words in lines])
    placed = [_placed(block, letter) for block in page.blocks if words_of(block)]
    gutters = {x: runs for x in _gutters(placed, letter) if (runs := list(_runs(placed, x, letter, page.rules)))}
    if not gutters:
        return [page]
    x = max(gutters, key=lambda x: (sum(map(len, gutters[x])), _clearance(placed[gutters[x][0].start :], x)))
    return _parts(page, placed, x, gutters[x])


def _placed(block: _Block, letter: float) -> _Placed:
    words = words_of(block)
    if isinstance(block, Grid):
        whole = (min(word.left for word in words), max(word.right for word in words))
        return _Placed(block, [whole], min(word.top for word in words), max(word.bottom for word in words))
    stretches, start, gutter = [], words[0].left, _NARROWEST_GUTTER * letter
    for word, following in pairwise(words):
        if following.left - word.right > gutter:
            stretches.append((start, word.right))
            start = following.left
    return _Placed(block, [*stretches, (start, words[-1].right)], words[0].top, words[0].bottom)


def _gutters(placed: Sequence[_Placed], letter: float) -> set[float]:
    """Just before each place in the middle of the page where several lines begin again."""
    left, right = min(each.stretches[0][0] for each in placed), max(each.stretches[-1][1] for each in placed)
    first, last = (left + share * (right - left) for share in _MIDDLE)
    starts = sorted(start for each in placed for start, _ in each.stretches if first < start < last)
    gutters = {start - letter / 2 for start, following in pairwise(starts) if following - start < letter}
    return gutters if right - left <= _WIDEST_PAGE * letter else set()


def _clearance(placed: Sequence[_Placed], x: float) -> float:
    """A clause's number may stand as far from its text as a narrow gutter is wide."""
    ends = [right for each in placed for _, right in each.stretches if right <= x]
    return x - max(ends, default=x)


def _runs(placed: Sequence[_Placed], x: float, letter: float, rules: Sequence[Rule]) -> Iterator[range]:
    """The stretches of the page that are set in columns."""
    for crosses, group in groupby(range(len(placed)), key=lambda index: placed[index].crosses(x)):
        indices = list(group)
        run = placed[indices[0] : indices[-1] + 1]
        if crosses or len(run) < _FEWEST_FULL_LINES:
            continue
        ruled = sum(rule.left < x < rule.right and run[0].top < rule.y < run[-1].bottom for rule in rules)
        if ruled <= _MOST_RULES_ACROSS and _are_columns(_sides(run, x), letter):
            yield range(indices[0], indices[-1] + 1 - _caption_length(run, placed[indices[-1] + 1 :], x))


def _sides(run: Sequence[_Placed], x: float) -> tuple[list[_Block], list[_Block]]:
    left: list[_Block] = []
    right: list[_Block] = []
    for each in run:
        if isinstance(each.block, Grid):
            (left if each.stretches[0][0] < x else right).append(each.block)
            continue
        left.append(TextLine(tuple(word for word in each.block.words if word.left < x)))
        right.append(TextLine(tuple(word for word in each.block.words if word.left >= x)))
    return list(filter(words_of, left)), list(filter(words_of, right))


def _extent(blocks: Sequence[_Block]) -> tuple[float, float]:
    words = [word for block in blocks for word in words_of(block)]
    return min(word.left for word in words), max(word.right for word in words)


def _are_columns(sides: tuple[list[_Block], list[_Block]], letter: float) -> bool:
    """Both are as wide, and both hold prose, unlike the labels and the amounts of a table with no rules."""
    if not all(sides):
        return False
    widths = [right - left for left, right in map(_extent, sides)]
    full = [sum(_fullness(block, width, letter) for block in side) for side, width in zip(sides, widths, strict=True)]
    hold_prose = all(
        count >= max(_FEWEST_FULL_LINES, _LEAST_PROSE * len(side)) for count, side in zip(full, sides, strict=True)
    )
    return hold_prose and sum(full) >= _FEWEST_FULL_LINES_IN_BOTH and min(widths) > _MOST_UNEVEN * max(widths)


def _fullness(block: _Block, width: float, letter: float) -> int:
    left, right = _extent([block])
    if right - left < _FULL_LINE * width:
        return 0
    if isinstance(block, Grid):
        return _FEWEST_FULL_LINES
    spaces = (following.left - word.right for word, following in pairwise(block.words[1:]))  # but for a clause's number
    is_unbroken = all(space < _WIDEST_SPACE * letter for space in spaces)
    return is_unbroken and sum(bool(_WORD.search(word.text)) for word in block.words) >= _FEWEST_WORDS - 1


def _caption_length(run: Sequence[_Placed], below: Sequence[_Placed], x: float) -> int:
    """A short title over what runs across the page again stands in the first column, and is no part of it."""
    for length in range(1, min(_LONGEST_CAPTION + 1, len(run))) if below else ():
        title = run[-length]
        if isinstance(title.block, Grid) or title.stretches[-1][1] > x:
            break
        gap = title.top - max(each.bottom for each in run[:-length])
        if gap > title.bottom - title.top and (isinstance(below[0].block, Grid) or gap > below[0].top - run[-1].bottom):
            return length
    return 0


def _parts(page: Page, placed: Sequence[_Placed], x: float, runs: Sequence[range]) -> list[Page]:
    """What runs across the page goes on from the column before it."""
    parts: list[Page] = []
    blocks: list[_Block] = []
    rules: list[Rule] = []
    done, down, ruled_to = 0, 0.0, -float("inf")
    for run in runs:
        left, right = _sides(placed[run.start : run.stop], x)
        top, bottom = placed[run.start].top, max(each.bottom for each in placed[run.start : run.stop])
        here = [rule for rule in page.rules if ruled_to < rule.y <= bottom]
        blocks += [_moved(block, 0, down) for block in (*(each.block for each in placed[done : run.start]), *left)]
        rules += [_moved_rule(rule, 0, down) for rule in here if rule.left < x]
        parts.append(replace(page, blocks=tuple(blocks), rules=tuple(rules)))
        across, down = _extent(left)[0] - _extent(right)[0], down + bottom - top
        blocks = [_moved(block, across, down) for block in right]
        rules = [_moved_rule(rule, across, down) for rule in here if rule.left >= x]
        done, ruled_to = run.stop, bottom
    blocks += [_moved(each.block, 0, down) for each in placed[done:]]
    rules += [_moved_rule(rule, 0, down) for rule in page.rules if rule.y > ruled_to]
    return [*parts, replace(page, blocks=tuple(blocks), rules=tuple(rules))]


def _moved(block: _Block, x: float, y: float) -> _Block:
    def moved(words: Sequence[Word]) -> tuple[Word, ...]:
        return tuple(replace(w, left=w.left + x, top=w.top + y, right=w.right + x, bottom=w.bottom + y) for w in words)

    if not x and not y:
        return block
    if isinstance(block, TextLine):
        return TextLine(moved(block.words))
    return replace(block, cells=tuple(replace(cell, words=moved(cell.words)) for cell in block.cells))


def _moved_rule(rule: Rule, x: float, y: float) -> Rule:
    return replace(rule, left=rule.left + x, right=rule.right + x, y=rule.y + y)
