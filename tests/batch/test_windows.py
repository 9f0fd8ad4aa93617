"""What differs on Windows, simulated."""

from pathlib import Path

import pytest

from extractor.cli.views.shell import command_line
from extractor.errors import OutputError
from extractor.store import atomic


def hold_open(monkeypatch, refusals):
    replace, tries = Path.replace, iter(range(refusals))

    def refusing(draft, target):
        if next(tries, None) is not None:
            raise PermissionError(13, "Access is denied")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", refusing)
    monkeypatch.setattr(atomic.time, "sleep", lambda _seconds: None)


def test_a_file_that_is_briefly_open_is_replaced_all_the_same(tmp_path, monkeypatch):
    hold_open(monkeypatch, refusals=3)
    atomic.write_atomically(tmp_path / "a", b"new")
    assert (tmp_path / "a").read_bytes() == b"new"


def test_a_file_that_stays_open_is_left_as_it_was(tmp_path, monkeypatch):
    (tmp_path / "a").write_bytes(b"old")
    hold_open(monkeypatch, refusals=1000)
    with pytest.raises(OutputError, match="Close the program that has it open"):
        atomic.write_atomically(tmp_path / "a", b"new")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


@pytest.mark.parametrize(
    ("platform", "argument", "printed"),
    [
        ("win32", r"C:\Users\Michał\a.json", r"C:\Users\Michał\a.json"),
        ("win32", r"Moje taryfy\a.json", r'"Moje taryfy\a.json"'),
        ("win32", "PGNiG&Co(2).json", '"PGNiG&Co(2).json"'),
        ("win32", "Moje taryfy\\", r'"Moje taryfy\\"'),
        ("win32", "%PATH%.json", '""^%"PATH"^%".json"'),
        ("linux", "Moje taryfy/a#2.json", "'Moje taryfy/a#2.json'"),
    ],
)
def test_a_printed_command_suits_the_shell(monkeypatch, platform, argument, printed):
    monkeypatch.setattr("sys.platform", platform)
    assert command_line("taryfa", "review", argument) == f"taryfa review {printed}"
