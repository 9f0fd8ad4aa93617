"""What is asked of an OCR engine: the words in pictures of single lines."""

import time
from collections.abc import Sequence
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple, Protocol

if TYPE_CHECKING:
    from extractor.read.scan.pixels import Numbers, Pixels


class Guess(NamedTuple):
    text: str
    confidence: float  # 0 to 1


def decode(chances: "Numbers", characters: Sequence[str]) -> list[Guess]:
    """The words in a network's output, which has a row for each step. Each is as sure as its least likely letter."""
    letters: list[Guess] = []
    steps = zip(chances.argmax(axis=1).tolist(), chances.max(axis=1).tolist(), strict=True)
    for best, run in groupby(steps, key=lambda step: step[0]):
        if characters[best]:
            letters.append(Guess(characters[best], max(chance for _, chance in run)))
    words = (list(word) for is_space, word in groupby(letters, key=lambda letter: letter.text == " ") if not is_space)
    return [Guess("".join(text for text, _ in word), min(chance for _, chance in word)) for word in words]


class Deadline:
    def __init__(self, seconds: float) -> None:
        self._end = time.monotonic() + seconds

    def check(self) -> float:
        """The seconds left. Raises TimeoutError when there are none."""
        left = self._end - time.monotonic()
        if left <= 0:
            raise TimeoutError
        return left


class Reader(Protocol):
    name: str
    height: int  # of the pictures that it takes, in pixels
    margin: int  # the paper that it wants at each end, likewise

    def read(self, lines: Sequence["Pixels"], deadline: Deadline) -> list[list[Guess]]: ...
