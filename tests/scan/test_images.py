"""A TIFF is read as a viewer shows it."""

import io

import numpy as np
import pytest
from PIL import ExifTags, Image

from extractor.read.images import ImageFile
from extractor.read.options import ReadOptions

# How the picture must be stored for each value of the tag to show it upright.
STORED = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_90,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_270,
}


def marked(mode):
    """A white sheet with a black square at its top left."""
    sheet = Image.new(mode, (400, 600), "white")
    sheet.paste(0, (20, 20, 120, 120))
    return sheet


def tiff(picture, tags, dpi=(100, 100), **options):
    file = io.BytesIO()
    picture.save(file, "TIFF", tiffinfo=tags, dpi=dpi, save_all=True, append_images=[picture], **options)
    return ImageFile(io.BytesIO(file.getvalue()), ReadOptions())


def assert_upright(file):
    for number in (1, 2, 1, 1):
        shown = np.array(file.picture(number, 100).convert("L"))
        assert shown.shape == (600, 400)
        assert shown[30:110, 30:110].max() < 20 and shown[150:].min() > 235


@pytest.mark.parametrize("orientation", STORED)
@pytest.mark.parametrize(("mode", "compression"), [("1", "group4"), ("L", "raw"), ("L", "tiff_lzw")])
def test_orientation(orientation, mode, compression):
    stored = marked(mode).transpose(STORED[orientation])
    assert_upright(tiff(stored, {ExifTags.Base.Orientation: orientation}, compression=compression))


def test_a_turned_fax_with_oblong_pixels():
    stored = marked("L").resize((800, 600)).transpose(STORED[6])
    assert_upright(tiff(stored, {ExifTags.Base.Orientation: 6}, dpi=(100, 200)))


@pytest.mark.parametrize("mode", ["1", "L", "I;16"])
def test_white_may_be_zero(mode):
    negative = Image.fromarray((255 - np.array(marked("L"))).astype(np.uint16) * 257)
    stored = negative if mode == "I;16" else marked(mode)  # Pillow inverts the others as it writes them
    assert_upright(tiff(stored, {ExifTags.Base.PhotometricInterpretation: 0}))


def test_a_negative_is_read(paper, read):
    assert read(255 - paper.prose().scanned()).lines[0].text.startswith("Odbiorca płaci za pobrany gaz")
