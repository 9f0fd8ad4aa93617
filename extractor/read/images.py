"""Scans and photographs in image files. Each frame of a TIFF is a page."""

import struct
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

from PIL import ExifTags, Image, ImageOps

from extractor.errors import InputError
from extractor.read.options import ReadOptions
from extractor.read.page import Page
from extractor.read.pixels import believable_dpi, check_pixels, recognise

_DAMAGE = (OSError, SyntaxError, ValueError, TypeError, EOFError, KeyError, IndexError, struct.error)
_DAMAGED = "is an image that is damaged or cut short. Download, copy or scan it again."
_PILLOW_SETTINGS = threading.RLock()
_QUARTER_TURNS = (5, 6, 7, 8)  # values of the orientation tag
_POLARITY, _WHITE_IS_ZERO = ExifTags.Base.PhotometricInterpretation, 0
_REDUCED_COPY = 1  # the flag in a TIFF frame's NewSubfileType that marks a thumbnail


class ImageFile:
    def __init__(self, file: BinaryIO, options: ReadOptions) -> None:
        self._options = options
        with _our_limits():
            self._image = Image.open(file)
            self._is_turned: list[bool] = []  # noted now, since Pillow drops the tag when it loads a frame
            self._frames = self._page_frames()
        self.page_count = len(self._frames)

    def page(self, number: int) -> Page:
        try:
            picture, dpi = self._upright(number)
        except InputError as error:
            if self.page_count == 1:
                raise
            raise OSError("its image is damaged") from error
        return recognise(picture, number, dpi, self._options)

    def page_without_ocr(self, number: int) -> None:
        return None

    def picture(self, number: int, dpi: float) -> Image.Image:
        picture, own_dpi = self._upright(number)
        width, height = (max(1, round(side * dpi / own_dpi)) for side in picture.size)
        return picture.resize((width, height), Image.Resampling.LANCZOS).convert("RGB")

    def close(self) -> None:
        self._image.close()

    def _page_frames(self) -> list[int]:
        """The further frames of other formats are previews or animation."""
        image, frames = self._image, []
        is_tiff = image.format == "TIFF"
        for frame in range(getattr(image, "n_frames", 1) if is_tiff else 1):
            image.seek(frame)
            if frame == 0 or not image.getexif().get(ExifTags.Base.NewSubfileType, 0) & _REDUCED_COPY:
                frames.append(frame)
                self._is_turned.append(is_tiff and image.getexif().get(ExifTags.Base.Orientation) in _QUARTER_TURNS)
                check_pixels(*image.size, len(frames), self._options.limits)
        return frames

    def _upright(self, number: int) -> tuple[Image.Image, float]:
        """The page as a viewer shows it, and its resolution."""
        with _our_limits():
            self._image.seek(self._frames[number - 1])
            across, down = (float(value) for value in self._image.info.get("dpi", (0, 0)))
            if self._is_turned[number - 1]:
                across, down = down, across
            picture = _on_white(ImageOps.exif_transpose(self._image))
            if self._image.mode.startswith("I") and self._image.getexif().get(_POLARITY) == _WHITE_IS_ZERO:
                picture = ImageOps.invert(picture)  # Pillow does that itself only up to eight bits
        if across > 0 and 1.2 < max(across, down) / max(min(across, down), 1) < 4:  # a fax has oblong pixels
            finer = max(across, down)
            size = round(picture.width * finer / across), round(picture.height * finer / down)
            picture, across = picture.resize(size, Image.Resampling.BICUBIC), finer
        return picture, believable_dpi(round(across, 1), *picture.size)


@contextmanager
def _our_limits() -> Iterator[None]:
    """Pillow's own cap on pixels gives way to the user's limit, and its many errors become one."""
    with _PILLOW_SETTINGS, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        cap, Image.MAX_IMAGE_PIXELS = Image.MAX_IMAGE_PIXELS, None
        try:
            yield
        except _DAMAGE as error:
            raise InputError(_DAMAGED) from error
        finally:
            Image.MAX_IMAGE_PIXELS = cap


def _on_white(picture: Image.Image) -> Image.Image:
    """Eight bits of grey or RGB. Plain conversion would clip 16 bits to white, and turn transparency black."""
    if picture.mode.startswith("I"):
        return picture.convert("I").point(lambda value: value * (1 / 257)).convert("L")
    if picture.has_transparency_data:
        picture = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture.convert("RGBA"))
    return picture.convert("L" if picture.mode in ("1", "L", "F") else "RGB")
