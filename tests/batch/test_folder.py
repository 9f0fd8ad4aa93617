"""Names and receipts in the output folder."""

import shutil
from pathlib import Path

import pytest

from extractor.batch import versions
from extractor.batch.inputs import as_input, find_inputs, identify
from extractor.batch.output_folder import open_folder
from extractor.batch.tasks import Result
from extractor.model import Decision, Source
from extractor.read.options import Limits, ReadOptions
from extractor.store.results import result_files
from extractor.store.sources import locate_source


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def origin(tmp_path):
    def make(name, content=None):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(content or name)
        return identify(as_input(path, path.parent), Limits())

    return make


def store(out, origin, parts=(None,)):
    """A run of its own."""
    with open_folder(out, ReadOptions(), print) as folder:
        results = [Result(f"{origin.sha256} {part}".encode(), part, 1, 0) for part in parts]
        folder.write(folder.claim(origin), origin, "", results)


def is_finished(out, origin):
    with open_folder(out, ReadOptions(), print) as folder:
        return folder.finished(folder.claim(origin), origin) is not None


def names(out):
    return sorted(file.name for file in out.glob("*.json"))


def test_two_inputs_never_share_a_name_even_in_separate_runs(out, origin):
    inputs = [origin(name) for name in ("a/x.pdf", "a/x.txt", "b/x.pdf", "c/x.pdf", "d/X.PDF")]
    for each in inputs + inputs[::-1]:
        store(out, each)
    assert names(out) == ["X.PDF~3.json", "x.json", "x.pdf.json", "x.pdf~2.json", "x.txt.json"]
    assert all(is_finished(out, each) for each in inputs)


def test_the_result_of_a_deleted_input_is_kept(out, origin):
    first = origin("a/x.pdf")
    store(out, first)
    first.path.unlink()
    store(out, origin("b/x.pdf"))
    assert names(out) == ["x.json", "x.pdf.json"]


def test_no_name_hides_a_result_or_passes_for_a_part(out, origin):
    store(out, origin("x.pdf"), parts=(1, 2))
    for name in ("x#1.pdf", ".x.pdf", "x.golden.pdf", "ż" * 125 + ".pdf"):
        store(out, origin(name))
    assert len(list(result_files([out]))) == 6


def test_a_file_of_the_users_is_not_overwritten(out, origin):
    out.mkdir()
    (out / "x.json").write_text("[1]")
    store(out, origin("x.pdf"))
    assert ((out / "x.json").read_text(), names(out)) == ("[1]", ["x.json", "x.pdf.json"])


def test_a_changed_input_is_done_again_and_its_old_parts_go(out, origin):
    store(out, origin("x.pdf"), parts=(1, 2))
    changed = origin("x.pdf", "changed")
    assert not is_finished(out, changed)
    store(out, changed)
    assert names(out) == ["x.json"]


def test_a_failure_withdraws_results_only_if_the_input_has_changed(out, origin):
    first = origin("x.pdf")
    store(out, first)
    with open_folder(out, ReadOptions(), print) as folder:
        folder.withdraw(first.path, first.sha256)
        assert names(out) == ["x.json"]
        folder.withdraw(first.path, origin("x.pdf", "cut sho").sha256)
        assert names(out) == []


@pytest.mark.parametrize("fault", ["result cut short", "result deleted", "receipt damaged", "new version"])
def test_what_is_not_as_it_was_written_is_not_finished(out, origin, monkeypatch, fault):
    store(out, file := origin("x.pdf"))
    assert is_finished(out, file)
    match fault:
        case "result cut short":
            (out / "x.json").write_text("{")
        case "result deleted":
            (out / "x.json").unlink()
        case "receipt damaged":
            next(out.glob(".taryfa/*.receipt")).write_text('{"stem": 3}')
        case "new version":
            monkeypatch.setattr(versions, "product_version", lambda: "another")
    assert not is_finished(out, file)


def test_a_moved_archive_is_not_done_again_and_its_sources_are_found(out, origin, tmp_path):
    store(out, before := origin("old/x.pdf", "content"), parts=(1, 2))
    decision = Decision(source=Source(name="x.pdf", path="x.pdf", sha256=before.sha256, pages=1, part=2), figures=())
    assert locate_source(out / "x#2.json", decision) == before.path
    shutil.rmtree(tmp_path / "old")
    assert locate_source(out / "x#2.json", decision) is None
    assert is_finished(out, after := origin("new/x.pdf", "content"))
    assert locate_source(out / "x#2.json", decision) == after.path


def test_a_walk_takes_each_document_once_and_none_of_the_output(origin, tmp_path):
    for name in ("in/b.pdf", "in/a/c", "in/.hidden.pdf", "in/b.key.csv", "in/out/d.txt", "in/taryfa-summary.txt"):
        origin(name)
    (tmp_path / "in/a/loop").symlink_to(tmp_path / "in")
    found = find_inputs([tmp_path / "in", tmp_path / "in/b.pdf"], tmp_path / "in/out")
    assert [file.source_path for file in found.inputs] == ["a/c", "b.pdf"]
    assert [Path(name).name for name in found.passed_over] == ["b.key.csv"]


def test_versions_follow_the_source(tmp_path, monkeypatch):
    files = {"read/ocr.py": "from extractor.polish.numbers import x", "polish/numbers.py": "", "polish/dates.py": ""}
    files |= {"sections/rates.py": "", "review/app.py": ""}
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(versions, "_PACKAGE", tmp_path)

    def changed_by(name):
        digests = (versions.product_version.__wrapped__, versions.reader_version.__wrapped__)
        before = [digest() for digest in digests]
        (tmp_path / name).write_text(files[name] + "\n# edited")
        return [digest() != old for digest, old in zip(digests, before, strict=True)]

    assert changed_by("read/ocr.py") == changed_by("polish/numbers.py") == [True, True]
    assert changed_by("sections/rates.py") == changed_by("polish/dates.py") == [True, False]
    assert changed_by("review/app.py") == [False, False]
