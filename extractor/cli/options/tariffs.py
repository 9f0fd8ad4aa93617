"""TARIFF arguments: a result or a source document, perhaps with `#PART` and `@DAY`."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from pathlib import Path

from extractor.archive.chains import sets_tariff
from extractor.calculator import CheckedTariff
from extractor.cli.options.golden import golden_or_none, warn_of_unused_audits
from extractor.cli.options.reading import options_for_any_tariff
from extractor.cli.views.terminal import warn
from extractor.errors import InputError, RequestError
from extractor.model import Decision, Section
from extractor.polish.dates import parse_date
from extractor.store.golden import open_golden_folder
from extractor.store.results import load_decision, result_files


def decisions_in(path: Path) -> list[Decision]:
    """A source document is extracted first."""
    if _is_result(path):
        return [load_decision(path)]
    from extractor.batch.single import extract_file  # loads the PDF and OCR libraries

    return extract_file(path, options_for_any_tariff(), tell=warn)


def _is_result(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            start = file.read(200).replace(b"\0", b"")
    except OSError as error:
        raise InputError(f"{path}: cannot be opened ({error.strerror}). Give a result or a decision's file.") from error
    return start.lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"{")


class TariffArguments:
    def __init__(self, golden: Path | None) -> None:
        self._golden = None if golden is None else open_golden_folder(golden, warn)

    def each(self, arguments: Sequence[str]) -> list[CheckedTariff]:
        """One tariff for each argument."""
        self._mention_audits(arguments)
        return [self._one(argument) for argument in arguments]

    def all_with_rates(self, arguments: Sequence[str]) -> Iterator[CheckedTariff]:
        """A folder gives every result in it that sets a tariff or changes one."""
        self._mention_audits(arguments)
        for argument in arguments:
            if not Path(argument).is_dir():
                yield self._one(argument)
                continue
            decisions = filter(sets_tariff, map(load_decision, result_files([Path(argument)])))
            found = [(decision, golden_or_none(self._golden, decision)) for decision in decisions]
            if self._golden and (count := sum(golden is None for _, golden in found)):
                warn(f"Warning: {count} of the results in {argument} have no golden file in {self._golden.path}.")
            yield from (CheckedTariff(decision, golden) for decision, golden in found)

    def _mention_audits(self, arguments: Iterable[str]) -> None:
        if self._golden is None:
            warn_of_unused_audits((_parse(argument)[0] for argument in arguments), None)

    def _one(self, argument: str) -> CheckedTariff:
        path, part, start = _parse(argument)
        files = list(result_files([path]))
        decisions = [found for file in files for found in decisions_in(file) if part in (None, found.source.part or 1)]
        if len(decisions) > 1:
            decisions = [decision for decision in decisions if decision.select(Section.RATE)] or decisions
        if len(decisions) != 1:
            example = files[0] if path.is_dir() else f"{path}#1"
            raise RequestError(f"{argument}: names {len(decisions)} decisions. Choose one, as in {example}.")
        return self._checked(decisions[0], start)

    def _checked(self, decision: Decision, start: date | None) -> CheckedTariff:
        golden = self._golden.find(decision) if self._golden else None
        if self._golden and golden is None:
            warn(f"Warning: {decision.source.document} has no golden file in {self._golden.path}.")
        return CheckedTariff(decision, golden, start=start)


def _parse(argument: str) -> tuple[Path, int | None, date | None]:
    """A file whose own name holds `@` or `#` is taken as it is."""
    name, start, part = argument, None, None
    if "@" in name and not _exists(name):
        before, _, day = name.rpartition("@")
        if start := parse_date(day):
            name = before
        elif _exists(before):
            raise RequestError(f"{argument}: {day!r} is not a date. Write it as in {before}@2025-01-01.")
    if not _exists(name) and (numbered := re.search(r"#([0-9]{1,6})$", name)):
        name, part = name[: numbered.start()], int(numbered[1])
    return Path(name), part, start


def _exists(name: str) -> bool:
    try:
        return Path(name).exists()
    except OSError:  # a name too long for the file system
        return False
