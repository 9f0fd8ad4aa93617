"""Takes the weights and the alphabet out of a Tesseract language file of the usual kind, `tessdata_fast`."""

import io
import struct
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from extractor.read.scan.pixels import Numbers

_NETWORK, _CHARACTERS, _CODES = 17, 21, 22  # the parts of the file
_LAYERS = "Series Input Series Convolve Tanh Maxpool XYTranspose SummLSTM LSTM RTLReversed LSTM LSTM Softmax"
_SIZES = {"Input": (1, 36, 0, 1, 0), "Convolve": (1, 1), "Maxpool": (3, 3)}
_CONTAINERS = ("Series", "XYTranspose", "RTLReversed")
_HAS_LEARNING_RATES = 64
_IN_BYTES = 1
_GATES = 4


class TrainedNetwork(NamedTuple):
    """Each matrix has a row for each output, and the bias in its last column. An LSTM's gates are stacked."""

    convolution: Numbers
    down: Numbers
    forward: Numbers
    backward: Numbers
    last: Numbers
    output: Numbers
    characters: list[str]  # for each output; the blank's is empty


def read_network(path: Path) -> TrainedNetwork | None:
    """None for any other kind of file, which is then left to Tesseract."""
    try:
        network, characters, codes = _parts(path)
        layers: list[str] = []
        convolution, down, forward, backward, last, output = _matrices(network, layers)
        if " ".join(layers) != _LAYERS:
            return None
        return TrainedNetwork(
            convolution, down, forward, backward, last, output, _alphabet(characters, codes, len(output))
        )
    except (OSError, ValueError, IndexError, struct.error):
        return None


def _parts(path: Path) -> list[io.BytesIO]:
    data = path.read_bytes()
    offsets = struct.unpack_from(f"<{_CODES + 1}q", data, 4)
    ends = [min((other for other in offsets if other > start), default=len(data)) for start in offsets]
    return [io.BytesIO(data[offsets[part] : ends[part]]) for part in (_NETWORK, _CHARACTERS, _CODES)]


def _take(file: io.BytesIO, layout: str) -> tuple[Any, ...]:
    return struct.unpack(f"<{layout}", file.read(struct.calcsize(f"<{layout}")))


def _array(file: io.BytesIO, kind: str) -> Numbers:
    return np.frombuffer(file.read(_take(file, "I")[0] * np.dtype(kind).itemsize), kind)


def _matrices(file: io.BytesIO, layers: list[str]) -> list[Numbers]:
    """Those of one layer and of the layers inside it, whose kinds are added to `layers`."""
    _take(file, "b")
    kind = _array(file, "u1").tobytes().decode()
    _, _, flags, *_ = _take(file, "bb4i")
    _array(file, "u1")  # its name
    layers.append(kind)
    if kind in _CONTAINERS:
        inner = [matrix for _ in range(_take(file, "I")[0]) for matrix in _matrices(file, layers)]
        if flags & _HAS_LEARNING_RATES:
            _array(file, "<f4")
        return inner
    if kind in _SIZES:
        if _take(file, f"{len(_SIZES[kind])}i") != _SIZES[kind]:
            raise ValueError(kind)
        return []
    if kind.endswith("LSTM"):
        _take(file, "i")
        return [np.vstack([_matrix(file) for _ in range(_GATES)])]
    return [_matrix(file)]


def _matrix(file: io.BytesIO) -> Numbers:
    mode, rows, columns, _ = _take(file, "Biib")
    if not mode & _IN_BYTES:
        raise ValueError(mode)
    weights = np.frombuffer(file.read(rows * columns), np.int8).reshape(rows, columns)
    return np.asarray(weights * _array(file, "<f8")[:, None], np.float32)


def _alphabet(characters: io.BytesIO, codes: io.BytesIO, outputs: int) -> list[str]:
    names = [line.split(" ")[0] for line in characters.read().decode().splitlines()[1:]]
    alphabet = [""] * outputs
    for name in names[: _take(codes, "I")[0]]:
        _, length = _take(codes, "bi")
        (code,) = _take(codes, f"{length}i")
        alphabet[code] = {"NULL": " ", "Joined": "", "|Broken|0|1": ""}.get(name, name)
    return alphabet
