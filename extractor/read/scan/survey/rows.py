"""Sorts the ink of a page, without its rules, into rows of strips."""

from collections.abc import Sequence
from itertools import pairwise, product

import numpy as np

from extractor.read.scan.pixels import LETTER, Blots, Numbers, PixelRect, Pixels, ink_of
from extractor.read.scan.survey.chains import LetterChain, find_chains, is_letter, measure
from extractor.read.scan.survey.leaders import leader_dots
from extractor.read.scan.survey.stamps import Stamps, find_stamps, headline_letters, is_surround
from extractor.read.scan.survey.strips import Cutter, Strip, StripRow

# In heights of a capital.
_WIDEST_SPACE = 2.8  # past it a new strip begins
_HIGHEST_MARK = 1.6  # the middle of a raised digit


def find_rows(
    grey: Pixels, blots: Blots, scraps: Numbers, cells: Sequence[PixelRect]
) -> tuple[list[list[StripRow]], Stamps]:
    """The rows of strips in each of the cells, and last those of the rest of the page."""
    scraps = scraps | leader_dots(blots)
    lettered = is_letter(blots)
    lettered[headline_letters(blots)] = True
    lettered &= ~scraps
    stamps = find_stamps(blots, np.flatnonzero(lettered))
    sorter = _Sorter(grey, blots, lettered, stamps)
    across, down = blots.across, blots.down
    free = (blots.area > 0) & ~scraps & ~is_surround(blots)
    regions = []
    for cell in cells:
        inside = free & (across >= cell.left) & (across < cell.right) & (down >= cell.top) & (down < cell.bottom)
        free &= ~inside
        regions.append(sorter.rows(np.flatnonzero(inside), cell))
    return [*regions, sorter.rows(np.flatnonzero(free), None) + sorter.stamp_rows()], stamps


