"""An official's stamp and signature, as a layer of ink."""

import math
from random import Random

from PIL import Image, ImageDraw, ImageFont

from devtools.corpus.fonts import STAMP, font_file

_WORDINGS = (
    "PREZES\nURZĘDU REGULACJI ENERGETYKI\nz upoważnienia\nDYREKTOR\nDEPARTAMENTU RYNKU\nPALIW GAZOWYCH",
    "Z upoważnienia Prezesa\nUrzędu Regulacji Energetyki\nZASTĘPCA DYREKTORA\nDepartamentu Taryf",
    "URZĄD REGULACJI ENERGETYKI\nZa zgodność z oryginałem\nGłówny specjalista",
)
_OVER_TEXT = 0.15  # the share of stamps that land in the body of the page
_WIDTH, _HEIGHT = 2.6, 1.3  # inches


def stamp_ink(size: tuple[int, int], dpi: int, random: Random) -> Image.Image:
    """A mask of the page's size: 0 where the page stays as it is, up to 255 under full ink."""
    stamp = Image.new("L", (round(_WIDTH * dpi), round(_HEIGHT * dpi)))
    pen = ImageDraw.Draw(stamp)
    font = ImageFont.truetype(font_file(STAMP), dpi * random.uniform(6.5, 8) / 72)
    centre = (stamp.width / 2, stamp.height / 2)
    wording = random.choice(_WORDINGS)
    pen.multiline_text(centre, wording, random.randint(165, 235), font, "mm", dpi / 60, "center")
    pen.line(_signature(centre, dpi, random), fill=220, width=max(1, round(dpi / 110)), joint="curve")
    stamp = stamp.rotate(random.uniform(-12, 12), Image.Resampling.BICUBIC, expand=True)

    down = random.uniform(0.3, 0.8) if random.random() < _OVER_TEXT else random.uniform(0.88, 0.92)
    across = random.uniform(0.4, 0.8)
    ink = Image.new("L", size)
    ink.paste(stamp, (round(across * size[0] - stamp.width / 2), round(down * size[1] - stamp.height / 2)))
    return ink


def _signature(centre: tuple[float, float], dpi: int, random: Random) -> list[tuple[float, float]]:
    """Loops that drift to the right."""
    loops, sway = random.uniform(4, 8), random.uniform(1, 3)
    return [
        (
            centre[0] + dpi * (1.2 * (along - 0.5) + 0.12 * math.cos(math.tau * loops * along)),
            centre[1] + dpi * (0.1 + 0.2 * math.sin(math.tau * loops * along) * math.cos(math.tau * sway * along)),
        )
        for along in (step / 200 for step in range(201))
    ]
