"""The README's examples, run as written. In their output, a line of `...` stands for any lines."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
README = (ROOT / "README.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", README, flags=re.DOTALL | re.MULTILINE)


@pytest.fixture
def checkout(tmp_path):
    for name in ("corpus", "golden"):
        (tmp_path / name).symlink_to(ROOT / name)
    return tmp_path


@pytest.mark.parametrize("session", blocks("console"), ids=lambda session: session.split("\n")[0])
def test_commands_print_what_is_shown(checkout, session):
    for example in session.split("$ taryfa ")[1:]:
        arguments, _, shown = example.partition("\n")
        command = [sys.executable, "-m", "extractor", *shlex.split(arguments)]
        printed = subprocess.run(command, cwd=checkout, capture_output=True, encoding="utf-8", check=True).stdout
        for part in shown.split("...\n"):
            assert part in printed


def test_the_python_example_runs(checkout):
    (program,) = blocks("python")
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=checkout, capture_output=True, encoding="utf-8", check=True
    )
    assert "W-3.6 9.208 gr/kWh confirmed 4.1" in done.stdout


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
