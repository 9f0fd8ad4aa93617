"""Reading JSON records, with errors that name the file and the field."""

import json
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from extractor.errors import InputError

RecordT = TypeVar("RecordT", bound=BaseModel)


def read_record(path: Path, model: type[RecordT]) -> RecordT:
    data = _read_json(path)
    expected_format, version = (model.model_fields[name].default for name in ("format", "schema_version"))
    if not isinstance(data, dict) or data.get("format", expected_format) != expected_format:
        raise InputError(f"{path}: is not a {expected_format} file. Give a file that Taryfa wrote for this purpose.")
    if isinstance(stored := data.get("schema_version"), int) and stored > version:
        raise InputError(f"{path}: has schema version {stored}, and this Taryfa knows {version}. Upgrade Taryfa.")
    try:
        return model.model_validate(data)
    except ValidationError as error:
        first = error.errors()[0]
        field = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in first["loc"]).lstrip(".")
        cause = first["msg"].removeprefix("Value error, ")
        raise InputError(f"{path}: field {field}: {cause}. Correct that field.") from error


def _read_json(path: Path) -> Any:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be opened ({error.strerror}). Check the path.") from error
    try:
        try:
            return json.loads(content)
        except UnicodeDecodeError:  # Notepad's "ANSI" on a Polish Windows
            return json.loads(content.decode("cp1250", errors="replace"))
    except json.JSONDecodeError as error:
        if b"{" not in content[:64] and content.strip():
            raise InputError(f"{path}: is not JSON. For a decision, run `taryfa extract` on it first.") from error
        raise InputError(
            f"{path}: is not valid JSON at line {error.lineno}, column {error.colno} ({error.msg}). Correct that place."
        ) from error
    except (RecursionError, ValueError) as error:
        raise InputError(f"{path}: is not JSON that Taryfa wrote. Give a result or a golden file.") from error
