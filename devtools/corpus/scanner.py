"""Simulates printing, stamping and scanning a PDF."""

import io
from dataclasses import dataclass
from random import Random

import cv2
import numpy as np
import pypdfium2
from numpy.typing import NDArray
from PIL import Image, ImageFilter

from devtools.corpus.stamp import stamp_ink

_Pixels = NDArray[np.float32]


@dataclass(frozen=True)
class Grade:
    dpi: int
    skew: float  # the most, in degrees
    blur: float  # in pixels
    noise: float  # in grey levels
    speckle: float  # the share of pixels
    shading: float = 0.0  # how much darker the darkest part of the sheet is
    broken_rules: float = 0.0  # the share of each rule that fades
    misfed: float = 0.0  # the share of sheets fed sideways or upside down
    threshold: int | None = None  # set for a black-and-white scan; any other is JPEG
    jpeg_quality: int = 60
    colour: bool = False
    stamped: float = 0.8  # the share of pages


GRADES = {
    "office": Grade(dpi=300, skew=0.8, blur=0.8, noise=10, speckle=0.0002, threshold=160),
    "grey": Grade(dpi=200, skew=1.5, blur=0.8, noise=6, speckle=0.0002, shading=0.16, misfed=0.15),
    "poor": Grade(dpi=150, skew=2.2, blur=0.55, noise=14, speckle=0.0012, shading=0.05, threshold=165),
    "faint": Grade(dpi=200, skew=1.2, blur=0.6, noise=12, speckle=0.0004, broken_rules=0.3, misfed=0.1, threshold=140),
    "colour": Grade(dpi=150, skew=1.0, blur=0.5, noise=3, speckle=0, shading=0.1, jpeg_quality=40, colour=True),
}
_VIOLET_INK = (70, 60, 170)
_PRINT_DPI = 300  # a scanner averages the print over each of its pixels


def scan(pdf: bytes, grade: Grade, random: Random) -> bytes:
    """A PDF of page images, without text."""
    with pypdfium2.PdfDocument(pdf) as document:
        sheets = [
            _scan_sheet(page.render(scale=_PRINT_DPI / 72, grayscale=True).to_pil(), grade, random) for page in document
        ]
    output = io.BytesIO()
    compression = {"quality": grade.jpeg_quality} if grade.threshold is None else {}
    sheets[0].save(
        output,
        "PDF",
        save_all=True,
        append_images=sheets[1:],
        resolution=grade.dpi,
        title="A simulated scan of an invented decision",
        creationDate=None,
        modDate=None,
        **compression,
    )
    return output.getvalue()


def _scan_sheet(printed: Image.Image, grade: Grade, random: Random) -> Image.Image:
    chance = np.random.default_rng(random.getrandbits(64))
    sheet = printed.convert("L")
    if grade.broken_rules:
        sheet = _break_rules(sheet, grade.broken_rules, chance)
    if grade.colour:
        sheet = sheet.convert("RGB")
    if random.random() < grade.stamped:
        sheet.paste(_VIOLET_INK if grade.colour else 0, mask=stamp_ink(sheet.size, _PRINT_DPI, random))
    sheet = sheet.rotate(random.uniform(-grade.skew, grade.skew), Image.Resampling.BILINEAR, fillcolor="white")
    size = (round(sheet.width * grade.dpi / _PRINT_DPI), round(sheet.height * grade.dpi / _PRINT_DPI))
    sheet = sheet.resize(size, Image.Resampling.BOX).filter(ImageFilter.GaussianBlur(grade.blur))
    sheet = _sense(sheet, grade, chance)
    if random.random() < grade.misfed:
        sheet = sheet.rotate(random.choice((90, 180, 270)), expand=True)
    return sheet


def _break_rules(sheet: Image.Image, share: float, chance: np.random.Generator) -> Image.Image:
    """Fades short stretches of each long straight stroke."""
    pixels = np.array(sheet)
    ink = (pixels < 200).astype(np.uint8)
    length = _PRINT_DPI // 5  # longer than any stroke of a letter
    across, down = (cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones(shape)) for shape in ((1, length), (length, 1)))
    patches = _smooth_field(sheet.size, (sheet.width // 14, sheet.height // 14), chance)
    pixels[np.logical_or(across, down) & (patches < np.quantile(patches[::9, ::9], share))] = 225
    return Image.fromarray(pixels)


def _sense(sheet: Image.Image, grade: Grade, chance: np.random.Generator) -> Image.Image:
    """Uneven light, the sensor's noise, dust, and the cut to black and white."""
    shape = (sheet.height, sheet.width, 1)
    light = 1 - grade.shading * (0.3 + 0.7 * _smooth_field(sheet.size, (3, 3), chance))
    pixels = np.atleast_3d(np.asarray(sheet, dtype=np.float32)) * light.reshape(shape)
    pixels += grade.noise * chance.standard_normal(shape, dtype=np.float32)
    dust = chance.random(shape[:2], dtype=np.float32)
    pixels[dust < grade.speckle] = 0
    pixels[dust > 1 - grade.speckle] = 255
    if grade.threshold is not None:
        return Image.fromarray(pixels.squeeze() > grade.threshold)
    return Image.fromarray(pixels.squeeze().clip(0, 255).astype(np.uint8))


def _smooth_field(size: tuple[int, int], knots: tuple[int, int], chance: np.random.Generator) -> _Pixels:
    """Values from about 0 to 1 that change gently between random knots."""
    coarse = chance.random(knots[::-1], dtype=np.float32)
    return np.asarray(cv2.resize(coarse, size, interpolation=cv2.INTER_CUBIC), dtype=np.float32)
