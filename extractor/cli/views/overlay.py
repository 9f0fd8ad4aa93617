"""Pages with what was found drawn over them, as one picture with its legend."""

from collections.abc import Mapping, Sequence
from io import BytesIO

from PIL import Image, ImageDraw, ImageFont

from extractor.layout.overlay import Feature, Outline

DPI = 110
_COLOURS = {
    Feature.RULE: (0, 90, 255),
    Feature.CELL: (0, 160, 70),
    Feature.DOUBTFUL_CELL: (255, 140, 0),
    Feature.CLAUSE: (150, 50, 200),
    Feature.STAMP: (110, 110, 110),
    Feature.DOUBTED: (230, 0, 0),
    Feature.STRUCK: (150, 100, 30),
}
_HOLLOW = (Feature.RULE, Feature.CLAUSE)
_TINT = 60  # of 255
_ACROSS = 2  # pages
_LEGEND, _GAP, _TYPE = 34, 10, 13  # in pixels


def overlay_png(pictures: Mapping[int, Image.Image], outlines: Sequence[Outline]) -> bytes:
    width, height = (max(picture.size[side] for picture in pictures.values()) + _GAP for side in (0, 1))
    rows, columns = -(-len(pictures) // _ACROSS), min(len(pictures), _ACROSS)
    sheet = Image.new("RGB", (columns * width, rows * height + _LEGEND), "gainsboro")
    for index, (number, picture) in enumerate(pictures.items()):
        drawn = _drawn_over(picture, [outline for outline in outlines if outline.page == number])
        sheet.paste(drawn, (index % _ACROSS * width, _LEGEND + index // _ACROSS * height))
    _add_legend(ImageDraw.Draw(sheet))
    content = BytesIO()
    sheet.save(content, "PNG")
    return content.getvalue()


def _drawn_over(picture: Image.Image, outlines: Sequence[Outline]) -> Image.Image:
    drawn = picture.convert("RGB")
    pen, font = ImageDraw.Draw(drawn, "RGBA"), ImageFont.load_default(_TYPE)
    for outline in outlines:
        colour = _COLOURS[outline.feature]
        left, top, right, bottom = (share * side for share, side in zip(outline.box, drawn.size * 2, strict=True))
        tint = None if outline.feature in _HOLLOW else (*colour, _TINT)
        pen.rectangle((left - 1, top - 1, right + 1, bottom + 1), fill=tint, outline=colour)
        if outline.label:
            pen.text((right + 4, top), outline.label, fill=colour, font=font, stroke_width=2, stroke_fill="white")
    return drawn


def _add_legend(pen: ImageDraw.ImageDraw) -> None:
    font, left = ImageFont.load_default(_TYPE), float(_GAP)
    for feature, colour in _COLOURS.items():
        pen.rectangle((left, _GAP, left + _TYPE, _GAP + _TYPE), fill=colour)
        pen.text((left + _TYPE + 4, _GAP - 1), feature.value, fill="black", font=font)
        left += _TYPE + 2 * _GAP + pen.textlength(feature.value, font)
