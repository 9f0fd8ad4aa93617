"""Taryfa: URE's tariff decisions as checked data.

The public API is `__all__` here and in `extractor.calculator`. Every other module is private, and may change.
"""

import importlib
from typing import TYPE_CHECKING

from extractor.errors import InputError, TaryfaError
from extractor.version import __version__

_HOMES = {
    "api": ("Validation", "check", "extract", "load", "save", "to_csv"),
    "dataset": ("Archive",),
    "model": ("Decision", "Evidence", "Figure", "Finding", "Kind", "Section", "Sector", "Status", "Unit"),
    "model.tariff": ("ConnectionBand", "Tariff", "TariffGroup"),
    "model.tariff_figures": ("AmountFigure",),
}

if TYPE_CHECKING:
    from extractor.api import Validation, check, extract, load, save, to_csv
    from extractor.dataset import Archive
    from extractor.model import Decision, Evidence, Figure, Finding, Kind, Section, Sector, Status, Unit
    from extractor.model.tariff import ConnectionBand, Tariff, TariffGroup
    from extractor.model.tariff_figures import AmountFigure
else:

    def __getattr__(name: str) -> object:
        """Names load on first use, so that `taryfa --help` starts at once."""
        for home, names in _HOMES.items():
            if name in names:
                return getattr(importlib.import_module(f"extractor.{home}"), name)
        raise AttributeError(f"module 'extractor' has no attribute {name!r}")


__all__ = [
    "AmountFigure", "Archive", "ConnectionBand", "Decision", "Evidence", "Figure", "Finding", "InputError", "Kind",
    "Section", "Sector", "Status", "Tariff", "TariffGroup", "TaryfaError", "Unit", "Validation", "__version__", "check",
    "extract", "load", "save", "to_csv",
]  # fmt: skip
