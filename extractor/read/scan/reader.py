"""What is asked of an OCR engine: the words in pictures of single lines."""

import time
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol

if TYPE_CHECKING:
    from extractor.read.scan.pixels import Pixels


class Guess(NamedTuple):
    text: str
    confidence: float  # 0 to 1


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
