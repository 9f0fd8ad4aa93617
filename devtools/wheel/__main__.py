"""`python -m devtools.wheel [REQUIREMENT]`. Without a requirement, it builds a wheel and installs that."""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

_ROOT = Path(__file__).parents[2]
_USER = Path(__file__).with_name("user.py")
_PYTHON = "Scripts/python.exe" if sys.platform == "win32" else "bin/python"
_EXTRAS = ("--extra", "dask", "--extra", "tables")
# Only what is asked for by name is resolved to its lowest version, so the second names pyproject.toml too.
_INSTALLS = {
    "newest": (),
    "lowest": ("--resolution", "lowest-direct", "--requirements", _ROOT / "pyproject.toml", *_EXTRAS),
}


def main() -> None:
    with TemporaryDirectory() as scratch:
        requirement = sys.argv[1] if len(sys.argv) > 1 else _built_wheel(Path(scratch))
        for versions, options in _INSTALLS.items():
            folder = Path(scratch, versions)
            _uv("venv", "--python", sys.executable, folder / "venv")
            _uv("pip", "install", "--python", folder / "venv" / _PYTHON, *options, requirement)
            environment = {name: value for name, value in os.environ.items() if not name.startswith("TARYFA_")}
            environment |= {"TARYFA_CACHE": str(folder / "cache"), "PYTHONPATH": ""}
            user: list[str | Path] = [folder / "venv" / _PYTHON, "-P", _USER, _ROOT / "corpus"]
            if subprocess.run(user, cwd=folder, env=environment, check=False).returncode:
                sys.exit(f"The installed package fails with the {versions} declared versions.")
            print(f"The installed package works with the {versions} declared versions.")


def _built_wheel(folder: Path) -> Path:
    _uv("build", "--wheel", "--python", sys.executable, "--out-dir", folder, _ROOT)
    (wheel,) = folder.glob("*.whl")
    return wheel


def _uv(*arguments: str | Path) -> None:
    subprocess.run([sys.executable, "-m", "uv", "--quiet", *arguments], check=True)


main()
