"""Dated legal values, each with its source."""
