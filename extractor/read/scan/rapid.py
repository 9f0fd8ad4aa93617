"""RapidOCR's recogniser as a reader of single lines.

Its model is run directly. RapidOCR's own wrapper pads every word to 320 pixels, which costs several times the
reading itself, lets Chinese characters compete with Polish ones, and may download files.
"""

import string
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import onnxruntime

from extractor.errors import SetupError
from extractor.read.scan.pixels import Pixels
from extractor.read.scan.reader import Deadline, Guess, decode

_ALPHABET = frozenset(
    string.ascii_letters + string.digits + string.punctuation + " ąćęłńóśźżĄĆĘŁŃÓŚŹŻäöüé≤≥×÷·•–—−§°µμ¹²³⁴„“”Σ∑ΔØ"
)
_SPELLING = str.maketrans("μ−“", "µ–”")
_ERRORS_ONLY = 3


class RapidRecogniser:
    name = "rapidocr"
    height = 48
    margin = 8

    def __init__(self, model: Path) -> None:
        settings = onnxruntime.SessionOptions()
        settings.intra_op_num_threads = settings.inter_op_num_threads = 1
        settings.log_severity_level = _ERRORS_ONLY
        try:
            self._session = onnxruntime.InferenceSession(model, settings, providers=["CPUExecutionProvider"])
            listed = self._session.get_modelmeta().custom_metadata_map["character"].splitlines()
        except Exception as error:  # onnxruntime's errors share no narrower base
            raise SetupError(
                f"{model} is not a RapidOCR recogniser with its characters built in. Name another folder of models."
            ) from error
        characters = ["", *listed, " "]  # the first is the network's blank
        self._classes = np.array([0, *(index for index, found in enumerate(characters) if found in _ALPHABET)])
        self._characters = [characters[index].translate(_SPELLING) for index in self._classes]
        self._input = self._session.get_inputs()[0].name

    def read(self, lines: Sequence[Pixels], deadline: Deadline) -> list[list[Guess]]:
        found = []
        for line in lines:  # a batch is no faster on one thread, and its padding would sway the result
            deadline.check()
            batch = np.repeat((line.astype(np.float32) / 127.5 - 1)[None, None], 3, axis=1)
            chances = self._session.run(None, {self._input: batch})[0][0]
            found.append(decode(chances[:, self._classes], self._characters))
        return found
