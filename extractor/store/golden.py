"""A folder of golden files: finding a decision's file, and changing it safely."""

import json
import re
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from datetime import date
from pathlib import Path

from extractor.errors import InputError, OutputError
from extractor.model import Decision, Golden, Section
from extractor.store.atomic import write_atomically
from extractor.store.files import read_record
from extractor.store.results import GOLDEN_SUFFIX

_LOCK_SECONDS = 30


def golden_bytes(golden: Golden) -> bytes:
    """One figure to a line, for a person to edit and for git to compare."""
    fields = {
        "format": golden.format,
        "schema_version": golden.schema_version,
        **golden.model_dump(mode="json", exclude_defaults=True, exclude={"figures", "dismissed"}),
        "complete": golden.complete,
    }
    lines = [f' "{name}": {json.dumps(value, ensure_ascii=False)}' for name, value in fields.items()]
    for name, records in (("figures", golden.figures), ("dismissed", golden.dismissed)):
        rows = (record.model_dump(mode="json", exclude_defaults=True) for record in records)
        if body := ",\n".join(f"  {json.dumps(row, ensure_ascii=False)}" for row in rows):
            lines.append(f' "{name}": [\n{body}\n ]')
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


def source_key(decision: Decision) -> str:
    """What `source_sha256` holds for this copy of the decision."""
    source = decision.source
    return source.sha256 if source.part is None else f"{source.sha256}#{source.part}"


class GoldenFolder:
    """The golden files below a folder, which need not exist yet, as they were at the last `refresh` or `update`."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._files: dict[Path, tuple[tuple[int, int, int], Golden]] = {}
        self._index: dict[str, list[Path]] = {}
        self._broken: dict[Path, str] = {}
        self.refresh()

    def refresh(self) -> None:
        """Reads the files that have changed on disk. A broken one stops only the decision that it is for."""
        files, index, broken = {}, defaultdict(list), {}
        for path in sorted(self.path.rglob("*.json")):
            if any(part.startswith(".") for part in path.relative_to(self.path).parts) or not _is_golden(path):
                continue
            status = path.stat()
            version = (status.st_mtime_ns, status.st_size, status.st_ino)
            known = self._files.get(path)
            try:
                golden = known[1] if known and known[0] == version else _read_golden(path)
            except InputError as error:
                broken[path] = str(error)
                continue
            files[path] = (version, golden)
            for key in {_index_key(name) for name in (golden.case_number, *golden.source_sha256) if name}:
                index[key].append(path)
        self._files, self._index, self._broken = files, dict(index), broken

    @property
    def problems(self) -> list[str]:
        """Why a file could not be read, one line for each."""
        return list(self._broken.values())

    @property
    def oddities(self) -> list[str]:
        """Entries that may be slips, in files that were read."""
        entries = (
            (path, index, entry)
            for path, (_, golden) in self._files.items()
            for index, entry in enumerate(golden.figures)
        )
        return [
            f"{path}: field figures[{index}]: {oddity}." for path, index, entry in entries if (oddity := entry.oddity)
        ]

    def files_for(self, decision: Decision) -> list[Path]:
        """Every file that claims this decision, by its case number or by its source's hash."""
        for path, problem in self._broken.items():
            if _seems_meant_for(path, decision):
                raise InputError(problem)
        by_hash = self._named([source_key(decision)])
        case = decision.fact("case_number")
        if case is None:
            return by_hash
        if case.trusted:
            named = self._named([source_key(decision), decision.text_of("case_number")])
            day = _trusted_date(decision)
            return [
                path for path in named if path in by_hash or not day or self._files[path][1].decided_on in (day, None)
            ]
        # A doubted case number could be another decision's, so it counts only where the date bears it out.
        doubted = self._named([decision.text_of("case_number"), *(repeat.value for repeat in case.repeats)])
        return by_hash or [path for path in doubted if _same_date(self._files[path][1], decision)]

    def find(self, decision: Decision) -> Golden | None:
        path = self._only_file(decision)
        return None if path is None else self._files[path][1]

    def update(self, decision: Decision, change: Callable[[Golden], Golden], *, confirmed_by: str = "") -> Golden:
        """Reads, changes and writes the decision's file under a lock. `confirmed_by` goes into a file that is new."""
        from filelock import FileLock, Timeout  # slow to import, and bills only read

        try:
            self.path.mkdir(parents=True, exist_ok=True)
            with FileLock(self.path / ".golden.lock", timeout=_LOCK_SECONDS):
                self.refresh()
                path = self._only_file(decision)
                golden = change(self._files[path][1] if path else _new_golden(decision, confirmed_by))
                write_atomically(path or self._free_name(decision), golden_bytes(golden))
                self.refresh()
        except Timeout as error:
            raise OutputError(f"{self.path}: another program keeps it locked. Close that and try again.") from error
        except OSError as error:
            raise OutputError(f"{self.path}: cannot be written ({error.strerror}). Choose another folder.") from error
        return golden

    def _named(self, names: Iterable[str]) -> list[Path]:
        return sorted({path for name in names for path in self._index.get(_index_key(name), ())})

    def _only_file(self, decision: Decision) -> Path | None:
        paths = self.files_for(decision)
        if len(paths) > 1:
            names = ", ".join(map(str, paths))
            raise InputError(f"{decision.source.document}: has several golden files ({names}). Keep one of them.")
        return paths[0] if paths else None

    def _free_name(self, decision: Decision) -> Path:
        stem = _stem(decision)
        path, number = self.path / f"{stem}{GOLDEN_SUFFIX}", 1
        while path.exists():
            number += 1
            path = self.path / f"{stem}-{number}{GOLDEN_SUFFIX}"
        return path


