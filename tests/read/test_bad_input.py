"""Each refusal is one line with the file, the cause and the remedy, and has its exit code."""

import io
import os
import random

import pytest
from click.testing import CliRunner
from PIL import Image
from reportlab.lib.utils import ImageReader

from extractor.batch.single import extract_file
from extractor.cli.main import main
from extractor.errors import InputError, LimitError
from extractor.read.options import Limits, ReadOptions
from tests.read.docx_making import zipped
from tests.read.pdf_making import lines_of, make_pdf, pages_of


def hello(canvas):
    canvas.drawString(72, 700, "cena 1,25")


def picture(kind):
    content = io.BytesIO()
    Image.frombytes("L", (300, 300), random.Random(1).randbytes(90_000)).save(content, kind)
    return content.getvalue()


def refusal(path, kind=InputError, **limits):
    with pytest.raises(InputError) as caught:
        extract_file(path, ReadOptions(limits=Limits(**limits)))
    name, _, message = str(caught.value).partition(": ")
    assert (type(caught.value), name) == (kind, str(path))
    assert "\n" not in message
    assert ". " in message, "no remedy follows the cause"
    return message


BAD_CONTENT = {
    "is empty": b"",
    "is a web page": b"\xef\xbb\xbf\n<!DOCTYPE html><html><body>404</body></html>",
    "is a damaged Word file": zipped({"[Content_Types].xml": "<Types/>", "word/document.xml": "<document/>"}),
    "needs a password": b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
    "is an office file that is no text": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600),
    "is an archive": b"\x1f\x8b\x08" + bytes(60),
    "is not a document": random.Random(2).randbytes(5000),
    "is JSON": b'{"format": "taryfa-decision"}',
    "is a damaged PDF": b"%PDF-1.7\nwords\n%%EOF\n",
    "holds no text": b" \n\n\f\n",
}


@pytest.mark.parametrize("cause", BAD_CONTENT)
def test_content_is_judged_and_not_the_name(tmp_path, cause):
    (tmp_path / "a.pdf").write_bytes(BAD_CONTENT[cause])
    assert refusal(tmp_path / "a.pdf").startswith(cause)


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TIFF", "PDF"])
@pytest.mark.parametrize("kept", [20, 20_000])
def test_a_file_that_is_cut_short(tmp_path, kind, kept):
    (tmp_path / "a").write_bytes(picture(kind)[:kept])
    assert "cut short" in refusal(tmp_path / "a")


@pytest.mark.parametrize("content", ["<html><body>404".encode("utf-16"), b"From: <Saved by Blink>\r\nSubject: URE"])
def test_a_web_page_in_any_form(tmp_path, content):
    (tmp_path / "a.pdf").write_bytes(content)
    assert refusal(tmp_path / "a.pdf").startswith("is a web page")


def test_a_password_and_blank_pages(tmp_path):
    assert "needs a password" in refusal(make_pdf(tmp_path / "a.pdf", hello, encrypt="secret"))
    assert "only blank pages" in refusal(make_pdf(tmp_path / "b.pdf", lambda _: None, lambda _: None))


def test_a_missing_file_and_a_named_pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    assert "No such file" in refusal(tmp_path / "none.pdf")
    assert "not an ordinary file" in refusal(tmp_path / "pipe")


def test_a_damaged_page_does_not_cost_the_others(tmp_path):
    path = make_pdf(tmp_path / "a.pdf", hello, hello)
    path.write_bytes(path.read_bytes().replace(b"/Count 2", b"/Count 3"))
    pages = pages_of(path)
    assert [lines_of(page) for page in pages] == [["cena 1,25"], ["cena 1,25"], []]
    assert "could not be read" in pages[2].problem


def test_each_limit_names_the_option_that_raises_it(tmp_path):
    large = Image.new("1", (1500, 1000), 1)
    large.save(tmp_path / "a.png")
    (tmp_path / "a.txt").write_text("cena\n" * 300_000)
    in_pdf = make_pdf(tmp_path / "b.pdf", lambda canvas: canvas.drawImage(ImageReader(large), 0, 0, 500, 300))
    assert "--max-file-mb" in refusal(tmp_path / "a.txt", LimitError, file_mb=1)
    assert "--max-pages" in refusal(make_pdf(tmp_path / "a.pdf", hello, hello), LimitError, pages=1)
    assert "--max-megapixels" in refusal(tmp_path / "a.png", LimitError, megapixels=1)
    assert "--max-megapixels" in refusal(in_pdf, LimitError, megapixels=1)


def test_an_option_wins_over_its_variable(tmp_path):
    path = str(make_pdf(tmp_path / "a.txt", hello, hello, lambda canvas: canvas.drawString(72, 700, "trzecia")))
    runner = CliRunner(env={"TARYFA_MAX_PAGES": "2"})
    refused = runner.invoke(main, ["extract", path, "--out", str(tmp_path / "out")])
    assert (refused.exit_code, refused.stdout, refused.stderr.count("\n")) == (4, "", 1)
    read = runner.invoke(main, ["read", path, "--max-pages", "3", "--pages", "3"])
    assert (read.exit_code, "trzecia" in read.stdout, "cena" in read.stdout) == (0, True, False)


@pytest.mark.parametrize(("pages", "cause"), [("2-1", "not a list"), ("x", "not a list"), ("1,5", "has no page 5")])
def test_pages_that_are_not_there(tmp_path, pages, cause):
    result = CliRunner().invoke(main, ["read", str(make_pdf(tmp_path / "a.pdf", hello)), "--pages", pages])
    assert (result.exit_code, cause in result.stderr) == (2, True)
