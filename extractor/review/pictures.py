"""Pictures of a source page, turned upright, and of one place on it."""

import io

from PIL import Image, ImageDraw

from extractor.model import Box

_HIGHLIGHT = (217, 72, 15)
# What a close-up shows around a figure, in heights of that figure: enough for its neighbours in a table.
_CLOSE_UP_WIDTH, _CLOSE_UP_HEIGHT = 36, 7


def upright_box(box: Box, turn: int) -> Box:
    """Where the box lands when its page is turned clockwise by `turn` degrees."""
    for _ in range(turn // 90 % 4):
        box = Box(1 - box.bottom, box.left, 1 - box.top, box.right)
    return box


def upright(page: Image.Image, turn: int) -> Image.Image:
    return page.rotate(-turn, expand=True) if turn else page


def close_up(page: Image.Image, box: Box) -> Image.Image:
    """The surroundings of `box` on an upright page, with a frame that stays clear of the characters."""
    left, right = sorted((box.left * page.width, box.right * page.width))
    top, bottom = sorted((box.top * page.height, box.bottom * page.height))
    longer_side = max(page.size)
    line = min(max(bottom - top, longer_side / 110), longer_side / 70)
    x0, x1 = _window(left, right, max(_CLOSE_UP_WIDTH * line, right - left + 4 * line), page.width)
    y0, y1 = _window(top, bottom, max(_CLOSE_UP_HEIGHT * line, bottom - top + 2 * line), page.height)
    picture = page.crop((x0, y0, x1, y1)).convert("RGB")
    gap = line / 3
    frame = (left - x0 - gap, top - y0 - gap, right - x0 + gap, bottom - y0 + gap)
    ImageDraw.Draw(picture).rounded_rectangle(frame, gap / 2, outline=_HIGHLIGHT, width=max(2, round(line / 10)))
    return picture


def _window(start: float, end: float, size: float, limit: int) -> tuple[int, int]:
    """A stretch of `size`, centred on start and end as far as the page allows."""
    first = max(0, min((start + end - size) / 2, limit - size))
    return int(first), min(limit, int(first + size) + 1)


def jpeg(picture: Image.Image, quality: int = 85) -> bytes:
    content = io.BytesIO()
    (picture if picture.mode == "L" else picture.convert("RGB")).save(content, "JPEG", quality=quality)
    return content.getvalue()
