"""Prices and rates, in tables and in sentences."""
