"""Turns the product's errors into one line and an exit code."""

from typing import Any

import click

from extractor.cli.terminal import warn
from extractor.errors import TaryfaError


class ReportingGroup(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except TaryfaError as error:
            warn(f"Error: {error}")
            ctx.exit(error.exit_code)
