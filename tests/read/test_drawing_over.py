"""`taryfa read --draw`."""

import pytest
from click.testing import CliRunner
from PIL import Image

from extractor.cli.main import main
from extractor.layout.overlay import Feature, outlines_of
from tests.read.pdf_making import make_pdf, pages_of


def tariff(canvas):
    canvas.drawString(72, 740, "1. Ceny i stawki")
    canvas.grid([100, 200, 300], [660, 680, 700])
    for x, y, word in [(110, 686, "Grupa"), (210, 686, "Cena"), (110, 666, "W-1"), (210, 666, "1,25")]:
        canvas.drawString(x, y, word)
    canvas.line(209, 669, 230, 669)
    canvas.drawString(320, 666, "1,30")
    canvas.rotate(10)
    canvas.drawString(400, 400, "KOPIA")


def test_each_thing_is_outlined_where_it_stands(tmp_path):
    outlines = outlines_of(pages_of(make_pdf(tmp_path / "a.pdf", tariff)), 10)
    lefts = {
        feature: sorted(round(each.box.left * 595) for each in outlines if each.feature is feature)
        for feature in Feature
    }
    assert lefts[Feature.RULE] == [100, 100, 200, 200]
    assert (lefts[Feature.CELL], lefts[Feature.STRUCK], lefts[Feature.DOUBTED]) == ([110, 110, 210, 320], [210], [320])
    assert len(lefts[Feature.STAMP]) == 1
    assert [each.label for each in outlines if each.feature is Feature.CLAUSE] == ["1"]


def test_the_picture_is_written_and_the_text_still_printed(tmp_path):
    path, out = make_pdf(tmp_path / "a.pdf", tariff), tmp_path / "new" / "a.png"
    result = CliRunner().invoke(main, ["read", str(path), "--draw", str(out)])
    assert (result.exit_code, "W-1\t1,30" in result.stdout) == (0, True)
    with Image.open(out) as picture:
        below_legend = picture.crop((0, 100, *picture.size))
        assert (0, 90, 255) in {colour for _, colour in below_legend.getcolors(100_000)}


@pytest.mark.parametrize(
    ("name", "cause"), [("a.pdf", "is not the name of a PNG"), ("a.png", "is the document itself")]
)
def test_a_document_is_never_drawn_over(tmp_path, name, cause):
    path = make_pdf(tmp_path / name, tariff)
    content = path.read_bytes()
    result = CliRunner().invoke(main, ["read", str(path), "--draw", str(path)])
    assert (result.exit_code, cause in result.stderr, path.read_bytes()) == (2, True, content)
