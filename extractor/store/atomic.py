"""Writing a file whole or not at all. It loads no pydantic, which the main process of a bulk run can do without."""

import os
import uuid
from pathlib import Path

from extractor.errors import OutputError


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
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise OutputError(
            f"{path}: cannot be written ({error.strerror}). Free space or choose another folder."
        ) from error
