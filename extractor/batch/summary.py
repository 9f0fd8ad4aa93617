"""What a run came to. The text is the same whether the run was unbroken or resumed."""

from dataclasses import dataclass, field

from extractor.errors import InputError, TaryfaError
from extractor.store.sources import Receipt


@dataclass
class Summary:
    passed_over: list[str]
    files: int = 0
    decisions: int = 0
    ok: int = 0
    flagged: int = 0
    failures: list[tuple[str, int]] = field(default_factory=list)  # message and exit code

    def add(self, outcome: Receipt | TaryfaError) -> None:
        if isinstance(outcome, TaryfaError):
            self.failures.append((str(outcome), outcome.exit_code))
            return
        self.files += 1
        self.decisions += len(outcome.results)
        self.ok += sum(result.ok for result in outcome.results)
        self.flagged += sum(result.flagged for result in outcome.results)

    @property
    def exit_code(self) -> int:
        """That of the failures, if they agree."""
        codes = {code for _, code in self.failures}
        return InputError.exit_code if len(codes) > 1 else max(codes, default=0)

    @property
    def figures(self) -> str:
        return f"{counted(self.decisions, 'decision')}, {counted(self.ok, 'figure')} ok, {self.flagged} flagged"

    @property
    def totals(self) -> str:
        failed = f" {counted(len(self.failures), 'file')} failed." if self.failures else ""
        others = f" {counted(len(self.passed_over), 'other file')} passed over." if self.passed_over else ""
        return f"{counted(self.files, 'file')} read: {self.figures}.{failed}{others}"

    @property
    def causes(self) -> list[str]:
        return sorted(_one_line(message) for message, _ in self.failures)

    def text(self) -> str:
        lines, others = [self.totals], [_one_line(name) for name in self.passed_over]
        for heading, entries in (("Failed:", self.causes), ("Passed over, as not decisions:", others)):
            if entries:
                lines += ["", heading, *entries]
        return "\n".join(lines) + "\n"


def _one_line(text: str) -> str:
    """A file's name may hold a line break or a terminal's control codes."""
    return "".join(letter if letter.isprintable() or letter == "\xa0" else "\ufffd" for letter in text)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"
