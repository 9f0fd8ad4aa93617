"""Invented decisions, and the tools that typeset, scan and score them. See docs/corpus.md."""
