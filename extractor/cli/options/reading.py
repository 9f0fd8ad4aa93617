"""The options that every command which reads documents shares, and their environment variables."""

import functools
from collections.abc import Callable
from dataclasses import fields
from pathlib import Path
from typing import Any

import click

from extractor.read.options import SECTOR_NAMES, Engine, Limits, ReadOptions, sectors_named

_LIMIT_HELP = {
    "file_mb": "Refuse a larger file.",
    "pages": "Refuse a file with more pages.",
    "megapixels": "Refuse a page with a larger image.",
    "line_length": "Refuse text with a longer line.",
    "clause_depth": "Refuse clauses that are nested deeper.",
    "page_seconds": "Give up on a page that takes longer.",
    "nesting": "Refuse archives and attachments that are nested deeper.",
}


def reading_options(function: Callable[..., None]) -> Callable[..., None]:
    """Adds --engine, --models, --sector and --max-… to a command, which gets them as one argument, `options`."""

    @functools.wraps(function)
    def with_options(*, engine: str, models: Path | None, sector: tuple[str, ...], **others: Any) -> None:
        limits = Limits(**{limit.name: others.pop(f"max_{limit.name}") for limit in fields(Limits)})
        function(options=ReadOptions(Engine(engine), models, limits, sectors_named(sector)), **others)

    decorated: Callable[..., None] = with_options
    for option in reversed(_options()):
        decorated = option(decorated)
    return decorated


def options_for_any_tariff() -> ReadOptions:
    """For a command with no reading options. It follows TARYFA_ENGINE and its like, and reads every sector."""
    found: list[ReadOptions] = []
    probe = click.command("taryfa")(reading_options(lambda options: found.append(options)))
    probe.main(["--sector", "all"], standalone_mode=False)
    return found[0]


def _options() -> list[Callable[[Callable[..., None]], Callable[..., None]]]:
    option = functools.partial(click.option, show_envvar=True, show_default=True)
    engines = click.Choice([engine.value for engine in Engine], case_sensitive=False)
    folder = click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path)
    return [
        option("--engine", type=engines, default="auto", envvar="TARYFA_ENGINE", help="What reads scanned pages."),
        option("--models", type=folder, envvar="TARYFA_MODELS", help="A folder with another recogniser model."),
        option(
            "--sector",
            type=click.Choice(SECTOR_NAMES, case_sensitive=False),
            multiple=True,
            default=["gas"],
            envvar="TARYFA_SECTOR",
            help="Which tariffs to read. It may be repeated.",
        ),
        *(
            option(
                f"--max-{limit.name.replace('_', '-')}",
                type=click.IntRange(min=1),
                metavar="N",
                default=limit.default,
                envvar=f"TARYFA_MAX_{limit.name.upper()}",
                help=_LIMIT_HELP[limit.name],
            )
            for limit in fields(Limits)
        ),
    ]
