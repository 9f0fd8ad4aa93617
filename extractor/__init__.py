"""Taryfa: URE's tariff decisions as checked data.

The public API is `__all__` here and in `extractor.calculator`. Every other module is private, and may change.
"""

import importlib
from typing import TYPE_CHECKING

from extractor.errors import InputError, TaryfaError
from extractor.version import __version__

if TYPE_CHECKING:
    from extractor.api import Validation, check, extract, load, save, to_csv
    from extractor.model import Decision, Evidence, Figure, Finding, Kind, Section, Sector, Status, Unit
else:

    def __getattr__(name: str) -> object:
        """Names load on first use, so that `taryfa --help` starts at once."""
        if name not in __all__:
            raise AttributeError(f"module 'extractor' has no attribute {name!r}")
        model = importlib.import_module("extractor.model")
        return getattr(model if name in model.__all__ else importlib.import_module("extractor.api"), name)


__all__ = [
    "Decision", "Evidence", "Figure", "Finding", "InputError", "Kind", "Section", "Sector", "Status", "TaryfaError",
    "Unit", "Validation", "__version__", "check", "extract", "load", "save", "to_csv",
]  # fmt: skip
