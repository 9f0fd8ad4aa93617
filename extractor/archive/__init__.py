"""Decisions over time: whose they are, which changes which, and what was in force on a day."""
