"""The rules by which readings are compared and settled, with scripted readers."""

import numpy as np
import pytest

from extractor.read.page import Trust
from extractor.read.scan.engines import Readers
from extractor.read.scan.pixels import PixelRect
from extractor.read.scan.reader import Deadline, Guess
from extractor.read.scan.survey.chains import LetterChain
from extractor.read.scan.survey.strips import Strip
from extractor.read.scan.words.agreement import best_spelling, confirms, share_out
from extractor.read.scan.words.decisive import decisive_words
from extractor.read.scan.words.spans import WordSpan
from extractor.read.scan.words.verify import verify


@pytest.mark.parametrize(
    ("tesseract", "rapid", "written"),
    [
        ("zt/m*", "zl/m³", "zł/m³"),
        ("b < 110", "b≤110", "b ≤ 110"),
        ("wW-2", "W-2", "W-2"),
        ("W-3.6_GD", "W-3.6 GD", "W-3.6_GD"),
        ("|złóm-cj", "{zł/m-c}", "[zł/m-c]"),
        ("12,50.", "12,50", "12,50"),
        ("ug/m?", "µg/m³", "µg/m³"),
        ("W-O_TA", "W-O_TA", "W-0_TA"),
        ("3 350", "3350", "3 350"),
        ("W-1.1", "W-1,1", "W-1.1"),
        ("1.410.00", "1.410.00", "1.410,00"),
        ("OPO.4212.3.2023.ŁN", "OPO.4212.3.2023.LN", "OPO.4212.3.2023.ŁN"),
        ("Ł-0", "L-0", "L-0"),
        ("[zł/m*]", "[21/m³]", "[zł/m³]"),
    ],
)
def test_differences_that_change_nothing(tesseract, rapid, written):
    assert confirms(tesseract, rapid)
    assert best_spelling(rapid, tesseract) == written


@pytest.mark.parametrize(
    ("tesseract", "rapid"),
    [
        ("0,7315", "0,7515"),
        ("450", "4,50"),
        ("4,50", "45,0"),
        ("43,11", "143,11"),
        ("103,311", "103,31"),
        ("b>110", "b≤110"),
        ("b<510", "b≤10"),
        ("gr/kWh", "zł/kWh"),
        ("zł/kWh", "zł/MWh"),
        ("kWh", "kWh/h"),
        ("mg/m*", "µg/m³"),
        ("S-3", "W-3"),
        ("W-11", "W-1.1"),
        ("", ""),
    ],
)
def test_differences_that_matter(tesseract, rapid):
    assert not confirms(tesseract, rapid)


@pytest.mark.parametrize(
    ("reading", "words", "shares"),
    [
        ("a≤ 800", ["a", "<800"], ["a", "≤ 800"]),
        ("3350 zł", ["3 350", "zł"], ["3350", "zł"]),
        ("do 143,11", ["do", "43,11"], ["do", "143,11"]),
        ("", ["1", "m"], ["", ""]),
    ],
)
def test_a_reading_is_shared_out_among_words(reading, words, shares):
    assert share_out(reading, words) == shares


@pytest.mark.parametrize(
    ("line", "chosen"),
    [
        ("2.1. Zgodnie z art. 45 ust. 1 i 2 płaci się 12,40 zł", "12,40 zł"),
        ("ustawy z dnia 10 kwietnia 1997 r. do dnia 31 maja 2025 r.", "31 2025"),
        ("określoną w pkt 3 przez 12 miesięcy w grupie G – 0", "12 miesięcy G – 0"),
        ("zatwierdzam taryfę nr IV tego przedsiębiorstwa", "IV"),
    ],
)
def test_which_words_are_read_again(line, chosen):
    words = line.split()
    flags = decisive_words(words, [0.95] * len(words), tabular=False)
    assert " ".join(word for word, flag in zip(words, flags, strict=True) if flag) == chosen


class Scripted:
    height, margin = 32, 0

    def __init__(self, name, script):
        self.name, self._script = name, iter(script.split())

    def read(self, lines, deadline):
        return [[Guess(next(self._script), 1)] for _ in lines]


def settled(first, readers, confidence=1.0, strokes=0):
    picture = np.full((52, 60), 255, np.uint8)
    for stroke in range(strokes):
        picture[20:40, 14 * stroke : 14 * stroke + 4] = 0
    chain = LetterChain(np.array([1]), PixelRect(0, 0, 60, 20), 20, 0, 20)
    span = WordSpan(Strip(picture, 0, 40, chain, np.zeros(60, bool)), 0, 60, first, confidence)
    verify([[span]], readers, Deadline(60))
    return span.text, span.trust


@pytest.mark.parametrize(
    ("tesseract", "rapid", "outcome"),
    [
        ("4,18", "4,18", ("4,18", Trust.AGREED)),
        ("4,13 4,18", "4,18 4,18", ("4,18", Trust.AGREED)),
        ("4,13 4,13 4,13 4,13 4,13", "4,18 4,18 4,18 4,18 4,18", ("4,18", Trust.DISPUTED)),
        ("4,13 4,13 4,13 4,18 4,13", "4,18 4,18 4,18 4,18 4,18", ("4,18", Trust.DISPUTED)),
        ("4,13 4,18 4,18 4,18 4,18", "4,18 4,13 4,18 4,18 4,18", ("4,18", Trust.DISPUTED)),
        ("4,182 4,182 4,182 4,182 4,182", "4,18² 4,18² 4,18² 4,18² 4,18²", ("4,18²", Trust.DISPUTED)),
        ("1,74 1,74 1,74 1,74 1,74", "11,74 11,74 11,74 11,74 11,74", ("11,74", Trust.DISPUTED)),
        ("4,18 418 418 418 418", "418 418 418 418 418", ("4,18", Trust.DISPUTED)),
    ],
)
def test_one_engines_repeats_are_not_agreement(tesseract, rapid, outcome):
    first, _, rest = tesseract.partition(" ")
    assert settled(first, Readers(Scripted("tesseract", rest), Scripted("rapidocr", rapid))) == outcome


@pytest.mark.parametrize(
    ("confidence", "later", "trust"),
    [
        (0.99, "4,18", Trust.AGREED),
        (0.99, "4,13 4,18 4,13 4,18 4,18", Trust.DISPUTED),
        (0.6, "4,18 4,13 4,13 4,18 4,18", Trust.DISPUTED),
    ],
)
def test_rapidocr_alone_must_keep_to_its_reading(confidence, later, trust):
    reader = Scripted("rapidocr", later)
    assert settled("4,18", Readers(reader, reader), confidence) == ("4,18", trust)


@pytest.mark.parametrize(("strokes", "trust"), [(3, Trust.AGREED), (4, Trust.DISPUTED)])
def test_two_ones_that_both_readers_take_for_one_are_not_agreed(strokes, trust):
    readers = Readers(Scripted("tesseract", "1,74 " * 4), Scripted("rapidocr", "1,74 " * 5))
    assert settled("1,74", readers, strokes=strokes) == ("1,74", trust)
