"""Commands that are printed for the user to paste: into cmd.exe on Windows, and into a POSIX shell elsewhere."""

import os
import re
import shlex
import sys

_PLAIN_FOR_CMD = re.compile(r"[\w\\/:.+-]+")
_BACKSLASHES_BEFORE_QUOTE = re.compile(r'(\\+)(?="|%|$)')


def command_line(*arguments: str | os.PathLike[str]) -> str:
    quote = _quoted_for_cmd if sys.platform == "win32" else shlex.quote
    return " ".join(quote(os.fspath(argument)) for argument in arguments)


def _quoted_for_cmd(argument: str) -> str:
    """`subprocess.list2cmdline` quotes for a program alone, and leaves `&` and `%` for cmd.exe to act on."""
    if _PLAIN_FOR_CMD.fullmatch(argument):
        return argument
    inside = _BACKSLASHES_BEFORE_QUOTE.sub(r"\1\1", argument).replace('"', '""')
    return '"' + inside.replace("%", '"^%"') + '"'  # a percent sign can be escaped only outside the quotes
