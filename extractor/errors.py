"""The errors that users see. Each carries its exit code, and its one line names the cause and the remedy."""

from typing import ClassVar


class TaryfaError(Exception):
    """The base of every error that Taryfa raises on purpose."""

    exit_code: ClassVar[int] = 1


class RequestError(TaryfaError):
    """The request is incomplete or contradicts itself: an unknown group, a reversed period."""

    exit_code = 2


class InputError(TaryfaError):
    """A file cannot be read: missing, empty, cut short, locked, or not what it should be."""

    exit_code = 3


class LimitError(InputError):
    """A file is past one of the limits, which the user can raise."""

    exit_code = 4


class OutputError(TaryfaError):
    """A result cannot be written."""

    exit_code = 5


class UntrustedFigureError(TaryfaError):
    """A calculation needs a figure that is flagged, absent, or at odds with golden JSON."""

    exit_code = 6


class SetupError(TaryfaError):
    """Something that was asked for is not installed or cannot be reached."""

    exit_code = 7
