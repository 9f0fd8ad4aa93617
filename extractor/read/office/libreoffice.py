"""DOC, RTF and ODT, which LibreOffice turns into DOCX where it is installed."""

import io
import os
import shutil
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from extractor.errors import InputError, LimitError
from extractor.read.options import Limits

_PROGRAMS = ("soffice", "libreoffice")
_MAC_FOLDER = "/Applications/LibreOffice.app/Contents/MacOS"
_FILTERS = {"doc": "MS Word 97", "rtf": "Rich Text Format", "odt": "writer8"}
# A document may not run macros, nor make LibreOffice fetch what it links to.
_SETTINGS = """<?xml version="1.0"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Common/Security/Scripting">
<prop oor:name="DisableMacrosExecution"><value>true</value></prop>
<prop oor:name="BlockUntrustedRefererLinks"><value>true</value></prop>
</item>
<item oor:path="/org.openoffice.Office.Writer/Content/Update"><prop oor:name="Link"><value>2</value></prop></item>
</oor:items>"""


def find_libreoffice() -> str | None:
    """Its installers for Windows and macOS leave it off the PATH."""
    roots = filter(None, map(os.environ.get, ("ProgramFiles", "ProgramFiles(x86)")))
    folders = [*os.get_exec_path(), *(str(Path(root, "LibreOffice", "program")) for root in roots), _MAC_FOLDER]
    return next(filter(None, (shutil.which(name, path=os.pathsep.join(folders)) for name in _PROGRAMS)), None)


def as_docx(file: BinaryIO, suffix: str, limits: Limits) -> BinaryIO:
    program = find_libreoffice()
    if program is None:
        raise InputError(
            f"is {suffix.upper()}, which needs LibreOffice. Install that, or save the file as DOCX or PDF."
        )
    with tempfile.TemporaryDirectory(prefix="taryfa-", ignore_cleanup_errors=True) as folder:
        source, profile = Path(folder, f"input.{suffix}"), Path(folder, "profile")
        source.write_bytes(file.read())
        # A profile of its own, or it would hand the work to a LibreOffice that is open already.
        (profile / "user").mkdir(parents=True)
        (profile / "user/registrymodifications.xcu").write_text(_SETTINGS, encoding="utf-8")
        settings = [f"-env:UserInstallation={profile.as_uri()}", "--headless", f"--infilter={_FILTERS[suffix]}"]
        _run([program, *settings, "--convert-to", "docx", "--outdir", folder, str(source)], limits)
        with suppress(FileNotFoundError):
            return io.BytesIO(source.with_suffix(".docx").read_bytes())
    raise InputError("is damaged, locked or no text document: LibreOffice cannot open it. Save it as DOCX or PDF.")


def _run(command: list[str], limits: Limits) -> None:
    nowhere = subprocess.DEVNULL
    try:
        subprocess.run(command, stdin=nowhere, stdout=nowhere, stderr=nowhere, timeout=limits.page_seconds, check=False)
    except subprocess.TimeoutExpired as error:
        raise LimitError(
            f"took LibreOffice longer than the limit of {limits.page_seconds} s. Raise it with --max-page-seconds."
        ) from error
    except OSError as error:
        raise InputError(f"needs LibreOffice, which does not start ({error.strerror}). Install it again.") from error
