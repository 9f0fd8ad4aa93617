"""The entry point: finds a subcommand and runs it."""

import importlib
import io
import sys

import click

from extractor.cli.errors import ReportingGroup
from extractor.version import __version__

# Listed here so that `--help` and each command load only what they use.
_COMMANDS = {
    "extract": "Read decisions from files or folders.",
    "read": "Show a document as the parsers see it.",
    "validate": "Run the cross-checks, and compare with golden JSON.",
    "golden": "Write draft golden files from results or documents.",
    "regress": "Hold a corpus of documents against a baseline.",
    "review": "Explore and audit a folder in the browser.",
    "report": "Write a decision as one HTML file.",
    "export": "Write results as CSV, Excel, SQLite or Parquet.",
    "rates": "List the rates in force, across companies.",
    "tariff": "Show a company's tariff as it stood on a day.",
    "diff": "Show what changed between two decisions.",
    "bill": "Work out a bill.",
    "charge": "Work out a connection fee, a penalty or a credit.",
    "compare": "Price one consumption under many tariffs.",
    "doctor": "Say which OCR engines and languages are installed.",
}


class _Taryfa(ReportingGroup):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"extractor.cli.commands.{cmd_name}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(_COMMANDS.items()))


@click.group(cls=_Taryfa, name="taryfa", context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="taryfa")
def main() -> None:
    """Turn URE's gas, heat and electricity tariff decisions into checked data, and bill by them."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # Polish letters must not depend on the locale
            stream.reconfigure(encoding="utf-8", errors="replace")
