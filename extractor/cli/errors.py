"""Turns the product's errors into one line and an exit code."""

import re
from typing import Any

import click

from extractor.cli.views.terminal import warn
from extractor.errors import TaryfaError


class ReportingGroup(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except TaryfaError as error:
            warn(f"Error: {error}{self._setting_for(ctx, str(error))}")
            ctx.exit(error.exit_code)

    def _setting_for(self, ctx: click.Context, message: str) -> str:
        """A command that only reads a document on the way has no options for limits."""
        option = re.search(r"--max-[a-z-]+", message)
        command = self.get_command(ctx, ctx.invoked_subcommand or "")
        if not option or not command or any(option[0] in param.opts for param in command.params):
            return ""
        return f" This command takes it as TARYFA_{option[0][2:].upper().replace('-', '_')}."
