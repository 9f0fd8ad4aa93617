"""A page as a viewer shows it: the picture that a `Box` refers to."""

import sys
from contextlib import closing
from pathlib import Path

from PIL.Image import Image

from extractor.errors import InputError
from extractor.read.images import ImageFile
from extractor.read.opening import naming, open_input
from extractor.read.options import Limits, ReadOptions
from extractor.read.pdf.file import PdfFile
from extractor.read.sniff import FileType, sniff

# The file was admitted when it was extracted, perhaps under raised limits.
_ADMITTED = ReadOptions(limits=Limits(file_mb=sys.maxsize, megapixels=1000))


def page_picture(path: Path, page_number: int, dpi: float) -> Image:
    """In RGB. Safe to call from several threads."""
    with open_input(path) as file, naming(path):
        file_type = sniff(file, _ADMITTED.limits)
        if file_type is FileType.TEXT:
            raise InputError("is plain text, which has no picture. Show its lines instead.")
        reader = PdfFile(file, _ADMITTED) if file_type is FileType.PDF else ImageFile(file, _ADMITTED)
        with closing(reader):
            if not 1 <= page_number <= reader.page_count:
                raise InputError(f"has no page {page_number}. Choose one from 1 to {reader.page_count}.")
            return reader.picture(page_number, dpi)
