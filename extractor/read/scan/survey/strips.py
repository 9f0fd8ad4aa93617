"""A strip is the picture of one run of words, cut from the page, set level and cleared of its neighbours."""

from dataclasses import dataclass

import cv2
import numpy as np

from extractor.read.scan.pixels import LETTER, PAPER, Blots, Numbers, PixelRect, Pixels, block, inked_columns, widened
from extractor.read.scan.survey.chains import LetterChain, measure
from extractor.read.scan.survey.stamps import Stamps

_SHORTEST_SLOPED = 14 * LETTER  # the slope of a shorter line cannot be measured
_ABOVE, _BELOW = 2.0, 0.6  # the band of a line about its baseline, in heights of a capital


@dataclass(frozen=True, eq=False)
class Strip:
    picture: Pixels
    left: int  # where the picture lies on the sheet
    baseline: float  # in the picture
    chain: LetterChain
    covered: Numbers  # for each column of the picture, whether a stamp lies over it
    is_dash: bool = False
    of_stamp: bool = False  # it is, or may well be, a stamp's own writing

    @property
    def rise(self) -> float:
        return self.chain.rise

    @property
    def width(self) -> int:
        return int(self.picture.shape[1])

    @property
    def right(self) -> int:
        return self.left + self.width


StripRow = list[Strip]


class Cutter:
    def __init__(self, grey: Pixels, blots: Blots, lettered: Numbers, stamps: Stamps) -> None:
        self._grey, self._blots, self._stamps = grey, blots, stamps
        self._oversized = ~lettered & (blots.height > LETTER)
        self._sizeable = (lettered | self._oversized).view(np.uint8)

    def strip(self, chain: LetterChain, labels: Numbers, cell: PixelRect | None) -> Strip:
        """`labels` are the blots to keep. Very tall ones stay too, since letters may have run into them."""
        of_stamp = chain in self._stamps.lines
        if chain.slope and chain.width < _SHORTEST_SLOPED and not of_stamp:
            chain = measure(self._blots, chain.labels, is_level=True)
        extent = self._blots.around(labels) if len(labels) else chain.rect
        left, right = extent.left - 2, extent.right + 2
        if cell:
            left, right = max(left, cell.left), min(right, cell.right)
        baseline = round(_ABOVE * chain.rise)
        size = (max(right - left, 1), baseline + round(_BELOW * chain.rise))
        top, drift = round(chain.baseline_at(left)) - baseline, int(abs(chain.slope) * size[0]) + 2
        source = PixelRect(max(left, 0), max(top - drift, 0), left + size[0], top + size[1] + drift)
        shear = np.array([[1, 0, left - source.left], [chain.slope, 1, top - source.top]], float)

        def level(part: Pixels, border: int = 0) -> Pixels:
            return cv2.warpAffine(
                part, shear, size, flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP, borderValue=(border,)
            )

        stamp = level(source.of(self._stamps.tangles if of_stamp else self._stamps.area))
        covered = inked_columns(stamp[baseline - round(chain.rise) + 1 : baseline])
        if not of_stamp and extent.grown(6 * LETTER, LETTER).of(self._stamps.area).any():
            covered |= self._crowded(level(self._sizeable.take(source.of(self._blots.labels))), baseline, chain, left)
        picture = level(self._cleared(source, chain, labels), PAPER)
        return Strip(picture, left, baseline, chain, covered, of_stamp=of_stamp or self._is_fringe(extent))

    def dash(self, label: int, line: LetterChain | None) -> Strip:
        rect = self._blots.rect(label)
        baseline = line.baseline if line else rect.bottom + LETTER / 2
        chain = LetterChain(np.array([label]), rect, baseline, 0, line.rise if line else 1.4 * LETTER)
        picture, covered = rect.of(self._grey), inked_columns(rect.of(self._stamps.area))
        return Strip(picture, rect.left, len(picture), chain, covered, is_dash=True)

    def _cleared(self, source: PixelRect, chain: LetterChain, labels: Numbers) -> Pixels:
        foreign = ~self._oversized & (self._blots.height < 2.1 * LETTER)
        foreign[labels] = foreign[0] = False
        # What lies among the letters is never cleared: it may be half of a digit, taken for a scrap of a rule.
        height = chain.baseline_at(0) + chain.slope * self._blots.across - self._blots.down
        among = (self._blots.across > source.left + 2) & (self._blots.across < source.right - 2)
        foreign &= ~(among & (height > 0) & (height < 0.9 * chain.rise))
        others = foreign.view(np.uint8).take(source.of(self._blots.labels))
        cleared = cv2.bitwise_or(source.of(self._grey), cv2.dilate(others * PAPER, block(3, 3)))
        self._lower_raised_digits(cleared, source, chain, labels)
        return cleared

    def _is_fringe(self, extent: PixelRect) -> bool:
        """What sticks out of a stamp's area, of its own writing, is no longer than a word or two."""
        near = inked_columns(extent.grown(LETTER // 2, LETTER // 2).of(self._stamps.area))
        return bool(near.any() and np.count_nonzero(~near) < min(0.6 * (extent.right - extent.left), 12 * LETTER))

    def _lower_raised_digits(self, picture: Pixels, source: PixelRect, chain: LetterChain, labels: Numbers) -> None:
        """Word processors may set the 3 of m³ so high that no reader looks there."""
        blots = self._blots
        excess = chain.baseline_at(0) + chain.slope * blots.left[labels] - blots.top[labels] - 1.15 * chain.rise
        height, across = blots.height[labels], blots.across[labels]
        raised = (excess > 2) & (height > 0.45 * chain.rise) & (height < 1.05 * chain.rise)
        if not raised.any():
            return
        is_high = (chain.baseline - blots.bottom[labels] > 0.15 * chain.rise) & (height > 0.45 * chain.rise)
        has_company = ((np.abs(across[:, None] - across) < 0.7 * chain.rise) & is_high).sum(axis=1) > 1
        raised &= ~has_company  # a mark such as ¹⁾ is read by itself, where it stands
        for label, drop in zip(labels[raised], excess[raised].astype(int), strict=True):
            place = blots.rect(label).grown(1, 1).moved(-source.left, -source.top)
            digit, target = place.of(picture).copy(), place.moved(0, drop).of(picture)
            if digit.shape == target.shape:
                place.of(picture)[:] = PAPER
                np.minimum(target, digit, out=target)

    def _crowded(self, ink: Pixels, baseline: int, chain: LetterChain, left: int) -> Numbers:
        """Near a stamp, ink between the lines is the stamp's too, though it has merged with the print."""
        line = int(chain.baseline)
        between = inked_columns(ink[[baseline - round(1.3 * chain.rise), baseline + round(0.42 * chain.rise)]])
        stamp = inked_columns(self._stamps.area[max(line - 3 * LETTER, 0) : line + 2 * LETTER])
        near = widened(stamp, 12 * LETTER)[np.clip(np.arange(len(between)) + left, 0, len(stamp) - 1)]
        return widened(between & near, LETTER // 2)
