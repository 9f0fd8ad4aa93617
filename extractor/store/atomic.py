"""Writing a file whole or not at all. It loads no pydantic, which the main process of a bulk run can do without."""

import os
import time
import uuid
from pathlib import Path

from extractor.errors import OutputError

_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 1.5)  # seconds


def write_atomically(path: Path, content: bytes) -> None:
    """After a crash or a full disk, the file is either as it was or complete."""
    draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            _replace(draft, path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise OutputError(
            f"{path}: cannot be written ({error.strerror}). Free space or choose another folder."
        ) from error


def _replace(draft: Path, path: Path) -> None:
    """Windows refuses while any program has either file open, as a virus scanner or the review page briefly does."""
    for pause in _PAUSES:
        try:
            draft.replace(path)
        except PermissionError:
            time.sleep(pause)
        else:
            return
    try:
        draft.replace(path)
    except PermissionError as error:
        raise OutputError(
            f"{path}: cannot be written ({error.strerror}). Close the program that has it open, or choose another name."
        ) from error
