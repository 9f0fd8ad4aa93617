"""Reporting what no parser claimed."""
