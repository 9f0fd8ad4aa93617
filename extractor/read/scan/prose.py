"""Runs Tesseract's own Polish network on all the long lines of a page at once.

Tesseract takes one column of one line at a time, and that is most of the time that a page costs. In batches the same
weights take a third of it. Cells, short lines and the closer looks at a figure still go to Tesseract itself.
"""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from extractor.read.scan.pixels import Numbers, Pixels
from extractor.read.scan.reader import Deadline, Guess, Reader, decode
from extractor.read.scan.traineddata import TrainedNetwork

_POOL = 3  # pixels each way to one step of the network
_LONG_LINE = 7  # times as wide as high
_SMALLEST_BATCH, _LARGEST_BATCH = 3, 64  # lines
_SURE = 0.85
_POOR_SCAN = 0.07  # the share of its words that are unsure
_CERTAINTY = 0.8  # Tesseract's confidence falls by this much with the logarithm of the least likely letter


class BatchedTesseract:
    def __init__(self, tesseract: Reader, network: TrainedNetwork) -> None:
        self.name, self.height, self.margin = tesseract.name, tesseract.height, tesseract.margin
        self._tesseract, self._network = tesseract, network
        self._down, self._forward, self._backward, self._last = map(
            _Memory, (network.down, network.forward, network.backward, network.last)
        )

    def read(self, lines: Sequence[Pixels], deadline: Deadline) -> list[list[Guess]]:
        long = [index for index, line in enumerate(lines) if line.shape[1] >= _LONG_LINE * self.height]
        found: dict[int, list[Guess]] = {}
        for start in range(0, len(long) if len(long) >= _SMALLEST_BATCH else 0, _LARGEST_BATCH):
            deadline.check()
            batch = long[start : start + _LARGEST_BATCH]
            found.update(zip(batch, self._read_batch([self._columns(lines[index]) for index in batch]), strict=True))
        found = _without_doubtful(found)
        rest = [index for index in range(len(lines)) if index not in found]
        found.update(zip(rest, self._tesseract.read([lines[index] for index in rest], deadline), strict=True))
        return [found[index] for index in range(len(lines))]

    def _read_batch(self, lines: list[Numbers]) -> list[list[Guess]]:
        lines = self._forward.along(lines)
        lines = [line[::-1] for line in self._backward.along([line[::-1] for line in lines])]
        return [self._words(line) for line in self._last.along(lines)]

    def _columns(self, line: Pixels) -> Numbers:
        """What the network makes of each three columns of pixels, read from the top down."""
        ink = np.pad(_normalised(line[:, : line.shape[1] // _POOL * _POOL]), 1)
        windows = sliding_window_view(ink, (3, 3)).transpose(3, 2, 0, 1)
        rows, steps = (side // _POOL for side in windows.shape[2:])
        pools = windows.reshape(9, rows, _POOL, steps, _POOL).transpose(2, 4, 0, 1, 3).reshape(_POOL**2, 9, -1)
        weights = self._network.convolution
        features = np.tanh((weights[:, :-1] @ pools).max(axis=0) + weights[:, -1:])
        return self._down.last_of(features.reshape(-1, rows, steps).transpose(1, 0, 2)).T

    def _words(self, line: Numbers) -> list[Guess]:
        scores = line @ self._network.output[:, :-1].T + self._network.output[:, -1]
        chances = np.exp(scores - scores.max(axis=1, keepdims=True))
        guesses = decode(chances / chances.sum(axis=1, keepdims=True), self._network.characters)
        return [Guess(text, max(0.97 + _CERTAINTY * float(np.log(least)), 0)) for text, least in guesses]


def _without_doubtful(lines: dict[int, list[Guess]]) -> dict[int, list[Guess]]:
    """On a poor scan Tesseract's dictionary is worth its time, so there the unsure lines are left to it."""
    confidences = [guess.confidence for line in lines.values() for guess in line]
    if sum(confidence < _SURE for confidence in confidences) <= _POOR_SCAN * len(confidences):
        return lines
    return {index: line for index, line in lines.items() if all(guess.confidence >= _SURE for guess in line)}


def _normalised(line: Pixels) -> Numbers:
    """Black is -1 and white is 1, as Tesseract judges them along the middle of the line."""
    middle = line[len(line) // 2].astype(np.float32)
    darkest = middle[1:-1][(middle[1:-1] < middle[:-2]) & (middle[1:-1] <= middle[2:])]
    black = min(float(np.percentile(darkest, 25)), 128) if len(darkest) else 0
    return np.asarray(np.maximum((line.astype(np.float32) - black) * (2 / (255 - black)) - 1, -1))


class _Memory:
    """One LSTM layer. Its arrays have a column for each sequence of a batch."""

    def __init__(self, weights: Numbers) -> None:
        self._size = len(weights) // 4
        # A gate's sigmoid is (1 + tanh(x / 2)) / 2, so one call of tanh serves all four parts.
        self._weights = np.vstack([weights[: self._size], weights[self._size :] / 2])

    def last_of(self, steps: Numbers) -> Numbers:
        return np.asarray(self._run(steps, [steps.shape[2]] * len(steps))[-1])

    def along(self, lines: list[Numbers]) -> list[Numbers]:
        """Each line has a row for each step."""
        order = sorted(range(len(lines)), key=lambda index: -len(lines[index]))
        steps = np.zeros((len(lines[order[0]]), lines[0].shape[1], len(lines)), np.float32)
        for place, index in enumerate(order):
            steps[: len(lines[index]), :, place] = lines[index]
        lengths = np.array([len(line) for line in lines])
        outputs = self._run(steps, (lengths > np.arange(len(steps))[:, None]).sum(axis=1).tolist())
        return [outputs[: len(line), :, order.index(index)] for index, line in enumerate(lines)]

    def _run(self, steps: Numbers, running: list[int]) -> Numbers:
        """At each step, only the first so many sequences are still `running`."""
        size, (count, inputs, batch) = self._size, steps.shape
        outputs = np.zeros((count, size, batch), np.float32)
        source = np.zeros((inputs + size + 1, batch), np.float32)  # the input, the last output, and 1 for the bias
        source[-1] = 1
        state = np.zeros((size, batch), np.float32)
        for step, width in enumerate(running):
            if width < state.shape[1]:
                source, state = source[:, :width].copy(), state[:, :width].copy()
            source[:inputs] = steps[step, :, :width]
            parts = np.tanh(self._weights @ source)
            gates = parts[size:] * 0.5 + 0.5
            state = state * gates[size : 2 * size] + parts[:size] * gates[:size]
            source[inputs:-1] = outputs[step, :, :width] = np.tanh(state) * gates[2 * size :]
        return outputs