class _Sorter:
    def __init__(self, grey: Pixels, blots: Blots, lettered: Numbers, stamps: Stamps) -> None:
        self._grey, self._blots, self._lettered, self._stamps = grey, blots, lettered, stamps
        self._stamped = stamps.area
        self._cutter = Cutter(grey, blots, lettered, stamps)
        self._under_stamp = stamps.area[blots.down, blots.across] > 0
        self._oversized = ~lettered & (blots.height > LETTER)
        flat = (blots.width >= 1.7 * blots.height) & (blots.height < 0.55 * LETTER)
        self._dashes = flat & (blots.width >= 0.35 * LETTER) & (blots.width < 3 * LETTER)

    def rows(self, labels: Numbers, cell: PixelRect | None) -> list[StripRow]:
        clear = labels[~self._under_stamp[labels]]
        rows = _group_rows(find_chains(self._blots, clear[self._lettered[clear]]))
        if cell and not rows:
            return self._letterless_cell(labels, cell)
        lines = [self._join(row) for row in rows]
        spare = np.zeros(len(self._lettered), bool)
        spare[labels] = True
        for chain in (chain for line in lines for chain in line):
            spare[chain.labels] = False
        found = [self._row(line, spare, cell) for line in lines]
        _cover_collisions(found)
        return [sorted(row + self._lone_dashes(row, spare), key=lambda strip: strip.left) for row in found]

    def stamp_rows(self) -> list[StripRow]:
        lines = [line for line in self._stamps.lines if line.width > 8 * LETTER]
        spare = np.flatnonzero(self._under_stamp & ~self._lettered & ~self._oversized)
        return [
            [self._cutter.strip(line, np.append(line.labels, self._belonging(line, spare)), None)] for line in lines
        ]

    def _letterless_cell(self, labels: Numbers, cell: PixelRect) -> list[StripRow]:
        """A dash, nothing, or whatever fading or a stamp has left to see."""
        large = labels[self._blots.height[labels] >= 0.55 * LETTER]
        inner = cell.grown(-LETTER // 3, -LETTER // 3)
        is_crumbled = len(labels) >= 4 and self._blots.area[labels[~self._dashes[labels]]].sum() > 6 * LETTER
        if len(large) or is_crumbled or (inner.of(self._stamped) & ink_of(inner.of(self._grey))).sum() > 4 * LETTER:
            rise = min(1.4 * LETTER, inner.bottom - inner.top)
            chain = LetterChain(labels, inner, (inner.top + inner.bottom + rise) / 2, 0, max(rise, LETTER))
            return [[self._cutter.strip(chain, labels, cell)]]
        dashes = labels[self._dashes[labels]]
        return [[self._cutter.dash(dashes[np.argmax(self._blots.area[dashes])], None)]] if len(dashes) else []

    def _join(self, row: list[LetterChain]) -> list[LetterChain]:
        """Chains with only a space, or a stamp, between them become one."""
        groups: list[list[LetterChain]] = []
        end = 0
        for chain in sorted(row, key=lambda chain: chain.rect.left):
            between = self._stamped[int(chain.baseline - chain.rise / 2), end : chain.rect.left]
            if groups and np.count_nonzero(between == 0) <= _WIDEST_SPACE * chain.rise:
                groups[-1].append(chain)
            else:
                groups.append([chain])
            end = max(end, chain.rect.right)
        return [
            measure(self._blots, np.concatenate([chain.labels for chain in group])) if len(group) > 1 else group[0]
            for group in groups
        ]

    def _row(self, line: list[LetterChain], spare: Numbers, cell: PixelRect | None) -> StripRow:
        strips = []
        for chain in line:
            extra = self._belonging(chain, np.flatnonzero(spare))
            spare[extra[~self._oversized[extra] & ~self._under_stamp[extra]]] = False
            strips.append(self._cutter.strip(chain, np.concatenate([chain.labels, extra]), cell))
        main = max(line, key=lambda chain: chain.width)
        if hidden := self._hidden_part(main, strips, spare):
            strips.append(hidden)
        return strips

    def _lone_dashes(self, row: StripRow, spare: Numbers) -> StripRow:
        """Dashes that stand by themselves on a row, as in the empty cells of an unruled table."""
        main = max(row, key=lambda strip: strip.chain.width).chain
        dashes = np.flatnonzero(spare & self._dashes & ~self._under_stamp)
        dashes = dashes[np.abs(self._blots.down[dashes] - main.baseline + 0.4 * main.rise) < 0.3 * main.rise]
        spare[dashes] = False
        return [self._cutter.dash(label, main) for label in dashes.tolist()]

    def _hidden_part(self, main: LetterChain, strips: StripRow, spare: Numbers) -> Strip | None:
        """A stretch of a table's row that lies wholly under a stamp, so that no figure vanishes unreported."""
        labels = np.flatnonzero(spare & self._under_stamp)
        top, bottom = self._blots.top[labels], self._blots.bottom[labels]
        labels = labels[(top < main.baseline - main.rise / 2) & (bottom > main.baseline - main.rise / 2)]
        for strip in strips:
            labels = labels[(self._blots.across[labels] < strip.left) | (self._blots.across[labels] > strip.right)]
        standing = np.count_nonzero(np.abs(self._blots.bottom[labels] - main.baseline) <= 1)
        if not len(labels) or (len(strips) < 2 and standing < 4):
            return None
        return self._cutter.strip(
            LetterChain(labels, self._blots.around(labels), main.baseline, 0, main.rise), labels, None
        )

    def _belonging(self, chain: LetterChain, labels: Numbers) -> Numbers:
        """The commas, accents, dashes and stamped-over letters on a chain's line."""
        blots, rise = self._blots, chain.rise
        height = chain.baseline_at(0) + chain.slope * self._blots.across[labels] - self._blots.down[labels]
        top, bottom = blots.top[labels], blots.bottom[labels]
        sizeable = blots.height[labels] >= 0.4 * LETTER
        crossing = self._oversized[labels] & (top < chain.baseline - rise / 2) & (bottom > chain.baseline - rise / 2)
        labels = labels[crossing | ((height > -0.4 * rise) & (height < np.where(sizeable, _HIGHEST_MARK, 1.35) * rise))]
        left, right = blots.left[labels], blots.right[labels]
        substantial = self._dashes[labels] | (blots.height[labels] >= 0.4 * LETTER)
        reach = np.where(substantial, rise, 0.4 * rise)
        start, end = chain.rect.left, chain.rect.right
        while True:
            near = (right >= start - np.where(substantial, rise, 0)) & (left <= end + reach)
            wider = left[near].min(initial=start), right[near].max(initial=end)
            if wider == (start, end):
                return np.asarray(labels[near])
            start, end = wider


def _cover_collisions(rows: list[StripRow]) -> None:
    """Printed lines never run into each other, so one of two that do is a stamp that was set level."""
    for upper, lower in pairwise(rows):
        for one, other in product(upper, lower):
            apart = other.chain.baseline - one.chain.baseline
            if apart < 0.95 * other.rise and min(len(one.chain.labels), len(other.chain.labels)) >= 3:
                one.covered[max(other.left - one.left, 0) : max(other.right - one.left, 0)] = True
                other.covered[max(one.left - other.left, 0) : max(one.right - other.left, 0)] = True


def _group_rows(chains: list[LetterChain]) -> list[list[LetterChain]]:
    """Chains on one baseline, from the top down. Raised and lowered characters are left for their line to pick up."""
    rows: list[list[LetterChain]] = []
    for chain in sorted(chains, key=lambda chain: -chain.width):
        middle = (chain.rect.left + chain.rect.right) / 2
        best, least = None, 0.45
        for row in rows:
            if abs(row[0].baseline - chain.baseline) > 3 * LETTER:
                continue
            nearest = min(row, key=lambda other: _gap(chain, other))
            level = nearest.baseline_at(min(max(middle, nearest.rect.left), nearest.rect.right))
            offset = abs(level - chain.baseline) / max(nearest.rise, chain.rise)
            if offset < least:
                best, least = row, offset
            elif _is_satellite(chain, nearest, level, max(nearest.rise, row[0].rise)):
                best, least = [], 0
        if best is None:
            rows.append([chain])
        else:
            best.append(chain)
    return sorted(rows, key=lambda row: row[0].baseline)


def _gap(one: LetterChain, other: LetterChain) -> int:
    return max(one.rect.left - other.rect.right, other.rect.left - one.rect.right)


def _is_satellite(chain: LetterChain, line: LetterChain, level: float, rise: float) -> bool:
    height = level - (chain.rect.top + chain.rect.bottom) / 2
    small = chain.width < 3 * LETTER and chain.rect.bottom - chain.rect.top < 1.1 * rise
    reach = 2 * rise if chain.rect.left < line.rect.left else rise  # a note may have a dash after its mark
    return small and _gap(chain, line) < reach and -0.4 * rise < height < _HIGHEST_MARK * rise
