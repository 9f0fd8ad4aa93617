"""Cuts a page, without its rules, into strips: pictures of one run of words each, cleared of their neighbours."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import cv2
import numpy as np

from extractor.read.scan.chains import Chain, find_chains, is_letter, measure
from extractor.read.scan.pixels import LETTER, PAPER, Blots, Numbers, Pixels, Rect, block, ink_of
from extractor.read.scan.stamps import Stamps, find_stamps, headline_letters

_WIDEST_SPACE = 2.8  # in heights of a capital; past it a new strip begins
_SHORTEST_SLOPED = 14 * LETTER  # the slope of a shorter line cannot be measured
_HIGHEST_MARK = 1.6  # the middle of a raised digit, in heights of a capital
_ABOVE, _BELOW = 2.0, 0.5  # the band of a line about its baseline, in the same measure


@dataclass(frozen=True, eq=False)
class Strip:
    picture: Pixels
    left: int  # where the picture lies on the sheet
    baseline: float  # in the picture
    chain: Chain
    covered: Numbers  # for each column of the picture, whether a stamp lies over it
    is_dash: bool = False
    of_stamp: bool = False  # it is, or may well be, a stamp's own writing

    @property
    def rise(self) -> float:
        return self.chain.rise

    @property
    def right(self) -> int:
        return self.left + int(self.picture.shape[1])


Row = list[Strip]


def cut_strips(grey: Pixels, blots: Blots, scraps: Numbers, cells: Sequence[Rect]) -> list[list[Row]]:
    """The rows of strips in each of the cells, and last those of the rest of the page."""
    lettered = is_letter(blots)
    lettered[headline_letters(blots)] = True
    lettered &= ~scraps
    stamps = find_stamps(blots, np.flatnonzero(lettered))
    cutter = _Cutter(grey, blots, lettered, stamps)
    across, down = blots.left + blots.width // 2, blots.top + blots.height // 2
    free = (blots.area > 0) & ~scraps
    regions = []
    for cell in cells:
        inside = free & (across >= cell.left) & (across < cell.right) & (down >= cell.top) & (down < cell.bottom)
        free &= ~inside
        regions.append(cutter.rows(np.flatnonzero(inside), cell))
    return [*regions, cutter.rows(np.flatnonzero(free), None) + cutter.stamp_rows()]


class _Cutter:
    def __init__(self, grey: Pixels, blots: Blots, lettered: Numbers, stamps: Stamps) -> None:
        self._grey, self._blots, self._lettered, self._stamps = grey, blots, lettered, stamps
        self._stamped = stamped = stamps.area
        self._across, self._down = blots.left + blots.width // 2, blots.top + blots.height // 2
        self._under_stamp = stamped[self._down, self._across] > 0
        self._oversized = ~lettered & (blots.height > LETTER)
        flat = (blots.width >= 1.7 * blots.height) & (blots.height < 0.55 * LETTER)
        self._dashes = flat & (blots.width >= 0.35 * LETTER) & (blots.width < 3 * LETTER)

    def rows(self, labels: Numbers, cell: Rect | None) -> list[Row]:
        clear = labels[~self._under_stamp[labels]]
        rows = _group_rows(find_chains(self._blots, clear[self._lettered[clear]]))
        if cell and not rows:
            return self._letterless_cell(labels, cell)
        lines = [self._join(row) for row in rows]
        spare = np.zeros(len(self._lettered), bool)
        spare[labels] = True
        for chain in (chain for line in lines for chain in line):
            spare[chain.labels] = False
        return [self._row(line, spare, cell) for line in lines]

    def stamp_rows(self) -> list[Row]:
        lines = [line for line in self._stamps.lines if line.width > 8 * LETTER]
        spare = np.flatnonzero(self._under_stamp & ~self._lettered & ~self._oversized)
        return [[self._strip(line, np.append(line.labels, self._belonging(line, spare)), None)] for line in lines]

    def _letterless_cell(self, labels: Numbers, cell: Rect) -> list[Row]:
        """A dash, nothing, or whatever a stamp has left to see."""
        large = labels[self._blots.height[labels] >= 0.55 * LETTER]
        inner = cell.grown(-LETTER // 3, -LETTER // 3)
        if len(large) or (inner.of(self._stamped) & ink_of(inner.of(self._grey))).sum() > 4 * LETTER:
            rise = min(1.4 * LETTER, inner.bottom - inner.top)
            chain = Chain(labels, inner, (inner.top + inner.bottom + rise) / 2, 0, max(rise, LETTER))
            return [[self._strip(chain, labels, cell)]]
        dashes = labels[self._dashes[labels]]
        return [[self._dash(dashes[np.argmax(self._blots.area[dashes])], None)]] if len(dashes) else []

    def _join(self, row: list[Chain]) -> list[Chain]:
        """Chains with only a space, or a stamp, between them become one."""
        groups: list[list[Chain]] = []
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

    def _row(self, line: list[Chain], spare: Numbers, cell: Rect | None) -> Row:
        strips = []
        for chain in line:
            extra = self._belonging(chain, np.flatnonzero(spare))
            spare[extra[~self._oversized[extra] & ~self._under_stamp[extra]]] = False
            strips.append(self._strip(chain, np.concatenate([chain.labels, extra]), cell))
        main = max(line, key=lambda chain: chain.width)
        if hidden := self._hidden_part(main, strips, spare):
            strips.append(hidden)
        dashes = np.flatnonzero(spare & self._dashes & ~self._under_stamp)
        for label in dashes[np.abs(self._down[dashes] - main.baseline + 0.4 * main.rise) < 0.3 * main.rise]:
            spare[label] = False
            strips.append(self._dash(label, main))
        return sorted(strips, key=lambda strip: strip.left)

    def _hidden_part(self, main: Chain, strips: Row, spare: Numbers) -> Strip | None:
        """A stretch of a table's row that lies wholly under a stamp, so that no figure vanishes unreported."""
        labels = np.flatnonzero(spare & self._under_stamp)
        top, bottom = self._blots.top[labels], self._blots.bottom[labels]
        labels = labels[(top < main.baseline - main.rise / 2) & (bottom > main.baseline - main.rise / 2)]
        for strip in strips:
            labels = labels[(self._across[labels] < strip.left) | (self._across[labels] > strip.right)]
        standing = np.count_nonzero(np.abs(self._blots.bottom[labels] - main.baseline) <= 1)
        if not len(labels) or (len(strips) < 2 and standing < 4):
            return None
        return self._strip(Chain(labels, self._blots.around(labels), main.baseline, 0, main.rise), labels, None)

    def _belonging(self, chain: Chain, labels: Numbers) -> Numbers:
        """The commas, accents, dashes and stamped-over letters on a chain's line."""
        blots, rise = self._blots, chain.rise
        height = chain.baseline_at(0) + chain.slope * self._across[labels] - self._down[labels]
        top, bottom = blots.top[labels], blots.top[labels] + blots.height[labels]
        sizeable = blots.height[labels] >= 0.4 * LETTER
        crossing = self._oversized[labels] & (top < chain.baseline - rise / 2) & (bottom > chain.baseline - rise / 2)
        labels = labels[crossing | ((height > -0.4 * rise) & (height < np.where(sizeable, _HIGHEST_MARK, 1.35) * rise))]
        left, right = blots.left[labels], blots.left[labels] + blots.width[labels]
        substantial = self._dashes[labels] | (blots.height[labels] >= 0.4 * LETTER)
        reach = np.where(substantial, rise, 0.4 * rise)
        start, end = chain.rect.left, chain.rect.right
        while True:
            near = (right >= start - np.where(substantial, rise, 0)) & (left <= end + reach)
            wider = left[near].min(initial=start), right[near].max(initial=end)
            if wider == (start, end):
                return np.asarray(labels[near])
            start, end = wider

    def _strip(self, chain: Chain, labels: Numbers, cell: Rect | None) -> Strip:
        of_stamp = chain in self._stamps.lines
        if chain.width < _SHORTEST_SLOPED and not of_stamp:
            chain = replace(chain, slope=0)
        extent = self._blots.around(labels) if len(labels) else chain.rect
        left, right = extent.left - 2, extent.right + 2
        if cell:
            left, right = max(left, cell.left), min(right, cell.right)
        above = round(_ABOVE * chain.rise)
        size = (max(right - left, 1), above + round(_BELOW * chain.rise))
        top = round(chain.baseline_at(left)) - above
        drift = int(abs(chain.slope) * size[0]) + 2
        source = Rect(max(left, 0), max(top - drift, 0), right, top + size[1] + drift)
        foreign = ~self._oversized
        foreign[labels] = foreign[0] = False
        others = foreign.view(np.uint8).take(source.of(self._blots.labels))
        cleared = source.of(self._grey) | (cv2.dilate(others, block(3, 3)) * PAPER)
        self._lower_raised_digits(cleared, source, chain, labels)
        shear = np.array([[1, 0, left - source.left], [chain.slope, 1, top - source.top]], float)
        flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
        picture = cv2.warpAffine(cleared, shear, size, flags=flags, borderValue=(PAPER,))
        cover = self._stamps.tangles if of_stamp else self._stamped
        stamp = cv2.warpAffine(source.of(cover), shear, size, flags=flags)
        covered = stamp[above - round(chain.rise) + 1 : above].any(axis=0)
        if not of_stamp and extent.grown(6 * LETTER, LETTER).of(self._stamped).any():
            print_only = ((self._lettered | self._oversized).view(np.uint8)).take(source.of(self._blots.labels))
            covered |= self._crowded(cv2.warpAffine(print_only, shear, size, flags=flags), above, chain, left)
        # What is left of a stamp's writing outside its area is no longer than a word or two.
        fringe = extent.grown(LETTER // 2, LETTER // 2).of(self._stamped).any(axis=0)
        of_stamp |= bool(fringe.any()) and np.count_nonzero(~fringe) < min(chain.width * 0.6, 12 * LETTER)
        return Strip(picture, left, above, chain, covered, of_stamp=of_stamp)

    def _lower_raised_digits(self, picture: Pixels, source: Rect, chain: Chain, labels: Numbers) -> None:
        """Word processors may set the 3 of m³ so high that no reader looks there."""
        blots = self._blots
        excess = chain.baseline_at(0) + chain.slope * blots.left[labels] - blots.top[labels] - 1.15 * chain.rise
        raised = (excess > 2) & (blots.height[labels] > 0.45 * chain.rise) & (blots.height[labels] < 1.05 * chain.rise)
        for label, drop in zip(labels[raised], excess[raised].astype(int), strict=True):
            place = blots.rect(label).grown(1, 1).moved(-source.left, -source.top)
            digit, target = place.of(picture).copy(), place.moved(0, drop).of(picture)
            if digit.shape == target.shape:
                place.of(picture)[:] = PAPER
                np.minimum(target, digit, out=target)

    def _crowded(self, ink: Pixels, baseline: int, chain: Chain, left: int) -> Numbers:
        """Near a stamp, ink between the lines is the stamp's too, though it has merged with the print."""
        rise, line = chain.rise, int(chain.baseline)
        between = ink[[baseline - round(1.3 * rise), baseline + round(0.42 * rise)]].any(axis=0)
        stamp = Rect(0, line - 3 * LETTER, self._stamped.shape[1], line + 2 * LETTER).of(self._stamped).any(axis=0)
        near = _widened(stamp, 12 * LETTER)[np.clip(np.arange(len(between)) + left, 0, len(stamp) - 1)]
        return _widened(between & near, LETTER // 2)

    def _dash(self, label: int, line: Chain | None) -> Strip:
        rect = self._blots.rect(label)
        baseline = line.baseline if line else rect.bottom + LETTER / 2
        chain = Chain(np.array([label]), rect, baseline, 0, line.rise if line else 1.4 * LETTER)
        picture = rect.of(self._grey)
        return Strip(picture, rect.left, len(picture), chain, rect.of(self._stamped).any(axis=0), is_dash=True)


def _widened(flags: Numbers, reach: int) -> Numbers:
    return np.asarray(cv2.dilate(flags.astype(np.uint8)[None], block(2 * reach + 1, 1))[0] > 0)


def _group_rows(chains: list[Chain]) -> list[list[Chain]]:
    """Chains on one baseline, from the top down. Raised and lowered characters are left for their line to pick up."""
    rows: list[list[Chain]] = []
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


def _gap(one: Chain, other: Chain) -> int:
    return max(one.rect.left - other.rect.right, other.rect.left - one.rect.right)


def _is_satellite(chain: Chain, line: Chain, level: float, rise: float) -> bool:
    height = level - (chain.rect.top + chain.rect.bottom) / 2
    small = chain.width < 3 * LETTER and chain.rect.bottom - chain.rect.top < 1.1 * rise
    return small and _gap(chain, line) < rise and -0.4 * rise < height < _HIGHEST_MARK * rise