def open_golden_folder(path: Path, tell: Callable[[str], None] = warnings.warn) -> GoldenFolder:
    """For reading, where a folder that is not there is a slip and not an empty folder."""
    if not path.is_dir():
        raise InputError(f"{path}: is not a folder. Give --golden the folder that holds the golden files.")
    folder = GoldenFolder(path)
    for problem in (*folder.problems, *folder.oddities):
        tell(f"Warning: {problem}")
    return folder


def _stem(decision: Decision) -> str:
    return re.sub(r"[^\w-]+", "-", decision.source.name.partition(".")[0])[:60].strip("-") or "decision"


def _seems_meant_for(broken: Path, decision: Decision) -> bool:
    """By its name, or by the case number or hash that stands at its head."""
    try:
        head = broken.read_bytes().replace(b"\0", b"").decode(errors="ignore").partition('"figures"')[0]
    except OSError:
        head = ""
    names = filter(None, (source_key(decision), decision.text_of("case_number")))
    is_named = any(_index_key(f'"{name}"') in _index_key(head) for name in names)
    return is_named or broken.name == _stem(decision) + GOLDEN_SUFFIX


def _read_golden(path: Path) -> Golden:
    golden = read_record(path, Golden)
    for identity, count in Counter(entry.id for entry in golden.figures).items():
        if count > 1:
            raise InputError(f"{path}: field figures: lists {identity} {count} times. Keep one of those lines.")
    return golden


def _index_key(name: str) -> str:
    return "".join(name.split()).casefold()


def _is_golden(path: Path) -> bool:
    """By its name, or by its first field if it was renamed. Results may share the folder."""
    if path.name.endswith(GOLDEN_SUFFIX):
        return path.is_file()
    try:
        with path.open("rb") as file:
            return b'"taryfa-golden"' in file.read(200).replace(b"\0", b"")
    except OSError:
        return False


def _same_date(golden: Golden, decision: Decision) -> bool:
    day = decision.date_of("date")
    dates = (entry.value for entry in golden.figures if (entry.section, entry.item) == (Section.DECISION, "date"))
    return day is not None and day in (golden.decided_on, *dates)


def _trusted_date(decision: Decision) -> date | None:
    fact = decision.fact("date")
    return decision.date_of("date") if fact and fact.trusted else None


def _new_golden(decision: Decision, confirmed_by: str) -> Golden:
    case = decision.fact("case_number")
    case_number = decision.text_of("case_number") if case and case.trusted else ""
    return Golden(
        case_number=case_number,
        decided_on=_trusted_date(decision),
        source_sha256=(source_key(decision),),
        confirmed_by=confirmed_by,
    )
