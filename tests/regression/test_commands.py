"""`golden`, `regress` and `validate` on a small corpus of texts, as a user runs them."""

import json
from pathlib import Path
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from extractor.batch.pools.interface import InlinePool
from extractor.cli.main import main
from tests.read.pdf_making import make_pdf

DECISIONS = Path(__file__).parents[2] / "corpus/decisions"
SELLER = Path("corpus/2019/seller.txt")
FIGURE = "rate/subscription/W-1.1;gas_kind=E"


def taryfa(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def regress(*options):
    return taryfa("regress", "corpus", "--golden", "golden", "--baseline", "baseline.json", *options)


def spoil(old, new, path=SELLER):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


@pytest.fixture(autouse=True)
def corpus(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("extractor.cli.options.workers.LocalPool", lambda _jobs: InlinePool())
    SELLER.parent.mkdir(parents=True)
    SELLER.write_bytes((DECISIONS / "seller.txt").read_bytes())
    Path("corpus/amendment.txt").write_bytes((DECISIONS / "amendment.txt").read_bytes())
    assert taryfa("golden", "corpus", "--out", "golden").exit_code == 0
    assert regress("--update").exit_code == 0


def test_an_unchanged_corpus_passes_and_gives_the_same_baseline_from_anywhere(tmp_path, monkeypatch):
    done = regress()
    assert (done.exit_code, done.stdout.splitlines()[-1]) == (0, "Passed: 0 gained, 0 lost.")
    assert {"2019", ".", "all"} <= {line.split()[0] for line in done.stdout.splitlines() if line}
    monkeypatch.chdir("golden")
    taryfa("regress", tmp_path / SELLER, "../corpus/amendment.txt", "--golden", ".", "--baseline", "../b", "--update")
    assert (tmp_path / "b").read_bytes() == (tmp_path / "baseline.json").read_bytes()


def test_a_wrong_figure_fails_whatever_is_allowed_and_each_report_names_it():
    spoil("3,54", "3,45")
    done = regress("--allow-flags", "100%", "--junit", "junit.xml", "--html", "page.html", "--json")
    (change,) = json.loads(done.stdout)["changes"]
    assert (done.exit_code, change["document"], change["figure"]) == (1, "2019/seller.txt", FIGURE)
    assert (change["before"], change["after"], bool(change["clause"] and change["page"])) == ("right", "wrong", True)
    suites = ElementTree.parse("junit.xml").getroot()
    assert (suites.get("tests"), suites.get("failures")) == ("2", "1")
    assert suites.find(".//testcase[failure]").attrib == {"classname": "2019/seller.txt", "name": FIGURE}
    assert "\t3,45</pre>" in Path("page.html").read_text(encoding="utf-8")


def test_a_new_flag_fails_unless_it_is_within_the_share():
    spoil("3,54", "3,5#")
    assert f"lost: 2019/seller.txt {FIGURE} (page " in regress().stdout
    assert [regress("--allow-flags", share).exit_code for share in ("0", "0.001", "5%", "5", "x")] == [1, 1, 0, 2, 2]
    assert regress("--update").exit_code == regress().exit_code == 0
    spoil("3,5#", "3,54")
    assert regress().stdout.splitlines()[-1] == "Passed: 1 gained, 0 lost."


def test_a_figure_that_went_missing_is_shown_where_it_was():
    def tariff(*rows):
        def draw(canvas):
            canvas.drawString(72, 760, "TARYFA DLA PALIW GAZOWYCH")
            canvas.drawString(72, 730, "1. Ceny i stawki oplat, ktore nie zawieraja podatku od towarow i uslug")
            for index, row in enumerate([("Grupa", "Cena gazu [gr/kWh]"), *rows]):
                canvas.drawString(72, 700 - 16 * index, row[0])
                canvas.drawString(250, 700 - 16 * index, row[1])

        make_pdf(Path("corpus/a.pdf"), draw)

    tariff(("W-1", "10,500"), ("W-2", "10,400"), ("W-3", "10,300"))
    taryfa("golden", "corpus", "--out", "golden")
    regress("--update")
    tariff(("W-1", "10,500"), ("W-2", "10,400"))  # with no case number, only the baseline leads to its golden file
    done = regress("--allow-flags", "1", "--html", "page.html")
    assert "lost: a.pdf rate/gas_price/W-3 (page 1, clause 1): right -> missing" in done.stdout
    assert (done.exit_code, Path("page.html").read_text(encoding="utf-8").count("data:image/jpeg")) == (1, 1)


@pytest.mark.parametrize(
    ("harm", "cause", "may_be_accepted"),
    [
        (lambda: SELLER.unlink(), "gone from the corpus", True),
        (lambda: SELLER.write_bytes(b""), "is empty", False),
        (lambda: Path("golden/seller.golden.json").unlink(), "has no golden file", False),
        (lambda: Path("golden/seller.golden.json").write_text("{"), "not valid JSON", False),
        (lambda: [file.unlink() for file in Path("corpus").rglob("*.txt")], "holds no documents", False),
    ],
)
def test_a_corpus_that_cannot_be_judged_is_no_pass(harm, cause, may_be_accepted):
    before = Path("baseline.json").read_bytes()
    harm()
    done = regress("--junit", "junit.xml")
    assert (done.exit_code, cause in done.stdout, cause in Path("junit.xml").read_text()) == (1, True, True)
    assert (regress("--update").exit_code == 0) is may_be_accepted
    assert (Path("baseline.json").read_bytes() != before) is may_be_accepted


def test_nothing_is_overwritten_by_a_slip():
    draft = Path("golden/seller.golden.json")
    spoil("nobody", "my own words", draft)
    assert "0 drafts written" in taryfa("golden", "corpus", "--out", "golden").stdout
    assert regress("--junit", SELLER).exit_code == 2
    assert taryfa("regress", "corpus", "--golden", "golden", "--baseline", draft, "--update").exit_code == 3
    assert taryfa("regress", "corpus", "--golden", "golden", "--baseline", "none.json").exit_code == 3
    assert "my own words" in draft.read_text(encoding="utf-8")


def test_copies_of_a_decision_share_the_draft_of_the_best_one():
    Path("corpus/a.txt").write_bytes(SELLER.read_bytes())
    spoil("3,54", "3,5#", Path("corpus/a.txt"))
    taryfa("extract", "corpus", "--out", "results")
    taryfa("golden", "results", "--out", "again")
    assert sorted(file.name for file in Path("again").iterdir()) == ["amendment.golden.json", "seller.golden.json"]
    assert Path("again/seller.golden.json").read_bytes() == Path("golden/seller.golden.json").read_bytes()


def test_validate_takes_a_folder_of_documents_and_a_draft_settles_nothing():
    spoil("3,54", "3,5#")
    Path("corpus/baseline.json").write_bytes(Path("baseline.json").read_bytes())
    assert taryfa("validate", "corpus", "--golden", "golden").exit_code == 0
    done = taryfa("validate", "corpus", "--golden", "golden", "--strict", "--json")
    seller, amendment = json.loads(done.stdout)["documents"]
    assert (done.exit_code, seller["passed"], seller["draft"], amendment["passed"]) == (1, False, True, True)
    assert [(each["figure"], each["golden"]) for each in seller["differences"]] == [(FIGURE, "3.54 zł/month")]
    done = taryfa("validate", "none.pdf", "--json")
    assert (done.exit_code, len(json.loads(done.stdout)["errors"])) == (3, 1)
