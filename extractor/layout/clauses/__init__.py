"""Paragraphs, and the numbered clauses that they belong to."""
