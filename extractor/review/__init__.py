"""Auditing a decision beside its source: the local web page, and the same view as one HTML file."""
