"""Regression tests on a corpus of documents: draft golden files, a verdict for each figure, and what has changed.

`measuring` gives today's `verdicts`, `changes` holds them against the `baseline`, and `reports` writes that down.
"""
