import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session")
def shared():
    """The folder of real decisions, which is not part of the repository."""
    folder = Path(os.environ.get("TARYFA_SHARED", ROOT.parent / "shared"))
    if not (folder / "decisions").is_dir():
        pytest.skip("the real decisions are not in ../shared")
    return folder


@pytest.fixture(scope="session")
def need_tool():
    """Gives a program's path. Without the program the test is skipped, and in CI it fails."""

    def find(name):
        if path := shutil.which(name):
            return path
        return (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")

    return find


@pytest.fixture(scope="session", autouse=True)
def _own_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TARYFA_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield
