"""A folder of results as tidy tables, for an analyst's questions: in Python, SQLite and Parquet."""

from extractor.dataset.archive import Archive

__all__ = ["Archive"]
